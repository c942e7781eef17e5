"""The transport log, newest first."""

import flet as ft

from field_app.parts.transport.trip import TripSheet, assignment_state, route
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call, component, keyed, memo
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import beside, card, column
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import badge, joined, named, quiet, text
from shared_models.hospitals.inbound_changes import refusal_of
from shared_models.transport.commands import trip_arrives
from shared_models.transport.vehicles import trip_name
from shared_models.triage.categories import Category, category_word
from shared_models.trips.trip import Trip, transport_log


def transport_rows(app: App, *, with_arrival: bool = False) -> ft.Control:
    def line(trip: Trip) -> ft.Control:
        on_tap = None if app.only_watches else call(app.open, TripSheet, trip.id)
        warning, assignment = refusal_of(app.fold, trip.id), assignment_state(app, trip.id)
        shown = _TripRow(trip, app.clock(trip.time_ms), warning, assignment, on_tap)
        if with_arrival and on_tap and trip.hospital and not trip.progress.arrivals:
            name = f"{trip_name(trip.id, trip.vehicle)} has arrived"
            confirm = call(arrives, app, trip, trip.hospital, name)
            shown = beside(shown, button("Arrived", confirm, Look.TINTED, name=name))
        return keyed(trip.id, shown)

    return Rows(transport_log(app.fold)[::-1], line, "Nobody has left yet.", first=12)


@component
def TransportLogSheet(app: App) -> ft.Control:
    return sheet(app, "Transport log", transport_rows(app, with_arrival=True), tall=True)


async def arrives(app: App, trip: Trip, hospital: str, said: str) -> None:
    await app.record(
        lambda fold: trip_arrives(fold, trip.id, trip.vehicle, hospital, radio=True), said
    )


@memo
def _TripRow(
    trip: Trip, clock: str, warning: str, assignment: str, on_tap: OnTap | None
) -> ft.Control:
    state = "Arrived" if trip.progress.arrivals else "In transit"
    aboard = [rider.patient.label for rider in trip.riders]
    aboard += [f"{trip.untagged} untagged"] if trip.untagged else []
    aboard = aboard or ["nobody aboard"]

    def count(category: Category | None) -> ft.Control:
        words = text(f"{trip.load[category]} {category_word(category)}", 13, 600)
        return ft.Row([badge(category, 18), words], spacing=4, tight=True)

    loads = [count(category) for category in (*Category, None) if trip.load[category]]
    content = column(
        text(route(trip), 15, 700),
        text(warning, 14, 700, theme.ALARM) if warning else None,
        ft.Row([*loads], wrap=True, spacing=10, run_spacing=2),
        quiet(f"{clock} \N{MIDDLE DOT} {state} \N{MIDDLE DOT} {', '.join(aboard)}", 13, lines=2),
        text(trip.remarks, 13, 700, theme.ALARM) if trip.remarks else None,
        text(assignment, 13, 600, theme.ACCENT) if assignment else None,
        gap=3,
    )
    said = (
        f"{clock}, {route(trip)}, {trip.load.in_words()}. {state}. {', '.join(aboard)}. "
        f"{joined(warning, trip.remarks, assignment)}"
    )
    if on_tap is None:
        return named(said, card(content, padding=10))
    return tile(said, content, on_tap, padding=(10, 8))
