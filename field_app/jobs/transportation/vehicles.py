"""The ambulances attached: from requested to loaded and away."""

import flet as ft

from field_app.jobs.transportation.loading import LoadSheet, Selection, load_chosen
from field_app.jobs.transportation.vehicle_sheets import RequestSheet, VehicleSheet
from field_app.parts.freshness.age import staleness
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.transport.departure import DepartSheet, send_off
from field_app.parts.transport.destinations import why
from field_app.ui import theme
from field_app.ui.app import App, about, outcome
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call, component, keyed, memo, use_choice, use_draft
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, beside, card, column, scrolling
from field_app.ui.lists import RowAction, Rows, patient_row
from field_app.ui.metrics import metrics
from field_app.ui.text import alarm, applicable, captioned, heading, joined, text
from shared_models.destinations.advice import advise, load_on
from shared_models.hospitals.inbound_changes import refusal_of
from shared_models.overview.demand import demand
from shared_models.patients.patient import Patient, awaiting_among
from shared_models.patients.wording import state_of
from shared_models.transport.assignments import assigned_hospital
from shared_models.transport.commands import unload
from shared_models.transport.vehicles import Vehicle, attach, is_unnamed, state_in_words, vehicles
from shared_models.triage.categories import Counts


@component
def VehiclesPanel(app: App, selection: Selection) -> ft.Control:
    name, last_loaded = use_draft(""), use_choice("")
    known, chosen = vehicles(app.fold), len(awaiting_among(app.fold, selection.value))

    async def add() -> None:
        called = name.value.strip()
        name.set("")
        if not await _stage(app, called):
            name.set(called)

    async def load_on_to(vehicle: str) -> None:
        if awaiting_among(app.fold, selection.value):
            await load_chosen(app, selection, vehicle)
        else:
            app.open(LoadSheet, vehicle)
        last_loaded.set(vehicle)

    def line(vehicle: Vehicle) -> ft.Control:
        if not vehicle.on_scene:
            refusal = refusal_of(app.fold, vehicle.last_trip.id) if vehicle.last_trip else ""
            return keyed(f"{vehicle.name} away", _Away(app, vehicle, refusal))
        take = call(load_on_to, vehicle.name)
        return keyed(vehicle.name, _on_scene(app, vehicle, chosen, take))

    def place(vehicle: Vehicle) -> tuple[bool, int]:
        """The one just loaded comes to the top, where its advice is in sight."""
        is_last = vehicle.loading and vehicle.name == last_loaded.value
        return not is_last, vehicle.state.turn

    more = demand(app.fold).more_needed
    need, ink = (f"{more} more needed", theme.ALARM) if more else ("No more needed", theme.QUIET)
    title = column(heading(f"Ambulances Attached ({len(known)})"), text(need, 14, 700, ink), gap=0)
    attaching = keyed(
        "attach", beside(Field(name, "Ambulance name", add), button("Attach", add, Look.TINTED))
    )
    listed = Rows(sorted(known, key=place), line, "None yet. Name one below.")
    return column(
        beside(title, button("Request", call(app.open, RequestSheet), Look.TINTED, height=48)),
        # With no height to spare, the field scrolls with the list.
        keyed(
            f"list {last_loaded.value}",
            scrolling(column(keyed("rows", listed), attaching if app.is_cramped else None)),
        ),
        None if app.is_cramped else attaching,
        expand=None if metrics.is_narrow else 1,
    )


async def _stage(app: App, name: str) -> bool:
    return await app.record(
        lambda fold: attach(fold, name, None), lambda: state_in_words(app.fold, name)
    )


async def _unload(app: App, record: str, label: str) -> None:
    said = outcome(app, record, lambda now: f"{label} unloaded. {state_of(now)}")
    await app.record(about(record, unload), said)


def _title(app: App, vehicle: Vehicle, state: str, colour: str) -> ft.Control:
    note = joined(vehicle.kind.label if vehicle.kind else "", state)
    words = captioned(vehicle.name, note)
    on_tap = call(app.open, VehicleSheet, vehicle)
    return tile(
        f"{vehicle.name}, {state}", words, on_tap, colour=colour, edge=None, padding=(6, 10)
    )


def _on_scene(app: App, vehicle: Vehicle, chosen: int, take: OnTap) -> ft.Control:
    name, riders = vehicle.name, vehicle.loading.riders if vehicle.loading else ()
    assigned = assigned_hospital(app.fold, name)
    state = (
        f"{len(riders)} aboard" if riders else f"Staged, for {assigned}" if assigned else "Staged"
    )

    def line(patient: Patient) -> ft.Control:
        off = RowAction("Unload", call(_unload, app, patient.id, patient.label))
        return patient_row(patient, "", call(app.open, PatientSheet, patient.id), off)

    aboard = (line(rider.patient) for rider in riders)
    verb, look = (f"Load {chosen}", Look.PRIMARY) if chosen else ("Load", Look.PLAIN)
    depart, said = call(app.open, DepartSheet, name), f"Depart {name}, choose the hospital"
    top = beside(
        _title(app, vehicle, state, theme.SHADE),
        button(verb, take, look, name=f"Load {name}"),
        button("Choose" if riders else "Depart", depart, name=said),
        gap=6,
    )
    advised = _advised(app, vehicle, assigned) if riders else None
    return card(column(top, advised, *aboard, gap=6), padding=6, colour=theme.SHADE)


def _advised(app: App, vehicle: Vehicle, assigned: str | None) -> Part:
    load = load_on(vehicle, Counts())
    advice = advise(app.fold, load)
    option = next((advised for advised in advice.options if advised.name == assigned), advice.first)
    if option is None:
        return None
    assumed = " ".join(applicable({"adult": load.child is None, "trauma": load.trauma is None}))
    reasons = "Assigned by the facility" if option.name == assigned else why(app, option)
    note = ". ".join(filter(None, (*option.warnings, reasons, assumed and f"Assumes {assumed}")))
    stale = staleness(app)
    doubt = f"{stale}. Confirm by radio." if stale else ""
    fill, ink, edge = (Look.PLAIN if stale else Look.PRIMARY).value
    words = column(
        text(f"Depart to {option.name}", 17, 700, ink),
        text(doubt, 12, 700, theme.ALARM) if doubt else None,
        text(note, 12, 400, ink),
        gap=0,
    )
    on_tap = call(send_off, app, vehicle.name, option.name, load)
    name = f"Send {vehicle.name} to {option.name}. {joined(doubt, note)}"
    return tile(name, words, on_tap, colour=fill, edge=edge, padding=(12, 10))


@memo
def _Away(app: App, vehicle: Vehicle, refusal: str) -> ft.Control:
    trip, name, state = vehicle.last_trip, vehicle.name, vehicle.state.label
    label, on_tap = "Staged", call(_stage, app, name)
    if is_unnamed(vehicle):
        label, on_tap = "Name it", call(app.open, VehicleSheet, vehicle)
    elif trip and not vehicle.state.is_available:
        label, way = "Back", "at" if trip.progress.arrivals else "for"
        state = f"{state} {way} {trip.hospital or 'an unknown hospital'}"
    step = button(label, on_tap, Look.BARE, name=f"{label}: {name}")
    top = beside(_title(app, vehicle, state, theme.PAPER), step, gap=0)
    return card(column(top, alarm(refusal) if refusal else None, gap=2), padding=6)
