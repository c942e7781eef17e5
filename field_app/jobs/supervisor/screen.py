"""The Medical Group Supervisor's screen: what needs attention now."""

import flet as ft

from field_app.parts.counting.figures import Places, category_tiles
from field_app.parts.freshness.age import stale_note
from field_app.parts.freshness.contacts import use_heard
from field_app.parts.organisation.chart import ChartSheet, chart_parts
from field_app.parts.organisation.closing import ClosingSheet
from field_app.parts.organisation.concerns import concern_rows
from field_app.parts.organisation.site import site_parts
from field_app.parts.records.exporting import RecordsSheet
from field_app.ui.app import App
from field_app.ui.components import Signal, call, component, keyed
from field_app.ui.sheets import ReceiptBar
from field_app.ui.widgets import Look, button, card, column, grid, heading, row
from shared_models.counting.search import expected_total
from shared_models.incident.closing import closings
from shared_models.overview.concerns import needing_attention
from shared_models.overview.totals import totals


@component
def OverviewScreen(app: App) -> ft.Control:
    figures, expected = totals(app.fold), expected_total(app.fold)
    attention = [
        stale_note(app, "others' records may be missing"),
        heading("Needs attention"),
        keyed("attention", _Attention(app.ticker, app)),
    ]
    tiles = category_tiles(figures, expected, 1, 2 if app.is_phone else None)
    actions = {
        "Positions": ChartSheet,
        "Records": RecordsSheet,
        "Closed" if closings(app.fold) else "Close out": ClosingSheet,
    }
    buttons = [
        button(label, call(app.open, action), Look.TINTED) for label, action in actions.items()
    ]
    receipt = keyed("receipt", ReceiptBar(app, app.receipt)) if app.receipt else None
    if app.is_phone:
        body = (*attention, grid(buttons, 3), tiles, Places(figures, 1, 3), *site_parts(app))
        return column(keyed("body", column(*body, expand=1, scroll=True)), receipt, expand=1)
    panels = ([*attention, Places(figures, 1, 3)], site_parts(app), chart_parts(app))
    cards = (card(column(*panel, expand=1, scroll=True), expand=1) for panel in panels)
    foot = row(ft.Container(receipt, expand=1), ft.Container(grid(buttons, 3), expand=1), gap=12)
    return column(tiles, row(*cards, gap=12, expand=1, fill=True), foot, gap=12, expand=1)


@component
def _Attention(ticker: Signal, app: App) -> ft.Control:
    concerns = needing_attention(app.fold, use_heard(app), app.identity.now_ms())
    return concern_rows(app, concerns, "Nothing just now.")
