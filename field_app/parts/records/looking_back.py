"""Stepping back through an incident, by the devices' clocks. It changes nothing."""

import flet as ft

from field_app.parts.counting.figures import Places, category_tiles
from field_app.parts.records.recorded_rows import tap_rows
from field_app.ui.app import App
from field_app.ui.buttons import button_grid
from field_app.ui.components import call, component, use_choice, use_kept
from field_app.ui.double_taps import Repeatable
from field_app.ui.layout import column
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet, text
from shared_models.counting.search import expected_total
from shared_models.hospitals.loads import hospital_loads
from shared_models.log.fold import Fold
from shared_models.overview.review import as_it_was, span_ms
from shared_models.overview.totals import totals

_STEPS_MAX = 24
_STEP_MINUTES = (1, 2, 5, 10, 15, 30, 60, 180, 720)


def _moments(fold: Fold) -> list[int]:
    start_ms, end_ms = span_ms(fold)
    fitting = (
        minute for minute in _STEP_MINUTES if minute * 60_000 * _STEPS_MAX >= end_ms - start_ms
    )
    return [*range(start_ms, end_ms, next(fitting, 1440) * 60_000), end_ms]


@component
def LookBackSheet(app: App) -> ft.Control:
    moments = use_kept(lambda: _moments(app.fold))
    step, folds = use_choice(len(moments) - 1), use_kept(dict[int, Fold])
    at_ms = moments[step.value]
    if at_ms not in folds:
        folds.clear()
        folds[at_ms] = as_it_was(app.fold, at_ms)
    fold, since_ms = folds[at_ms], moments[step.value - 1] if step.value else -1
    figures, loads = totals(fold), [load for load in hospital_loads(fold) if load.burden.total]

    def move(by: int) -> None:
        step.set(min(max(step.value + by, 0), len(moments) - 1))

    moves = {"Start": -len(moments), "Earlier": -1, "Later": 1, "End": len(moments)}
    buttons = button_grid({label: Repeatable(call(move, by)) for label, by in moves.items()})
    since = (event for event in fold.events.values() if event.time_ms > since_ms)
    sent = (
        f"{load.name}: {load.burden.in_words()}{', overloaded' if load.overloaded else ''}"
        for load in loads
    )
    return sheet(
        app,
        f"As it was at {app.clock(at_ms)}",
        category_tiles(figures, expected_total(fold), 0.9, 2 if app.is_phone else None),
        Places(figures, 1, 3 if app.is_phone else 6),
        heading("Hospitals"),
        *(text(words, 15) for words in sent),
        None if loads else quiet("Nobody had been sent."),
        heading("Since the step before"),
        tap_rows(app, since, "Nothing.", 8),
        foot=column(
            ft.ProgressBar((step.value + 1) / len(moments), bar_height=6),
            quiet(f"{(at_ms - moments[0]) // 60_000} minutes in. These are not the live figures."),
            buttons,
        ),
        wide=True,
        tall=True,
        pins_foot=False,
    )
