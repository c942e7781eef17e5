"""One trip: what to say on the radio, and correcting or diverting it."""

from collections.abc import Callable, Iterable

import flet as ft

from field_app.parts.conflicts.aboard import AboardSheet
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.transport.destinations import Overrides, assumptions, ranked, with_overrides
from field_app.parts.transport.origin import has_origins, origin_choices, use_origin
from field_app.parts.transport.road import about_trip, road_buttons
from field_app.ui.app import App, Said
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, use_choice, use_draft
from field_app.ui.inputs import Field, use_counts
from field_app.ui.layout import grid
from field_app.ui.lists import patient_row
from field_app.ui.prompts import Prompt, PromptSheet, save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import alarm, heading, notice, quiet
from shared_models.access.jobs import SCENE, Job
from shared_models.clock import TimeWritten
from shared_models.destinations.advice import advise, advise_again, load_of, load_on
from shared_models.hospitals.inbound_changes import refusal_of
from shared_models.incident.devices import source_of
from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.fold import Fold
from shared_models.overview.notices import acknowledgement
from shared_models.overview.radio import departure_sentence
from shared_models.runs.progress import TripDeparted, first_accounts, progress
from shared_models.text import plural
from shared_models.transport import corrections
from shared_models.transport.aboard import may_be_aboard
from shared_models.transport.assignments import (
    assign_before_leaving,
    assigned_hospital,
    assignment_of,
    destination_in_words,
    divert,
    went_instead,
)
from shared_models.transport.commands import trip_arrives
from shared_models.transport.vehicles import next_trip, spelled_vehicle, trip_name, vehicle_named
from shared_models.triage.categories import TRANSPORTED, Counts, count_typed
from shared_models.trips.trip import Trip, departed_trip, trips


def route(trip: Trip) -> str:
    if not (trip.vehicle or trip.hospital or trip.origin):
        return "Left by other means"
    origin = f" from {trip.origin}" if trip.origin else ""
    return f"{trip_name(trip.id, trip.vehicle)}{origin} to {trip.hospital or 'an unknown hospital'}"


def assignment_state(app: App, trip_id: str) -> str:
    told = assignment_of(app.fold, trip_id)
    if told is None or told.fact.hospital is None:
        return ""
    if went := went_instead(app.fold, told.fact):
        return f"Assigned to {told.fact.hospital}, but it went to {went}"
    if told.position == Job.TRANSPORTATION.position:
        return f"Assigned to {told.fact.hospital} by the scene"
    done = acknowledgement(app.fold, told.id, SCENE)
    state = f"scene acknowledged {app.clock(done.time_ms)}" if done else "not yet acknowledged"
    return f"{'Diverted' if told.fact.change else 'Assigned'} to {told.fact.hospital}, {state}"


def _as_it_stands(app: App, trip: Trip) -> Said:
    def said() -> str:
        now = trips(app.fold)[trip.id]
        doubt = ". Another account is to settle" if now.in_conflict else ""
        return f"{route(now)}, left {app.clock(now.time_ms)} with {now.load.in_words()}{doubt}"

    return said


@component
def TripSheet(app: App, trip_id: str) -> ft.Control:
    trip = departed_trip(app.fold, trip_id)
    if trip is None:
        return sheet(app, "Trip", quiet("This departure has been taken back."))
    name = trip_name(trip.id, trip.vehicle)
    hospital, arrivals = trip.hospital, trip.progress.arrivals

    def saying(
        label: str, said: str, command: Callable[[Trip], Action], look: Look = Look.PLAIN
    ) -> ft.Control:
        return button(label, call(app.act, about_trip(trip, command), f"{name} {said}"), look)

    def arrive(now: Trip) -> Action:
        return trip_arrives(app.fold, trip_id, trip.vehicle, hospital or "", radio=True)

    def withdraw(now: Trip) -> Action:
        return corrections.withdraw_trip(app.fold, now)

    refusal = refusal_of(app.fold, trip_id)
    where = "Give the hospital" if not hospital else "Change hospital" if arrivals else "Divert"
    actions = [
        button(where, call(app.open, DivertSheet, trip), Look.TINTED),
        button("Correct load or time", call(app.open, _CorrectionSheet, trip), Look.TINTED),
        button("Wrong vehicle", call(_open_vehicle, app, trip), Look.TINTED),
        saying("It has not arrived", "has not arrived", corrections.withdraw_arrival)
        if arrivals
        else saying("Tap again: it never left", "has not left", withdraw, Look.ALARM)
        if app.asks_again
        else saying("It never left", "has not left", withdraw),
    ]
    if not arrivals:
        actions[1:1] = road_buttons(app, trip)
    if has_origins(app) and not trip.origin:
        actions.append(button("Where from", call(app.open, _OriginSheet, trip), Look.TINTED))
    if may_be_aboard(app.fold, trip):
        actions.append(button("Who was aboard?", call(app.open, AboardSheet, trip_id), Look.TINTED))
    return sheet(
        app,
        route(trip),
        alarm(f"{refusal}. Divert, or confirm by radio.") if refusal else None,
        notice(departure_sentence(trip), ft.Icons.RECORD_VOICE_OVER_OUTLINED),
        alarm(f"{trip.elsewhere}.") if trip.elsewhere else None,
        quiet(_history(app, trip)),
        *(
            patient_row(rider.patient, "", call(app.open, PatientSheet, rider.patient.id))
            for rider in trip.riders
        ),
        quiet(f"{plural(trip.untagged, 'patient')} by head count alone.")
        if trip.untagged
        else None,
        grid(actions, 2),
        foot=saying("It has arrived", f"arrived at {hospital}", arrive, Look.PRIMARY)
        if hospital and not arrivals
        else None,
    )


