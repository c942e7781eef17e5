"""When each device was last heard from."""

import contextlib

import flet as ft

from field_app.device.ports import Unreachable
from field_app.device.status import Reach, ago
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Draft, Signal, component, keyed, use_choice
from field_app.ui.lists import Rows
from field_app.ui.widgets import column, heading, named, quiet, text
from shared_models.errors import FirstwaveError
from shared_models.incident.devices import device_label
from shared_models.overview.concerns import SILENT_AFTER_MS

_ASK_EVERY_MS = 10_000


def use_heard(app: App) -> dict[str, int]:
    """When each other device was last heard from.

    The server knows of idle devices too. Without it, their last records have to do.
    """
    from_server: Draft[dict[str, int]] = use_choice({})
    now_ms = app.identity.now_ms()

    async def ask() -> None:
        with contextlib.suppress(Unreachable, FirstwaveError):
            from_server.set((await app.device.server.contacts(app.log)).heard_ms)

    ft.use_effect(ask, [now_ms // _ASK_EVERY_MS, app.status.reach is Reach.LIVE])
    records = app.device.last_records(app.log)
    # A record from the future has a wrong clock, and says nothing of when it was made.
    heard = {writer: by.time_ms for writer, by in records.items() if by.time_ms < now_ms + 60_000}
    return {
        writer: at
        for writer, at in (heard | from_server.value).items()
        if writer != app.author.writer
    }


@component
def Contacts(ticker: Signal, app: App) -> ft.Control:
    now_ms, is_live = app.identity.now_ms(), app.status.reach is Reach.LIVE
    heard, records = use_heard(app), app.device.last_records(app.log)
    others = {*records, *heard} - {app.author.writer}

    def line(writer: str) -> ft.Control:
        last = records.get(writer)
        name = device_label(app.fold, writer, last.position if last else "")
        silent_ms = now_ms - heard[writer] if writer in heard else None
        when = "Not heard from lately" if silent_ms is None else f"Heard {ago(silent_ms)}"
        is_quiet = silent_ms is None or silent_ms > SILENT_AFTER_MS
        note = f"{when}. " + (
            f"Last record {app.clock(last.time_ms)}." if last else "Nothing recorded."
        )
        words = text(note, 13, 700 if is_quiet else 400, theme.ALARM if is_quiet else theme.QUIET)
        return keyed(writer, named(f"{name}. {note}", column(text(name, 15, 600), words, gap=0)))

    order = sorted(
        others, key=lambda other: (now_ms - heard.get(other, 0) <= SILENT_AFTER_MS, other)
    )
    return column(
        heading(f"Other devices ({len(others)})"),
        None if is_live else quiet("This device is out of reach, so it hears nobody now."),
        Rows(order, line, "None yet."),
    )
