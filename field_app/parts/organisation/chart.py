"""The organisation chart."""

import flet as ft

from field_app.parts.organisation.seat import SeatSheet
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call, component, keyed, memo
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part, column, grid
from field_app.ui.metrics import metrics
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, quiet, text
from shared_models.organisation.chart import (
    GROUPS_MAX,
    Seat,
    group_count,
    likely_seats,
    seats,
    seats_of,
    set_groups,
)
from shared_models.organisation.positions import holder_of


@component
def ChartSheet(app: App) -> ft.Control:
    own, likely = (
        seats_of(app.fold, app.author.writer),
        likely_seats(app.fold, app.author.writer, app.job),
    )
    return sheet(
        app,
        "Positions",
        heading("Yours" if own else "For this screen") if likely else None,
        *(_row(app, seat, 0) for seat in likely),
        *chart_parts(app),
        tall=True,
    )


def chart_parts(app: App) -> list[Part]:
    groups, step = group_count(app.fold), 4 if metrics.is_narrow else 10 if app.is_phone else 16

    def change(label: str, by: int) -> ft.Control:
        decide = call(
            app.record, lambda fold: set_groups(fold, groups + by), f"medical groups: {groups + by}"
        )
        return button(label, decide, Look.TINTED)

    changes = [change("Add a medical group", 1)] if groups < GROUPS_MAX else []
    changes += [change(f"Remove group {groups}", -1)] if groups > 1 else []
    rows = (keyed(seat.key, _row(app, seat, seat.depth * step)) for seat in seats(app.fold))
    return [heading("Organisation"), column(*rows, gap=4), grid(changes)]


def _row(app: App, seat: Seat, indent: int) -> ft.Control:
    holder = holder_of(app.fold, seat.key)
    return SeatRow(seat, holder, indent, call(app.open, SeatSheet, seat.key))


@memo
def SeatRow(seat: Seat, holder: str, indent: int, on_tap: OnTap) -> ft.Control:
    note = joined(holder or "Not filled", seat.radio)
    words = column(
        text(seat.title, 15, 700 if holder else 400),
        text(note, 13, 600, theme.ON_TINT) if holder else quiet(note, 13),
        gap=1,
    )
    fill = theme.TINT if holder else theme.PAPER
    body = tile(f"{seat.title}, {note}", words, on_tap, colour=fill, padding=(12, 14))
    return ft.Container(body, padding=ft.Padding.only(left=indent))
