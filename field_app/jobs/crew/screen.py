"""An ambulance's phone: where to go, whom to take and to which hospital, and the next step."""

from collections.abc import Sequence
from dataclasses import dataclass

import flet as ft

from field_app.jobs.crew.frame import frame
from field_app.jobs.crew.joining import WhichUnit, area_options
from field_app.parts.patient_sheet.find import find_or_create
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.patients.care import tourniquet_marks
from field_app.parts.staging.check_in import check_in, own_area
from field_app.parts.staging.unit import DetailsSheet, open_due
from field_app.parts.staging.wording import unit_kind, unit_state
from field_app.parts.tags.entry import link_in, scan_button, take_tag
from field_app.parts.transport.departure import DepartSheet, send_off
from field_app.parts.transport.load import LoadSheet, unload_action
from field_app.parts.transport.road import due_in_words, road_buttons
from field_app.parts.transport.trip import DivertSheet
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part, beside, card, column, grid
from field_app.ui.lists import Rows, patient_row
from field_app.ui.text import (
    alarm,
    announced,
    heading,
    joined,
    notice,
    text,
)
from shared_models.access.jobs import Job
from shared_models.destinations.advice import load_on, loaded_on
from shared_models.hospitals.inbound_changes import refusal_of
from shared_models.incident.crews import join_crew
from shared_models.organisation.places import PlaceKind, place_names
from shared_models.organisation.site import place_named
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import Patient
from shared_models.transport.assignments import assigned_hospital, destination_in_words
from shared_models.transport.commands import load
from shared_models.transport.crew_steps import own_unit, reach_hospital
from shared_models.transport.listings import VehicleState
from shared_models.transport.staging import (
    bring_back,
    loading_places,
    place_in_line,
    state_in_words,
)
from shared_models.transport.vehicles import Vehicle
from shared_models.triage.categories import Counts
from shared_models.trips.trip import Trip


@dataclass(frozen=True)
class _Page:
    headline: str
    detail: str
    step: str
    on_step: OnTap
    parts: Sequence[Part] = ()
    is_call: bool = False
    """The crew is to move now."""


@component
def CrewScreen(app: App) -> ft.Control:
    app.hear_scans(lambda scanned: _scanned(app, scanned))
    unit = own_unit(app.fold, app.author.writer)
    if unit is None:
        return keyed("which unit", WhichUnit(app))
    page = _page(app, unit)
    fill, ink = (theme.DRILL, theme.ON_DRILL) if page.is_call else (theme.PAPER, theme.INK)
    words = column(
        text(joined(unit.name, unit_kind(unit)), 16, 600, ink),
        text(page.headline, 22 if app.is_short else 28, 700, ink),
        text(page.detail, 16, 400, ink) if page.detail else None,
        gap=2,
    )
    leave = call(
        app.record,
        lambda fold: join_crew(fold, app.author.writer, ""),
        f"this phone has left {unit.name}",
    )
    others = {"Call sign, type, seats": call(app.open, DetailsSheet, unit), "Change unit": leave}
    body = [
        keyed("state", card(announced(words), colour=fill)),
        *page.parts,
        button_grid(others, look=Look.BARE, height=48),
    ]
    look = (
        Look.TINTED if unit.state in (VehicleState.STAGED, VehicleState.RELEASED) else Look.PRIMARY
    )
    step = button(page.step, page.on_step, look, height=56 if app.is_short else 72)
    return keyed("unit", frame(app, body, step))


def _page(app: App, unit: Vehicle) -> _Page:
    if unit.under_way:
        return _on_the_road(app, unit, unit.under_way)
    if unit.on_scene:
        return _at_the_scene(app, unit)
    if unit.state is VehicleState.ARRIVED:
        return _Page(
            unit_state(app, unit),
            "Once your patients are handed over, say that you are coming back.",
            "Available again",
            call(
                app.record,
                lambda fold: bring_back(fold, unit),
                lambda: state_in_words(app.fold, unit.name),
            ),
        )
    arrives = call(check_in, app, unit.name)
    if unit.state is VehicleState.RELEASED:
        return _Page(
            "Released", "This incident no longer needs your unit.", "Check in again", arrives
        )
    eta = button(
        "New ETA" if unit.due_ms else "Give an ETA", call(open_due, app, unit), Look.TINTED
    )
    return _Page(
        f"Go to {_where(app, PlaceKind.STAGING_AREA, own_area(app))}",
        unit_state(app, unit),
        "Check in",
        arrives,
        (area_options(app), beside(eta, scan_button(app))),
    )


