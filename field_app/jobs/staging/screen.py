"""Staging: who is here in order of arrival, what is short, and what is coming."""

from dataclasses import replace

import flet as ft

from field_app.jobs.staging.code import open_code
from field_app.parts.places.editor import NewPlaceSheet
from field_app.parts.places.picker import PlaceChoice, PlacePickerSheet
from field_app.parts.records.exporting import open_reports
from field_app.parts.staging.check_in import AddUnitSheet, CheckInField, own_area
from field_app.parts.staging.requests import ReleaseSheet, RequestSheet
from field_app.parts.staging.rows import away_rows, coming_rows, unit_row
from field_app.parts.staging.unit import calling_up
from field_app.parts.staging.wording import shortage, unit_note
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid, option_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part, beside
from field_app.ui.lists import Rows
from field_app.ui.sheets import two_lists
from field_app.ui.text import captioned, heading
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import open_places
from shared_models.text import same_name
from shared_models.transport.fleets import Fleet, fleet_of
from shared_models.transport.listings import VehicleKind, VehicleState
from shared_models.transport.staging import place_in_line
from shared_models.transport.vehicles import Vehicle, vehicles_here


@component
def StagingScreen(app: App) -> ft.Control:
    fleet = app.membership.fleet or fleet_of(app.fold, app.author.writer)
    here = [vehicle for vehicle in vehicles_here(app.fold) if fleet.has(vehicle.likely_kind)]
    staged = [vehicle for vehicle in here if vehicle.state is VehicleState.STAGED]
    forward = [vehicle for vehicle in here if vehicle.state is not VehicleState.STAGED]
    area = own_area(app)
    own = [vehicle for vehicle in staged if same_name(vehicle.area, area)]
    elsewhere = [vehicle for vehicle in staged if not same_name(vehicle.area, area)]

    def listed(title: str, units: list[Vehicle], empty: str = "") -> list[Part]:
        rows = keyed(title, Rows(units, lambda vehicle: _row(app, vehicle), empty))
        return [heading(f"{title} ({len(units)})"), rows] if units or empty else []

    top = [
        keyed("fleets", _fleets(app, fleet)),
        keyed("shortage", _shortage(app, fleet, len(here))),
        keyed("area", _area_button(app))
        if open_places(app.fold, PlaceKind.STAGING_AREA)[1:]
        else None,
    ]
    first = [
        *listed("Staged, in order", own, "None. Check one in below."),
        *listed("Called up or loading", forward),
        *listed("At other staging areas", elsewhere),
    ]
    second = [*coming_rows(app, fleet), keyed("tools", _tools(app, fleet)), *away_rows(app, fleet)]
    # On a turned phone the line needs all of its panel.
    (second if app.is_sideways and not app.is_phone else first)[:0] = top
    entry = CheckInField(app, "Call sign", "Check in", fleet)
    return two_lists(app, first, second, entry, "Check each unit in as it comes.")


def _fleets(app: App, chosen: Fleet) -> ft.Control:
    async def choose(fleet: Fleet) -> None:
        await app.remember(lambda membership: replace(membership, fleet=fleet))

    return option_grid({fleet: fleet.label for fleet in Fleet}, chosen, choose, of="tab")


def _shortage(app: App, fleet: Fleet, here: int) -> ft.Control:
    is_air = fleet is Fleet.AIR
    request = call(app.open, RequestSheet, VehicleKind.AIR if is_air else VehicleKind.ALS)
    spots = "; ".join(spot.in_words for spot in open_places(app.fold, PlaceKind.HELISPOT))
    words = (
        captioned(f"{here or 'No'} aircraft here", spots or "No helispot is open", 22)
        if is_air
        else shortage(app, 22)
    )
    return beside(words, button("Request", request, Look.TINTED))


def _row(app: App, vehicle: Vehicle) -> ft.Control:
    turn, note = place_in_line(app.fold, vehicle), unit_note(app, vehicle)
    look, name = Look.PRIMARY if turn == 1 else Look.TINTED, f"Call up {vehicle.name}"
    step = button("Call up", calling_up(app, vehicle), look, name=name) if turn else None
    return unit_row(app, vehicle, note, step)


def _area_choice(app: App) -> OnTap:
    async def choose(name: str) -> None:
        await app.remember(lambda membership: replace(membership, staging=name))

    def staged_at(name: str) -> str:
        here = vehicles_here(app.fold)
        return f"{sum(same_name(vehicle.area, name) for vehicle in here)} checked in"

    choice = PlaceChoice("Where are you?", own_area(app), choose, staged_at)
    return call(app.open, PlacePickerSheet, PlaceKind.STAGING_AREA, choice)


def _area_button(app: App) -> ft.Control:
    return button(f"You are at {own_area(app)}", _area_choice(app), icon=ft.Icons.LOCAL_PARKING)


def _tools(app: App, fleet: Fleet) -> ft.Control:
    is_air = fleet is Fleet.AIR
    kind = PlaceKind.HELISPOT if is_air else PlaceKind.LOADING_AREA
    tools = {
        "Code for crews": call(open_code, app),
        "One on its way": call(app.open, AddUnitSheet, VehicleKind.AIR if is_air else None, None),
        "Cancel or release": call(app.open, ReleaseSheet, fleet),
        "Staging log": call(open_reports, app, "staging-log"),
        "Staging areas": _area_choice(app),
        f"Add {kind.with_article}": call(app.open, NewPlaceSheet, kind),
    }
    return button_grid(tools, 2)
