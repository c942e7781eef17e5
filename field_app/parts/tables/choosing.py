"""Which column was taken for what, and how its words were understood. A tap changes either."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import option_grid
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.layout import Part, column
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.text import heading, joined, notice, quiet
from paperwork.tables.cells import short
from paperwork.tables.columns import NOTHING, Choices, Column
from paperwork.tables.files import ENCODINGS
from paperwork.tables.files import Rows as TableRows
from paperwork.tables.reading import ReadTable, Value
from shared_models.text import plural

_HEADERS_OFFERED = 8
_VALUES_SHOWN = 6


@dataclass(frozen=True)
class _Question:
    key: str
    title: str
    note: str
    answers: Mapping[str, str]
    given: str
    choices_if: Callable[[str], Choices]
    marks: tuple[str, ...] = ()
    is_long: bool = False


def remarks(table: ReadTable) -> ft.Control:
    return keyed("remarks", Rows(table.remarks, notice, "", 4) if table.remarks else column())


@component
def TableChoices(
    app: App, table: ReadTable, rows: TableRows, choose: Callable[[Choices], object]
) -> ft.Control:
    asked = use_choice("")

    def line(question: _Question) -> ft.Control:
        def answer(key: str) -> None:
            asked.set("")
            choose(question.choices_if(key))

        is_open = asked.value == question.key
        toggle = call(asked.set, "" if is_open else question.key)
        across = 1 if question.is_long else 2 if app.is_phone else 3
        answers = option_grid(question.answers, question.given, answer, across) if is_open else None
        row = InfoRow(question.title, question.note, toggle, question.marks)
        return keyed(question.key, column(row, answers))

    def values_of(one: Column) -> Part:
        values = [_of_value(table, one, value) for value in table.values(one, rows)]
        listed = column(heading(f"Values of {one.title}"), Rows(values, line, "", _VALUES_SHOWN))
        return keyed(f"values {one.letter}", listed) if values else None

    ranked = sorted(table.columns, key=lambda one: (not one.meaning, not one.doubt))
    first = max(len(table.columns) - len(table.unread) + 2, 6)
    columns = Rows([_of_column(table, one, rows) for one in ranked], line, "None.", first)
    return column(
        heading("Columns"),
        quiet("Tap a column, or a value below, to change what it is taken for."),
        keyed("columns", columns),
        *map(values_of, ranked),
        heading("The file"),
        keyed("file", column(*map(line, _of_file(table)), gap=6)),
    )


def _of_column(table: ReadTable, one: Column, rows: TableRows) -> _Question:
    choices, place = table.choices, f"[{one.letter}]"
    labels = {meaning.key: meaning.label for meaning in table.layout.meanings}

    def choices_if(meaning: str) -> Choices:
        """The column that was chosen for it before gives way."""
        repeats = meaning == NOTHING or table.layout[meaning].repeats
        kept = {name: key for name, key in choices.columns.items() if repeats or key != meaning}
        return replace(choices, columns=kept | {place: meaning})

    taken = f"Taken for: {labels[one.meaning]}" if one.meaning else "Not read"
    note = joined(taken, one.samples(rows) or "All blank")
    answers = {NOTHING: "Do not read it"} | labels
    return _Question(place, one.title, note, answers, one.meaning or NOTHING, choices_if)


def _of_value(table: ReadTable, one: Column, value: Value) -> _Question:
    choices, key = table.choices, (one.meaning, value.written)
    answers = {**table.layout[one.meaning].words, NOTHING: "Blank"}
    given = next((word for word, label in answers.items() if label == value.understood), "")
    return _Question(
        f"{one.letter} {value.written}",
        short(value.written),
        joined(
            f"Taken for: {value.understood}" if value.understood else "", plural(value.rows, "row")
        ),
        answers,
        choices.values.get(key, given),
        lambda word: replace(choices, values={**choices.values, key: word}),
        () if value.understood else ("Not understood",),
    )


def _of_file(table: ReadTable) -> list[_Question]:
    """Another header or sheet has other columns, so what was chosen for these is dropped."""
    file, choices = table.file, table.choices
    top = file.top(table.sheet)[:_HEADERS_OFFERED]
    lines = {
        str(line): short(f"Line {line}: {', '.join(filter(None, cells))}") for line, cells in top
    }
    header = _Question(
        "header",
        "Header",
        f"Line {table.header_line}" if table.header_line else "There is none",
        lines | {"0": "There is none"},
        str(table.header_line),
        lambda line: replace(choices, columns={}, header_line=int(line), sheet=table.sheet),
        is_long=True,
    )
    sheets = {name: short(name) for name in file.sheets if file.top(name)}
    sheet = _Question(
        "sheet", "Sheet", short(table.sheet), sheets, table.sheet, lambda name: Choices(sheet=name)
    )
    letters = _Question(
        "letters",
        "Alphabet",
        f"{file.alphabet}. Change it if names look wrong.",
        ENCODINGS,
        file.encoding,
        lambda encoding: replace(choices, encoding=encoding),
    )
    return [header, *[sheet] * (len(sheets) > 1), *[letters] * bool(file.alphabet)]
