"""Rows, columns, grids and cards, which give way to large text."""

from collections.abc import Iterable

import flet as ft

from field_app.ui import theme
from field_app.ui.metrics import metrics
from field_app.ui.theme import GAP, RADIUS

STRETCH = ft.CrossAxisAlignment.STRETCH
MIDDLE = ft.MainAxisAlignment.CENTER

Part = ft.Control | None
"""Rows and columns leave out a None."""


def row(*parts: Part, gap: float = GAP, expand: int | None = None, fill: bool = False) -> ft.Row:
    return ft.Row(
        [control for control in parts if control is not None],
        spacing=gap,
        expand=expand,
        vertical_alignment=STRETCH if fill else ft.CrossAxisAlignment.CENTER,
    )


def column(
    *parts: Part, gap: float = GAP, expand: int | None = None, scroll: bool = False
) -> ft.Column:
    return ft.Column(
        [control for control in parts if control is not None],
        spacing=gap,
        expand=expand,
        tight=expand is None,
        scroll=ft.ScrollMode.AUTO if scroll else None,
        horizontal_alignment=STRETCH,
    )


def scroller(*parts: Part) -> ft.Column:
    """A column that takes the height there is, and scrolls."""
    return column(*parts, expand=1, scroll=True)


def side_by_side(*parts: Part) -> ft.Row:
    """Panels that take the height there is."""
    return row(*parts, gap=12, expand=1, fill=True)


def scrolling(content: ft.Control) -> ft.Control:
    """A panel's list. With large text on a phone the whole screen scrolls, and not each panel."""
    return content if metrics.is_narrow else scroller(content)


def beside(main: ft.Control, *sides: Part, gap: float = GAP, under: bool = False) -> ft.Control:
    """`main` takes the width that `sides` leave. With large text, they always go `under`."""
    kept = [control for control in sides if control is not None]
    if (under or metrics.is_narrow) and kept:
        return column(
            main, row(*(ft.Container(control, expand=1) for control in kept), gap=gap), gap=gap
        )
    return row(ft.Container(main, expand=1), *kept, gap=gap)


def grid(
    cells: Iterable[Part], across: int | None = None, gap: float = GAP, *, even: bool = False
) -> ft.Column:
    """With no `across`, it is one row. In an `even` one, the cells of a row are equally high."""
    slots = [ft.Container(control, expand=1) for control in cells if control is not None]
    across = 1 if metrics.is_narrow else across or len(slots) or 1
    slots += [ft.Container(expand=1) for _ in range(-len(slots) % across)]
    rows = [
        row(*slots[at : at + across], gap=gap, fill=even) for at in range(0, len(slots), across)
    ]
    for built_row in rows:
        built_row.intrinsic_height = even
    return column(*rows, gap=gap)


def card(
    content: ft.Control,
    *,
    expand: int | None = None,
    padding: float = 12,
    colour: str = theme.PAPER,
) -> ft.Container:
    return ft.Container(
        content,
        bgcolor=colour,
        border=ft.Border.all(1, theme.RULE),
        border_radius=RADIUS,
        padding=padding,
        expand=expand,
    )
