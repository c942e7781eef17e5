"""The Medical Supply Coordinator's screen."""

from dataclasses import dataclass

import flet as ft

from field_app.parts.centers import gate
from field_app.parts.tags.entry import hear_tags, tag_field, take_tag
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid, option_grid
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_watching
from field_app.ui.inputs import Field, Suggestions
from field_app.ui.layout import column
from field_app.ui.lists import ListRow, RowAction, Rows, patient_row
from field_app.ui.sheets import sheet, two_lists
from field_app.ui.text import heading, joined
from shared_models.log.action import Action
from shared_models.log.context import Context
from shared_models.log.event import Event
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, patient_of, patient_tagged
from shared_models.patients.search import search
from shared_models.patients.wording import where_is
from shared_models.treatment.supplies import (
    Movement,
    Stock,
    SupplyLogged,
    log_supply,
    stocks,
    supply_log,
)
from shared_models.triage.categories import count_typed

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
        marks: tuple[str, ...] = (f"{stock.awaited} awaited",) if stock.awaited else ()
        marks += ("More given out than received",) if stock.on_hand < 0 else ()
        movement = Movement.DISTRIBUTED if stock.on_hand > 0 else Movement.RECEIVED
        on_tap = call(_open_entry, app, movement, stock.item)
        icon = ft.Icons.MEDICAL_SERVICES_OUTLINED
        return keyed(stock.item, ListRow(stock.item, icon, note, on_tap, marks=marks))

    def entry_row(entry: Event[SupplyLogged]) -> ft.Control:
        words = entry.fact.words_in(Context(app.fold))
        action = RowAction("Take back", call(app.take_back, (entry,), words), ft.Icons.UNDO)
        note = joined(app.clock(entry.time_ms), words)
        return keyed(entry.id, ListRow(entry.fact.item, ft.Icons.HISTORY, note, None, (action,)))

    entries = {verb: call(_open_entry, app, movement, "") for movement, verb in _VERBS.items()}
    return two_lists(
        app,
        [
            heading("Stock"),
            Rows(stocks(app.fold), stock_row, "Nothing is logged yet."),
            button("Ask the EMS agency for resources", call(gate.open_requests, app)),
        ],
        [heading("Entries"), Rows(supply_log(app.fold)[::-1], entry_row, "None.", 10)],
        button_grid(entries, look=Look.PRIMARY),
        "Log what you request, receive and give out.",
    )


@dataclass(frozen=True)
class _Drafts:
    """Held outside the sheet, so that they outlast the choice of a patient."""

    movement: Draft[Movement]
    item: Draft[str]
    count: Draft[str]
    party: Draft[str]
    record: Draft[str]


def _open_entry(app: App, movement: Movement, known: str) -> None:
    drafts = _Drafts(Draft(movement), Draft(known), Draft(""), Draft(""), Draft(""))
    app.open(_EntrySheet, drafts, known)


@component
def _EntrySheet(app: App, drafts: _Drafts, known: str) -> ft.Control:
    movement, item, record = drafts.movement, drafts.item, drafts.record
    count, party = drafts.count, drafts.party
    use_watching(movement, item, record)
    stocked = (stock.item for stock in stocks(app.fold))
    offered = () if known else list(dict.fromkeys((*stocked, *_USUAL)))[:8]
    is_giving = movement.value is Movement.DISTRIBUTED

    def recipient(fold: Fold) -> Patient | None:
        is_linked = record.value and movement.value is Movement.DISTRIBUTED
        return patient_of(fold, record.value) if is_linked else None

    def decide(fold: Fold) -> Action:
        quantity, patient = count_typed(count.value, "How many"), recipient(fold)
        return log_supply(
            item.value, movement.value, quantity, "" if patient else party.value, patient
        )

    def said() -> str:
        patient = recipient(app.fold)
        given = f"{movement.value} {count_typed(count.value, 'How many')} {item.value}"
        return f"{given} to patient {patient.label}" if patient else given

    whom: ft.Control = Field(party, "From whom (optional)")
    if patient := recipient(app.fold):
        unlink = RowAction("Not to", call(record.set, ""), ft.Icons.CLOSE)
        whom = patient_row(patient, "Receives it", call(app.open, _PatientSheet, record), unlink)
    elif is_giving:
        whom = column(
            button("To a patient, by tag", call(app.open, _PatientSheet, record), Look.TINTED),
            Field(party, "Or to a unit or area (optional)"),
        )
    return sheet(
        app,
        known or "Supplies",
        option_grid(_VERBS, movement.value, movement.set),
        None if known else Field(item, "Item"),
        Field(count, "How many", is_number=True),
        whom,
        Suggestions(item, tuple(offered), 2),
        foot=button("Save", call(app.submit, decide, said), Look.PRIMARY),
    )


@component
def _PatientSheet(app: App, record: Draft[str]) -> ft.Control:
    typed = use_choice("")

    def choose(patient: Patient) -> None:
        record.set(patient.id)
        app.close()

    async def take(tag: str) -> None:
        if patient := patient_tagged(app.fold, tag):
            choose(patient)
        else:
            app.say(f"This device knows no patient with the tag {tag}.", failed=True)

    def line(patient: Patient) -> ft.Control:
        return patient_row(patient, where_is(patient), call(choose, patient))

    async def enter() -> None:
        await take_tag(app, typed.value, take)

    hear_tags(app, take, in_sheet=True)
    return sheet(
        app,
        "Which patient?",
        tag_field(app, typed, "Tag", enter),
        Rows(search(app.fold, typed.value), line, "This device knows no such patient."),
        tall=True,
    )
