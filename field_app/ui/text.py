"""Words on the screen: plain text, headings, badges and notices, and how each is spoken."""

from collections.abc import Mapping
from typing import Any

import flet as ft

from field_app.ui import theme
from field_app.ui.fallback_fonts import fallback_for
from field_app.ui.layout import column, row
from field_app.ui.metrics import metrics
from field_app.ui.theme import RADIUS
from shared_models.triage.categories import CATEGORY_COLOURS, CATEGORY_LETTERS, Category

_WEIGHTS = {400: None, 600: ft.FontWeight.W_600, 700: ft.FontWeight.W_700}


def text(
    value: object,
    size: float = 16,
    weight: int = 400,
    colour: str = theme.INK,
    *,
    lines: int | None = None,
    centred: bool = False,
    expand: int | None = None,
    width: float | None = None,
    dense: bool = False,
) -> ft.Text:
    """Enlarged text wraps where it would have been cut short, unless it is `dense`."""
    lines = None if metrics.is_enlarged and not dense else lines
    return ft.Text(
        str(value),
        size=metrics.font_size(size, dense=dense),
        weight=_WEIGHTS[weight] or ft.FontWeight.W_400,
        color=colour,
        style=ft.TextStyle(
            height=1.25, letter_spacing=0, font_family_fallback=fallback_for(str(value))
        ),
        max_lines=lines,
        overflow=ft.TextOverflow.ELLIPSIS if lines else ft.TextOverflow.CLIP,
        text_align=ft.TextAlign.CENTER if centred else ft.TextAlign.START,
        expand=expand,
        width=width,
    )


def centred(
    value: object, size: float = 16, weight: int = 400, colour: str = theme.INK, **fit: Any
) -> ft.Text:
    """Dense text for a table's cell or a key. `fit` is its `lines`, `expand` or `width`."""
    return text(value, size, weight, colour, centred=True, dense=True, **fit)


def joined(*parts: str) -> str:
    return " \N{MIDDLE DOT} ".join(filter(None, parts))


def applicable(conditions: Mapping[str, object]) -> tuple[str, ...]:
    """The words whose condition holds."""
    return tuple(words for words, holds in conditions.items() if holds)


def shortened(label: str, length: int = 24) -> str:
    """Cut in the middle, since the end of a long tag is what tells it from the next."""
    head = length // 3
    return (
        label
        if len(label) <= length
        else f"{label[:head]}\N{HORIZONTAL ELLIPSIS}{label[head + 1 - length :]}"
    )


def quiet(value: object, size: float = 14, *, lines: int | None = None) -> ft.Text:
    return text(value, size, colour=theme.QUIET, lines=lines)


def heading(value: str, *, expand: int | None = None) -> ft.Control:
    return ft.Semantics(content=text(value, 15, 700), header=True, container=True, expand=expand)


def captioned(title: str, note: str, size: float = 16) -> ft.Column:
    return column(text(title, size, 700), quiet(note, 13), gap=0)


def named(name: str, content: ft.Control, *, expand: int | None = None) -> ft.Control:
    """Figures that a screen reader should say as one sentence."""
    return ft.Semantics(
        content=content, label=name, exclude_semantics=True, container=True, expand=expand
    )


def announced(content: ft.Control, *, expand: int | None = None) -> ft.Control:
    """A screen reader says it whenever it changes."""
    return ft.Semantics(content=content, live_region=True, container=True, expand=expand)


def badge(category: Category | None, size: float = 36) -> ft.Control:
    """A category's letter on its colour. Its word must be near."""
    fill, ink = CATEGORY_COLOURS[category]
    return ft.Container(
        text(CATEGORY_LETTERS[category], size * 0.52, 700, ink, dense=True),
        bgcolor=fill,
        border=ft.Border.all(1, theme.category_edge(category)),
        border_radius=size * 0.22,
        alignment=ft.Alignment.CENTER,
        width=size,
        height=size,
    )


def pill(label: str, fill: str, ink: str, *, dense: bool = False) -> ft.Control:
    return ft.Container(
        text(label, 12, 700, ink, dense=dense),
        bgcolor=fill,
        border_radius=6,
        padding=ft.Padding.symmetric(horizontal=7, vertical=2),
    )


def drill_mark() -> ft.Control:
    return pill("DRILL", theme.DRILL, theme.ON_DRILL, dense=True)


def notice(message: str, icon: ft.IconData = ft.Icons.INFO_OUTLINE) -> ft.Control:
    words = text(message, 14, colour=theme.ON_NOTICE, expand=1)
    return ft.Container(
        row(ft.Icon(icon, theme.ON_NOTICE, 20), words),
        bgcolor=theme.NOTICE,
        border_radius=RADIUS,
        padding=12,
    )


def alarm(message: str, size: float = 14) -> ft.Control:
    """What makes the figures beside it unsafe to act on."""
    words = text(message, size, 600, theme.ON_ALARM, expand=1)
    return named(
        message,
        ft.Container(
            row(ft.Icon(ft.Icons.WARNING_AMBER, theme.ON_ALARM, size + 5), words),
            bgcolor=theme.ALARM,
            border_radius=8,
            padding=ft.Padding.symmetric(horizontal=8, vertical=2),
        ),
    )
