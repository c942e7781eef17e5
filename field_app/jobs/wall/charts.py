"""The wall's chart of patients over time."""

import math
from collections.abc import Callable, Sequence

import flet as ft
import flet.canvas as cv

from field_app.ui import theme
from field_app.ui.components import component, use_choice
from field_app.ui.fallback_fonts import fallback_for
from shared_models.overview.timeline import Sample

SERIES = {"Still on scene": "#8B5CF6", "In transit": "#0891B2", "Arrived": "#2563EB"}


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