def _at_the_scene(app: App, unit: Vehicle) -> _Page:
    riders, assigned = loaded_on(unit), assigned_hospital(app.fold, unit.name)
    hospital = f"Then to {assigned}." if assigned else "No hospital is given yet."
    if unit.called_to:
        kind = loading_places(app.fold, unit)[0].kind
        headline, detail = (
            f"{'Load at' if riders else 'Go to'} {_where(app, kind, unit.called_to)}",
            hospital,
        )
    elif riders:
        headline, detail = "Loading", hospital
    else:
        headline = f"Wait at {_where(app, PlaceKind.STAGING_AREA, unit.area)}"
        turn = f"Number {place_in_line(app.fold, unit)} in line. Stay with your vehicle."
        detail = f"{turn} {hospital}" if assigned else turn
    choose = call(app.open, DepartSheet, unit.name)
    step, on_step = "Departed", choose
    if riders and assigned:
        step = f"Departed for {assigned}"
        on_step = call(send_off, app, unit.name, assigned, load_on(unit, Counts()))
    loading = button("Load a patient", call(app.open, LoadSheet, unit.name), Look.TINTED)
    parts = (
        *_patients(app, "Your patients", riders, unloads=True),
        beside(loading, scan_button(app)),
        None if on_step is choose else button("Other hospital, or more aboard", choose),
    )
    return _Page(headline, detail, step, on_step, parts, is_call=bool(unit.called_to or riders))


def _on_the_road(app: App, unit: Vehicle, trip: Trip) -> _Page:
    divert = call(app.open, DivertSheet, trip)
    refusal = refusal_of(app.fold, trip.id)
    is_last = unit.state is VehicleState.RELEASED
    others = trip.progress.hospitals[1:]
    parts = (
        alarm(f"{refusal}. Divert, or confirm by radio.") if refusal else None,
        alarm(f"Another account says {others[0]}. Confirm by radio.") if others else None,
        alarm(f"{trip.worsened}.") if trip.worsened else None,
        notice("You are released after this run.") if is_last else None,
        grid(
            [
                *road_buttons(app, trip),
                button("Divert", divert, Look.TINTED) if trip.hospital else None,
            ]
        ),
        *_patients(app, "Aboard", [rider.patient for rider in trip.riders], unloads=False),
    )
    detail = joined(trip.load.in_words(), due_in_words(app, trip.expected_ms))
    if trip.hospital is None:
        return _Page("En route", detail, "Give the hospital", divert, parts)
    arrives = call(
        app.record,
        lambda fold: reach_hospital(fold, trip, radio=False),
        lambda: destination_in_words(app.fold, trip.id, trip.vehicle),
    )
    return _Page(f"En route to {trip.hospital}", detail, "Arrived", arrives, parts)


def _patients(app: App, title: str, riders: Sequence[Patient], *, unloads: bool) -> list[Part]:
    def line(patient: Patient) -> ft.Control:
        off = (unload_action(app, patient),) if unloads else ()
        on_tap = call(app.open, PatientSheet, patient.id)
        return patient_row(patient, "", on_tap, *off, marks=tourniquet_marks(app, patient))

    return (
        [heading(f"{title} ({len(riders)})"), keyed("riders", Rows(riders, line, ""))]
        if riders
        else []
    )


def _where(app: App, kind: PlaceKind, name: str) -> str:
    place = place_named(app.fold, kind, name)
    is_alone = place_names(app.fold, kind) == (kind.first,)
    plainly = "staging" if kind is PlaceKind.STAGING_AREA else f"the {kind.label.lower()}"
    return ", ".join(filter(None, (plainly if is_alone else place.name, place.where)))


async def _scanned(app: App, scanned: str) -> None:
    """Staging's code checks the unit in, and a tag at the scene is a patient coming aboard."""
    link, unit = link_in(scanned), own_unit(app.fold, app.author.writer)
    if link and link.incident == app.log and link.job is Job.CREW:
        await app.remember(lambda membership: membership.with_link(link))
        if unit:
            await check_in(app, unit.name)
        else:
            app.say("Give your call sign, then tap Check in.")
    elif unit and unit.on_scene:
        await take_tag(app, scanned, lambda tag: _load(app, unit, tag), typed=False)
    else:
        await take_tag(app, scanned, lambda tag: find_or_create(app, tag), typed=False)


async def _load(app: App, unit: Vehicle, tag: str) -> None:
    await app.record(
        lambda fold: for_tag(fold, app.author, tag, lambda patient: load(fold, patient, unit.name)),
        f"{tag} loaded on {unit.name}",
    )
