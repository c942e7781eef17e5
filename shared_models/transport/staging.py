"""Checking a unit in, calling it up and releasing it.

A command that takes a `Vehicle` takes it as someone saw it. If it has left on that run meanwhile,
what is said is of that run, and does not bring it back.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from shared_models.errors import FirstwaveError
from shared_models.incident.crews import crew_of, join_crew
from shared_models.incident.opening import opening
from shared_models.log.action import Action, caution
from shared_models.log.event import ids, standing
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind, unless_first
from shared_models.organisation.site import ScenePlace, open_places, place_named, places_of
from shared_models.text import same_name
from shared_models.transport.call_signs import kind_guessed, may_be_one
from shared_models.transport.listings import (
    TURN_MAX,
    VehicleKind,
    VehicleListed,
    VehicleState,
    is_request,
    listings_of,
)
from shared_models.transport.requests import (
    Request,
    answers,
    close_request,
    open_requests,
    request_filled_by,
)
from shared_models.transport.stays import stays_of
from shared_models.transport.vehicles import (
    Vehicle,
    every_vehicle,
    next_run,
    spelled_vehicle,
    trips_by,
    vehicle_named,
    vehicles,
    vehicles_here,
)


def attach(
    fold: Fold,
    name: str,
    kind: VehicleKind | None,
    area: str | None = None,
    request: Request | None = None,
) -> Action:
    """Check a unit in, for a first run or another. One that is here keeps its place in line."""
    known = vehicle_named(fold, name)
    named = None if area is None else _area_said(area)
    if known and known.stay:
        return _listing(fold, name, kind, request, area=named, called_to=known.called_to)
    return _listing(fold, name, kind, request, area=named, turn=_next_turn(fold))


def expect_unit(
    fold: Fold,
    name: str,
    kind: VehicleKind | None,
    due_ms: int | None,
    request: Request | None = None,
) -> Action:
    """It is on its way, for the first time or again."""
    known = vehicle_named(fold, name)
    is_here = known and known.on_scene
    doubt = caution(
        f"{known.name if known else name} is here. This says that it is not.", when=is_here
    )
    return _listing(fold, name, kind, request, state=VehicleState.ON_ITS_WAY, due_ms=due_ms) + doubt


def bring_back(fold: Fold, vehicle: Vehicle, due_ms: int | None = None) -> Action:
    """It is on its way. One that has checked in meanwhile stays so."""
    now = vehicle_named(fold, vehicle.name)
    if now and now.on_scene and not vehicle.on_scene:
        return Action()
    return _of_its_run(fold, vehicle, state=VehicleState.ON_ITS_WAY, due_ms=due_ms)


def call_up(fold: Fold, vehicle: Vehicle, place: str | None) -> Action:
    """To a loading area or a helispot. None sends it back to its place in line."""
    return _of_its_run(fold, vehicle, called_to=place)


def move_to_area(fold: Fold, vehicle: Vehicle, area: str) -> Action:
    return _of_its_run(fold, vehicle, area=_area_said(area))


def loading_places(fold: Fold, vehicle: Vehicle) -> list[ScenePlace]:
    """Where it can be called up to. There is always one."""
    kind = PlaceKind.HELISPOT if vehicle.flies else PlaceKind.LOADING_AREA
    return open_places(fold, kind) or list(places_of(fold, kind))


def staging_area(fold: Fold, wanted: str) -> ScenePlace:
    """Where a device checks units in: at the one that it has chosen, while that is open."""
    chosen = place_named(fold, PlaceKind.STAGING_AREA, wanted)
    return next(iter(open_places(fold, chosen.kind)), chosen) if chosen.is_closed else chosen


def place_in_line(fold: Fold, vehicle: Vehicle) -> int | None:
    """From 1, among those staged in its area. Aircraft have a line of their own."""
    line = [
        other.name
        for other in vehicles_here(fold)
        if other.state is VehicleState.STAGED
        and other.flies == vehicle.flies
        and same_name(other.area, vehicle.area)
    ]
    return line.index(vehicle.name) + 1 if vehicle.name in line else None


def release(fold: Fold, going: Iterable[Vehicle]) -> Action:
    """Or cancel those that have not come."""
    going = list(going)
    for vehicle in going:
        if (now := vehicle_named(fold, vehicle.name)) and now.loading:
            raise FirstwaveError(f"{now.name} is being loaded. Send it off or unload it first.")
    return Action.of(_of_its_run(fold, vehicle, attached=False, became="") for vehicle in going)


def describe(fold: Fold, seen: Vehicle, said: Vehicle) -> Action:
    """Its call sign, type, weight and seats, which say nothing of where it is."""
    now, name = vehicle_named(fold, seen.name) or seen, spelled_vehicle(fold, said.name)
    changes: dict[str, Any] = {
        field: getattr(said, field)
        for field in ("kind", "weight", "seats")
        if getattr(said, field) != getattr(seen, field)
    }
    if not same_name(name, now.name):
        return _rename(fold, replace(now, **changes), name)
    listed = replace(_as_it_stands(replace(now, **changes)), replaces=_seen(fold, name))
    return Action([listed] if changes else [])


def _rename(fold: Fold, vehicle: Vehicle, name: str) -> Action:
    """Its place in line, its request and its crew's phones go with it."""
    _refuse_request(fold, name)
    if trips_by(fold, vehicle.name):
        raise FirstwaveError(
            f"{vehicle.name} has had patients aboard. "
            "Unload them, or tap Wrong vehicle on its trip."
        )
    action = _of_its_run(fold, vehicle, attached=False, became=name)
    action += Action.of(join_crew(fold, device, name) for device in crew_of(fold, vehicle.name))
    other = vehicle_named(fold, name)
    if other and other.state is not VehicleState.RELEASED:
        action += caution(f"{name} is listed already. This makes the two one unit.")
        if other.on_scene or other.last_trip or not vehicle.on_scene:
            return action
    said = replace(
        _as_it_stands(vehicle), vehicle=name, run=next_run(fold, name), replaces=_seen(fold, name)
    )
    if stay := vehicle.stay:
        said = replace(said, turn=stay.turn, came_ms=stay.came_ms, area=_area_said(stay.area))
    return action + Action([said])


