"""One unit: every step that its crew could tap, for whoever hears it on the radio."""

from dataclasses import replace

import flet as ft

from field_app.parts.places.picker import PlaceChoice, PlacePickerSheet, place_options
from field_app.parts.staging.check_in import KINDS, area_to_say
from field_app.parts.staging.wording import unit_note
from field_app.parts.transport.departure import DepartSheet
from field_app.parts.transport.road import eta_prompt
from field_app.parts.transport.trip import AssignSheet, TripSheet
from field_app.ui.app import App, Decide
from field_app.ui.buttons import button_grid
from field_app.ui.components import call, component, keyed, use_choice, use_draft
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import Field, one_of
from field_app.ui.layout import Part
from field_app.ui.prompts import PromptSheet, save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet, text
from shared_models.incident.crews import crew_of
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind
from shared_models.plans.plan import Weight
from shared_models.transport.assignments import assigned_hospital
from shared_models.transport.crew_steps import reach_hospital
from shared_models.transport.listings import VehicleKind, VehicleState
from shared_models.transport.staging import (
    attach,
    bring_back,
    call_up,
    describe,
    loading_places,
    move_to_area,
    release,
    state_in_words,
)
from shared_models.transport.vehicles import Vehicle, vehicle_named
from shared_models.triage.categories import count_typed

_WEIGHTS = {weight.value: weight.capitalize() for weight in Weight}


@component
def UnitSheet(app: App, name: str) -> ft.Control:
    vehicle = vehicle_named(app.fold, name)
    if vehicle is None:
        return sheet(app, name, quiet("This unit is no longer listed under that call sign."))
    state, trip = vehicle.state, vehicle.under_way

    def step(decide: Decide) -> OnTap:
        return call(app.act, decide, lambda: state_in_words(app.fold, name))

    steps: dict[str, OnTap | None] = {}
    if state is VehicleState.STAGED:
        steps["Call up"] = calling_up(app, vehicle)
    if state is VehicleState.CALLED_UP:
        steps["Back to staging"] = step(lambda fold: call_up(fold, vehicle, None))
    if vehicle.called_to and loading_places(app.fold, vehicle)[1:]:
        steps["Call up elsewhere"] = calling_up(app, vehicle)
    if state.is_here:
        steps["Assign a hospital"] = call(app.open, AssignSheet, name)
        steps["It has departed"] = call(app.open, DepartSheet, name)
    if trip:
        arrives = step(lambda fold: reach_hospital(fold, trip, radio=True))
        steps["It has arrived"] = arrives if trip.hospital else None
        steps["Its trip"] = call(app.open, TripSheet, trip.id)
    if not state.is_here:
        steps["It is here"] = step(lambda fold: attach(fold, name, None, area_to_say(app)))
    if not vehicle.loading:
        way = "New ETA" if state.is_coming else "Returning" if state.is_away else "On its way"
        steps["Not here yet" if state.is_here else way] = call(open_due, app, vehicle)
    steps["Call sign, type, seats"] = call(app.open, DetailsSheet, vehicle)
    if not vehicle.loading and state is not VehicleState.RELEASED:
        steps["Release"] = step(lambda fold: release(fold, [vehicle]))
    reach = "Its crew has the app." if crew_of(app.fold, name) else "Its crew is on the radio only."
    assigned = assigned_hospital(app.fold, name)
    return sheet(
        app,
        vehicle.name,
        text(unit_note(app, vehicle), 16, 600),
        quiet(" ".join(filter(None, (assigned and f"Assigned to {assigned}.", reach)))),
        button_grid(steps, 2),
        _area_choices(app, vehicle),
    )


def _area_choices(app: App, vehicle: Vehicle) -> Part:
    async def move(area: str) -> None:
        await app.act(
            lambda fold: move_to_area(fold, vehicle, area),
            lambda: _as_it_stands(app, vehicle.name),
        )

    if vehicle.state is not VehicleState.STAGED:
        return None
    return place_options(app, PlaceKind.STAGING_AREA, vehicle.area, move)


def _as_it_stands(app: App, name: str) -> str:
    vehicle = vehicle_named(app.fold, name)
    return (
        f"{vehicle.name}: {unit_note(app, vehicle)}" if vehicle else state_in_words(app.fold, name)
    )


def open_due(app: App, vehicle: Vehicle) -> None:
    form = eta_prompt(
        app,
        f"When will {vehicle.name} be here?",
        lambda fold, due_ms: bring_back(fold, vehicle, due_ms),
        lambda: _as_it_stands(app, vehicle.name),
    )
    app.open(PromptSheet, replace(form, advice="Leave it blank if it is not known."))


def calling_up(app: App, vehicle: Vehicle) -> OnTap:
    """One tap, unless there is more than one place to go."""
    first, *others = loading_places(app.fold, vehicle)
    if not others:
        return call(_call_up, app, vehicle, first.name)
    choice = PlaceChoice(
        f"Call {vehicle.name} up to",
        vehicle.called_to or "",
        lambda place: _call_up(app, vehicle, place),
    )
    return call(app.open, PlacePickerSheet, first.kind, choice)


async def _call_up(app: App, vehicle: Vehicle, place: str) -> None:
    def said() -> str:
        radio = "" if crew_of(app.fold, vehicle.name) else ". Tell its crew by radio"
        now = vehicle_named(app.fold, vehicle.name)
        return state_in_words(app.fold, vehicle.name) + (radio if now and now.called_to else "")

    await (app.act if app.sheets else app.record)(
        lambda fold: call_up(fold, vehicle, place or None), said
    )


@component
def DetailsSheet(app: App, vehicle: Vehicle) -> ft.Control:
    """`vehicle` is as it was when this opened."""
    name, seats = use_draft(vehicle.name), use_draft(str(vehicle.seats or ""))
    kind, weight = use_choice(vehicle.kind or ""), use_choice(vehicle.weight or "")

    def decide(fold: Fold) -> Action:
        said = replace(
            vehicle,
            name=name.value,
            kind=VehicleKind(kind.value) if kind.value else None,
            weight=Weight(weight.value) if weight.value else None,
            seats=count_typed(seats.value, "Seats") or None,
        )
        return describe(fold, vehicle, said)

    async def save() -> None:
        is_saved = await app.submit(decide, lambda: _as_it_stands(app, name.value))
        if is_saved and app.sheets:
            app.close()
            app.keep_receipt()

    is_air = (kind.value or vehicle.guess) == VehicleKind.AIR
    guessed = (
        f"Type: {vehicle.guess.label} by its call sign"
        if vehicle.guess and not kind.value
        else "Type"
    )
    return sheet(
        app,
        vehicle.name,
        keyed("name", Field(name, "Call sign")),
        heading(guessed),
        one_of(KINDS, kind, 3),
        keyed("seats", Field(seats, "Seats for patients, if known", is_number=True)),
        heading("Weight class, if known") if is_air else None,
        one_of(_WEIGHTS, weight) if is_air else None,
        foot=save_button(app, "Save", save),
    )