def _history(app: App, trip: Trip) -> str:
    def sources(events: Iterable[Event[TripDeparted]]) -> str:
        return " and ".join(dict.fromkeys(source_of(app.fold, event) for event in events))

    first = first_accounts(app.fold, trip.id)
    left = " ".join(
        filter(None, ("Left", trip.left_from, trip.left_from and "at", app.clock(trip.time_ms)))
    )
    said = [f"{left}, recorded by {sources(first)}"] if first else []
    if changes := [now for now in trip.progress.departures if now.id not in ids(first)]:
        said.append(f"Changed by {sources(changes)}")
    said += [
        f"Arrived {app.clock(arrival.time_ms)}, recorded by {source_of(app.fold, arrival)}"
        for arrival in trip.progress.arrivals
    ]
    advised = trip.departure.fact.advised if trip.departure else None
    said += [f"The advice was {advised}"] if advised not in (None, trip.hospital) else []
    return ". ".join(filter(None, (*said, assignment_state(app, trip.id)))) + "."


@component
def DivertSheet(app: App, opened: Trip) -> ft.Control:
    overrides: Overrides = use_choice({})
    trip_id = opened.id
    trip = departed_trip(app.fold, trip_id)
    if trip is None:
        return sheet(app, "Divert", quiet("This departure has been taken back."))
    name, vehicle = trip_name(trip.id, trip.vehicle), vehicle_named(app.fold, trip.vehicle or "")
    load = load_of([rider.patient for rider in trip.riders], trip.load, vehicle, air=trip.air)
    load = with_overrides(load, overrides)
    advice = advise_again(app.fold, trip, load)

    async def choose(hospital: str) -> None:
        minutes = advice.minutes_to(hospital)

        decide = about_trip(
            trip, lambda now: divert(app.fold, opened, now, hospital, minutes, app.party)
        )
        await app.submit(decide, lambda: destination_in_words(app.fold, trip_id, trip.vehicle))

    return sheet(
        app,
        f"Divert {name}"
        if opened.hospital and not opened.progress.arrivals
        else f"Where {name} went",
        assumptions(app, load, overrides),
        ranked(app, advice, choose),
        wide=True,
        tall=True,
    )


@component
def AssignSheet(app: App, name: str) -> ft.Control:
    """For a vehicle that has not left."""
    overrides: Overrides = use_choice({})
    run = use_draft(next_trip(app.fold, name)).value
    load = with_overrides(load_on(vehicle_named(app.fold, name), Counts()), overrides)
    advice = advise(app.fold, load)

    async def choose(hospital: str) -> None:
        def decide(fold: Fold) -> Action:
            return assign_before_leaving(fold, run, name, hospital, advice.minutes_to(hospital))

        await app.submit(decide, lambda: destination_in_words(app.fold, run, name))

    return sheet(
        app,
        f"Assign {name}",
        heading(f"Aboard: {load.counts.in_words()}"),
        assumptions(app, load, overrides),
        ranked(app, advice, choose, assigned_hospital(app.fold, name)),
        wide=True,
        tall=True,
    )


@component
def _CorrectionSheet(app: App, trip: Trip) -> ft.Control:
    counted = use_counts((*TRANSPORTED, None), trip.load)
    clock = app.clock(trip.time_ms)
    left, minutes = use_draft(clock), use_draft(str(trip.minutes or ""))

    def correct(now: Trip) -> Action:
        at = TimeWritten(trip.time_ms) if left.value == clock else app.time_typed(left.value)
        travel = count_typed(minutes.value, "Minutes")
        return corrections.correct(trip, counted.counts(), at.time_ms, travel) + at.question

    return sheet(
        app,
        f"Correct {trip_name(trip.id, trip.vehicle)}",
        heading("Head count of everyone aboard, tagged or not"),
        *counted.steppers(),
        grid([Field(left, "Left at"), Field(minutes, "Minutes to get there", is_number=True)], 2),
        foot=save_button(
            app, "Save", call(app.submit, about_trip(trip, correct), _as_it_stands(app, trip))
        ),
    )


@component
def _OriginSheet(app: App, trip: Trip) -> ft.Control:
    origin, name = (
        use_origin(trip.sector or None, trip.site or None),
        trip_name(trip.id, trip.vehicle),
    )

    def decide(now: Trip) -> Action:
        return corrections.say_where_from(trip, origin.sector.value or "", origin.site.value or "")

    def said() -> str:
        return f"{name} left from {trips(app.fold)[trip.id].left_from or 'no known place'}"

    return sheet(
        app,
        f"Where did {name} leave from?",
        origin_choices(app, origin),
        foot=save_button(app, "Save", call(app.submit, about_trip(trip, decide), said)),
    )


def _open_vehicle(app: App, trip: Trip) -> None:
    async def keep(typed: dict[str, str]) -> None:
        decide = about_trip(
            trip, lambda now: corrections.change_vehicle(app.fold, now, typed["name"])
        )
        saved = await app.submit(
            decide, lambda: f"it was {spelled_vehicle(app.fold, typed['name'])}"
        )
        if saved and not progress(app.fold, trip.id).begun:
            # The trip is now another run, so the sheet beneath has nothing left to show.
            app.close()

    form = Prompt(
        title="Which vehicle was it?",
        labels={"name": "Vehicle"},
        start={"name": trip.vehicle or ""},
        keep=keep,
    )
    app.open(PromptSheet, form)
