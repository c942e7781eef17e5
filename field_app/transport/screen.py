"""Transportation: the worksheet above, and the queue, the ambulances and the log side by side."""

import flet as ft

from field_app.hospitals.table import hospital_table
from field_app.patients.sheet import PatientSheet
from field_app.transport.departure import DepartSheet
from field_app.transport.loading import Selection
from field_app.transport.log import transport_rows
from field_app.transport.vehicles import VehiclesPanel
from field_app.transport.worksheet import positions_panel, victims_panel
from field_app.treatment.care import tourniquet_marks
from field_app.ui.app import App
from field_app.ui.components import Draft, call, component, keyed, use_choice
from field_app.ui.inputs import Field
from field_app.ui.lists import Rows, patient_row
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar, sheet
from field_app.ui.widgets import (
    Look,
    button,
    card,
    column,
    grid,
    heading,
    joined,
    option,
    quiet,
    row,
    scrolling,
)
from shared_models.patients.patient import Patient
from shared_models.patients.search import matching
from shared_models.patients.wording import where_is
from shared_models.transport.trips import transport_log
from shared_models.treatment.dispatch import not_ready, ready_queue
from shared_models.triage.categories import Category

_SIDE_BY_SIDE_FROM = 960
_TABS = ("Worksheet", "Load", "Log")


@component
def TransportScreen(app: App) -> ft.Control:
    selection: Selection = use_choice(())
    tab = use_choice("Load")
    receipt = ReceiptBar(app, app.receipt, "Tap patients, then Load on an ambulance, then Depart.")
    queue, ambulances = _Queue(app, selection), VehiclesPanel(app, selection)
    if metrics.span < _SIDE_BY_SIDE_FROM:
        return _tabbed(app, tab, queue, ambulances, receipt)
    hospitals = None
    if app.is_desktop:
        width = (app.width - 60) * 7 / 20 - 26
        hospitals = card(hospital_table(app, width), expand=7)
    top = row(
        card(victims_panel(app), expand=1),
        card(positions_panel(app, 2), expand=1),
        gap=12,
        fill=True,
    )
    return column(
        ft.Container(top, height=200 * metrics.scale) if app.height > 600 else None,
        keyed(
            "work",
            row(
                card(queue, expand=4, padding=10),
                card(ambulances, expand=5, padding=10),
                card(_log(app), expand=4, padding=10),
                hospitals,
                gap=12,
                expand=1,
                fill=True,
            ),
        ),
        row(ft.Container(receipt, expand=1), *_other_actions(app)),
        expand=1,
    )


def _tabbed(
    app: App, tab: Draft[str], queue: ft.Control, ambulances: ft.Control, receipt: ft.Control
) -> ft.Control:
    if metrics.is_narrow:
        panels = (card(victims_panel(app)), card(positions_panel(app, 1)))
        parts = (queue, ambulances, grid(_other_actions(app), 1), _log(app), *panels)
        return column(column(*parts, expand=1, scroll=True), receipt, expand=1)
    if tab.value == "Worksheet":
        panels = (card(victims_panel(app)), card(positions_panel(app, 1)))
        body: ft.Control = column(*panels, expand=1, scroll=True)
    elif tab.value == "Log":
        body = column(_log(app), grid(_other_actions(app), 2), expand=1)
    elif app.is_phone:
        body = column(ft.Container(queue, expand=2), ft.Container(ambulances, expand=3), expand=1)
    else:
        body = row(card(queue, expand=1), card(ambulances, expand=1), expand=1, fill=True)
    tabs = (
        option(each, each == tab.value, call(tab.set, each), expand=len(each) + 4) for each in _TABS
    )
    return column(row(*tabs), keyed(tab.value, body), receipt, expand=1)


def _other_actions(app: App) -> list[ft.Control]:
    actions = [button("Other departure", call(app.open, DepartSheet, None))]
    if not app.is_desktop:
        actions.append(button("Hospitals", call(app.open, _HospitalsSheet)))
    return actions


def _log(app: App) -> ft.Control:
    title = heading(f"Transport log ({len(transport_log(app.fold))})")
    return column(title, scrolling(transport_rows(app)), expand=None if metrics.is_narrow else 1)


@component
def _HospitalsSheet(app: App) -> ft.Control:
    width = app.width - 32 if app.is_phone else min(app.width - 80, 828)
    return sheet(app, "Hospitals", hospital_table(app, width, scrolls=False), wide=True)


def _toggle(selection: Selection, record: str) -> None:
    others = tuple(each for each in selection.value if each != record)
    selection.set(others if record in selection.value else (*others, record))


@component
def _Queue(app: App, selection: Selection) -> ft.Control:
    typed = use_choice("")
    ready, others = ready_queue(app.fold), not_ready(app.fold)
    waiting = (*ready, *others)
    chosen = [each for each in waiting if each.id in selection.value]

    def line(patient: Patient) -> ft.Control:
        on_tap = call(_toggle, selection, patient.id)
        is_chosen, marks = patient.id in selection.value, tourniquet_marks(app, patient)
        return patient_row(patient, where_is(patient), on_tap, chosen=is_chosen, marks=marks)

    title = f"Waiting ({len(waiting)})" + (f", {len(chosen)} chosen" if chosen else "")
    show = call(app.open, PatientSheet, chosen[0].id) if len(chosen) == 1 else None
    urgent = sum(1 for each in others if each.category is Category.IMMEDIATE)
    behind = f"{urgent} Immediate not yet ready" if urgent else ""
    rows = column(
        quiet(joined(f"Ready, in order ({len(ready)})", behind)) if ready else None,
        keyed("ready", Rows(matching(ready, typed.value), line, "")) if ready else None,
        quiet(f"Not yet ready ({len(others)})") if ready else None,
        keyed("others", Rows(matching(others, typed.value), line, "No tagged patient is waiting.")),
    )
    searchable = len(waiting) > 10 or typed.value
    foot = row(
        Field(typed, "Find a tag", expand=1, is_tag=True) if searchable else None,
        button("Open", show, Look.TINTED, name=f"Open {chosen[0].label}") if show else None,
    )
    return column(
        heading(title),
        scrolling(rows),
        None if app.is_phone else foot,
        expand=None if metrics.is_narrow else 1,
    )
