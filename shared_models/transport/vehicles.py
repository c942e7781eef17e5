"""The units attached to an incident. A request is not one: see `requests.py`.

A vehicle's trips are numbered, and a trip's id is the vehicle's name with that number. Two
devices that record the same run out of each other's reach therefore make one trip, not two.
A hospital's onward transfers are numbered apart, and are no business of the scene's list.
"""

import enum
import itertools
import re
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.event import nearest, standing
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, Ranked, listed, per_key, summed
from shared_models.plans.plan import Weight
from shared_models.text import clean_line, name_key, natural_order
from shared_models.transport.call_signs import call_sign_key, kind_guessed
from shared_models.transport.fleets import Fleet
from shared_models.transport.listings import (
    VehicleKind,
    VehicleListed,
    VehicleState,
    is_request,
    listings_of,
)
from shared_models.transport.stays import Stay, stays_of
from shared_models.trips.trip import Trip, every_trip

_FROM = "@"


@dataclass(frozen=True)
class Vehicle:
    name: str
    kind: VehicleKind | None
    """As someone has said, or as a flight shows."""
    guess: VehicleKind | None
    """From its call sign, while it has no `kind`."""
    loading: Trip | None
    last_trip: Trip | None
    state: VehicleState
    weight: Weight | None
    seats: int | None
    run: int
    """Its next, which may be loading."""
    stay: Stay | None
    """While it is here, if it checked in."""
    due_ms: int | None
    """While it is coming."""

    @property
    def on_scene(self) -> bool:
        return self.state.is_here

    @property
    def likely_kind(self) -> VehicleKind | None:
        return self.kind or self.guess

    @property
    def flies(self) -> bool:
        return self.likely_kind is VehicleKind.AIR

    @property
    def area(self) -> str:
        """Its staging area. Blank unless it is checked in."""
        return self.stay.area if self.stay else ""

    @property
    def kind_label(self) -> str:
        """A guess has a question mark."""
        return self.kind.label if self.kind else f"{self.guess.label}?" if self.guess else ""

    @property
    def called_to(self) -> str | None:
        return self.stay.called_to if self.stay else None

    @property
    def under_way(self) -> Trip | None:
        """Its last trip, until that arrives or the unit is ready for another."""
        is_done = self.state.is_here or self.state.is_coming
        trip = self.last_trip
        return None if is_done or trip is None or trip.progress.arrivals else trip


@per_key("vehicle")
def every_unit(fold: Fold, key: str) -> Vehicle | None:
    """By `name_key`: those ever listed, and those known only from a trip that left the scene."""
    return _vehicle(fold, key)


@derived
def every_vehicle(fold: Fold) -> dict[str, Vehicle]:
    """In the order of their keys."""
    return dict(sorted(every_unit(fold).items()))


class _List(enum.Enum):
    CHECKED_IN = enum.auto()
    OTHERS = enum.auto()
    OTHERS_HERE = enum.auto()
    COMING = enum.auto()


@listed(every_unit)
def _lists(fold: Fold, vehicle: Vehicle) -> Ranked[Vehicle]:
    """Those that are away are under each fleet that has them."""
    name, state = natural_order(vehicle.name), vehicle.state
    if vehicle.stay:
        yield _List.CHECKED_IN, (vehicle.stay.came_ms, name), vehicle
    elif state is not VehicleState.RELEASED or vehicle.last_trip:
        yield _List.OTHERS, name, vehicle
        if state.is_here or state.is_coming:
            yield _List.OTHERS_HERE if state.is_here else _List.COMING, name, vehicle
        elif state.is_away:
            yield from ((fleet, name, vehicle) for fleet in Fleet if fleet.has(vehicle.likely_kind))


@derived
def _queue(fold: Fold) -> tuple[Vehicle, ...]:
    came = [(vehicle.stay, vehicle) for vehicle in _lists(fold, _List.CHECKED_IN) if vehicle.stay]
    # Only a check-in that knew no turn takes its place by the clock.
    highest = itertools.accumulate((stay.turn for stay, _ in came), max)
    turns = [
        (stay.turn or so_far, vehicle)
        for (stay, vehicle), so_far in zip(came, highest, strict=True)
    ]
    return tuple(vehicle for _, vehicle in sorted(turns, key=lambda pair: pair[0]))


def vehicles(fold: Fold) -> tuple[Vehicle, ...]:
    """Those here in order of arrival, then the rest by name. One released unused is left out."""
    return _queue(fold) + _lists(fold, _List.OTHERS)


def vehicles_here(fold: Fold) -> tuple[Vehicle, ...]:
    return _queue(fold) + _lists(fold, _List.OTHERS_HERE)


def vehicles_coming(fold: Fold) -> tuple[Vehicle, ...]:
    return _lists(fold, _List.COMING)


def vehicles_here_or_coming(fold: Fold) -> tuple[Vehicle, ...]:
    """In the order of `vehicles`."""
    others = _lists(fold, _List.OTHERS_HERE) + vehicles_coming(fold)
    return (*_queue(fold), *sorted(others, key=lambda vehicle: natural_order(vehicle.name)))


def vehicles_away(fold: Fold, fleet: Fleet) -> tuple[Vehicle, ...]:
    return _lists(fold, fleet)


def attached_count(fold: Fold) -> int:
    """Those that are here or have made a run, and have not been released."""
    returning = sum(vehicle.last_trip is not None for vehicle in vehicles_coming(fold))
    return len(vehicles_here(fold)) + len(vehicles_away(fold, Fleet.ALL)) + returning


@listed(every_trip)
def _trips_by(fold: Fold, trip: Trip) -> Ranked[Trip]:
    yield name_key(trip.vehicle or ""), None, trip


