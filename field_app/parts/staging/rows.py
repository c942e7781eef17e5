"""The rows of the lists of units."""

import math

import flet as ft

from field_app.parts.staging.check_in import AddUnitSheet, check_in
from field_app.parts.staging.unit import UnitSheet
from field_app.parts.staging.wording import unit_note
from field_app.parts.transport.road import due_in_words
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call, keyed, memo
from field_app.ui.layout import Part, beside, card, column
from field_app.ui.lists import Rows
from field_app.ui.text import alarm, captioned, heading, named
from shared_models.hospitals.inbound_changes import refusal_of
from shared_models.transport.fleets import Fleet
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import Request, open_requests
from shared_models.transport.vehicles import Vehicle, vehicles_away, vehicles_coming


def unit_title(app: App, vehicle: Vehicle, note: str, colour: str = theme.PAPER) -> ft.Control:
    return _Title(app, vehicle.name, note, colour)


@memo
def _Title(app: App, name: str, note: str, colour: str) -> ft.Control:
    on_tap = call(app.open, UnitSheet, name)
    return tile(
        f"{name}, {note}", captioned(name, note), on_tap, colour=colour, edge=None, padding=(6, 10)
    )


def unit_row(app: App, vehicle: Vehicle, note: str, step: Part) -> ft.Control:
    refusal = refusal_of(app.fold, vehicle.last_trip.id) if vehicle.last_trip else ""
    top = beside(unit_title(app, vehicle, note), step, gap=0)
    shown = card(column(top, alarm(refusal) if refusal else None, gap=2), padding=6)
    # A row that has moved to another list is a new one, so a thumb on the old one taps nothing.
    return keyed(f"{vehicle.name} {vehicle.state.turn}", shown)


def absent_row(app: App, vehicle: Vehicle) -> ft.Control:
    """Its button checks it in."""
    label = "Back" if vehicle.last_trip else "Here"
    step = button(
        label, call(check_in, app, vehicle.name), Look.BARE, name=f"{label}: {vehicle.name}"
    )
    return unit_row(app, vehicle, unit_note(app, vehicle), step)


def coming_rows(app: App, fleet: Fleet) -> list[Part]:
    """Soonest first, and like requests as one row. Nothing while nothing is coming."""
    units = [vehicle for vehicle in vehicles_coming(app.fold) if fleet.has(vehicle.likely_kind)]
    alike: dict[tuple[VehicleKind | None, int | None], list[Request]] = {}
    for request in open_requests(app.fold):
        if fleet.has(request.kind):
            alike.setdefault((request.kind, request.due_ms), []).append(request)

    def line(coming: Vehicle | list[Request]) -> ft.Control:
        return _request_row(app, coming) if isinstance(coming, list) else absent_row(app, coming)

    def due(coming: Vehicle | list[Request]) -> float:
        return (coming[0] if isinstance(coming, list) else coming).due_ms or math.inf

    every: list[Vehicle | list[Request]] = [*units, *alike.values()]
    count = len(units) + sum(map(len, alike.values()))
    rows = keyed("coming", Rows(sorted(every, key=due), line, ""))
    return [heading(f"Coming ({count})"), rows] if count else []


def away_rows(app: App, fleet: Fleet) -> list[Part]:
    away = vehicles_away(app.fold, fleet)
    rows = keyed("away", Rows(away, lambda vehicle: absent_row(app, vehicle), ""))
    return [heading(f"Away ({len(away)})"), rows] if away else []


def _request_row(app: App, alike: list[Request]) -> ft.Control:
    first = alike[0]
    kind = first.kind.label if first.kind else "Other"
    title = f"{len(alike)} {kind} requested"
    note = f"Asked {app.clock(first.asked_ms)}, {due_in_words(app, first.due_ms)}"
    words = ft.Container(captioned(title, note), padding=ft.Padding.symmetric(horizontal=6))
    naming = call(app.open, AddUnitSheet, first.kind, first)
    step = button("Name one", naming, Look.BARE, name=f"Name one: {kind}")
    return keyed(
        f"{kind} {first.due_ms}",
        card(beside(named(f"{title}. {note}", words), step, gap=0), padding=6),
    )
