"""The wall's two drawings: patients over time, and the hospitals around the scene."""

import math
from collections.abc import Callable, Sequence

import flet as ft
import flet.canvas as cv

from field_app.ui import theme
from field_app.ui.components import component, use_choice
from field_app.ui.fallback_fonts import fallback_for
from shared_models.hospitals.loads import HospitalLoad
from shared_models.hospitals.status import Status
from shared_models.incident.location import Position, position_of
from shared_models.overview.timeline import Sample

SERIES = {"Still on scene": "#8B5CF6", "In transit": "#0891B2", "Arrived": "#2563EB"}

_Box = tuple[float, float, float, float]
_RINGS_KM = (5, 15, 30, 60, 120, 250, 500)


@component
def Drawing(draw: Callable[[float, float], list[cv.Shape]]) -> ft.Control:
    """Fills the room that it is given, and is drawn once that is known."""
    size = use_choice((0.0, 0.0))
    shapes = draw(*size.value) if min(size.value) > 80 else []
    return cv.Canvas(shapes, on_resize=lambda event: size.set((event.width, event.height)))


def _label(
    x: float, y: float, words: str, size: float, at: ft.Alignment, colour: str = theme.QUIET
) -> cv.Text:
    style = ft.TextStyle(
        size=size,
        color=colour,
        weight=ft.FontWeight.W_600,
        font_family="Inter",
        font_family_fallback=fallback_for(words),
    )
    return cv.Text(x, y, words, style, alignment=at)


def _pen(colour: str, width: float, dashes: list[float] | None = None) -> ft.Paint:
    stroke = ft.PaintingStyle.STROKE
    return ft.Paint(colour, stroke_width=width, style=stroke, stroke_dash_pattern=dashes)


def over_time(
    samples: Sequence[Sample], clock: Callable[[int], str], size: float, width: float, height: float
) -> list[cv.Shape]:
    left, right, top, bottom = size * 2.4, width - size * 1.6, size, height - size * 1.8
    start_ms, end_ms = samples[0].time_ms, max(samples[-1].time_ms, samples[0].time_ms + 60_000)
    most = max(max(sample[1:]) for sample in samples)
    step = math.ceil(most / 20) * 5 if most > 12 else max(math.ceil(most / 4), 1)

    def x_of(time_ms: float) -> float:
        return left + (right - left) * (time_ms - start_ms) / (end_ms - start_ms)

    def y_of(count: float) -> float:
        return bottom - (bottom - top) * count / (4 * step)

    shapes: list[cv.Shape] = []
    for count in range(0, 5 * step, step):
        shapes.append(cv.Line(left, y_of(count), right, y_of(count), _pen(theme.RULE, 1)))
        shapes.append(_label(left - 8, y_of(count), str(count), size, ft.Alignment.CENTER_RIGHT))
    times = {clock(at): at for at in (start_ms, (start_ms + end_ms) // 2, end_ms)}
    shapes += [
        _label(x_of(at), bottom + 6, label, size, ft.Alignment.TOP_CENTER)
        for label, at in times.items()
    ]
    for place, colour in enumerate(SERIES.values(), 1):
        points = [(x_of(sample.time_ms), y_of(sample[place])) for sample in samples]
        line = [cv.Path.MoveTo(*points[0]), *(cv.Path.LineTo(*point) for point in points[1:])]
        shapes.append(
            cv.Path(line, _pen(colour, size / 3.5, [size / 1.5, size / 3] if place == 2 else None))
        )
        shapes.append(cv.Circle(*points[-1], size / 2.6, ft.Paint(colour)))
    return shapes


def around_scene(
    scene: Position, loads: Sequence[HospitalLoad], size: float, width: float, height: float
) -> list[cv.Shape]:
    """North is up. Distance is drawn by its square root, so that near hospitals stay apart."""
    placed = [(load, there) for load in loads if (there := position_of(load.hospital))]
    furthest = max((scene.km_to(there) for _, there in placed), default=1) or 1
    x, y, radius = width / 2, height / 2, min(width, height) / 2 - size
    shapes: list[cv.Shape] = []
    taken: list[_Box] = [(x - size / 2, y - size / 2, x + size / 2, y + size / 2)]
    for km in (km for km in _RINGS_KM if furthest / 30 < km <= furthest):
        ring = radius * math.sqrt(km / furthest)
        shapes.append(cv.Circle(x, y, ring, _pen(theme.RULE, 1)))
        spot = (x - ring * 0.87, y + ring * 0.5)
        shapes.append(_label(*spot, f"{km} km", size * 0.75, ft.Alignment.CENTER))
        taken.append(
            (spot[0] - size * 1.3, spot[1] - size / 2, spot[0] + size * 1.3, spot[1] + size / 2)
        )
    dots = []
    for load, there in placed:
        reach, bearing = radius * math.sqrt(scene.km_to(there) / furthest), scene.bearing_to(there)
        dot = (x + reach * math.sin(bearing), y - reach * math.cos(bearing))
        dots.append((load, dot))
        taken.append((dot[0] - size / 2, dot[1] - size / 2, dot[0] + size / 2, dot[1] + size / 2))
        colour = theme.ALARM if load.overloaded else theme.ACCENT
        is_closed = load.status is Status.CLOSED
        paint = (
            ft.Paint(colour) if load.burden.total else _pen(theme.QUIET if is_closed else colour, 2)
        )
        shapes.append(cv.Circle(*dot, size / 2.3, paint))
    # The busiest are named first. The list beside the plot has any for which there is no room.
    for load, dot in sorted(dots, key=lambda dot: -dot[0].burden.total):
        words = f"{load.name} {load.burden.total or ''}".strip()
        if box := _free_box(
            dot, len(words) * size * 0.56, size * 1.2, taken, (0, 0, width, height)
        ):
            taken.append(box)
            ink = (
                theme.ALARM if load.overloaded else theme.INK if load.burden.total else theme.QUIET
            )
            shapes.append(
                _label((box[0] + box[2]) / 2, box[1], words, size, ft.Alignment.TOP_CENTER, ink)
            )
    arm, cross = size / 2, _pen(theme.INK, size / 4)
    return [
        *shapes,
        *(cv.Line(x - arm, y - arm * way, x + arm, y + arm * way, cross) for way in (1, -1)),
    ]


def _free_box(
    dot: tuple[float, float], wide: float, high: float, taken: list[_Box], frame: _Box
) -> _Box | None:
    x, y, gap = *dot, high * 0.5
    corners = (
        (x + gap, y - high / 2),
        (x - gap - wide, y - high / 2),
        (x - wide / 2, y - gap - high),
        (x - wide / 2, y + gap),
        *((left, top) for left in (x, x - wide) for top in (y - gap - high, y + gap)),
    )
    for left, top in corners:
        box = (left, top, left + wide, top + high)
        fits = (
            box[0] >= frame[0] and box[1] >= frame[1] and box[2] <= frame[2] and box[3] <= frame[3]
        )
        if fits and not any(
            box[0] < rival[2] and rival[0] < box[2] and box[1] < rival[3] and rival[1] < box[3]
            for rival in taken
        ):
            return box
    return None