def trips_by(fold: Fold, vehicle: str) -> tuple[Trip, ...]:
    """With the transfers that it has made."""
    return _trips_by(fold, name_key(vehicle)) if vehicle else ()


def vehicle_named(fold: Fold, name: str) -> Vehicle | None:
    if known := every_unit.get(fold, name_key(name)):
        return known
    return next(reversed(_by_call_sign(fold, call_sign_key(name))), None)


@listed(every_unit)
def _by_call_sign(fold: Fold, vehicle: Vehicle) -> Ranked[Vehicle]:
    yield call_sign_key(name_key(vehicle.name)), None, vehicle


def spelled_vehicle(fold: Fold, name: str) -> str:
    """The name as the incident already spells it."""
    name = clean_line(name, "A vehicle's name")
    if not name:
        raise FirstwaveError("Give the vehicle a name, such as Medic 1.")
    known = vehicle_named(fold, name)
    return known.name if known else name


def next_trip(fold: Fold, vehicle: str) -> str:
    """The one being loaded, or else the one after its last."""
    known = vehicle_named(fold, vehicle)
    if known and known.loading:
        return known.loading.id
    name = known.name if known else vehicle
    return f"{name_key(name)}#{next_run(fold, name)}"


def next_transfer(fold: Fold, vehicle: str, origin: str) -> str:
    numbered = (f"{name_key(vehicle)}{_FROM}{name_key(origin)}#{run}" for run in itertools.count(1))
    return next(trip_id for trip_id in numbered if not every_trip.get(fold, trip_id))


def trip_name(trip_id: str, vehicle: str | None) -> str:
    """The vehicle's name, with the run's number after its first."""
    run = trip_id.rpartition("#")[2]
    if vehicle is None:
        return "Unknown vehicle"
    return f"{vehicle}, run {run}" if "#" in trip_id and run != "1" else vehicle


def is_any_listed(fold: Fold) -> bool:
    """Until a unit is, nothing is known of how many there are."""
    return bool(_listed(fold))


@summed(every_unit)
def _listed(fold: Fold, vehicle: Vehicle) -> Counted[None]:
    yield None, None, bool(listings_of(fold, vehicle.name))


def run_of(trip: Trip) -> int:
    """0 for a transfer that is numbered apart, and for a trip that has no number."""
    vehicle, _, run = trip.id.rpartition("#")
    is_own = vehicle == name_key(trip.vehicle or "")
    return int(run) if is_own and re.fullmatch(r"[0-9]{1,6}", run) else 0


def next_run(fold: Fold, vehicle: str) -> int:
    begun = (run_of(trip) for trip in trips_by(fold, vehicle) if trip.progress.begun)
    return max(begun, default=0) + 1


def _vehicle(fold: Fold, key: str) -> Vehicle | None:
    told, runs = listings_of(fold, key), _trips_by(fold, key)
    latest = standing(told)
    listings = [event.fact for event in latest]
    made = [trip for trip in runs if run_of(trip) or not _is_transfer(trip)]
    if not (_is_a_unit(listings) or any(not trip.origin for trip in made)):
        return None
    name = min([event.fact.vehicle for event in told] or [trip.vehicle or key for trip in made])
    begun, run = [trip for trip in made if trip.progress.begun], next_run(fold, key)
    loading = next((trip for trip in made if not trip.progress.begun), None)
    flown = VehicleKind.AIR if any(trip.air for trip in begun) else None
    kind, guess = (
        next((listed.sort for listed in listings if listed.sort), flown),
        kind_guessed(name),
    )
    has_driven = guess is VehicleKind.AIR and any(trip.departure for trip in begun)
    last = max(begun, key=lambda trip: (run_of(trip), trip.id), default=None)
    ready = [listed for listed in listings if listed.run >= run]
    state = VehicleState.LOADING if loading else _state(ready, last)
    stays = [stay for stay in stays_of(fold, key) if stay.run >= run and state.is_here]
    seated = nearest(latest, told, VehicleListed, lambda said: said.seats is not None)
    due = (listed.due_ms for listed in ready if listed.due_ms and state.is_coming)
    return Vehicle(
        name=name,
        kind=kind,
        guess=None if kind or has_driven else guess,
        loading=loading,
        last_trip=last,
        state=state,
        weight=next((listed.weight for listed in listings if listed.weight), None),
        seats=min(filter(None, (event.fact.seats for event in seated)), default=None),
        run=run,
        stay=stays[-1] if stays else None,
        due_ms=max(due, default=None),
    )


def _is_a_unit(listings: list[VehicleListed]) -> bool:
    """The first release could stage a request without naming it, and it is then a unit."""
    if any(is_request(listed.vehicle) for listed in listings):
        return any(listed.attached and listed.state.is_here for listed in listings)
    is_renamed = any(listed.became for listed in listings)
    return any(listed.attached or not is_renamed for listed in listings)


def _is_transfer(trip: Trip) -> bool:
    return bool(trip.origin) or trip.id.startswith(f"{name_key(trip.vehicle or '')}{_FROM}")


def _state(ready: list[VehicleListed], last: Trip | None) -> VehicleState:
    """Of concurrent accounts, the furthest along. A unit is released only if all say so."""
    attached = [listed for listed in ready if listed.attached]
    said = {listed.state for listed in attached}
    if any(listed.called_to for listed in attached):
        return VehicleState.CALLED_UP
    if VehicleState.STAGED in said:
        return VehicleState.STAGED
    if said and last:
        return VehicleState.RETURNING
    if said:
        return (
            VehicleState.ON_ITS_WAY if VehicleState.ON_ITS_WAY in said else VehicleState.REQUESTED
        )
    if ready or last is None:
        return VehicleState.RELEASED
    return VehicleState.ARRIVED if last.progress.arrivals else VehicleState.DEPARTED
