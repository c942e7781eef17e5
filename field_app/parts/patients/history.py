"""A patient's whole history, with who and when."""

import flet as ft

from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component
from field_app.ui.layout import beside, column
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, named, quiet, text
from shared_models.details.notes import is_withdrawn
from shared_models.details.slots import in_words
from shared_models.history.narration import Tap
from shared_models.history.patient import history_of
from shared_models.incident.devices import source_of
from shared_models.patients.patient import patient_of


@component
def HistorySheet(app: App, record: str) -> ft.Control:
    patient = patient_of(app.fold, record)
    history = history_of(app.fold, patient, app.clock)[::-1] if patient else []
    rows = Rows(history, lambda line: history_line(app, line), "This record has been taken back.")
    return sheet(app, f"History of {patient.label}" if patient else "History", rows)


def history_line(app: App, tap: Tap) -> ft.Control:
    held = app.details
    shown = (
        detail for detail in tap.details if detail in held and not is_withdrawn(app.fold, detail)
    )
    details = joined(*(in_words(held[detail_id].contents.values) for detail_id in shown))
    when = joined(app.clock(tap.time_ms), source_of(app.fold, tap.first))
    words = column(
        quiet(when, 13),
        text(tap.words, 15, 600, theme.QUIET if tap.is_undone else theme.INK),
        text(details, 15) if details else None,
        gap=1,
    )
    line = ft.Container(
        words,
        border=ft.Border(left=ft.BorderSide(3, theme.RULE)),
        padding=ft.Padding.only(left=10, top=2, bottom=4),
    )
    said = named(f"{when}: {tap.words}. {details}".strip(), line)
    if not tap.correctable or app.only_watches:
        return said
    take_back = call(app.take_back, tap.correctable, tap.words)
    name = f"Take back: {tap.words}"
    return beside(said, button("", take_back, Look.BARE, ft.Icons.UNDO, name=name))
