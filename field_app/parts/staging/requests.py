"""Requesting units, and cancelling or releasing many at once."""

from collections import Counter

import flet as ft

from field_app.parts.staging.wording import unit_note
from field_app.ui.app import App
from field_app.ui.buttons import button_grid, option_grid
from field_app.ui.components import (
    Draft,
    call,
    component,
    keyed,
    use_choice,
    use_draft,
    use_drafts,
    use_watching,
)
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, grid
from field_app.ui.lists import Rows, TickTile
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet, text
from shared_models.destinations.clearing import COMING_MINUTES, outlook
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.overview.demand import BUS_SEATS, SEATS, demand, order_vehicles
from shared_models.text import plural, typed_number
from shared_models.transport.crew_steps import (
    due_typed,
)
from shared_models.transport.fleets import Fleet
from shared_models.transport.listings import VehicleKind, VehicleState, is_ambulance
from shared_models.transport.requests import REQUEST_MAX, cancel_requests, open_requests
from shared_models.transport.staging import release
from shared_models.transport.vehicles import Vehicle, vehicle_named, vehicles
from shared_models.triage.categories import count_typed


@component
def RequestSheet(app: App, first: VehicleKind) -> ft.Control:
    need, kind = demand(app.fold), use_choice(first)
    count, minutes = use_draft(str(need.to_request(first))), use_draft("")

    use_watching(count, minutes)

    def choose(chosen: VehicleKind) -> None:
        kind.set(chosen)
        count.set(str(demand(app.fold).to_request(chosen)))

    def decide(fold: Fold) -> Action:
        number = count_typed(count.value, "How many") or 0
        return order_vehicles(fold, kind.value, number, due_typed(minutes.value, app.now_ms()))

    seats = ", ".join(f"{number} {category.word}" for category, number in SEATS.items())
    reckoning = (
        f"Still on scene: {need.waiting.in_words()}. "
        f"That needs {plural(need.needed, 'ambulance')}: "
        f"{need.ambulances} here, {need.ambulances_coming} coming. "
        f"One is reckoned to take any of: {seats}. A bus takes {BUS_SEATS} Minor."
    )
    save = call(app.submit, decide, lambda: f"request. {_still_open(app)}")
    return sheet(
        app,
        "Request units",
        option_grid({other: other.label for other in VehicleKind}, kind.value, choose, 3),
        grid(
            [
                Field(count, "How many", is_number=True),
                Field(minutes, "Minutes away", is_number=True),
            ]
        ),
        _gain(app, kind.value, count.value, minutes.value),
        quiet(reckoning),
        quiet("This records the request. Order them from dispatch, with command's consent."),
        foot=save_button(app, "Record the request", save),
    )


def _gain(app: App, kind: VehicleKind, count: str, minutes: str) -> Part:
    """What a supervisor says to justify the request."""
    ahead, more = outlook(app.fold, app.now_ms()), typed_number(count, REQUEST_MAX)
    if not (ahead and more and is_ambulance(kind)):
        return None
    away = typed_number(minutes, 24 * 60)
    return text(ahead.in_words(more, COMING_MINUTES if away is None else away), 15, 600)


def _still_open(app: App) -> str:
    kinds = Counter(request.kind for request in open_requests(app.fold))
    by_kind = ", ".join(
        f"{number} {kind.label if kind else 'other'}" for kind, number in kinds.items()
    )
    return f"Still requested: {by_kind or 'none'}"


@component
def ReleaseSheet(app: App, fleet: Fleet) -> ft.Control:
    numbers = use_drafts(dict.fromkeys((*VehicleKind, None), ""))
    ticked: Draft[dict[str, Vehicle]] = use_choice({})
    asked: dict[VehicleKind | None, list[str]] = {}
    for request in open_requests(app.fold):
        if fleet.has(request.kind):
            asked.setdefault(request.kind, []).append(request.name)
    units = [
        vehicle
        for vehicle in vehicles(app.fold)
        if fleet.has(vehicle.likely_kind)
        and not vehicle.loading
        and vehicle.state is not VehicleState.RELEASED
    ]

    def every_request() -> None:
        for kind, names in asked.items():
            numbers[kind].set(str(len(names)))

    def toggle(vehicle: Vehicle) -> None:
        others = {name: other for name, other in ticked.value.items() if name != vehicle.name}
        ticked.set(others if vehicle.name in ticked.value else others | {vehicle.name: vehicle})

    def decide(fold: Fold) -> Action:
        latest = [
            name
            for kind, names in asked.items()
            for name in names[::-1][: count_typed(numbers[kind].value, "How many") or 0]
        ]
        if not (latest or ticked.value):
            raise FirstwaveError("Say how many requests to cancel, or tick a unit.")
        return cancel_requests(fold, latest) + release(fold, ticked.value.values())

    def said() -> str:
        now = filter(None, (vehicle_named(app.fold, name) for name in ticked.value))
        gone = sum(vehicle.state is VehicleState.RELEASED for vehicle in now)
        released = f"{plural(gone, 'unit')} released" if ticked.value else "requests cancelled"
        return f"{released}. {_still_open(app)}" if asked else released

    def line(vehicle: Vehicle) -> ft.Control:
        is_ticked, note = vehicle.name in ticked.value, unit_note(app, vehicle)
        name = f"{vehicle.name}, {note}, {'ticked' if is_ticked else 'not ticked'}"
        return keyed(
            vehicle.name, TickTile(name, vehicle.name, note, is_ticked, call(toggle, vehicle))
        )

    def how_many(kind: VehicleKind | None) -> ft.Control:
        label = f"{kind.label if kind else 'Other'} requests to cancel, of {len(asked[kind])}"
        return keyed(f"requests {kind}", Field(numbers[kind], label, is_number=True))

    every_unit = call(ticked.set, {vehicle.name: vehicle for vehicle in units})
    wholesale = {
        "All requests": every_request if asked else None,
        "All units": every_unit if units else None,
    }
    return sheet(
        app,
        "Cancel or release",
        button_grid(wholesale),
        *map(how_many, asked),
        keyed(
            "units", Rows(units, line, "" if asked else "There is nothing to cancel or release.")
        ),
        quiet("This records it. Tell dispatch and the crews."),
        foot=save_button(app, "Cancel or release these", call(app.submit, decide, said)),
        tall=True,
    )
