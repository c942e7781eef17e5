"""The scene's places on paper, with a scale and north."""

import math

from paperwork.pdf.document import BLACK, GREY, WHITE
from paperwork.reports.model import Sketch
from paperwork.reports.pages import MARGIN, Pages
from shared_models.maps.geometry import Dot, framing, scale_bar
from shared_models.maps.labels import free_boxes

_HEIGHT = 115
_INSET = 22
_DOTS_A_MM = 4
_CLOSEST_ZOOM = 19
_PIN = 2.3
_POINTS = 8
_SCALE_MM_MAX = 35
_KEY_COLUMNS, _KEY_LINE = 3, 4


def draw_sketch(pages: Pages, sketch: Sketch) -> None:
    """Each place has a number, and the key names any that has no room for its label."""
    page, spots = pages.page, sketch.spots
    pages.need(_HEIGHT + 20)
    pages.y += 3
    pages.caption(sketch.title, sketch.note)
    top, room = pages.y, ((pages.width - 2 * _INSET) * _DOTS_A_MM, (_HEIGHT - _INSET) * _DOTS_A_MM)
    view = framing([spot.position for spot in spots], room, _CLOSEST_ZOOM)

    def on_page(dot: Dot) -> Dot:
        return MARGIN + pages.width / 2 + dot[0] / _DOTS_A_MM, top + _HEIGHT / 2 + dot[
            1
        ] / _DOTS_A_MM

    page.box(MARGIN, top, pages.width, _HEIGHT)
    for arrow in sketch.arrows:
        _arrow(pages, on_page(view.dot(arrow.start)), on_page(view.dot(arrow.end)))
    dots = [on_page(view.dot(spot.position)) for spot in spots]
    sizes = [(page.lettering.width(spot.title, _POINTS, bold=True) + 1, 3.6) for spot in spots]
    boxes = list(
        free_boxes(dots, sizes, _PIN, (MARGIN, top, MARGIN + pages.width, top + _HEIGHT - 10))
    )
    for number, (spot, (x, y), box) in enumerate(zip(spots, dots, boxes, strict=True), 1):
        page.box(x - _PIN, y - _PIN, 2 * _PIN, 2 * _PIN, BLACK if spot.is_alarming else None)
        ink = WHITE if spot.is_alarming else BLACK
        page.text(x, y + 0.9, str(number), 7, colour=ink, centred=True, within=2 * _PIN - 0.5)
        if box:
            page.text(box[0] + 0.5, box[3] - 0.8, spot.title, _POINTS, bold=spot.is_alarming)
    metres, words = scale_bar(_SCALE_MM_MAX * _DOTS_A_MM * view.metres_a_dot, sketch.unit)
    left, base, long = MARGIN + 16, top + _HEIGHT - 4, metres / view.metres_a_dot / _DOTS_A_MM
    page.plot(
        [(left, base - 1.5), (left, base), (left + long, base), (left + long, base - 1.5)],
        BLACK,
        [],
    )
    page.text(left + long + 2, base, words, _POINTS)
    _arrow(pages, (MARGIN + 5, base), (MARGIN + 5, base - 7), 1)
    page.text(MARGIN + 8, base, "N", 9, bold=True)
    pages.y = top + _HEIGHT + 1
    _key(
        pages,
        [
            f"{at} {spot.title}"
            for at, (spot, box) in enumerate(zip(spots, boxes, strict=True), 1)
            if not box
        ],
    )


def _arrow(pages: Pages, start: Dot, end: Dot, head_at: float = 0.55) -> None:
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    x, y = (one + (other - one) * head_at for one, other in zip(start, end, strict=True))
    left, right = (
        (x - 2.5 * math.cos(angle + by), y - 2.5 * math.sin(angle + by)) for by in (-0.5, 0.5)
    )
    pages.page.plot([start, end], GREY, [])
    pages.page.plot([left, (x, y), right], GREY, [])


def _key(pages: Pages, lines: list[str]) -> None:
    wide = pages.width / _KEY_COLUMNS
    for at, line in enumerate(lines):
        if at % _KEY_COLUMNS == 0:
            pages.need(_KEY_LINE)
            pages.y += _KEY_LINE
        pages.page.text(MARGIN + at % _KEY_COLUMNS * wide, pages.y, line, _POINTS, within=wide - 2)
