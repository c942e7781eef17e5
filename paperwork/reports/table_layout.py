"""Drawing a table over as many pages as it needs, with its headings on each."""

import itertools
from collections.abc import Iterator, Sequence

from paperwork.pdf.document import GREY
from paperwork.reports.model import Cell, Table
from paperwork.reports.pages import MARGIN, Pages

_POINTS = 8
_LINE = 3.5
_PAD = 1.1
_FOR_A_PEN = 8.4
_HALVED = 2 * _LINE + 2 * _PAD
_BAND = _LINE + _PAD
_SHADE = "#E6ECF2"
_KEPT_WHOLE_ROWS = 16
_ROWS_MEASURED = 40
_WORD_WIDTH_MAX = 24
_HEADINGS_SHARE = 0.4
"""Of a page's height, at most."""


def draw_table(pages: Pages, table: Table, *, is_blank: bool) -> Iterator[None]:
    """Yields after each page, so that a caller can show progress."""
    table = table.on_paper or table
    ruler = _Ruler(pages, table, _HALVED if table.is_halved else _FOR_A_PEN if is_blank else 0)
    blank_rows = [[None] * len(table.columns)] * table.blank_rows if is_blank else []
    rows = [*table.rows, *blank_rows]
    if table.starts_page and not pages.is_fresh:
        pages.turn()
    shown = len(rows) if len(rows) <= _KEPT_WHOLE_ROWS else 3
    pages.need((17 if is_blank else 24) + shown * (_FOR_A_PEN if is_blank else _LINE + 2 * _PAD))
    pages.y += 0 if pages.is_fresh else 3
    pages.caption(table.title, table.note)
    if not rows:
        pages.y += _LINE
        pages.page.text(MARGIN, pages.y, "None.", _POINTS, colour=GREY)
        return
    ruler.headings()
    for at, row in enumerate(rows):
        cells = ruler.wrapped(row)
        if at in table.bands:
            if pages.room < _BAND + _HALVED + _LINE:
                pages.turn()
                pages.caption(f"{table.title}, continued")
                ruler.headings()
            ruler.band(table.bands[at])
        is_on_own_page = False
        while cells := ruler.row(cells, row, must_begin=is_on_own_page):
            if is_blank and not any(row):
                return
            pages.turn()
            pages.caption(f"{table.title}, continued")
            ruler.headings()
            is_on_own_page = True
            yield


def _widths(pages: Pages, table: Table) -> list[float]:
    """By their shares, but a column borrows from the others what saves a word from being broken."""
    measure, shares = pages.page.lettering.width, list(table.columns.values())
    widths = [share * pages.width / sum(shares) for share in shares]
    least = []
    for at, heading in enumerate(table.columns):
        if isinstance(heading, tuple):
            least.append(widths[at])
            continue
        cells = {word for row in table.rows[:_ROWS_MEASURED] for word in str(row[at] or "").split()}
        words = (
            *(measure(word, _POINTS, bold=True) for word in heading.split()),
            *(measure(cell, _POINTS) for cell in cells),
        )
        least.append(min(max(words, default=0), _WORD_WIDTH_MAX) + 2 * _PAD + 0.1)
    lacking = sum(max(need - width, 0) for need, width in zip(least, widths, strict=True))
    spare = sum(max(width - need, 0) for need, width in zip(least, widths, strict=True))
    if not 0 < lacking <= spare:
        return widths
    return [
        need + max(width - need, 0) * (1 - lacking / spare)
        for need, width in zip(least, widths, strict=True)
    ]


