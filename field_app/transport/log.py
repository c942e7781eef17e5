"""The transport log, newest first, and what can still be said of a trip."""

from collections.abc import Callable

import flet as ft

from field_app.patients.sheet import PatientSheet
from field_app.transport.departure import destinations
from field_app.ui import theme
from field_app.ui.app import App, Decide
from field_app.ui.components import call, component, keyed, memo
from field_app.ui.lists import Rows, patient_row
from field_app.ui.sheets import sheet
from field_app.ui.taps import OnTap
from field_app.ui.widgets import (
    Look,
    badge,
    button,
    card,
    column,
    grid,
    named,
    quiet,
    text,
    tile,
)
from shared_models.command.positions import source_of
from shared_models.log.action import Action
from shared_models.text import plural
from shared_models.transport.commands import redirect, trip_arrives, withdraw_arrival, withdraw_trip
from shared_models.transport.trips import Trip, transport_log, trips
from shared_models.transport.vehicles import trip_name
from shared_models.triage.categories import Category


def transport_rows(app: App) -> ft.Control:
    def line(trip: Trip) -> ft.Control:
        on_tap = None if app.only_watches else call(app.open, _TripSheet, trip.id)
        return keyed(trip.id, _TripRow(trip, app.clock(trip.time_ms), on_tap))

    return Rows(transport_log(app.fold)[::-1], line, "Nobody has left yet.", first=12)


def _route(trip: Trip) -> str:
    return f"{trip_name(trip.id, trip.vehicle)} to {trip.hospital or 'an unknown hospital'}"


@memo
def _TripRow(trip: Trip, clock: str, on_tap: OnTap | None) -> ft.Control:
    state = "Arrived" if trip.progress.arrivals else "In transit"
    aboard = [each.patient.label for each in trip.riders]
    aboard += [f"{trip.untagged} untagged"] if trip.untagged else []
    aboard = aboard or ["nobody aboard"]
    loads = [
        ft.Row(
            [badge(each, 18), text(f"{trip.load[each]} {theme.category_word(each)}", 13, 600)],
            spacing=4,
            tight=True,
        )
        for each in (*Category, None)
        if trip.load[each]
    ]
    content = column(
        text(_route(trip), 15, 700),
        ft.Row([*loads], wrap=True, spacing=10, run_spacing=2),
        quiet(f"{clock} \N{MIDDLE DOT} {state} \N{MIDDLE DOT} {', '.join(aboard)}", 13, lines=2),
        gap=3,
    )
    said = f"{clock}, {_route(trip)}, {trip.load.in_words()}. {state}. {', '.join(aboard)}"
    if on_tap is None:
        return named(said, card(content, padding=10))
    return tile(said, content, on_tap, padding=(10, 8))


@component
def _TripSheet(app: App, trip_id: str) -> ft.Control:
    trip = trips(app.fold).get(trip_id)
    if trip is None or not trip.progress.begun:
        return sheet(app, "Trip", quiet("This departure has been taken back."))
    name, hospital = trip_name(trip.id, trip.vehicle), trip.hospital
    history = [
        f"{verb} {app.clock(event.time_ms)}, recorded by {source_of(app.fold, event)}."
        for verb, events in (
            ("Left", trip.progress.departures),
            ("Arrived", trip.progress.arrivals),
        )
        for event in events
    ]

    def saying(label: str, said: str, command: Callable[[Trip], Action], look: Look) -> ft.Control:
        return button(label, call(app.submit, _about(trip, command), f"{name} {said}"), look)

    def arrive(now: Trip) -> Action:
        return trip_arrives(app.fold, trip_id, trip.vehicle, hospital or "", radio=True)

    actions = [
        button(
            "Change hospital" if hospital else "Give the hospital",
            call(app.open, _HospitalSheet, trip),
        )
    ]
    if trip.progress.arrivals:
        actions.append(
            saying("It has not arrived", "has not arrived", withdraw_arrival, Look.PLAIN)
        )
    else:
        actions.append(saying("It never left", "has not left", withdraw_trip, Look.PLAIN))
        actions += [saying("It has arrived", "arrived", arrive, Look.PRIMARY)] if hospital else []
    return sheet(
        app,
        _route(trip),
        text(f"Aboard: {trip.load.in_words()}", 16, 600),
        quiet(" ".join(history)),
        *(
            patient_row(each.patient, "", call(app.open, PatientSheet, each.patient.id))
            for each in trip.riders
        ),
        quiet(f"{plural(trip.untagged, 'patient')} by head count alone.")
        if trip.untagged
        else None,
        foot=grid(actions, len(actions)),
        pins_foot=False,
    )


def _about(trip: Trip, command: Callable[[Trip], Action]) -> Decide:
    return lambda fold: command(trips(fold).get(trip.id, trip))


@component
def _HospitalSheet(app: App, trip: Trip) -> ft.Control:
    name = trip_name(trip.id, trip.vehicle)

    async def choose(hospital: str) -> None:
        await app.submit(_about(trip, lambda now: redirect(now, hospital)), f"{name} to {hospital}")

    return sheet(app, f"Hospital of {name}", destinations(app, choose), wide=True)
