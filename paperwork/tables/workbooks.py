"""An XLSX workbook's sheets, as the text that their cells show."""

import datetime
import io
import itertools
import warnings
import zipfile
from typing import Any

import openpyxl

from shared_models.errors import FirstwaveError

_UNPACKED_BYTES_MAX = 60 * 1024 * 1024
_COLUMNS_MAX = 100


def sheets_of(name: str, data: bytes, rows_max: int) -> list[list[list[str]]]:
    """Hidden sheets are left out, and so are rows after the first one past `rows_max`."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _UNPACKED_BYTES_MAX:
                raise FirstwaveError(f"{name} unpacks to over {_UNPACKED_BYTES_MAX // 2**20} MB.")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [
                _rows(sheet, rows_max)
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            ]
    except FirstwaveError:
        raise
    except Exception:
        # The library has no error of its own for a file that is not what it expects.
        raise FirstwaveError(
            f"{name} is damaged, or is no XLSX workbook. Save it as XLSX or CSV."
        ) from None


def _rows(sheet: Any, rows_max: int) -> list[list[str]]:
    # Some programs write a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    rows = [
        [_shown(cell) for cell in cells[:_COLUMNS_MAX]]
        for cells in itertools.islice(sheet.iter_rows(), rows_max + 1)
    ]
    while rows and not any(rows[-1]):
        rows.pop()
    return rows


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