class _Ruler:
    def __init__(self, pages: Pages, table: Table, least_height: float) -> None:
        self._pages = pages
        self._least_height = least_height
        self._headings = [(path,) if isinstance(path, str) else path for path in table.columns]
        self._edges = list(itertools.accumulate(_widths(pages, table), initial=float(MARGIN)))
        self._is_first_row, self._is_halved = True, table.is_halved
        self._levels = max(map(len, self._headings)) if table.has_headings else 0

    def headings(self) -> None:
        pages, edges, page = self._pages, self._edges, self._pages.page
        levels, boxes, tops = self._levels, [], [pages.y]
        lines_max = int(page.height * _HEADINGS_SHARE / _LINE / (levels or 1))
        for level in range(levels):
            first, tallest = 0, 1
            for start, run in itertools.groupby(self._headings, lambda path: path[: level + 1]):  # noqa: B023
                words = list(run)
                left, width = edges[first], edges[first + len(words)] - edges[first]
                first += len(words)
                if len(start) > level:
                    lines = page.lettering.wrap(start[level], _POINTS, width - 2 * _PAD, bold=True)
                    if len(lines) > lines_max:
                        lines[lines_max - 1 :] = ["…"]
                    last = levels if len(words[0]) == level + 1 else level + 1
                    boxes.append((left, width, level, last, lines, len(words[0]) > 1))
                    tallest = max(tallest, len(lines))
            tops.append(tops[-1] + tallest * _LINE + 2 * _PAD)
        page.box(MARGIN, tops[0], pages.width, tops[-1] - tops[0], _SHADE)
        for left, width, level, last, lines, is_centred in boxes:
            top, height = tops[level], tops[last] - tops[level]
            page.rules(
                [(left, top, width, 0), (left, top, 0, height), (left + width, top, 0, height)]
            )
            for at, line in enumerate(lines):
                x = left + (width / 2 if is_centred else _PAD)
                page.text(x, self._baseline(top, at), line, _POINTS, bold=True, centred=is_centred)
        pages.y, self._is_first_row = tops[-1], True
        page.rules([(MARGIN, pages.y, pages.width, 0)])

    def band(self, words: str) -> None:
        pages, page = self._pages, self._pages.page
        page.box(MARGIN, pages.y, pages.width, _BAND, _SHADE)
        baseline = self._baseline(pages.y - _PAD / 2, 0)
        page.text(MARGIN + _PAD, baseline, words, _POINTS, bold=True, within=pages.width - 2 * _PAD)
        sides = ((x, pages.y, 0, _BAND) for x in (MARGIN, MARGIN + pages.width))
        page.rules([*sides, *((MARGIN, pages.y + down, pages.width, 0) for down in (0, _BAND))])
        pages.y += _BAND

    def wrapped(self, row: Sequence[Cell]) -> list[list[str]]:
        wrap = self._pages.page.lettering.wrap
        return [
            wrap(cell, _POINTS, right - left - 2 * _PAD)
            if isinstance(cell, str)
            else ["" if cell is None else str(cell)]
            for cell, (left, right) in zip(row, itertools.pairwise(self._edges), strict=True)
        ]

    def row(
        self, cells: list[list[str]], row: Sequence[Cell], *, must_begin: bool
    ) -> list[list[str]]:
        """What is left for the next page. Only a row that is taller than a page is split."""
        pages, count = self._pages, max(map(len, cells))
        height = max(count * _LINE + 2 * _PAD, self._least_height)
        if height > pages.room:
            count = int((pages.room - 2 * _PAD) / _LINE)
            # Another page would have no more room than the one that was just turned to.
            if not must_begin and (not self._is_first_row or count < 2):
                return cells
            count = max(count, 2)
            height = count * _LINE + 2 * _PAD
        spans = itertools.pairwise(self._edges)
        for lines, cell, (left, right), heading in zip(
            cells, row, spans, self._headings, strict=True
        ):
            if self._is_halved and len(heading) > 1:
                self._halves(str(cell or ""), left, right, height)
                continue
            is_centred = len(heading) > 1 and len(str(cell)) < 6
            x = (left + right) / 2 if is_centred else left + _PAD
            for at, line in enumerate(lines[:count]):
                if line:
                    within = right - left - 0.6 if is_centred else None
                    baseline = self._baseline(pages.y, at)
                    pages.page.text(x, baseline, line, _POINTS, centred=is_centred, within=within)
        uprights = ((edge, pages.y, 0, height) for edge in self._edges)
        pages.page.rules([*uprights, (MARGIN, pages.y + height, pages.width, 0)])
        pages.y, self._is_first_row = pages.y + height, False
        return [wrapped[count:] for wrapped in cells] if max(map(len, cells)) > count else []

    def _halves(self, cell: str, left: float, right: float, height: float) -> None:
        pages, middle = self._pages, (left + right) / 2
        pages.page.rules([(left + _PAD, pages.y + height / 2, right - left - 2 * _PAD, 0)])
        for at, line in enumerate(cell.split("\n")[:2]):
            baseline = pages.y + (at + 0.5) * height / 2 + 0.3 * _LINE
            pages.page.text(middle, baseline, line, _POINTS, centred=True, within=right - left)

    def _baseline(self, top: float, line: int) -> float:
        return top + _PAD + (line + 0.78) * _LINE