def state_in_words(fold: Fold, name: str) -> str:
    vehicle = vehicle_named(fold, name)
    if vehicle is None:
        return f"{name} is no longer listed"
    if vehicle.state is VehicleState.CALLED_UP:
        return f"{vehicle.name} is called up to {vehicle.called_to}"
    verb = "has" if vehicle.state is VehicleState.ARRIVED else "is"
    return f"{vehicle.name} {verb} {vehicle.state.label.lower()}"


def check_in_words(fold: Fold, name: str) -> str:
    """With what was guessed, and the request that a new unit fills."""
    vehicle, words = vehicle_named(fold, name), state_in_words(fold, name)
    if vehicle is None or vehicle.last_trip:
        return words
    request = request_filled_by(fold, vehicle.name)
    guess = f", {vehicle.guess.label} by its call sign" if vehicle.guess else ""
    return words + guess + (f". It fills {request.name}" if request else "")


def _listing(
    fold: Fold, typed: str, kind: VehicleKind | None, request: Request | None, **said: Any
) -> Action:
    """What is not given stays as it was."""
    name = spelled_vehicle(fold, typed)
    known = vehicle_named(fold, name)
    _refuse_request(fold, name)
    kind = kind or (known.kind if known else None)
    listed = VehicleListed(
        vehicle=name,
        sort=kind,
        weight=known.weight if known else None,
        run=next_run(fold, name),
        replaces=_seen(fold, name),
        **said,
    )
    likely, waiting = kind or kind_guessed(name), open_requests(fold)
    if request and request in waiting and not request_filled_by(fold, name):
        claim = close_request(fold, request, name, likely or request.kind)
    else:
        fitting = [other for other in waiting if answers(likely, other.kind) and not known]
        claim = Action.of(close_request(fold, first, name, first.kind) for first in fitting[:1])
    return Action([listed]) + claim + (Action() if known else _if_listed_otherwise(fold, name))


def _if_listed_otherwise(fold: Fold, name: str) -> Action:
    like = [vehicle.name for vehicle in vehicles(fold) if may_be_one(vehicle.name, name)]
    doubt = f"{' or '.join(like[:3])} is listed already. This adds {name} as another unit."
    return caution(doubt, when=like)


def _next_turn(fold: Fold) -> int:
    """A phone that has not yet had the incident cannot know who is ahead."""
    turns = (stay.turn for key in every_vehicle(fold) for stay in stays_of(fold, key))
    return min(max(turns, default=0) + 1, TURN_MAX) if opening(fold) else 0


def _of_its_run(fold: Fold, vehicle: Vehicle, **said: Any) -> Action:
    now = vehicle_named(fold, vehicle.name) or vehicle
    latest = standing(listings_of(fold, vehicle.name))
    seen = ids(event for event in latest if event.fact.run <= vehicle.run)
    listed = VehicleListed(
        vehicle=vehicle.name,
        sort=now.kind,
        weight=now.weight,
        run=vehicle.run,
        replaces=seen,
        **said,
    )
    return Action([listed])


def _as_it_stands(vehicle: Vehicle) -> VehicleListed:
    state = vehicle.state
    return VehicleListed(
        vehicle=vehicle.name,
        sort=vehicle.kind,
        weight=vehicle.weight,
        seats=vehicle.seats or 0,
        attached=state is not VehicleState.RELEASED,
        run=vehicle.run - state.is_away,
        state=state.as_first_released if state.is_coming else VehicleState.STAGED,
        called_to=vehicle.called_to,
        due_ms=vehicle.due_ms,
    )


def _refuse_request(fold: Fold, name: str) -> None:
    if is_request(name) and not vehicle_named(fold, name):
        raise FirstwaveError("That is a request. Give the call sign of the unit that answers it.")


def _area_said(area: str) -> str:
    return unless_first(PlaceKind.STAGING_AREA, area)


def _seen(fold: Fold, name: str) -> tuple[str, ...]:
    return ids(standing(listings_of(fold, name)))
