"""The parts of any form, on a screen."""

from collections.abc import Callable, Sequence

import flet as ft

from field_app.parts.centers.editor import Afresh, open_entry, open_new
from field_app.parts.organisation.checklist import checklist_rows
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part, beside, column
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.printer import print_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, named, quiet, text
from shared_models.centers import forms
from shared_models.centers.entries import Entry
from shared_models.centers.fields import Clock, Kind
from shared_models.centers.forms import Cell, Entries, Figures, Ticks

_NOTE_LENGTH_MAX = 220

PrintOne = Callable[[str], None]
"""Takes an entry's id."""


def part_controls(
    app: App,
    part: forms.Part,
    clock: Clock,
    afresh: Afresh | None = None,
    print_one: PrintOne | None = None,
) -> list[Part]:
    if isinstance(part, Entries):
        return _entries(app, part, clock, afresh, print_one)
    top = [heading(part.title), quiet(part.note) if part.note else None]
    if isinstance(part, Ticks):
        return [*top, column(*checklist_rows(app, part.items, repeats=True), gap=6)]
    return [*top, _figures(app, part)]


def pairs_of(part: Entries, row: str, entry: Entry | None, clock: Clock) -> list[tuple[str, str]]:
    """Each label with its value, leaving out the blanks."""
    values = ((field, part.value(row, entry, field, clock.at)) for field in part.section.fields)
    return [(field.label, value) for field, value in values if value and field.kind is not Kind.PEN]


def pair_rows(pairs: Sequence[tuple[str, str]]) -> ft.Control:
    def line(label: str, value: str) -> ft.Control:
        return named(f"{label}: {value}", column(quiet(label, 13), text(value, 15, 600), gap=0))

    return column(*(line(*pair) for pair in pairs))


@component
def ReadSheet(
    app: App, title: str, pairs: Sequence[tuple[str, str]], on_print: OnTap | None
) -> ft.Control:
    foot = print_button("Print this one", on_print) if on_print else None
    return sheet(app, title, pair_rows(pairs), foot=foot, wide=True)


def _entries(
    app: App, part: Entries, clock: Clock, afresh: Afresh | None, print_one: PrintOne | None
) -> list[Part]:
    section, lines = part.section, part.lines()
    note = quiet(part.note) if part.note and not section.is_single else None
    if section.is_single:
        verb = "Edit" if lines[0][1] else "Fill in"
        edit = call(open_entry, app, part, *lines[0], "", afresh)
        change = button(verb, edit, Look.TINTED, name=f"Edit {section.title}", height=48)
        return [beside(heading(section.title), change), pair_rows(pairs_of(part, *lines[0], clock))]

    def line(found: tuple[str, Entry | None]) -> ft.Control:
        pairs = pairs_of(part, *found, clock)
        on_tap = call(open_entry, app, part, *found)
        if section.is_final:
            on_print = call(print_one, found[0]) if print_one and section.as_pages else None
            on_tap = call(app.open, ReadSheet, section.title, tuple(pairs), on_print)
        if section.rows:
            title = found[0]
        else:
            main = next((field.label for field in section.fields if field.required), "")
            first = next((pair for pair in pairs if pair[0] == main), None)
            title = first[1] if first else ": ".join(pairs[0]) if pairs else "Not on this device"
            pairs = [pair for pair in pairs if pair != (first or pairs[0])]
        rest = joined(*(f"{label}: {value}" for label, value in pairs)).replace("\n", "; ")
        marks = ("To settle",) if found[1] and found[1].conflicts and not section.is_final else ()
        rest = _cut(rest) or ("Not filled in" if section.rows else "")
        return keyed(found[0], InfoRow(_cut(title), rest, on_tap, marks))

    can_add = section.verb and not section.rows
    add = button(section.verb, call(open_new, app, part, afresh), Look.PRIMARY, height=48)
    rows = Rows(
        lines if section.rows else lines[::-1], line, "Nothing yet.", max(len(section.rows), 20)
    )
    return [beside(heading(section.title), add if can_add else None), note, rows]


def _cut(words: str) -> str:
    is_long = len(words) > _NOTE_LENGTH_MAX
    return f"{words[:_NOTE_LENGTH_MAX]}\N{HORIZONTAL ELLIPSIS}" if is_long else words


def _figures(app: App, part: Figures) -> ft.Control:
    """A table where there is room, and otherwise a line of words for each row."""

    def words(row: Sequence[Cell]) -> list[tuple[str, str]]:
        cells = zip(part.columns, row, strict=True)
        return [(label, str(value)) for label, value in cells if value not in (None, "")]

    def as_words(row: Sequence[Cell]) -> ft.Control:
        (_, first), *rest = words(row) or [("", "")]
        return InfoRow(first, joined(*(f"{label}: {value}" for label, value in rest)), None)

    def ruled(cells: Sequence[Cell], weight: int = 400) -> ft.Control:
        size = 12 if len(cells) > 8 else 14
        texts = [
            text("" if cell is None else cell, size, weight, expand=round(share * 10), dense=True)
            for cell, share in zip(cells, part.columns.values(), strict=True)
        ]
        return ft.Container(
            ft.Row([*texts], spacing=6, vertical_alignment=ft.CrossAxisAlignment.START),
            border=ft.Border.only(bottom=ft.BorderSide(1, theme.RULE)),
            padding=ft.Padding.only(bottom=5),
        )

    def as_row(row: Sequence[Cell]) -> ft.Control:
        return named(", ".join(f"{label}: {value}" for label, value in words(row)), ruled(row))

    if not part.rows or app.is_phone or (len(part.columns) > 8 and not app.is_desktop):
        return Rows(part.rows, as_words, "None.")
    return column(ruled(list(part.columns), 700), Rows(part.rows, as_row, "", 30), gap=6)
