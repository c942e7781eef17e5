"""What a crew reports from the road, on its own phone or by radio."""

from collections.abc import Callable

import flet as ft

from field_app.device.status import duration
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.ui.app import App, Decide, Said, about
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component
from field_app.ui.lists import RowAction, patient_row
from field_app.ui.prompts import Prompt, PromptSheet
from field_app.ui.sheets import sheet
from field_app.ui.text import alarm, quiet
from shared_models.access.jobs import Job
from shared_models.counting.commands import assess
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.attribution import as_met_by
from shared_models.patients.patient import Patient
from shared_models.transport.crew_steps import (
    could_worsen,
    due_typed,
    give_eta,
    is_late,
    report_worse,
)
from shared_models.transport.vehicles import trip_name
from shared_models.triage.categories import Category
from shared_models.trips.trip import Trip, departed_trip, trips


def about_trip(trip: Trip, command: Callable[[Trip], Action]) -> Decide:
    def decide(fold: Fold) -> Action:
        now = departed_trip(fold, trip.id)
        if now is None:
            raise FirstwaveError("This departure has just been taken back.")
        return command(now)

    return decide


def due_in_words(app: App, due_ms: int | None) -> str:
    if due_ms is None:
        return "no ETA"
    if is_late(due_ms, app.now_ms()):
        return f"ETA {app.clock(due_ms)}, {duration(app.now_ms() - due_ms)} late"
    return f"ETA {app.clock(due_ms)}"


def road_buttons(app: App, trip: Trip) -> list[ft.Control]:
    return [
        button("Patient worse", call(app.open, WorseSheet, trip.id), Look.TINTED),
        button("New ETA", call(_open_eta, app, trip), Look.TINTED),
    ]


def eta_prompt(
    app: App, title: str, decide: Callable[[Fold, int | None], Action], said: Said
) -> Prompt:
    return Prompt(
        title=title,
        labels={"minutes": "Minutes from now"},
        numbers=("minutes",),
        decide=lambda fold, typed: decide(fold, due_typed(typed["minutes"], app.now_ms())),
        said=said,
    )


def _is_relayed(app: App) -> bool:
    return app.job is not Job.CREW


def _open_eta(app: App, trip: Trip) -> None:
    name = trip_name(trip.id, trip.vehicle)

    def decide(fold: Fold, due_ms: int | None) -> Action:
        return about_trip(trip, lambda now: give_eta(now, due_ms, radio=_is_relayed(app)))(fold)

    def said() -> str:
        now = trips(app.fold)[trip.id]
        due = due_in_words(app, now.expected_ms)
        return f"{name} to {now.hospital or 'an unknown hospital'}, {due}"

    app.open(PromptSheet, eta_prompt(app, f"When will {name} arrive?", decide, said))


@component
def WorseSheet(app: App, trip_id: str) -> ft.Control:
    trip = departed_trip(app.fold, trip_id)
    if trip is None:
        return sheet(app, "Patient worse", quiet("This departure has been taken back."))
    name = trip_name(trip.id, trip.vehicle)

    def said() -> str:
        return f"{name}: {trips(app.fold)[trip_id].worsened or 'as it was loaded'}"

    def line(patient: Patient) -> ft.Control:
        decide = about(
            patient.id,
            lambda now: assess(as_met_by(now, app.author.writer), Category.IMMEDIATE, None, None),
        )
        worse = RowAction("Now Immediate", call(app.act, decide, said))
        actions = () if patient.category is Category.IMMEDIATE else (worse,)
        return patient_row(patient, "", call(app.open, PatientSheet, patient.id), *actions)

    untagged = about_trip(trip, lambda now: report_worse(app.fold, now, radio=_is_relayed(app)))
    return sheet(
        app,
        f"Who is worse on {name}?",
        *(line(rider.patient) for rider in trip.riders if not rider.is_off),
        quiet(f"With no tag: {trip.unfilled.in_words()}.") if trip.untagged else None,
        alarm(f"{trip.worsened}.") if trip.worsened else None,
        button("One with no tag is now Immediate", call(app.act, untagged, said), Look.TINTED)
        if could_worsen(trip)
        else None,
        quiet("For anything else, tap a patient, and tell the hospital by radio."),
    )
