"""Tables as CSV and as a workbook. What a person typed is never a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from paperwork.reports.model import Cell, Table

_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NOT_IN_A_SHEET_NAME = re.compile(r"[][:*?/\\']")
_CELL_LENGTH_MAX = 32_767


def as_csv(table: Table) -> bytes:
    """Text that a spreadsheet would take for a formula gains an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in _rows(table))
    return text.getvalue().encode("utf-8-sig")


def as_workbook(tables: Iterable[tuple[str, Table]]) -> bytes:
    """A sheet for each, under the name given."""
    book, file = Workbook(write_only=True), io.BytesIO()
    for name, table in tables:
        sheet = book.create_sheet(_NOT_IN_A_SHEET_NAME.sub("", name)[:29])
        sheet.freeze_panes = "A2"
        for at, column in enumerate(zip(*list(_rows(table))[:200], strict=True), 1):
            longest = max(len(str(value or "")) for value in column)
            sheet.column_dimensions[get_column_letter(at)].width = min(longest + 3, 60)
        for at, row in enumerate(_rows(table)):
            cells = [WriteOnlyCell(sheet, _fit(value)) for value in row]
            for cell, value in zip(cells, row, strict=True):
                if value and isinstance(value, str):
                    cell.data_type = "s"
                if not at:
                    cell.font = Font(bold=True)
            sheet.append(cells)
    book.save(file)
    return file.getvalue()


def _rows(table: Table) -> Iterator[Sequence[Cell]]:
    yield [column if isinstance(column, str) else " ".join(column) for column in table.columns]
    yield from table.rows


def _fit(cell: Cell) -> Cell:
    return _NOT_IN_XML.sub("", cell)[:_CELL_LENGTH_MAX] or None if isinstance(cell, str) else cell


def _inert(cell: Cell) -> Cell:
    is_risky = isinstance(cell, str) and cell != "-" and _STARTS_A_FORMULA.match(cell)
    return f"'{cell}" if is_risky else cell
