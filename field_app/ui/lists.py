"""Lists of patients and other things. Only the first rows are built, since each costs time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import flet as ft

from field_app.ui import theme
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import component, keyed, memo, use_choice
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part, beside, column, row
from field_app.ui.text import applicable, badge, joined, named, pill, quiet, shortened, text
from shared_models.patients.patient import Patient
from shared_models.patients.traits import is_contaminated, travel_words
from shared_models.triage.categories import Category, category_word

T = TypeVar("T")

SECTORS_SHOWN = 12
_PAGE = 20


def use_page(items: Sequence[T], first: int = _PAGE) -> tuple[Sequence[T], Part]:
    """Those to be built, and the button that shows more."""
    shown = use_choice(first)
    hidden = len(items) - shown.value
    if hidden <= 0:
        return items, None
    more = button(f"Show more ({hidden})", lambda: shown.set(shown.value + _PAGE), Look.BARE)
    return items[: shown.value], more


@component
def Rows(
    items: Sequence[Any],
    build: Callable[[Any], ft.Control],
    empty: str,
    first: int = _PAGE,
    gap: float = 6,
) -> ft.Control:
    shown, more = use_page(items, first)
    return column(
        *map(build, shown),
        None if items else ft.Container(quiet(empty), padding=ft.Padding.symmetric(vertical=8)),
        more,
        gap=gap,
    )


def toggled(chosen: tuple[T, ...], one: T) -> tuple[T, ...]:
    """Without it if it was among them, and otherwise with it last."""
    return tuple(other for other in chosen if other != one) if one in chosen else (*chosen, one)


def tick_row(label: str, done: str, on_tap: OnTap, pending: str = "") -> ft.Control:
    """`done` says when, and is blank for what is not done. `pending` then says how it stands."""
    note = done or pending
    return TickTile(f"{label}, {note or 'not done'}", label, note, bool(done), on_tap)


@memo
def TickTile(name: str, label: str, note: str, is_ticked: bool, on_tap: OnTap) -> ft.Control:
    box = ft.Icons.CHECK_BOX if is_ticked else ft.Icons.CHECK_BOX_OUTLINE_BLANK
    words = column(text(label, 15, 600), quiet(note, 13) if note else None, gap=0)
    words.expand = 1
    content = row(ft.Icon(box, theme.ACCENT, 28), words, ft.Container(height=40), gap=10)
    return tile(name, content, on_tap, padding=(8, 8))


@memo
def InfoRow(title: str, note: str, on_tap: OnTap | None, marks: tuple[str, ...] = ()) -> ft.Control:
    """`marks` are what needs attention."""
    words = column(text(title, 15, 700), quiet(note, 13) if note else None, _pills(marks), gap=2)
    name = ", ".join(filter(None, (title, note, *marks)))
    if on_tap is None:
        return named(name, ft.Container(words, padding=ft.Padding.symmetric(vertical=4)))
    return tile(name, words, on_tap, padding=(12, 14 if note else 22))


@dataclass(frozen=True)
class RowAction:
    """A button beside a row. With an icon, its label is only spoken."""

    label: str
    on_tap: OnTap
    icon: ft.IconData | None = None


def patient_row(
    patient: Patient,
    note: str,
    on_tap: OnTap,
    *actions: RowAction,
    chosen: bool = False,
    marks: Sequence[str] = (),
) -> ft.Control:
    """`marks` are what needs attention."""
    warnings = {
        "To settle": patient.conflicts,
        "Contaminated": is_contaminated(patient),
    }
    marks = (*marks, *applicable(warnings))
    note = joined(category_word(patient.category), travel_words(patient), note)
    return keyed(
        patient.id, ListRow(patient.label, patient.category, note, on_tap, actions, chosen, marks)
    )


@memo
def ListRow(
    title: str,
    mark: Category | ft.IconData | None,
    note: str,
    on_tap: OnTap | None,
    actions: tuple[RowAction, ...] = (),
    chosen: bool = False,
    marks: tuple[str, ...] = (),
) -> ft.Control:
    name = text(shortened(title, 80 if " " in title else 24), 16, 700)
    words = column(name, quiet(note, 13), _pills(marks), gap=1)
    words.expand = 1
    is_icon = isinstance(mark, ft.IconData)
    content = row(
        ft.Icon(mark, theme.QUIET, 36) if is_icon else badge(mark),  # type: ignore[arg-type]
        words,
        ft.Icon(ft.Icons.CHECK_CIRCLE, theme.ACCENT, 24) if chosen else None,
        gap=10,
    )
    body = tile(
        ", ".join((title, note, *marks, *(["selected"] if chosen else []))),
        content,
        on_tap or (lambda: None),
        colour=theme.TINT if chosen else theme.PAPER,
        edge=theme.ACCENT if chosen else theme.RULE,
        padding=(10, 10),
    )
    sides = (
        button(
            "" if action.icon else action.label,
            action.on_tap,
            Look.TINTED,
            action.icon,
            name=f"{action.label} {title}",
        )
        for action in actions
    )
    return beside(body, *sides, gap=6)


def _pills(marks: Sequence[str]) -> ft.Control | None:
    pills = [pill(mark, theme.NOTICE, theme.ON_NOTICE) for mark in marks]
    return ft.Row([*pills], wrap=True, spacing=4, run_spacing=2) if marks else None
