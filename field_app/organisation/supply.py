"""The Medical Supply Coordinator's screen."""

import flet as ft

from field_app.centers import gate
from field_app.ui.app import App
from field_app.ui.components import call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Field, number_in
from field_app.ui.lists import ListRow, RowAction, Rows
from field_app.ui.sheets import sheet, two_lists
from field_app.ui.widgets import Look, button, grid, heading, joined, option
from shared_models.command.supplies import (
    Movement,
    Stock,
    SupplyLogged,
    log_supply,
    stocks,
    supply_log,
)
from shared_models.log.event import Event

_USUAL = (
    "Tourniquets",
    "Dressings",
    "Litters",
    "Backboards",
    "Blankets",
    "Oxygen",
    "IV sets",
    "Triage tags",
)
_VERBS = {
    Movement.REQUESTED: "Request",
    Movement.RECEIVED: "Receive",
    Movement.DISTRIBUTED: "Give out",
}


@component
def SupplyScreen(app: App) -> ft.Control:
    def stock_row(stock: Stock) -> ft.Control:
        note = joined(
            f"{stock.on_hand} on hand",
            f"{stock.requested} requested, {stock.received} received",
            f"{stock.distributed} given out",
        )
        marks = (f"{stock.awaited} awaited",) * bool(stock.awaited)
        marks += ("More given out than received",) * (stock.on_hand < 0)
        movement = Movement.DISTRIBUTED if stock.on_hand > 0 else Movement.RECEIVED
        on_tap = call(app.open, _EntrySheet, movement, stock.item)
        icon = ft.Icons.MEDICAL_SERVICES_OUTLINED
        return keyed(stock.item, ListRow(stock.item, icon, note, on_tap, marks=marks))

    def entry_row(entry: Event[SupplyLogged]) -> ft.Control:
        action = RowAction(
            "Take back", call(app.take_back, (entry,), entry.fact.words()), ft.Icons.UNDO
        )
        note = joined(app.clock(entry.time_ms), entry.fact.words())
        return keyed(entry.id, ListRow(entry.fact.item, ft.Icons.HISTORY, note, None, (action,)))

    buttons = [
        button(verb, call(app.open, _EntrySheet, e, ""), Look.PRIMARY) for e, verb in _VERBS.items()
    ]
    return two_lists(
        app,
        [
            heading("Stock"),
            Rows(stocks(app.fold), stock_row, "Nothing is logged yet."),
            button("Ask the EMS agency for resources", call(gate.open_requests, app)),
        ],
        [heading("Entries"), Rows(supply_log(app.fold)[::-1], entry_row, "None.", 10)],
        grid(buttons, 3),
        "Log what you request, receive and give out.",
    )


@component
def _EntrySheet(app: App, first: Movement, known: str) -> ft.Control:
    movement, item = use_choice(first), use_choice(known)
    count, party = use_draft(""), use_draft("")
    offered = (
        () if known else list(dict.fromkeys((*(e.item for e in stocks(app.fold)), *_USUAL)))[:8]
    )
    save = call(
        app.submit,
        lambda fold: log_supply(
            item.value, movement.value, number_in(count, "How many"), party.value
        ),
        lambda: f"{movement.value} {count.value} {item.value}",
    )
    return sheet(
        app,
        known or "Supplies",
        grid([option(v, e is movement.value, call(movement.set, e)) for e, v in _VERBS.items()], 3),
        None if known else Field(item, "Item"),
        Field(count, "How many", is_number=True),
        Field(
            party,
            "To whom (optional)"
            if movement.value is Movement.DISTRIBUTED
            else "From whom (optional)",
        ),
        grid([option(each, each == item.value, call(item.set, each)) for each in offered], 2),
        foot=button("Save", save, Look.PRIMARY),
    )
