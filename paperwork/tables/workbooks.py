"""An XLSX workbook's sheets, as the text that their cells show."""

import datetime
import io
import itertools
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from paperwork.tables.files import ROWS_MAX, TITLE_LINES_MAX, Grid, cell_text
from shared_models.errors import FirstwaveError

_UNPACKED_BYTES_MAX = 60 * 1024 * 1024
_COLUMNS_MAX = 100


def sheets_of(name: str, data: bytes) -> dict[str, Grid]:
    """Hidden sheets are left out, and so are rows after the first one past the limit."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _UNPACKED_BYTES_MAX:
                raise FirstwaveError(f"{name} unpacks to over {_UNPACKED_BYTES_MAX // 2**20} MB.")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            shown = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
            return {sheet.title: _grid(sheet) for sheet in shown}
    except FirstwaveError:
        raise
    except Exception:
        # The library has no error of its own for a file that is not what it expects.
        raise FirstwaveError(
            f"{name} is damaged, or is no XLSX workbook. Save it as XLSX or CSV."
        ) from None


def _grid(sheet: Any) -> Grid:
    # Some programs write a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    rows = [
        [cell_text(_shown(cell)) for cell in cells[:_COLUMNS_MAX]]
        for cells in itertools.islice(sheet.iter_rows(), ROWS_MAX + TITLE_LINES_MAX + 1)
    ]
    grid, hidden = Grid([]), set[int]()
    # A sheet that openpyxl streams tells none of these, and one that it loads whole has no limit.
    with sheet._get_source() as source:
        line = 0
        for _, element in ElementTree.iterparse(source):
            if element.tag.endswith("}row"):
                line = int(element.get("r", line + 1))
                hidden |= {line} if element.get("hidden") in ("1", "true") else set()
                grid.uncalculated |= set(_uncalculated(element, line))
                element.clear()
            elif element.tag.endswith("}mergeCell") and len(grid.merged) < ROWS_MAX:
                grid.merged |= _merged_down(element.get("ref", ""), rows)
    grid.hidden = [line for line, cells in enumerate(rows, 1) if line in hidden and any(cells)]
    grid.rows = [row for row in enumerate(rows, 1) if row[0] not in hidden]
    return grid


def _uncalculated(row: ElementTree.Element, line: int) -> Iterator[tuple[int, int]]:
    """A formula whose result is empty text says so by its type."""
    for at, cell in enumerate(row):
        if cell.find("{*}f") is not None and not cell.findtext("{*}v") and cell.get("t") != "str":
            named = cell.get("r")
            yield line, coordinate_to_tuple(named)[1] - 1 if named else at


def _merged_down(cells: str, rows: list[list[str]]) -> dict[tuple[int, int], str]:
    left, top, _, bottom = (edge or 1 for edge in range_boundaries(cells))
    text = "".join(rows[top - 1][left - 1 : left]) if top <= len(rows) else ""
    return {(line, left - 1): text for line in range(top + 1, min(bottom, len(rows)) + 1) if text}


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, datetime.time):
        return f"{value:%H:%M}"
    if isinstance(value, (int, float)) and value == int(value):
        # A tag typed as 017 is kept as 17, with a format that shows the zero.
        digits = len(cell.number_format) if set(cell.number_format) == {"0"} else 0
        return str(int(value)).zfill(digits)
    return "" if value is None else str(value)
