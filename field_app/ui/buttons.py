"""Everything that can be tapped, so that it all looks and sounds alike."""

import enum
from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

import flet as ft

from field_app.ui import theme
from field_app.ui.components import call, handler, memo
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import grid
from field_app.ui.metrics import metrics
from field_app.ui.text import named, text
from field_app.ui.theme import GAP, RADIUS, TARGET

T = TypeVar("T")


def _spoken_parts(control: object) -> Iterator[ft.Text | ft.Icon]:
    if isinstance(control, (ft.Text, ft.Icon)):
        yield control
    elif isinstance(control, ft.Container):
        yield from _spoken_parts(control.content)
    elif isinstance(control, (ft.Row, ft.Column, ft.Stack)):
        for child in control.controls:
            yield from _spoken_parts(child)


def tile(
    name: str,
    content: ft.Control,
    on_tap: OnTap | None,
    *,
    colour: str = theme.PAPER,
    edge: str | None = theme.RULE,
    edge_width: float = 1,
    padding: tuple[float, float] = (12, 6),
    height: float | None = None,
    width: float | None = None,
    expand: int | None = None,
    radius: float = RADIUS,
) -> ft.Control:
    """Anything that can be tapped. `name` is its accessible name."""
    if on_tap is None:
        return named(name, content)
    # Flet's Semantics inside a button is announced as a second button, so its words are renamed.
    for index, part in enumerate(_spoken_parts(content)):
        part.semantics_label = "" if index else name
    if height and not width and metrics.is_enlarged:
        # The height becomes a least height, which a button cannot be given in any other way.
        padded = ft.Container(content, padding=ft.Padding.symmetric(vertical=6))
        strut = ft.Container(width=0, height=height - 2 * padding[1])
        content, height = ft.Stack([strut, padded], alignment=ft.Alignment.CENTER), None
    return ft.TextButton(
        content,
        on_click=handler(on_tap),
        style=ft.ButtonStyle(
            bgcolor=colour,
            side=ft.BorderSide(edge_width, edge) if edge else None,
            shape=ft.RoundedRectangleBorder(radius=radius),
            padding=ft.Padding.symmetric(horizontal=padding[0], vertical=padding[1]),
            animation_duration=0,
        ),
        height=height,
        width=width,
        expand=expand,
    )


class Look(enum.Enum):
    """A button's fill, ink and edge."""

    PRIMARY = (theme.ACCENT, ft.Colors.ON_PRIMARY, None)
    TINTED = (theme.TINT, theme.ON_TINT, None)
    PLAIN = (theme.PAPER, theme.INK, ft.Colors.OUTLINE)
    BARE = (ft.Colors.TRANSPARENT, theme.ACCENT, None)
    ON_NAVY = (ft.Colors.TRANSPARENT, theme.ON_NAVY, None)
    NOTICE = (theme.DRILL, theme.ON_DRILL, None)
    ALARM = (theme.ALARM, theme.ON_ALARM, None)


def button(
    label: str,
    on_tap: OnTap,
    look: Look = Look.PLAIN,
    icon: ft.IconData | None = None,
    *,
    name: str = "",
    expand: int | None = None,
    height: float = TARGET,
) -> ft.Control:
    """With no label, it is a square that shows only its icon."""
    return _Button(label, on_tap, look, icon, name or label, expand, height, metrics.is_slim)


@memo
def _Button(
    label: str,
    on_tap: OnTap,
    look: Look,
    icon: ft.IconData | None,
    name: str,
    expand: int | None,
    height: float,
    slim: bool,
) -> ft.Control:
    fill, ink, edge = look.value
    content: ft.Control = text(label, 14 if slim else 16, 600, ink, lines=2, centred=True)
    icon = None if label and metrics.is_narrow else icon
    if icon is not None and label:
        content.expand, content.expand_loose = True, True
        content = ft.Row([ft.Icon(icon, ink, 22), content], tight=True, spacing=GAP)
    elif icon is not None:
        content = ft.Icon(icon, ink, 26)
    return tile(
        name,
        content,
        on_tap,
        colour=fill,
        edge=edge,
        padding=(min(_side_padding(label), 6) if slim else _side_padding(label), 0),
        height=height,
        width=None if label else height,
        expand=expand,
    )


def _side_padding(label: str) -> float:
    """A long word needs nearly all of a third of a phone."""
    longest = max(map(len, label.split()), default=0)
    return 0 if not label else 12 if longest < 9 else 10 if longest == 9 else 6


def option(
    label: str, chosen: bool, on_tap: OnTap, *, expand: int | None = None, of: str = ""
) -> ft.Control:
    """One of a few things to pick from."""
    name = ", ".join(filter(None, (label, of, "selected" if chosen else "")))
    return button(label, on_tap, Look.PRIMARY if chosen else Look.PLAIN, name=name, expand=expand)


def option_grid(
    labels: Mapping[T, str],
    chosen: object,
    choose: Callable[[T], object],
    across: int | None = None,
    of: str = "",
) -> ft.Control:
    pairs = labels.items()
    return grid(
        (option(label, key == chosen, call(choose, key), of=of) for key, label in pairs), across
    )


def button_grid(
    taps: Mapping[str, OnTap | None],
    across: int | None = None,
    look: Look = Look.TINTED,
    height: float = TARGET,
) -> ft.Control:
    """By label. One that is None is left out."""
    buttons = (button(label, tap, look, height=height) for label, tap in taps.items() if tap)
    return grid(buttons, across)
