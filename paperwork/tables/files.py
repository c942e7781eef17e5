"""A CSV or XLSX file as rows of text, before anything in it is given a meaning."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from shared_models.errors import FirstwaveError

FILE_BYTES_MAX = 10 * 1024 * 1024
ROWS_MAX = 50_000
TITLE_LINES_MAX = 50

Cells = list[str]
Rows = list[tuple[int, Cells]]
"""Each with its line number."""

ENCODINGS = {
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (Mac)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
}
"""For a file that is not in Unicode. A short one fits them all, so only a person can tell."""

_OUR_NAMES = {"sloppy-windows-1252": "cp1252", "macroman": "mac_roman"}
_SEPARATORS = "\t;|,"
"""A heading is likelier to hold a later one."""
_HEADING_LINES_MAX = 20
_MISQUOTED_MAX = 20
_KEPT_AS_TEXT = re.compile(r'="(.*)"')


@dataclass
class Grid:
    rows: Rows
    hidden: list[int] = field(default_factory=list)
    """The lines that are not blank, but were hidden, and are not among them."""
    merged: dict[tuple[int, int], str] = field(default_factory=dict)
    """By line and column, what is shown in a blank cell that is merged with one above."""
    uncalculated: set[tuple[int, int]] = field(default_factory=set)
    faults: dict[int, str] = field(default_factory=dict)
    """Why each line that is not among them could not be read."""


class TableFile:
    """Opened once, however often a person changes how it is to be read."""

    def __init__(self, name: str, data: bytes, encoding: str = "") -> None:
        if len(data) > FILE_BYTES_MAX:
            raise FirstwaveError(f"{name} is over the limit of {FILE_BYTES_MAX // 2**20} MB.")
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise FirstwaveError(f"{name} is an old or locked workbook. Save it as XLSX or CSV.")
        self.name, self.data, self.encoding = name, data, ""
        self._sheets: dict[str, Grid] = {}
        self._split: dict[int, Grid] = {}
        self._lines: list[str] = []
        if data.startswith(b"PK\x03\x04"):
            from paperwork.tables.workbooks import sheets_of

            self._sheets = sheets_of(name, data)
        else:
            text, self.encoding = _decoded(name, data, encoding)
            self._lines = io.StringIO(text, newline="").readlines()
        if not any(self.top(sheet) for sheet in self.sheets):
            raise FirstwaveError("The file is empty.")

    @property
    def alphabet(self) -> str:
        """How its letters were read, where they could have been read otherwise. Or blank."""
        return ENCODINGS.get(self.encoding, "")

    def in_encoding(self, encoding: str) -> "TableFile":
        """A workbook has none to change."""
        is_as_read = self._sheets or encoding in ("", self.encoding)
        return self if is_as_read else TableFile(self.name, self.data, encoding)

    @property
    def sheets(self) -> list[str]:
        """A text file has one, with no name."""
        return list(self._sheets) or [""]

    def top(self, sheet: str) -> Rows:
        """The lines that are not blank, among which the header is. Text is only roughly split."""
        rows = self._sheets[sheet].rows if self._sheets else self._roughly_split()
        top = (row for row in rows if any(row[1]))
        return [row for row, _ in zip(top, range(TITLE_LINES_MAX), strict=False)]

    def grid(self, sheet: str, line: int) -> Grid:
        """It may hold lines above `line`, whose separator is taken for the file's."""
        if self._sheets:
            return self._sheets[sheet]
        if line not in self._split:
            self._split = {line: _split(self._lines, line - 1)}
        return self._split[line]

    def _roughly_split(self) -> Iterator[tuple[int, Cells]]:
        at = 0
        while at < min(len(self._lines), ROWS_MAX):
            whole = _whole_line(self._lines, at)
            cells = re.findall(rf'(?:"[^"]*"|\([^()]*\)|[^{_SEPARATORS}])+', "".join(whole))
            yield at + 1, [cell_text(cell).strip('"') for cell in cells]
            at += len(whole)


def cell_text(text: str) -> str:
    text = text.replace("\u200b", "").strip()
    kept = _KEPT_AS_TEXT.fullmatch(text)
    return kept[1] if kept else text


def _decoded(name: str, data: bytes, encoding: str) -> tuple[str, str]:
    from ftfy import guess_bytes

    refusal = FirstwaveError(f"{name} is not a text file. Save it as XLSX, or as CSV in UTF-8.")
    try:
        text, read_as = (
            (data.decode(encoding, "replace"), encoding) if encoding else guess_bytes(data)
        )
    except UnicodeDecodeError:
        raise refusal from None
    if "\0" in text:
        raise refusal
    return text.replace("\ufeff", "").rstrip("\x1a"), _OUR_NAMES.get(read_as, read_as)


def _whole_line(lines: list[str], at: int) -> list[str]:
    """A heading in quotes may hold line breaks."""
    window, quotes = [line[:5000] for line in lines[at : at + _HEADING_LINES_MAX]], 0
    for taken, line in enumerate(window, 1):
        quotes += line.count('"')
        if quotes % 2 == 0:
            return window[:taken]
    return window[:1]


def _separator(header: str) -> str:
    sniffer = csv.Sniffer()
    sniffer.preferred = list(_SEPARATORS)
    # Remarks are taken out, and a comma is added for the sake of a table with one column.
    bare = re.sub(r'"[^"]*"|\([^()]*\)|[\'"\r\n]', "x", header)
    return sniffer.sniff(f"{bare},", _SEPARATORS).delimiter


def _split(lines: list[str], start: int) -> Grid:
    separator, grid = _separator("".join(_whole_line(lines, start))), Grid([])
    at = start
    while at < len(lines):
        reader = csv.reader(lines[at:], delimiter=separator, skipinitialspace=True, strict=True)
        begun = at
        try:
            for cells in reader:
                grid.rows.append((at + 1, list(map(cell_text, cells))))
                at = begun + reader.line_num
                if len(grid.rows) > ROWS_MAX + 1:
                    return grid
        except csv.Error as error:
            at += 1
            grid.faults[at] = f"it has a misplaced or unclosed quote: {error}"
            if len(grid.faults) > _MISQUOTED_MAX or not grid.rows:
                raise FirstwaveError(f"Line {at}: {grid.faults[at]}.") from None
    width = len(grid.rows[0][1]) if grid.rows else 0
    for line, cells in grid.rows:
        if any(cells[width:]) and width == 1:
            cells[:] = [f"{separator} ".join(filter(None, cells))]
        elif any(cells[width:]):
            grid.faults[line] = (
                "it has more cells than the header. "
                f'Put quotes round any value that holds a "{separator}"'
            )
    grid.rows = [row for row in grid.rows if row[0] not in grid.faults]
    return grid
