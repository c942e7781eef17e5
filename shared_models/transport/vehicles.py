"""The vehicles attached to an incident.

A vehicle's trips are numbered, and a trip's id is the vehicle's name with that number. Two
devices that record the same run out of each other's reach therefore make one trip, not two.
A hospital's onward transfers are numbered apart, and are no business of the scene's list.
"""

import enum
import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import ids, of_kind
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.plans.plan import Weight
from shared_models.text import Labelled, clean_line, name_key, natural_order, same_name
from shared_models.trips.trip import Trip, trips

_REQUEST_MAX = 50
_FROM = "@"


class VehicleKind(enum.StrEnum):
    ALS = "als"
    BLS = "bls"
    AIR = "air"
    BUS = "bus"
    POLICE = "police"
    PRIVATE = "private"

    @property
    def label(self) -> str:
        return self.upper() if self in (VehicleKind.ALS, VehicleKind.BLS) else self.capitalize()


class VehicleState(Labelled):
    """In order. The first three are said of a vehicle, and the others follow from its trips."""

    REQUESTED = "requested"
    EN_ROUTE = "en_route"
    STAGED = "staged"
    LOADING = "loading"
    DEPARTED = "departed"
    ARRIVED = "arrived"
    RELEASED = "released"

    @property
    def is_available(self) -> bool:
        return self in list(VehicleState)[:4]

    @property
    def turn(self) -> int:
        """Lowest for a vehicle that can leave soonest. Those that are away come last, alike."""
        soonest = list(VehicleState)[3::-1]
        return soonest.index(self) if self.is_available else len(soonest)


SAID_STATES = tuple(VehicleState)[:3]


@fact("vehicle.listed")
class VehicleListed(Fact):
    vehicle: str
    sort: VehicleKind | None = None
    attached: bool = True
    run: int = 1
    """The run for which it stands ready."""
    state: VehicleState = VehicleState.STAGED
    weight: Weight | None = None

    def __post_init__(self) -> None:
        require_text(vehicle=self.vehicle)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("vehicle", name_key(self.vehicle))]

    def words(self) -> str:
        return f"{self.vehicle}: {self.state.label if self.attached else 'Released'}"


@dataclass(frozen=True)
class Vehicle:
    name: str
    kind: VehicleKind | None
    loading: Trip | None
    last_trip: Trip | None
    state: VehicleState
    weight: Weight | None

    @property
    def on_scene(self) -> bool:
        return self.state in (VehicleState.STAGED, VehicleState.LOADING)


@derived
def vehicles(fold: Fold) -> tuple[Vehicle, ...]:
    """Those listed, and those known only from a trip that left the scene, by name."""
    found = (_vehicle(fold, key) for key in fold.keys_of("vehicle"))
    return tuple(sorted(filter(None, found), key=lambda vehicle: natural_order(vehicle.name)))


@derived
def _trips_by_vehicle(fold: Fold) -> dict[str, list[Trip]]:
    made: dict[str, list[Trip]] = {}
    for trip in trips(fold).values():
        made.setdefault(name_key(trip.vehicle or ""), []).append(trip)
    return made


def trips_by(fold: Fold, vehicle: str) -> list[Trip]:
    """With the transfers that it has made."""
    return _trips_by_vehicle(fold).get(name_key(vehicle), []) if vehicle else []


def vehicle_named(fold: Fold, name: str) -> Vehicle | None:
    return next((vehicle for vehicle in vehicles(fold) if same_name(vehicle.name, name)), None)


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
    return f"{name_key(vehicle)}#{_next_run(fold, vehicle)}"


def next_transfer(fold: Fold, vehicle: str, origin: str) -> str:
    numbered = (f"{name_key(vehicle)}{_FROM}{name_key(origin)}#{run}" for run in itertools.count(1))
    return next(trip_id for trip_id in numbered if trip_id not in trips(fold))


def trip_name(trip_id: str, vehicle: str | None) -> str:
    """The vehicle's name, with the run's number after its first."""
    run = trip_id.rpartition("#")[2]
    if vehicle is None:
        return "Unknown vehicle"
    return f"{vehicle}, run {run}" if "#" in trip_id and run != "1" else vehicle


def is_any_listed(fold: Fold) -> bool:
    """Until one is, nothing is known of how many vehicles there are."""
    return any(fold.latest(("vehicle", key), VehicleListed) for key in fold.keys_of("vehicle"))


def attach(
    fold: Fold,
    name: str,
    kind: VehicleKind | None,
    *,
    attached: bool = True,
    state: VehicleState = VehicleState.STAGED,
    weight: Weight | None = None,
) -> Action:
    """List a vehicle for a first run or another. What is not given stays as it was."""
    name = spelled_vehicle(fold, name)
    seen = fold.latest(("vehicle", name_key(name)), VehicleListed)
    before = vehicle_named(fold, name)
    listed = VehicleListed(
        vehicle=name,
        sort=kind or (before.kind if before else None),
        weight=weight or (before.weight if before else None),
        attached=attached,
        run=_next_run(fold, name),
        state=state,
        replaces=ids(seen),
    )

    return Action([listed])


