"""A table as people really save it: its header found, its columns named, its faults told."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

from paperwork.tables.cells import Row, WrongCell, says_something, short
from paperwork.tables.columns import (
    NOTHING,
    Choices,
    Column,
    Layout,
    Meaning,
    cell_at,
    columns_of,
    heading_key,
)
from paperwork.tables.files import ROWS_MAX, TITLE_LINES_MAX, Cells, Grid, Rows, TableFile
from paperwork.tables.lines import headers_in, is_comment, is_footer, repeats_header
from shared_models.errors import FirstwaveError
from shared_models.text import name_key, plural

T = TypeVar("T")

_LINES_NAMED = 5
_SPREADSHEET_ERRORS = ("#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!")


class Value(NamedTuple):
    """One of the things that a column of words holds."""

    written: str
    rows: int
    understood: str | None


@dataclass
class ReadTable:
    file: TableFile
    layout: Layout
    choices: Choices
    sheet: str
    header_line: int
    columns: list[Column]
    rows: Rows
    grid: Grid
    asides: list[str] = field(default_factory=list)
    """What else the file holds that is not read, and is no fault."""
    _said: dict[str, list[int]] = field(default_factory=dict)

    def __repr__(self) -> str:
        # A traceback must never carry a patient's name into a log.
        return "ReadTable()"

    def column(self, meaning: str) -> Column | None:
        return next((column for column in self.columns if column.meaning == meaning), None)

    @property
    def suffices(self) -> bool:
        return self.layout.suffices([column.meaning for column in self.columns])

    def require_header(self) -> None:
        if not self.suffices:
            raise FirstwaveError(
                f"No header was found: none of the first {TITLE_LINES_MAX} lines has "
                f"{self.layout.wanted}. {' '.join(self._doubts())}".strip(),
                code="no_header",
            )

    def row(self, line: int, cells: Cells) -> Row:
        """Its cells that are not blank, by meaning, with a person's choices put in."""
        named: dict[str, str] = {}
        for column, meaning in self._read:
            above = self.grid.merged.get((line, column.at), "") if meaning.is_shared else ""
            if cell := self._as_chosen(meaning, cell_at(cells, column.at) or above):
                named[meaning.key] = "; ".join(filter(None, (named.get(meaning.key), cell)))
        return Row(line, named, self._labels)

    def is_merged(self, line: int, meaning: str) -> bool:
        column = self.column(meaning)
        return column is not None and (line, column.at) in self.grid.merged

    def sound_rows(self, needs: Collection[str]) -> Iterator[Row]:
        """A cell whose value cannot be known is named and left out: of `needs`, with its row."""
        for line, cells in self.rows:
            row, faults = self.row(line, cells), self._faults_in(line, cells)
            is_lost = not faults.keys().isdisjoint(needs)
            for meaning, fault in faults.items():
                self.say(line, f"{fault}. The {'row' if is_lost else 'value'} is left out.")
                row = row.holding(meaning, "")
            if not is_lost:
                yield row

    def lenient(self, row: Row, read: Callable[[Row], T], needs: Collection[str] = ()) -> T | None:
        """A value that cannot be read is named and left out. Without one of `needs`, so is all."""
        while True:
            try:
                return read(row)
            except FirstwaveError as error:
                column = error.column if isinstance(error, WrongCell) else ""
                if column in needs or not row.text(column):
                    self.say(row.line, f"{error.message} The row is left out.")
                    return None
                self.say(row.line, f"{error.message} The value is left out.")
                row = row.holding(column, "")

    def say(self, line: int, remark: str) -> None:
        self._said.setdefault(remark, []).append(line)

    @property
    def remarks(self) -> list[str]:
        """What was left out or is in doubt. Lines with the same fault share one."""
        of_lines = (f"{_lines(lines)}: {remark}" for remark, lines in self._said.items())
        return [*self._doubts(), *self.asides, *of_lines]

    @property
    def unread(self) -> list[Column]:
        return [column for column in self.columns if not (column.meaning or column.doubt)]

    @property
    def warnings(self) -> list[str]:
        unread = (f'The column "{column.title}" is not read.' for column in self.unread)
        return [*self.remarks, *unread]

    def values(self, column: Column, rows: Rows) -> list[Value]:
        """How each is taken, for a column of words. Those that are not understood come first."""
        meaning = self.layout[column.meaning] if column.meaning else None
        if meaning is None or meaning.understand is None:
            return []
        values = []
        for written, number in Counter(cell_at(cells, column.at) for _, cells in rows).items():
            cell = self._as_chosen(meaning, written)
            if written:
                understood = meaning.understand(cell)
                is_blank = understood is None and not says_something(cell)
                values.append(Value(written, number, "Blank" if is_blank else understood))
        return sorted(values, key=lambda value: value.understood is not None)

    @cached_property
    def _read(self) -> list[tuple[Column, Meaning]]:
        return [(column, self.layout[column.meaning]) for column in self.columns if column.meaning]

    @cached_property
    def _labels(self) -> dict[str, str]:
        return {column.meaning: column.title for column, _ in self._read}

    @cached_property
    def _chosen(self) -> dict[tuple[str, str], str]:
        return {
            (meaning.key, name_key(written)): "" if word == NOTHING else word
            for (key, written), word in self.choices.values.items()
            for meaning in self.layout.meanings
            if key in ("", meaning.key) and meaning.words and word in (*meaning.words, NOTHING)
        }

    def _as_chosen(self, meaning: Meaning, cell: str) -> str:
        return self._chosen.get((meaning.key, name_key(cell)), cell) if self._chosen else cell

    def _faults_in(self, line: int, cells: Cells) -> dict[str, str]:
        faults = {}
        for column, meaning in self._read:
            if (line, column.at) in self.grid.uncalculated:
                faults[meaning.key] = (
                    f"cell {column.letter}{line} is a formula that has not been calculated. "
                    "Open the file in a spreadsheet, and save it"
                )
            elif (shown := cell_at(cells, column.at)) in _SPREADSHEET_ERRORS:
                faults[meaning.key] = f"cell {column.letter}{line} shows the error {shown}"
        return faults

    def _doubts(self) -> list[str]:
        doubted = (column for column in self.columns if column.doubt)
        return [f'"{column.title}" is passed over, since {column.doubt}.' for column in doubted]


