"""The Medical Group Supervisor's screen: what needs attention now."""

import flet as ft

from field_app.parts.counting.figures import Places, category_tiles
from field_app.parts.counting.still_on_scene import still_on_scene
from field_app.parts.freshness.age import stale_note
from field_app.parts.freshness.contacts import use_heard
from field_app.parts.orders.messages import MessagesSheet
from field_app.parts.organisation.chart import ChartSheet, chart_parts
from field_app.parts.organisation.closing import ClosingSheet
from field_app.parts.organisation.concerns import concern_rows
from field_app.parts.organisation.groups import groups_button
from field_app.parts.places.site_plan import site_parts
from field_app.parts.records.exporting import RecordsSheet
from field_app.ui.app import App
from field_app.ui.buttons import button_grid
from field_app.ui.components import Signal, call, component, keyed
from field_app.ui.layout import column, scroller
from field_app.ui.sheets import ReceiptBar, halves, panels
from field_app.ui.text import heading
from shared_models.counting.search import expected_total
from shared_models.incident.closing import closings
from shared_models.overview.concerns import needing_attention
from shared_models.overview.totals import totals


@component
def OverviewScreen(app: App) -> ft.Control:
    figures, expected = totals(app.fold), expected_total(app.fold)
    attention = [
        stale_note(app, "others' records may be missing"),
        keyed("waiting", still_on_scene(app)),
        groups_button(app),
        heading("Needs attention"),
        keyed("attention", _Attention(app.ticker, app)),
    ]
    tiles = category_tiles(figures, expected, 1, 2 if app.is_phone else None)
    actions = {
        "Messages": MessagesSheet,
        "Positions": ChartSheet,
        "Records": RecordsSheet,
        "Closed" if closings(app.fold) else "Close out": ClosingSheet,
    }
    buttons = button_grid(
        {label: call(app.open, opened) for label, opened in actions.items()},
        2 if app.is_phone else None,
    )
    receipt = keyed("receipt", ReceiptBar(app, app.receipt)) if app.receipt else None
    if app.is_cramped:
        body = (*attention, buttons, tiles, Places(figures, 1, 3), *site_parts(app))
        return column(keyed("body", scroller(*body)), receipt, expand=1)
    cards = panels([*attention, Places(figures, 1, 3)], site_parts(app), chart_parts(app))
    return column(tiles, cards, halves(receipt, buttons), gap=12, expand=1)


@component
def _Attention(ticker: Signal, app: App) -> ft.Control:
    concerns = needing_attention(app.fold, use_heard(app), app.now_ms())
    return concern_rows(app, concerns, "Nothing just now.")
