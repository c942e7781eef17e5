"""When each device was last heard from."""

import contextlib

import flet as ft

from field_app.device.ports import Unreachable
from field_app.device.status import Reach, ago
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Draft, Signal, component, keyed, memo, use_choice
from field_app.ui.layout import column
from field_app.ui.lists import Rows
from field_app.ui.text import heading, named, quiet, text
from shared_models.errors import FirstwaveError
from shared_models.incident.devices import device_label
from shared_models.overview.sources import is_believable, is_silent

ASK_EVERY_MS = 10_000


def use_heard(app: App) -> dict[str, int]:
    """When each other device was last heard from.

    The server knows of idle devices too. Without it, their last records have to do.
    """
    from_server: Draft[dict[str, int]] = use_choice({})
    now_ms = app.now_ms()

    async def ask() -> None:
        with contextlib.suppress(Unreachable, FirstwaveError):
            from_server.set((await app.device.server.contacts(app.log)).heard_ms)

    ft.use_effect(ask, [now_ms // ASK_EVERY_MS, app.status.reach is Reach.LIVE])
    records = app.device.last_records(app.log)
    heard = {
        by: last.time_ms for by, last in records.items() if is_believable(last.time_ms, now_ms)
    }
    heard |= from_server.value
    return {writer: at for writer, at in heard.items() if writer != app.author.writer}


@component
def Contacts(ticker: Signal, app: App) -> ft.Control:
    now_ms, is_live = app.now_ms(), app.status.reach is Reach.LIVE
    heard, records = use_heard(app), app.device.last_records(app.log)
    others = {*records, *heard} - {app.author.writer}

    def line(writer: str) -> ft.Control:
        last = records.get(writer)
        name = device_label(app.fold, writer, last.position if last else "")
        when = (
            f"Heard {ago(now_ms - heard[writer])}" if writer in heard else "Not heard from lately"
        )
        is_quiet = is_silent(heard.get(writer, 0), now_ms)
        note = f"{when}. " + (
            f"Last record {app.clock(last.time_ms)}." if last else "Nothing recorded."
        )
        return keyed(writer, _Contact(name, note, is_quiet))

    order = sorted(others, key=lambda other: (not is_silent(heard.get(other, 0), now_ms), other))
    return column(
        heading(f"Other devices ({len(others)})"),
        None if is_live else quiet("This device is out of reach, so it hears nobody now."),
        Rows(order, line, "None yet."),
    )


@memo
def _Contact(name: str, note: str, is_quiet: bool) -> ft.Control:
    words = text(note, 13, 700 if is_quiet else 400, theme.ALARM if is_quiet else theme.QUIET)
    return named(f"{name}. {note}", column(text(name, 15, 600), words, gap=0))
