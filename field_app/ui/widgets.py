"""Text, buttons and cards, so that every screen looks and sounds alike."""

import enum
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

import flet as ft

from field_app.ui import theme
from field_app.ui.components import call, handler, memo
from field_app.ui.double_taps import OnTap
from field_app.ui.fallback_fonts import fallback_for
from field_app.ui.metrics import metrics
from field_app.ui.theme import GAP, RADIUS, TARGET
from shared_models.triage.categories import CATEGORY_COLOURS, CATEGORY_LETTERS, Category

STRETCH = ft.CrossAxisAlignment.STRETCH
MIDDLE = ft.MainAxisAlignment.CENTER

T = TypeVar("T")
Part = ft.Control | None
"""Rows and columns leave out a None."""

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


def named(name: str, content: ft.Control, *, expand: int | None = None) -> ft.Control:
    """Figures that a screen reader should say as one sentence."""
    return ft.Semantics(
        content=content, label=name, exclude_semantics=True, container=True, expand=expand
    )


def announced(content: ft.Control, *, expand: int | None = None) -> ft.Control:
    """A screen reader says it whenever it changes."""
    return ft.Semantics(content=content, live_region=True, container=True, expand=expand)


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
