"""Bars and curves that still read when printed in black and white."""

import math

from paperwork.pdf.document import BLACK, GREY
from paperwork.reports.model import Bars, Curves
from paperwork.reports.pages import MARGIN, Pages

_BAR = 5
_LABELS = 48
_PLOT_HEIGHT = 55
_WITHIN, _OVER = "#BBD3F5", "#9468D9"
_PENS: tuple[tuple[str, list[float]], ...] = (
    ("#35146F", []),
    ("#0E7C86", [5, 3]),
    ("#1257B5", [1.5, 2]),
)


def draw_bars(pages: Pages, chart: Bars) -> None:
    page, left = pages.page, MARGIN + _LABELS
    pages.need(16 + _BAR * min(len(chart.bars), 30))
    pages.y += 3
    pages.caption(chart.title, chart.note)
    most = max((max(value, limit or 0) for _, value, limit in chart.bars), default=0) or 1
    unit = (pages.width - _LABELS - 22) / most
    for label, value, limit in chart.bars:
        pages.need(_BAR)
        page.text(MARGIN, pages.y + 3.5, label, 8, within=_LABELS - 2)
        is_over = limit is not None and value > limit
        if value:
            page.box(left, pages.y + 0.8, value * unit, _BAR - 1.6, _OVER if is_over else _WITHIN)
        if limit is not None:
            page.box(left + limit * unit - 0.3, pages.y + 0.2, 0.6, _BAR - 0.4, BLACK)
        figure = str(value) if limit is None else f"{value} of {limit}"
        page.text(left + max(value, limit or 0) * unit + 2, pages.y + 3.5, figure, 8, bold=is_over)
        pages.y += _BAR


def draw_curves(pages: Pages, chart: Curves) -> None:
    page, left, width = pages.page, MARGIN + 10, pages.width - 14
    pages.need(_PLOT_HEIGHT + 28)
    pages.y += 3
    pages.caption(chart.title)
    bottom = pages.y + 7 + _PLOT_HEIGHT
    counts, minutes = _ticks(max(map(max, chart.series.values()))), _ticks(chart.minutes[-1])
    for count in counts:
        y = bottom - count / counts[-1] * _PLOT_HEIGHT
        page.rules([(left, y, width, 0)])
        page.text(MARGIN + 4, y + 1, str(count), 8, colour=GREY, centred=True)
    for minute in minutes:
        x = left + minute / minutes[-1] * width
        page.text(x, bottom + 4.5, f"{minute} min", 8, colour=GREY, centred=True)
    for at, ((name, values), pen) in enumerate(zip(chart.series.items(), _PENS, strict=False)):
        page.plot([(left + at * 42, pages.y + 2), (left + at * 42 + 9, pages.y + 2)], *pen)
        page.text(left + at * 42 + 11, pages.y + 3, name, 8)
        points = (
            (left + minute / minutes[-1] * width, bottom - value / counts[-1] * _PLOT_HEIGHT)
            for minute, value in zip(chart.minutes, values, strict=True)
        )
        page.plot(list(points), *pen)
    pages.y = bottom + 6


def _ticks(most: float) -> range:
    """Round numbers from zero, of which the last is at least `most`."""
    power = 10 ** math.floor(math.log10(max(most / 5, 1)))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power * 5 >= most)
    return range(0, max(math.ceil(most / step), 1) * step + 1, step)
