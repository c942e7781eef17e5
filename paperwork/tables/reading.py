"""A table of text, from CSV or XLSX as spreadsheets and people really save it."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from paperwork.tables.cells import short
from shared_models.errors import FirstwaveError

FILE_BYTES_MAX = 10 * 1024 * 1024
ROWS_MAX = 50_000

Cells = list[str]
Rows = list[tuple[int, Cells]]
"""Each with its line number."""

_SEPARATORS = ",;\t|"
_TITLE_LINES_MAX = 50
_KEPT_AS_TEXT = re.compile(r'="(.*)"')


@dataclass(frozen=True)
class ReadTable:
    header: Cells
    """As written."""
    columns: Cells
    """What each means, or blank for one that is not read."""
    rows: Rows

    @property
    def unread(self) -> Cells:
        columns = zip(self.header, self.columns, strict=True)
        return [heading for heading, known in columns if heading and not known]

    @property
    def warnings(self) -> list[str]:
        return [f'The column "{short(heading)}" is not read.' for heading in self.unread]

    @property
    def labels(self) -> dict[str, str]:
        columns = zip(self.columns, self.header, strict=True)
        return {name: " ".join(heading.split()) for name, heading in columns if heading}

    def named(self, cells: Cells) -> dict[str, str]:
        """A row's cells that are not blank. Several columns of notes read as one."""
        named: dict[str, str] = {}
        for name, cell in zip(self.columns, cells, strict=False):
            if name and cell:
                named[name] = f"{named[name]}; {cell}" if name in named else cell
        return named


def heading_key(text: str) -> str:
    """In lower case, with words joined by underscores."""
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold()))


def read_table(
    name: str,
    data: bytes,
    meanings: Mapping[str, str],
    *,
    suffices: Callable[[Cells], bool],
    wanted: str,
) -> ReadTable:
    """The header is the line near the top that names the most of `meanings`, and `suffices`.

    `wanted` describes such a header, for the error when there is none.
    """
    if len(data) > FILE_BYTES_MAX:
        raise FirstwaveError(f"{name} is over the limit of {FILE_BYTES_MAX // 2**20} MB.")

    def columns_of(cells: Cells) -> Cells:
        # A unit or a remark in brackets is no part of the name.
        keys = ((heading_key(cell), heading_key(re.sub(r"\(.*\)", "", cell))) for cell in cells)
        return [meanings.get(whole) or meanings.get(bare, "") for whole, bare in keys]

    def score(cells: Cells) -> int:
        columns = columns_of(cells)
        return sum(map(bool, columns)) if suffices(columns) else 0

    read = _from_workbook if data.startswith(b"PK\x03\x04") else _from_text
    found = read(name, data, score)
    if not found:
        raise FirstwaveError(
            f"No header was found: none of the first {_TITLE_LINES_MAX} lines has {wanted}."
        )
    (_, header), *rows = found
    if len(rows) > ROWS_MAX:
        raise FirstwaveError(f"A table may have at most {ROWS_MAX:,} rows.")
    columns = columns_of(header)
    for column in columns:
        if column not in ("", "notes") and columns.count(column) > 1:
            raise FirstwaveError(f'The header has two columns called "{column}".')
    keys = list(map(heading_key, header))
    kept = [
        (line, cells)
        for line, cells in rows
        if any(cells) and not _is_comment(cells) and list(map(heading_key, cells)) != keys
    ]
    return ReadTable(header, columns, kept)


def _is_comment(cells: Cells) -> bool:
    return cells[0].startswith(("#", "```")) and not any(cells[1:])


def _from_workbook(name: str, data: bytes, score: Callable[[Cells], int]) -> Rows:
    """The rows from the header on, of the sheet with the best header."""
    from paperwork.tables.workbooks import sheets_of

    best, found = 0, []
    for sheet in sheets_of(name, data, ROWS_MAX + _TITLE_LINES_MAX):
        rows = [(line, list(map(_cell, cells))) for line, cells in enumerate(sheet, 1)]
        for at, (_, cells) in enumerate(rows[:_TITLE_LINES_MAX]):
            if score(cells) > best:
                best, found = score(cells), rows[at:]
    return found


def _from_text(name: str, data: bytes, score: Callable[[Cells], int]) -> Rows:
    lines = io.StringIO(_decoded(name, data), newline="").readlines()
    if not any(line.strip() for line in lines):
        raise FirstwaveError("The file is empty.")
    best, start, separator = 0, 0, ","
    for at in range(min(len(lines), _TITLE_LINES_MAX)):
        for candidate in _SEPARATORS:
            # A header's cell may hold line breaks.
            opening = (line[:10_000] for line in lines[at : at + 20])
            cells = next(csv.reader(opening, delimiter=candidate, skipinitialspace=True), [])
            if score(cells) > best:
                best, start, separator = score(cells), at, candidate
    return _split(lines[start:], start, separator) if best else []


def _split(lines: list[str], skipped: int, separator: str) -> Rows:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    rows: Rows = []
    line = skipped + 1
    try:
        for cells in reader:
            rows.append((line, list(map(_cell, cells))))
            if any(rows[-1][1][len(rows[0][1]) :]):
                raise FirstwaveError(
                    f"Line {line} has more cells than the header. "
                    f'Put quotes round any value that holds a "{separator}".'
                )
            line = skipped + 1 + reader.line_num
    except csv.Error as error:
        raise FirstwaveError(f"Line {line} has a misplaced or unclosed quote: {error}.") from None
    return rows


def _decoded(name: str, data: bytes) -> str:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FirstwaveError(f"{name} is an old or locked workbook. Save it as XLSX or CSV.")
    # Only an old Mac ends lines with a bare return, and it has an encoding of its own.
    is_mac = b"\r" in data and b"\n" not in data
    for encoding in (json.detect_encoding(data), "mac_roman" if is_mac else "cp1252", "mac_roman"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\ufeff", "").rstrip("\x1a")
    raise FirstwaveError(f"{name} is not a text file. Save it as XLSX, or as CSV in UTF-8.")


def _cell(text: str) -> str:
    text = text.replace("\u200b", "").strip()
    kept = _KEPT_AS_TEXT.fullmatch(text)
    return kept[1] if kept else text
