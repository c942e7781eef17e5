"""The ambulances attached: those here in order of arrival, then those coming and those away."""

import flet as ft

from field_app.jobs.transportation.loading import Selection, load_chosen
from field_app.jobs.transportation.next_up import advice_note, next_up, sending_tile
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.staging.check_in import AddUnitSheet, CheckInField
from field_app.parts.staging.requests import ReleaseSheet, RequestSheet
from field_app.parts.staging.rows import away_rows, coming_rows, unit_title
from field_app.parts.staging.wording import shortage, unit_note
from field_app.parts.transport.departure import DepartSheet, send_off
from field_app.parts.transport.destinations import why
from field_app.parts.transport.load import LoadSheet, unload_action
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part, beside, card, column, scrolling
from field_app.ui.lists import Rows, patient_row
from field_app.ui.metrics import metrics
from field_app.ui.text import heading, joined
from shared_models.destinations.advice import advise, load_on
from shared_models.patients.patient import Patient, awaiting_among
from shared_models.transport.assignments import assigned_hospital
from shared_models.transport.fleets import Fleet
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import open_requests
from shared_models.transport.vehicles import Vehicle, attached_count, vehicles_coming, vehicles_here
from shared_models.triage.categories import Counts


@component
def VehiclesPanel(app: App, selection: Selection) -> ft.Control:
    last_loaded, chosen = use_choice(""), len(awaiting_among(app.fold, selection.value))
    attached = attached_count(app.fold)
    known = bool(attached or vehicles_coming(app.fold))

    async def load_on_to(vehicle: str) -> None:
        if awaiting_among(app.fold, selection.value):
            await load_chosen(app, selection, vehicle)
        else:
            app.open(LoadSheet, vehicle)
        last_loaded.set(vehicle)

    def line(vehicle: Vehicle) -> ft.Control:
        return keyed(vehicle.name, _on_scene(app, vehicle, chosen, call(load_on_to, vehicle.name)))

    def place(vehicle: Vehicle) -> tuple[bool, int]:
        """The one just loaded comes to the top, where its advice is in sight."""
        is_last = vehicle.loading and vehicle.name == last_loaded.value
        return not is_last, vehicle.state.turn

    here = sorted(vehicles_here(app.fold), key=place)
    # Whoever is loading by hand needs the units at the top.
    proposes = not (chosen or (here and here[0].loading))
    title = column(
        heading(f"Ambulances Attached ({attached})"), shortage(app, 14, across=True), gap=0
    )
    request = call(app.open, RequestSheet, VehicleKind.ALS)
    attaching = keyed("attach", CheckInField(app, "Ambulance name", "Attach", Fleet.ALL))
    tools = {
        "One on its way": call(app.open, AddUnitSheet, None, None),
        "Cancel or release": call(app.open, ReleaseSheet, Fleet.ALL),
    }
    rows = column(
        keyed("next", next_up(app, in_full=app.is_desktop)) if proposes else None,
        keyed("here", Rows(here, line, "None is here." if known else "None yet. Name one below.")),
        *coming_rows(app, Fleet.ALL),
        *away_rows(app, Fleet.ALL),
        # With no height to spare, the field scrolls with the list.
        attaching if app.is_cramped else None,
        button_grid(tools, look=Look.BARE, height=48) if known or open_requests(app.fold) else None,
    )
    return column(
        beside(title, button("Request", request, Look.TINTED, height=48)),
        keyed(f"list {last_loaded.value}", scrolling(rows)),
        None if app.is_cramped else attaching,
        expand=None if metrics.is_narrow else 1,
    )


def _on_scene(app: App, vehicle: Vehicle, chosen: int, take: OnTap) -> ft.Control:
    name, riders = vehicle.name, vehicle.loading.riders if vehicle.loading else ()
    assigned = assigned_hospital(app.fold, name)
    note = joined(unit_note(app, vehicle), f"for {assigned}" if assigned and not riders else "")

    def line(patient: Patient) -> ft.Control:
        off = unload_action(app, patient)
        return patient_row(patient, "", call(app.open, PatientSheet, patient.id), off)

    aboard = (line(rider.patient) for rider in riders)
    verb, look = (f"Load {chosen}", Look.PRIMARY) if chosen else ("Load", Look.PLAIN)
    depart, said = call(app.open, DepartSheet, name), f"Depart {name}, choose the hospital"
    top = beside(
        unit_title(app, vehicle, note, theme.SHADE),
        button(verb, take, look, name=f"Load {name}"),
        button("Choose" if riders else "Depart", depart, name=said),
        gap=6,
    )
    advised = _advised(app, vehicle, assigned) if riders else None
    return card(column(top, advised, *aboard, gap=6), padding=6, colour=theme.SHADE)


def _advised(app: App, vehicle: Vehicle, assigned: str | None) -> Part:
    load = load_on(vehicle, Counts())
    advice = advise(app.fold, load)
    if (option := advice.assigned_or_first(assigned)) is None:
        return None
    reasons = f"Assigned. {option.way}" if option.name == assigned else why(app, option)
    note = advice_note(load, (*advice.warnings, *option.warnings), reasons)
    on_tap = call(send_off, app, vehicle.name, option.name, load)
    name = f"Send {vehicle.name} to {option.name}"
    return sending_tile(app, name, f"Depart to {option.name}", note, on_tap)
