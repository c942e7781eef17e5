"""Hospitals in the order of the advice, each with its reasons. Any can be chosen."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import flet as ft

from field_app.device.status import ago
from field_app.parts.freshness.age import room_age, staleness
from field_app.parts.hospitals.room import remaining_in_words
from field_app.parts.hospitals.table import remaining_figures
from field_app.parts.incident.other_incidents import others_sent_words
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import Draft, call, keyed
from field_app.ui.layout import beside, column, grid
from field_app.ui.text import joined, notice, quiet, text
from shared_models.destinations.advice import OLD_ANSWER_MS
from shared_models.destinations.options import Advice, Fit, Load, Option
from shared_models.hospitals.loads import has_burn_center
from shared_models.incident.location import scene_position

Overrides = Draft[dict[str, Any]]
"""What a person has said of a load, in place of what is recorded or assumed."""


def with_overrides(load: Load, overrides: Overrides) -> Load:
    return replace(load, **overrides.value)


def assumptions(app: App, load: Load, overrides: Overrides) -> ft.Control:
    """One tap changes each."""
    adult = "Adult (assumed)" if load.child is None else "Adult"
    trauma = {None: "Trauma (assumed)", True: "Trauma", False: "Not trauma"}[load.trauma]
    shown = {
        "child": (bool(load.child), "Child" if load.child else adult),
        "trauma": (load.trauma is not False, trauma),
        "burns": (load.burns, "Burns" if load.burns else "No burns"),
        "air": (load.air, "By air" if load.air else "By road"),
    }
    if not (load.burns or has_burn_center(app.fold)):
        del shown["burns"]
    toggles = [
        button(
            label,
            call(overrides.set, overrides.value | {key: not now}),
            Look.TINTED,
            name=f"{label}, tap to change",
        )
        for key, (now, label) in shown.items()
    ]
    return grid(toggles, 2 if app.is_phone and len(toggles) > 3 else len(toggles))


def why(app: App, option: Option) -> str:
    """With the age of the hospital's answer, once that is old."""
    answer = option.hospital.latest_answer
    age_ms = app.now_ms() - answer.time_ms if answer else 0
    old = [f"answered {ago(age_ms)}"] if age_ms >= OLD_ANSWER_MS else []
    said = ", ".join((*option.reasons, *old))
    return ". ".join(part[0].upper() + part[1:] for part in (said, option.way) if part)


def ranked(
    app: App, advice: Advice, choose: Callable[[str], object], assigned: str | None = None
) -> ft.Control:
    def turn(option: Option) -> tuple[bool, ...]:
        """A field site that can take the load would be lost at the end of the hospitals."""
        is_near_at_hand = option.hospital.field_site and option.fit <= Fit.ROOM_UNKNOWN
        return option.name != assigned, option is not advice.first, not is_near_at_hand

    options = sorted(advice.options, key=turn)
    cells = [
        _destination(app, option, call(choose, option.name), _mark(option, advice, assigned))
        for option in options
    ]
    unplaced = (
        "The scene's position is not known, so distance follows the plan's order. "
        "It is set in the menu."
    )
    is_unplaced = scene_position(app.fold) is None and not any(option.minutes for option in options)
    return column(
        room_age(app),
        *map(notice, advice.warnings),
        *cells[:1],
        grid(cells[1:], 1 if app.is_phone else 2) if cells[1:] else None,
        quiet(unplaced, 13) if is_unplaced else None,
    )


def _mark(option: Option, advice: Advice, assigned: str | None) -> str:
    if option.name == assigned:
        return "Assigned"
    return "Advised" if option is advice.first else ""


def _destination(app: App, option: Option, on_tap: Callable[[], object], mark: str) -> ft.Control:
    stale = staleness(app)
    warning = joined(stale, *option.warnings, others_sent_words(app, option.name))
    reasons = joined(mark, why(app, option))
    ink = theme.QUIET if option.fit is Fit.NEVER else theme.INK
    words = column(
        text(option.name, 17 if mark else 15, 700, ink),
        quiet(reasons, 14 if mark else 12) if reasons else None,
        text(warning, 12, 700, theme.ALARM) if warning else None,
        gap=0,
    )
    content = beside(words, *remaining_figures(option.hospital, stale=bool(stale)), gap=2)
    remaining = remaining_in_words(option.hospital)
    name = f"{option.name}. {joined(reasons, warning)}. Remaining {remaining}."
    fill, edge, width = (theme.TINT, theme.ACCENT, 2) if mark else (theme.PAPER, theme.RULE, 1)
    shown = tile(name, content, on_tap, colour=fill, edge=edge, edge_width=width, padding=(10, 11))
    return keyed(option.name, shown)
