"""The frames of sheets and screens, and the bar that says what became of the last tap."""

from collections.abc import Sequence

import flet as ft

from field_app.ui import theme
from field_app.ui.app import NOT_YET, App, Receipt
from field_app.ui.buttons import Look, button
from field_app.ui.components import Signal, call, keyed, memo
from field_app.ui.layout import Part, card, column, grid, row, scroller, side_by_side
from field_app.ui.metrics import metrics
from field_app.ui.text import announced, centred, drill_mark, named, shortened, text

_WIDTH = 520
_WIDE = 860


def sheet(
    app: App,
    title: str,
    *body: Part,
    foot: Part = None,
    wide: bool = False,
    tall: bool = False,
    pins_foot: bool = True,
    width: float | None = None,
    fills: bool = False,
) -> ft.Control:
    """On a phone it rises from the bottom, which puts `foot` under the thumb.

    A `tall` one keeps its size as its content changes. A long foot is not pinned where large
    text or a turned screen would leave no room for it. A body that `fills` the sheet does its
    own scrolling.
    """
    receipt = app.receipt if app.receipt and app.receipt.sheet in app.sheets[-1:] else None
    if (metrics.is_narrow or app.is_sideways) and not pins_foot:
        body, foot = (*body, foot), None
    tall, inset = tall or fills, ft.Padding.only(left=16, right=16, top=8)
    inner = ft.Container(
        column(*body, gap=12, expand=1 if fills else None), padding=inset, expand=fills
    )
    scrolling = column(inner, scroll=not fills)
    scrolling.expand, scrolling.expand_loose = True, not tall
    name = ft.Semantics(
        content=text(shortened(title, 48), 20, 700, lines=2, dense=True),
        header=True,
        container=True,
    )
    link = _LinkState(app.ticker, app) if app.log else None
    bar = ReceiptBar(app, receipt) if receipt else None
    # Under the body of a turned screen, a receipt would hide the button that it asks to be tapped.
    is_low = app.is_sideways and not app.is_phone
    top = row(
        ft.Container(column(name, link, gap=1), expand=2),
        ft.Container(bar, expand=3) if bar and is_low else None,
        drill_mark() if app.log and app.is_drill else None,
        button("", app.close, Look.BARE, ft.Icons.CLOSE, name="Close"),
    )
    bottom = column(None if is_low else bar, foot)
    frame = ft.Container(
        column(
            ft.Container(top, padding=ft.Padding.only(left=16, right=4, top=4)),
            scrolling,
            ft.Container(bottom, padding=12) if bottom.controls else ft.Container(height=16),
            gap=0,
        ),
        bgcolor=theme.PAPER,
        border=None if app.is_phone else ft.Border.all(1, theme.RULE),
        border_radius=ft.BorderRadius.vertical(top=20) if app.is_phone else 20,
        width=app.width
        if app.is_phone
        else min(width or (_WIDE if wide or is_low else _WIDTH) * metrics.scale, app.width - 48),
    )
    if tall:
        return frame
    # A scrolling column takes all the height there is, unless it is asked what it needs.
    return ft.Row([frame], tight=True, intrinsic_height=True)


def answers(app: App, *buttons: Part) -> ft.Control:
    """A foot of several buttons: one under another, unless the screen is turned."""
    return grid(buttons, None if app.is_sideways else 1)


@memo
def _LinkState(ticker: Signal, app: App) -> ft.Control:
    """A sheet covers the header's. Under a title of one line, it takes no more height."""
    status = app.status
    words, is_calm = status.brief(app.now_ms()), status.is_current and not status.trouble
    ink = theme.QUIET if is_calm else theme.ALARM
    icon = ft.Icons.CLOUD_DONE if status.all_sent else ft.Icons.CLOUD_SYNC
    line = row(
        ft.Icon(icon if is_calm else ft.Icons.CLOUD_OFF, ink, 15),
        text(words, 12, 400 if is_calm else 700, ink, expand=1, dense=True),
        gap=4,
    )
    return named(words, line)


def two_lists(
    app: App, first: list[Part], second: list[Part], entry: ft.Control, hint: str
) -> ft.Control:
    """A screen of two lists, side by side where they fit, over a way to enter a tag."""
    receipt, entry = keyed("receipt", ReceiptBar(app, app.receipt, hint)), keyed("entry", entry)
    if metrics.is_narrow:
        return column(scroller(entry, *first, *second), receipt, expand=1)
    if app.is_phone:
        return column(scroller(*first, *second), receipt, entry, expand=1)
    return column(panels(first, second), halves(receipt, entry), expand=1)


def panels(*groups: Sequence[Part]) -> ft.Control:
    return side_by_side(*(card(scroller(*group), expand=1) for group in groups))


def halves(left: Part, right: Part) -> ft.Control:
    return row(ft.Container(left, expand=1), ft.Container(right, expand=1), gap=12)


@memo
def ReceiptBar(app: App, receipt: Receipt | None, idle: str = "") -> ft.Control:
    """It keeps its height when empty, so that the buttons beside it never move."""
    if receipt is None and metrics.is_narrow:
        return ft.Container()
    if receipt is None:
        hint = centred(idle, 14, colour=theme.QUIET)
        return ft.Container(hint, height=theme.TARGET, alignment=ft.Alignment.CENTER)
    fill, ink = (theme.ALARM, theme.ON_ALARM) if receipt.failed else (theme.TINT, theme.ON_TINT)
    words: ft.Control = text(receipt.text, 14, 600, ink, lines=None if receipt.failed else 3)
    if receipt.text.startswith(NOT_YET):
        loud = text(NOT_YET, 20, 700, ink)
        why = text(receipt.text.removeprefix(NOT_YET).strip(), 14, 600, ink)
        loud.semantics_label, why.semantics_label = receipt.text, ""
        words = column(loud, why, gap=0)
    padded = ft.Container(words, padding=ft.Padding.symmetric(vertical=4 if receipt.failed else 0))
    label, end = "" if metrics.is_narrow else "Undo", ft.Container(width=2)
    undo = button(label, call(app.undo, receipt), Look.TINTED, ft.Icons.UNDO, name="Undo")
    strut = ft.Container(height=theme.TARGET)
    return ft.Container(
        row(strut, announced(padded, expand=1), undo if receipt.undo else end, gap=10),
        bgcolor=fill,
        border_radius=theme.RADIUS,
    )
