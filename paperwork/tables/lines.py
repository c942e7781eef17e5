"""Which line of a table is its header, and which others are no part of its body."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from paperwork.tables.cells import short
from paperwork.tables.columns import Choices, Layout, heading_key
from paperwork.tables.files import Cells, Rows, TableFile
from shared_models.errors import FirstwaveError
from shared_models.text import name_key

_NUMBERED = re.compile(r"#\s?[^\s#]*[0-9]\S*")
_HXL_TAG = re.compile(r"#[a-z]\w*(\s*\+\w+)*", re.IGNORECASE)
_FOOTER = re.compile(
    r"(totals?|count|page|printed|sources?|notes?|generated|(last )?updated|revised|prepared|as of)"
    r"\b[^:0-9]{0,20}[:0-9]",
    re.IGNORECASE,
)


class Header(NamedTuple):
    named: int
    width: int
    line: int
    is_caption: bool


def headers_in(file: TableFile, layout: Layout, choices: Choices) -> dict[str, Header]:
    """By sheet."""
    sheets = [
        sheet
        for sheet in file.sheets
        if file.top(sheet) and name_key(choices.sheet) in ("", name_key(sheet))
    ]
    if not sheets:
        listed = f" It has: {', '.join(map(short, file.sheets))}." if any(file.sheets) else ""
        raise FirstwaveError(
            f'{file.name} has no table on a sheet "{short(choices.sheet)}".{listed}'
        )
    return {sheet: _header_among(file.top(sheet), layout) for sheet in sheets}


def _header_among(top: Rows, layout: Layout) -> Header:
    """The first line that will do, unless it is only a title. Failing that, the widest."""
    lines = []
    for line, cells in top:
        keys, width = [key for _, key in layout.guesses(cells)], sum(map(bool, cells))
        named = sum(map(bool, keys)) if layout.suffices(keys) else 0
        lines.append(Header(named, width, line, any(cell.endswith(":") for cell in cells)))
    best = next((line for line in lines if line.named), None)
    if best is None:
        return max(lines, key=lambda line: line.width)
    for later in lines:
        # A hospital's own row may hold words that are headings too.
        is_likelier = best.is_caption or later.width > best.width or 2 * later.named > later.width
        if (later.named > best.named and is_likelier) or (
            later.named and best.width == 1 < later.width
        ):
            best = later
    return best


def is_comment(cells: Cells) -> bool:
    """A comment, or a row of HXL hashtags. "#102" is neither."""
    if not (first := next(filter(None, cells), "")).startswith(("#", "```")):
        return False
    is_alone = first == cells[0] and not any(cells[1:]) and not _NUMBERED.fullmatch(first)
    return is_alone or all(_HXL_TAG.fullmatch(cell) for cell in cells if cell)


def is_footer(cells: Cells) -> bool:
    said = [cell for cell in cells if cell]
    return len(said) == 1 and _FOOTER.match(said[0]) is not None


def repeats_header(cells: Cells, keys: list[str]) -> bool:
    """As a header does at the top of each printed page."""
    pairs: Iterable[tuple[str, str]] = zip(cells, keys, strict=False)
    return len(cells) == len(keys) and all(heading_key(cell) == key for cell, key in pairs)