def read_table(file: TableFile, layout: Layout, choices: Choices) -> ReadTable:
    """It may lack the columns that it needs, for a person to choose them."""
    _check_values(layout, choices)
    file = file.in_encoding(choices.encoding)
    headers = headers_in(file, layout, choices)
    sheet = max(headers, key=lambda sheet: headers[sheet].named)
    line = headers[sheet].line if choices.header_line is None else choices.header_line
    grid = file.grid(sheet, line or file.top(sheet)[0][0])
    header = next((cells for at, cells in grid.rows if at == line), [])
    if line and not any(header):
        raise FirstwaveError(f"Line {line} is blank or past the end, so it is no header.")
    keys, unsure = list(map(heading_key, header)), {at for at, _ in grid.uncalculated}
    rows = [
        (at, cells)
        for at, cells in grid.rows
        if at > line
        and (any(cells) or at in unsure)
        and not (is_comment(cells) or repeats_header(cells, keys))
    ]
    if len(rows) > ROWS_MAX or len(grid.rows) > ROWS_MAX + line:
        raise FirstwaveError(f"A table may have at most {ROWS_MAX:,} rows.")
    footers = {at for at, cells in rows if is_footer(cells)}
    body = [row for row in rows if row[0] not in footers]
    columns = columns_of(header, body, layout, choices)
    table = ReadTable(file, layout, choices, sheet, line, columns, body, grid)
    other_sheets = [other for other, found in headers.items() if found.named and other != sheet]
    table.asides = _asides(table, other_sheets, sorted(footers))
    for at, fault in sorted(grid.faults.items()):
        table.say(at, f"{fault}. The row is left out.")
    return table


def read_whole(name: str, data: bytes, layout: Layout) -> tuple[list[Row], list[str]]:
    """For a table whose rows depend on each other: its rows, and the headings that are not read."""
    table = read_table(TableFile(name, data), layout, Choices())
    table.require_header()
    rows = [
        row for row in table.sound_rows([column.meaning for column in table.columns]) if row.cells
    ]
    faults = replace(table, asides=[]).remarks
    if faults:
        raise FirstwaveError(faults[0].removesuffix(" The row is left out."))
    return rows, [column.title for column in table.unread]


def _asides(table: ReadTable, other_sheets: list[str], footers: list[int]) -> list[str]:
    hidden, others = table.grid.hidden, ", ".join(map(short, other_sheets[:10]))
    held = (name_key(value) for column in table.columns for value in column.values)
    given = {name_key(value): value for key, value in table.choices.values if not key}
    unused = [short(given[value]) for value in sorted(set(given).difference(held))] if given else []
    how_many = plural(len(hidden), "hidden row is", "hidden rows are")
    asides = {
        f'Only the sheet "{short(table.sheet)}" is read, and not: {others}.': others,
        f"{_lines(hidden)}: {how_many} left out.": hidden,
        f"{_lines(footers)}: taken for a note or a total, and left out.": footers,
        f"No cell holds: {', '.join(unused)}.": unused,
    }
    return [aside for aside, holds in asides.items() if holds]


def _check_values(layout: Layout, choices: Choices) -> None:
    words = dict.fromkeys(word for meaning in layout.meanings for word in meaning.words)
    for word in choices.values.values():
        if word not in (*words, NOTHING):
            raise FirstwaveError(
                f'A value cannot be "{short(word)}". Choose from: {", ".join(words)}, {NOTHING}.'
            )


def _lines(lines: list[int]) -> str:
    named = ", ".join(map(str, lines[:_LINES_NAMED]))
    more = f" and {len(lines) - _LINES_NAMED:,} more" if len(lines) > _LINES_NAMED else ""
    return f"Line{'s' * (len(lines) > 1)} {named}{more}"
