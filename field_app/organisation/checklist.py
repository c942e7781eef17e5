"""A checklist, with who ticked each item and when."""

from collections.abc import Mapping

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import call
from field_app.ui.lists import tick_row
from shared_models.command.checklist import tick, ticked
from shared_models.command.positions import source_of


def checklist_rows(app: App, items: Mapping[str, str]) -> list[ft.Control]:
    def line(item: str, label: str) -> ft.Control:
        done = ticked(app.fold, item)
        note = f"{app.clock(done.time_ms)} by {source_of(app.fold, done)}" if done else ""
        return tick_row(label, note, call(_tick, app, item, done is None))

    return [line(*each) for each in items.items()]


async def _tick(app: App, item: str, done: bool) -> None:
    await app.record(lambda fold: tick(fold, item, done=done), "done" if done else "not done")
