"""Requesting vehicles, and saying what one is and how far it has come."""

from dataclasses import replace

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import call, component, use_choice, use_draft
from field_app.ui.inputs import Field, one_of
from field_app.ui.layout import column
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.overview.demand import BUS_SEATS, SEATS, demand
from shared_models.plans.plan import Weight
from shared_models.text import plural
from shared_models.transport.vehicles import (
    SAID_STATES,
    Vehicle,
    VehicleKind,
    VehicleState,
    attach,
    describe,
    is_unnamed,
    rename,
    request_vehicles,
    state_in_words,
    vehicles,
)
from shared_models.triage.categories import count_typed

_KINDS = {kind.value: kind.label for kind in VehicleKind}
_WEIGHTS = {weight.value: weight.capitalize() for weight in Weight}


@component
def RequestSheet(app: App) -> ft.Control:
    need = demand(app.fold)
    kind, count = use_choice(VehicleKind.ALS.value), use_draft(str(min(need.more_needed, 50) or 1))

    def decide(fold: Fold) -> Action:
        return request_vehicles(
            fold, VehicleKind(kind.value or "als"), count_typed(count.value, "How many") or 0
        )

    def receipt() -> str:
        asked = sum(1 for vehicle in vehicles(app.fold) if vehicle.state is VehicleState.REQUESTED)
        return f"request. {plural(asked, 'vehicle')} requested in all"

    seats = ", ".join(f"{number} {category.word}" for category, number in SEATS.items())
    reckoning = (
        f"Still on scene: {need.waiting.in_words()}. "
        f"That needs {plural(need.needed, 'ambulance')}, "
        f"and {need.ambulances} are here or coming. One is reckoned to take any of: {seats}. "
        f"A bus takes {BUS_SEATS} Minor."
    )
    return sheet(
        app,
        "Request vehicles",
        quiet(reckoning),
        one_of(_KINDS, kind, 3),
        Field(count, "How many", is_number=True),
        quiet("This records the request. Order them from dispatch, with command's consent."),
        foot=button("Record the request", call(app.submit, decide, receipt), Look.PRIMARY),
    )


@component
def VehicleSheet(app: App, vehicle: Vehicle) -> ft.Control:
    """`vehicle` is as it was when this opened."""
    name = use_draft("" if is_unnamed(vehicle) else vehicle.name)
    kind, weight = use_choice(vehicle.kind or ""), use_choice(vehicle.weight or "")
    is_waiting = vehicle.state in SAID_STATES

    async def save(state: VehicleState | None) -> None:
        called = name.value.strip() or vehicle.name
        said = replace(
            vehicle,
            kind=VehicleKind(kind.value) if kind.value else None,
            weight=Weight(weight.value) if weight.value else None,
        )
        await app.submit(
            lambda fold: rename(fold, said, called, state) if state else describe(fold, said),
            lambda: state_in_words(app.fold, called),
        )

    release = call(
        app.submit,
        lambda fold: attach(fold, vehicle.name, None, attached=False),
        lambda: state_in_words(app.fold, vehicle.name),
    )
    states = option_grid({state: state.label for state in SAID_STATES}, vehicle.state, save)
    where = column(heading("Tap where it is, to save"), states)
    is_air = kind.value == VehicleKind.AIR
    return sheet(
        app,
        vehicle.name,
        Field(name, "Unit's name") if is_waiting else None,
        one_of(_KINDS, kind, 3),
        heading("Weight class, if known") if is_air else None,
        one_of(_WEIGHTS, weight) if is_air else None,
        button("Release, or cancel the request", release, Look.BARE) if is_waiting else None,
        None if is_waiting or vehicle.loading else where,
        foot=where if is_waiting else button("Save", call(save, None), Look.PRIMARY),
        pins_foot=False,
    )
