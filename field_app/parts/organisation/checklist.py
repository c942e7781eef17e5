"""A checklist, with who ticked each item and when."""

from collections.abc import Mapping

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, keyed
from field_app.ui.layout import beside
from field_app.ui.lists import tick_row
from field_app.ui.text import shortened
from shared_models.organisation.checklist import tick, ticked


def checklist_rows(
    app: App, items: Mapping[str, str], *, repeats: bool = False
) -> list[ft.Control]:
    """Where tasks come round again, one that is done can be given a new time."""

    def line(item: str, label: str) -> ft.Control:
        done = ticked(app.fold, item)
        note = f"{app.when_and_who(done)}" if done else ""
        box = tick_row(label, note, call(_tick, app, item, label, done is None))
        redo = call(_tick, app, item, label, True)
        again = button("", redo, Look.TINTED, ft.Icons.REPLAY, name=f"Done again: {label}")
        return keyed(item, beside(box, again if done else None)) if repeats else box

    return [line(*entry) for entry in items.items()]


async def _tick(app: App, item: str, label: str, done: bool) -> None:
    said = f"{'done' if done else 'not done'}. {shortened(label, 60)}"
    await app.record(lambda fold: tick(fold, item, done=done), said)
