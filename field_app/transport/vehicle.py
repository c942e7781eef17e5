"""Requesting vehicles, and saying what one is and how far it has come."""

from dataclasses import replace

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import call, component, use_choice, use_draft
from field_app.ui.inputs import Field, number_in, one_of
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, column, grid, heading, option, quiet
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.plans.plan import Weight
from shared_models.text import plural
from shared_models.transport.demand import BUS_SEATS, SEATS, demand
from shared_models.transport.vehicles import (
    SAID_STATES,
    Vehicle,
    VehicleKind,
    VehicleState,
    attach,
    is_unnamed,
    rename,
    request_vehicles,
)

_KINDS = {each.value: each.label for each in VehicleKind}


@component
def RequestSheet(app: App) -> ft.Control:
    need = demand(app.fold)
    kind, count = use_choice(VehicleKind.ALS.value), use_draft(str(min(need.more_needed, 50) or 1))

    def decide(fold: Fold) -> Action:
        return request_vehicles(
            fold, VehicleKind(kind.value or "als"), number_in(count, "How many") or 0
        )

    seats = ", ".join(f"{number} {each.word}" for each, number in SEATS.items())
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
        foot=button("Record the request", call(app.submit, decide, "request"), Look.PRIMARY),
    )


@component
def VehicleSheet(app: App, vehicle: Vehicle) -> ft.Control:
    name = use_draft("" if is_unnamed(vehicle) else vehicle.name)
    kind, weight = use_choice(vehicle.kind or ""), use_choice(vehicle.weight or "")

    async def save(state: VehicleState) -> None:
        called = vehicle.name if vehicle.loading else name.value.strip() or vehicle.name
        described = replace(
            vehicle,
            kind=VehicleKind(kind.value) if kind.value else None,
            weight=Weight(weight.value) if weight.value else None,
        )
        await app.submit(
            lambda fold: rename(fold, described, called, state),
            f"{called} is {state.label.lower()}",
        )

    release = call(
        app.submit,
        lambda fold: attach(fold, vehicle.name, None, attached=False),
        f"{vehicle.name} released",
    )
    states = [option(each.label, each is vehicle.state, call(save, each)) for each in SAID_STATES]
    is_air = kind.value == VehicleKind.AIR
    return sheet(
        app,
        vehicle.name,
        None if vehicle.loading else Field(name, "Unit's name"),
        one_of(_KINDS, kind, 3),
        heading("Weight class, if known") if is_air else None,
        one_of({each.value: each.capitalize() for each in Weight}, weight) if is_air else None,
        None if vehicle.loading else button("Release, or cancel the request", release, Look.BARE),
        foot=button("Save", call(save, VehicleState.STAGED), Look.PRIMARY)
        if vehicle.loading
        else column(heading("Tap where it is, to save"), grid(states, 3)),
        pins_foot=False,
    )
