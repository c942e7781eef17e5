"""Lists of patients and other things. Only the first rows are built, since each costs time."""

from collections.abc import Callable, Sequence
from typing import Any

import flet as ft

from field_app.ui import theme
from field_app.ui.components import OnTap, component, keyed, memo, use_choice
from field_app.ui.widgets import Look, Part, badge, button, column, quiet, row, text, tile
from shared_models.patients.patient import Patient
from shared_models.triage.categories import Category

_PAGE = 20


@component
def Rows(
    items: Sequence[Any], build: Callable[[Any], ft.Control], empty: str, first: int = _PAGE
) -> ft.Control:
    shown = use_choice(first)
    hidden = len(items) - shown.value
    return column(
        *(build(each) for each in items[: shown.value]),
        None if items else ft.Container(quiet(empty), padding=ft.Padding.symmetric(vertical=8)),
        button(f"Show more ({hidden})", lambda: shown.set(shown.value + _PAGE), Look.BARE)
        if hidden > 0
        else None,
        gap=6,
    )


def matching(patients: Sequence[Patient], typed: str) -> Sequence[Patient]:
    """Typing a tag narrows a list to the tags that hold it."""
    part = typed.strip().upper()
    return [each for each in patients if part in each.label.upper()] if part else patients


def patient_row(
    patient: Patient,
    note: str,
    on_tap: OnTap,
    *,
    action: tuple[str, OnTap] | None = None,
    chosen: bool = False,
) -> ft.Control:
    note = f"{note} \N{MIDDLE DOT} to settle" if patient.conflicts else note
    return keyed(
        patient.id, CategoryRow(patient.label, patient.category, note, on_tap, action, chosen)
    )


@memo
def CategoryRow(
    title: str,
    category: Category | None,
    note: str,
    on_tap: OnTap | None,
    action: tuple[str, OnTap] | None = None,
    chosen: bool = False,
) -> ft.Control:
    second_line = " \N{MIDDLE DOT} ".join(filter(None, (theme.category_word(category), note)))
    name = f"{title}, {second_line}{', selected' if chosen else ''}"
    content = row(
        badge(category),
        column(text(title, 16, 700, lines=1), quiet(second_line, 13, lines=2), gap=0),
        ft.Icon(ft.Icons.CHECK_CIRCLE, theme.ACCENT, 24) if chosen else None,
        gap=10,
    )
    content.controls[1].expand = 1
    body: Part = tile(
        name,
        content,
        on_tap or (lambda: None),
        colour=theme.TINT if chosen else theme.PAPER,
        edge=theme.ACCENT if chosen else theme.RULE,
        padding=(10, 0),
        height=theme.TARGET,
        expand=1,
    )
    side = button(*action, Look.TINTED, name=f"{action[0]} {title}") if action else None
    return row(body, side, gap=6)
