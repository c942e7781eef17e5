"""The vehicles attached to an incident.

A vehicle's trips are numbered, and a trip's id is the vehicle's name with that number. Two
devices that record the same run out of each other's reach therefore make one trip, not two.
"""

import enum
import itertools
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import ids, of_kind
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.text import clean_line, name_key, natural_order
from shared_models.transport.facts import progress
from shared_models.transport.trips import Trip, trips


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


@fact("vehicle.listed")
class VehicleListed(Fact):
    vehicle: str
    sort: VehicleKind | None = None
    attached: bool = True
    run: int = 1
    """The run for which it stands ready."""

    def __post_init__(self) -> None:
        require_text(vehicle=self.vehicle)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("vehicle", name_key(self.vehicle))]


@dataclass(frozen=True)
class Vehicle:
    name: str
    kind: VehicleKind | None
    loading: Trip | None
    last_trip: Trip | None
    on_scene: bool


@derived
def vehicles(fold: Fold) -> tuple[Vehicle, ...]:
    """Those listed, and those known only from a trip, by name."""
    made: dict[str, list[Trip]] = defaultdict(list)
    for trip in trips(fold).values():
        made[name_key(trip.vehicle or "")].append(trip)
    found = (_vehicle(fold, key, made[key]) for key in fold.keys_of("vehicle"))
    return tuple(sorted(filter(None, found), key=lambda each: natural_order(each.name)))


def vehicle_named(fold: Fold, name: str) -> Vehicle | None:
    return next((each for each in vehicles(fold) if name_key(each.name) == name_key(name)), None)


def spelled_vehicle(fold: Fold, name: str) -> str:
    """The name as the incident already spells it."""
    name = clean_line(name, "A vehicle's name")
    if not name:
        raise FirstwaveError("Give the vehicle a name, such as Medic 1.")
    known = vehicle_named(fold, name)
    return known.name if known else name


def next_trip(fold: Fold, vehicle: str) -> str:
    return _trip_id(vehicle, _next_run(fold, vehicle))


def trip_name(trip_id: str, vehicle: str | None) -> str:
    """The vehicle's name, with the run's number after its first."""
    run = trip_id.rpartition("#")[2]
    if vehicle is None:
        return "Unknown vehicle"
    return f"{vehicle}, run {run}" if "#" in trip_id and run != "1" else vehicle


def attach(fold: Fold, name: str, kind: VehicleKind | None, *, attached: bool = True) -> Action:
    """List a vehicle as on the scene and ready, for a first run or another."""
    name = spelled_vehicle(fold, name)
    seen = fold.latest(("vehicle", name_key(name)), VehicleListed)
    before = vehicle_named(fold, name)
    listed = VehicleListed(
        vehicle=name, sort=kind, attached=attached, run=_next_run(fold, name), replaces=ids(seen)
    )
    return Action(
        [listed],
        undo=lambda later: attach(
            later, name, before.kind if before else kind, attached=bool(before and before.on_scene)
        ),
    )


def _trip_id(vehicle: str, run: int) -> str:
    return f"{name_key(vehicle)}#{run}"


def _next_run(fold: Fold, vehicle: str) -> int:
    return next(r for r in itertools.count(1) if not progress(fold, _trip_id(vehicle, r)).begun)


def _vehicle(fold: Fold, key: str, made: list[Trip]) -> Vehicle | None:
    listings = [each.fact for each in fold.latest(("vehicle", key), VehicleListed)]
    attached = [each for each in listings if each.attached]
    if not (attached or made):
        return None
    spellings = [each.fact.vehicle for each in of_kind(fold.about(("vehicle", key)), VehicleListed)]
    begun = [each for each in made if each.progress.begun]
    loading = next((each for each in made if not each.progress.begun), None)
    flew = any(each.departure and each.departure.fact.air for each in begun)
    kinds = [each.sort for each in listings if each.sort] + [VehicleKind.AIR] * flew
    return Vehicle(
        name=min(spellings or [each.vehicle or key for each in made]),
        kind=next(iter(kinds), None),
        loading=loading,
        last_trip=max(begun, key=lambda each: natural_order(each.id), default=None),
        on_scene=bool(loading) or any(each.run >= _next_run(fold, key) for each in attached),
    )