def request_vehicles(fold: Fold, kind: VehicleKind, count: int) -> Action:
    """Each stands under a made-up name until the unit that answers it is known."""
    if not 1 <= count <= _REQUEST_MAX:
        raise FirstwaveError(f"Request from 1 to {_REQUEST_MAX} at a time.")
    names = (f"{kind.label} request {number}" for number in itertools.count(1))
    unused = (name for name in names if not fold.about(("vehicle", name_key(name))))
    asked = itertools.islice(unused, count)
    return Action.of(attach(fold, name, kind, state=VehicleState.REQUESTED) for name in asked)


def is_unnamed(vehicle: Vehicle) -> bool:
    return re.fullmatch(r"\w+ request [0-9]+", vehicle.name) is not None


def rename(fold: Fold, vehicle: Vehicle, name: str, state: VehicleState) -> Action:
    """Name the unit that answers a request. `vehicle` is as it was seen, and may have left."""
    named = attach(fold, name, vehicle.kind, state=state, weight=vehicle.weight)
    if name_key(spelled_vehicle(fold, name)) == name_key(vehicle.name):
        return _for_run(named, _last_run(vehicle) + 1)
    return attach(fold, vehicle.name, None, attached=False) + named


def describe(fold: Fold, vehicle: Vehicle) -> Action:
    """Its type and weight, which say nothing of where it is."""
    state = vehicle.state if vehicle.state in SAID_STATES else VehicleState.STAGED
    listed = attach(fold, vehicle.name, vehicle.kind, state=state, weight=vehicle.weight)
    return _for_run(listed, _last_run(vehicle) + vehicle.state.is_available)


def state_in_words(fold: Fold, name: str) -> str:
    vehicle = vehicle_named(fold, name)
    if vehicle is None:
        return f"{name} is released"
    is_away = vehicle.state in (VehicleState.DEPARTED, VehicleState.ARRIVED)
    return f"{vehicle.name} {'has' if is_away else 'is'} {vehicle.state.label.lower()}"


def _for_run(listing: Action, run: int) -> Action:
    return Action(
        [replace(said, run=run) for said in listing.facts if isinstance(said, VehicleListed)]
    )


def _last_run(vehicle: Vehicle) -> int:
    return _run_of(vehicle.last_trip) if vehicle.last_trip else 0


def _run_of(trip: Trip) -> int:
    """0 for a transfer that is numbered apart, and for a trip that has no number."""
    vehicle, _, run = trip.id.rpartition("#")
    is_own = vehicle == name_key(trip.vehicle or "")
    return int(run) if is_own and re.fullmatch(r"[0-9]{1,6}", run) else 0


def _next_run(fold: Fold, vehicle: str) -> int:
    begun = (_run_of(trip) for trip in trips_by(fold, vehicle) if trip.progress.begun)
    return max(begun, default=0) + 1


def _vehicle(fold: Fold, key: str) -> Vehicle | None:
    listings = [event.fact for event in fold.latest(("vehicle", key), VehicleListed)]
    attached = [listed for listed in listings if listed.attached]
    runs = _trips_by_vehicle(fold).get(key, [])
    made = [trip for trip in runs if _run_of(trip) or not _is_transfer(trip)]
    if not (attached or any(not trip.origin for trip in made)):
        return None
    spellings = [said.fact.vehicle for said in of_kind(fold.about(("vehicle", key)), VehicleListed)]
    begun = [trip for trip in made if trip.progress.begun]
    loading = next((trip for trip in made if not trip.progress.begun), None)
    flown = VehicleKind.AIR if any(trip.air for trip in begun) else None
    last = max(begun, key=lambda trip: (_run_of(trip), trip.id), default=None)
    waiting = [listed for listed in attached if listed.run >= _next_run(fold, key)]
    return Vehicle(
        name=min(spellings or [trip.vehicle or key for trip in made]),
        kind=next((listed.sort for listed in listings if listed.sort), flown),
        loading=loading,
        last_trip=last,
        state=VehicleState.LOADING if loading else _state(waiting, last),
        weight=next((listed.weight for listed in listings if listed.weight), None),
    )


def _is_transfer(trip: Trip) -> bool:
    return bool(trip.origin) or trip.id.startswith(f"{name_key(trip.vehicle or '')}{_FROM}")


def _state(waiting: list[VehicleListed], last: Trip | None) -> VehicleState:
    """Of concurrent accounts, the furthest along."""
    said = {listed.state for listed in waiting}
    for state in reversed(SAID_STATES):
        if state in said:
            return state
    if last is None:
        return VehicleState.RELEASED
    return VehicleState.ARRIVED if last.progress.arrivals else VehicleState.DEPARTED
