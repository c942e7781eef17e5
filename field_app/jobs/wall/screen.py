"""The wall view: the whole incident, to be read across a room."""

from collections.abc import Sequence
from functools import partial

import flet as ft

from field_app.jobs.wall.charts import SERIES, Drawing, over_time
from field_app.jobs.wall.history import use_samples
from field_app.parts.counting.figures import category_tiles, fitted
from field_app.parts.freshness.age import Age, use_age
from field_app.parts.incident.activation import stage_in_words
from field_app.parts.incident.other_incidents import other_in_words, sent_by_others
from field_app.parts.maps.region import RegionPanel
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Signal, component, keyed, memo
from field_app.ui.layout import card, column, row, scroller, side_by_side
from field_app.ui.metrics import metrics
from field_app.ui.text import joined, named, quiet, text
from shared_models.counting.search import expected_total
from shared_models.hospitals.loads import HospitalLoad, hospital_loads
from shared_models.hospitals.status import Status
from shared_models.incident.location import scene_position
from shared_models.incident.opening import opening
from shared_models.overview.timeline import Sample
from shared_models.overview.totals import totals


@component
def Wall(app: App) -> ft.Control:
    samples, size = use_samples(app), 22 if app.is_desktop else 14
    age = keyed("age", Age(app.ticker, app, size))
    if opening(app.fold) is None:
        return column(age, quiet("No figures have reached this screen yet.", 16))
    figures, expected = totals(app.fold), expected_total(app.fold)
    others = (": ".join(other_in_words(neighbour)) for neighbour in app.others)
    state = text(
        joined(stage_in_words(app), *(f"Also running, {other}" for other in others)), size, 600
    )
    panels = [_chart(app, samples, size), _loads(app, size)]
    if scene_position(app.fold):
        panels.append(RegionPanel(app, size))
    if not metrics.is_wide:
        heights = (360, None, 360)[: len(panels)]
        sized = (
            ft.Container(card(control), height=high)
            for control, high in zip(panels, heights, strict=True)
        )
        body = scroller(state, category_tiles(figures, expected, 1, 2), *sized)
    else:
        cards = (card(control, expand=1) for control in panels)
        tiles = category_tiles(figures, expected, 1.9 if app.is_desktop else 1, None)
        body = column(state, tiles, side_by_side(*cards), gap=12, expand=1)
    return column(age, keyed("body", _Fading(app.ticker, app, body)), expand=1)


@component
def _Fading(ticker: Signal, app: App, body: ft.Control) -> ft.Control:
    _, is_stale = use_age(app)
    return ft.Container(body, opacity=0.45 if is_stale else 1, expand=1)


def _chart(app: App, samples: Sequence[Sample], size: float) -> ft.Control:
    figures = (totals(app.fold).still_on_scene_range, *samples[-1][2:])
    now = dict(zip(SERIES, map(str, figures), strict=True))
    legend = (
        ft.Container(
            column(
                text(label, size * 0.9, 600, dense=True),
                fitted(count, size * 2.4, 5.2, theme.INK),
                gap=0,
            ),
            border=ft.Border(top=ft.BorderSide(size / 3, SERIES[label])),
            expand=1,
        )
        for label, count in now.items()
    )
    drawing = ft.Container(Drawing(partial(over_time, samples, app.clock, size * 0.85)), expand=1)
    latest = ", ".join(f"{label}: {count}" for label, count in now.items())
    said = f"Chart since {app.clock(samples[0].time_ms)}. {latest}"
    return named(said, column(row(*legend, gap=12), drawing, expand=1))


def _loads(app: App, size: float) -> ft.Control:
    """The overloaded stand directly above the unused, since one is the cure for the other."""
    loads = hospital_loads(app.fold)
    over = [load for load in loads if load.overloaded]
    used = [load for load in loads if load.burden.total and not load.overloaded]
    closed = [load for load in loads if load.status is not Status.OPEN and not load.burden.total]
    unused = [load for load in loads if not load.burden.total and load not in closed]
    widest = max((max(load.burden.total, load.capacity or 0) for load in loads), default=1) or 1

    def bars(some: Sequence[HospitalLoad]) -> list[ft.Control]:
        ranked = sorted(some, key=lambda load: -load.burden.total)
        return [
            keyed(load.name, _Bar(load, sent_by_others(app, load.name).total, widest, size))
            for load in ranked
        ]

    def names(title: str, said: Sequence[str]) -> ft.Control | None:
        words = column(
            text(f"{title} ({len(said)})", size, 700), text(", ".join(said), size * 0.85), gap=0
        )
        return named(f"{title}: {', '.join(said)}", words) if said else None

    return column(
        text(f"Overloaded ({len(over)})", size, 700, theme.ALARM) if over else None,
        *bars(over),
        names("Unused", [load.name for load in unused]),
        names(
            "Not taking patients", [f"{load.name} ({load.status.label.lower()})" for load in closed]
        ),
        text(f"In use ({len(used)})", size, 700) if used else None,
        *bars(used),
        gap=size / 3,
        expand=1 if metrics.is_wide else None,
        scroll=metrics.is_wide,
    )


@memo
def _Bar(load: HospitalLoad, from_others: int, widest: int, size: float) -> ft.Control:
    burden, capacity = load.burden.total, load.capacity
    rooms = load.room.items()
    over = [f"{room.over_by} {category.word} over" for category, room in rooms if room.over_by]
    figure = joined(*over) or (str(burden) if capacity is None else f"{burden} of {capacity}")
    full = " and ".join(category.word for category in load.full_for)
    figure += f", full for {full}" if full and not over and burden != capacity else ""
    figure += f", +{from_others} from others" if from_others else ""
    free = max((capacity or 0) - burden, 0)
    parts = (
        (burden, theme.ALARM if over else theme.ACCENT),
        (free, theme.RULE),
        (widest - burden - free, None),
    )
    bar = row(
        *(
            ft.Container(bgcolor=colour, height=size / 2.2, expand=span)
            for span, colour in parts
            if span
        ),
        gap=0,
    )
    name = load.name + ("" if load.status is Status.OPEN else f" ({load.status.label.lower()})")
    words = row(
        text(name, size * 0.9, 600, expand=1, dense=True), text(figure, size * 0.9, 700, dense=True)
    )
    return named(f"{name}: {figure}", column(words, bar, gap=1))
