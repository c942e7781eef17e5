"""A table of text as spreadsheets and people really save it."""

import codecs
import csv
import io
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from shared_models.errors import FirstwaveError

FILE_BYTES_MAX = 10 * 1024 * 1024

_SEPARATORS = ",;\t|"
_TITLE_LINES_MAX = 50
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_KEPT_AS_TEXT = re.compile(r'="(.*)"')


@dataclass(frozen=True)
class Table:
    columns: list[str]
    """In lower case, with words joined by underscores."""
    rows: list[tuple[int, dict[str, str]]]
    """Each row's line number, and its cells that are not blank."""


def read_table(path: Path, required: Collection[str]) -> Table:
    """The header is the first line that names all of `required`."""
    lines = io.StringIO(_text_of(path), newline="").readlines()
    start, separator, columns = _header(lines, required)
    reader = csv.reader(lines[start + 1 :], delimiter=separator, skipinitialspace=True, strict=True)
    rows, line = [], start + 2
    try:
        for cells in reader:
            cleaned = [_cell(each) for each in cells]
            if any(cleaned[len(columns) :]):
                raise FirstwaveError(
                    f"Line {line} has more cells than the header. "
                    f'Put quotes round any value that holds a "{separator}".'
                )
            is_comment = cleaned and cleaned[0].startswith("#") and not any(cleaned[1:])
            is_header = [_column(each) for each in cleaned] == columns
            named = {name: cell for name, cell in zip(columns, cleaned, strict=False) if cell}
            named.pop("", None)
            if named and not is_comment and not is_header:
                rows.append((line, named))
            line = start + 2 + reader.line_num
    except csv.Error as error:
        raise FirstwaveError(f"Line {line} has a misplaced or unclosed quote: {error}.") from None
    return Table([each for each in columns if each], rows)


def _text_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(FILE_BYTES_MAX + 1)
    except OSError as error:
        raise FirstwaveError(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > FILE_BYTES_MAX:
        raise FirstwaveError(f"{path.name} is over the limit of {FILE_BYTES_MAX // 2**20} MB.")
    if data.startswith(_WORKBOOK_STARTS):
        raise FirstwaveError(f"{path.name} is a workbook or an archive. Save the sheet as CSV.")
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\ufeff", "").rstrip("\x1a")
    raise FirstwaveError(f"{path.name} is not a text file. Save it as CSV in UTF-8.")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    if b"\0" in data[:2]:
        return ("utf-16-be" if data[0] == 0 else "utf-16-le",)
    return ("utf-8", "cp1252")


def _header(lines: list[str], required: Collection[str]) -> tuple[int, str, list[str]]:
    for index, line in enumerate(lines[:_TITLE_LINES_MAX]):
        for separator in _SEPARATORS:
            cells = csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True)
            columns = [_column(each) for each in next(cells, [])]
            if all(each in columns for each in required):
                if twice := [each for each in columns if each and columns.count(each) > 1]:
                    raise FirstwaveError(f'The header has two columns called "{twice[0]}".')
                return index, separator, columns
    if not any(each.strip() for each in lines):
        raise FirstwaveError("The file is empty.")
    names = " and ".join(f'"{each}"' for each in required)
    raise FirstwaveError(
        f"No header was found: none of the first {_TITLE_LINES_MAX} lines has the columns {names}."
    )


def _cell(text: str) -> str:
    text = text.replace("\u200b", "").strip()
    kept = _KEPT_AS_TEXT.fullmatch(text)
    return kept[1] if kept else text


def _column(text: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", text.casefold()))
