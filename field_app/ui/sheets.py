"""The frame of a sheet, and the bar that says what became of the last tap."""

import flet as ft

from field_app.ui import theme
from field_app.ui.app import App, Receipt
from field_app.ui.components import call, memo
from field_app.ui.widgets import Look, Part, button, column, drill_mark, row, text

_WIDTH = 520
_WIDE = 860


def sheet(app: App, title: str, *body: Part, foot: Part = None, wide: bool = False) -> ft.Control:
    """On a phone it rises from the bottom, which puts `foot` under the thumb."""
    receipt = app.receipt if app.receipt and app.receipt.sheet in app.sheets[-1:] else None
    scrolling = column(
        ft.Container(column(*body, gap=12), padding=ft.Padding.only(left=16, right=16, top=8)),
        scroll=True,
    )
    scrolling.expand, scrolling.expand_loose = True, True
    top = row(
        ft.Semantics(content=text(title, 20, 700, lines=2), header=True, container=True, expand=1),
        drill_mark() if app.log and app.is_drill else None,
        button("", app.close, Look.BARE, ft.Icons.CLOSE, name="Close"),
    )
    bottom = column(ReceiptBar(app, receipt) if receipt else None, foot)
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
        width=app.width if app.is_phone else min(_WIDE if wide else _WIDTH, app.width - 48),
    )
    # A scrolling column takes all the height there is, unless it is asked what it needs.
    return ft.Row([frame], tight=True, intrinsic_height=True)


@memo
def ReceiptBar(app: App, receipt: Receipt | None, idle: str = "") -> ft.Control:
    """It keeps its height when empty, so that the buttons beside it never move."""
    if receipt is None:
        hint = text(idle, 14, colour=theme.QUIET, centred=True)
        return ft.Container(hint, height=theme.TARGET, alignment=ft.Alignment.CENTER)
    fill, ink = (theme.ALARM, theme.ON_ALARM) if receipt.failed else (theme.TINT, theme.ON_TINT)
    words = text(receipt.text, 14, 600, ink, lines=None if receipt.failed else 3)
    return ft.Container(
        row(
            ft.Container(height=theme.TARGET),
            ft.Semantics(content=words, live_region=True, container=True, expand=1),
            button("Undo", call(app.undo, receipt), Look.TINTED, ft.Icons.UNDO)
            if receipt.undo
            else ft.Container(width=2),
            gap=10,
        ),
        bgcolor=fill,
        border_radius=theme.RADIUS,
    )
