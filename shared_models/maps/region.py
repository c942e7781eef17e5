"""The hospitals round the scene, with their room, and the trips on their way."""

from collections.abc import Iterator
from dataclasses import dataclass

from shared_models.hospitals.loads import HospitalLoad, destination_loads
from shared_models.hospitals.status import Status
from shared_models.incident.location import Position, position_of, scene_position
from shared_models.incident.opening import plan_of
from shared_models.log.fold import Fold
from shared_models.log.indexes import Ranked, listed
from shared_models.maps.geometry import between
from shared_models.maps.spots import Arrow, Mark, Spot
from shared_models.plans.plan import NO_PLAN
from shared_models.text import minutes_in_words, name_key
from shared_models.transport.vehicles import trip_name
from shared_models.triage.categories import CATEGORY_LETTERS, TRANSPORTED, Category
from shared_models.trips.trip import Trip, every_departed

TRIPS_MAX = 20
_NEAREST_ENDS = 0.12
"""A trip is kept this share of its way from each end, where it would hide the hospital."""


@dataclass(frozen=True)
class Region:
    spots: list[Spot]
    arrows: list[Arrow]
    frame: list[Position]
    """What must be in view: not a far hospital to which nobody has gone."""
    unplaced: list[str]
    trips_left_out: int


def region_of(fold: Fold, now_ms: int) -> Region:
    scene, loads = scene_position(fold), destination_loads(fold)
    hospitals = sorted(
        hospital_spots(fold), key=lambda spot: -(spot.counts.total if spot.counts else 0)
    )
    at = {name_key(spot.name): spot.position for spot in hospitals}
    under_way, trips, arrows = _under_way(fold), list[Spot](), dict[Arrow, None]()
    for trip in under_way[-TRIPS_MAX:]:
        start = at.get(name_key(trip.origin)) if trip.origin else scene
        if start and (end := at.get(name_key(trip.hospital or ""))):
            trips.append(_trip_spot(trip, Arrow(start, end), now_ms))
            arrows[Arrow(start, end)] = None
    reach_km = (plan_of(fold) or NO_PLAN).ground_km_max * 0.7
    frame = [
        spot.position
        for spot in hospitals
        if scene is None
        or scene.km_to(spot.position) <= reach_km
        or (spot.counts and spot.counts.total)
    ]
    middle = [Spot(kind=Mark.SCENE, name="", title="The scene", position=scene)] if scene else []
    return Region(
        spots=[*middle, *hospitals, *trips],
        arrows=list(arrows),
        frame=[*(frame or at.values()), *([scene] if scene else [])],
        unplaced=[load.name for load in loads if name_key(load.name) not in at],
        trips_left_out=len(under_way) - len(trips),
    )


def hospital_spots(fold: Fold) -> Iterator[Spot]:
    for load in destination_loads(fold):
        if position := position_of(load.hospital):
            is_open = load.status is Status.OPEN
            state = "" if is_open else f"{load.status.label}. "
            yield Spot(
                kind=Mark.HOSPITAL,
                name=load.name,
                title=load.name,
                position=position,
                figures=_room_in_letters(load) if is_open else load.status.label,
                note=f"{state}Room: {_room_in_words(load)}. "
                f"There or on the way: {load.burden.in_words()}",
                counts=load.burden,
                is_alarming=load.overloaded or not is_open,
            )


def _known_room(load: HospitalLoad) -> Iterator[tuple[Category, int]]:
    return ((kind, left) for kind in TRANSPORTED if (left := load.room[kind].remaining) is not None)


def _room_in_letters(load: HospitalLoad) -> str:
    said = (f"{CATEGORY_LETTERS[kind]}:{left}" for kind, left in _known_room(load))
    return " ".join(said) or "room unknown"


def _room_in_words(load: HospitalLoad) -> str:
    said = (f"{abs(left)} {kind.word}{' over' * (left < 0)}" for kind, left in _known_room(load))
    return ", ".join(said) or "unknown"


def _trip_spot(trip: Trip, way: Arrow, now_ms: int) -> Spot:
    """No vehicle is tracked. It is as far along the straight line as its time has run."""
    share, due = 0.5, "No ETA"
    if trip.expected_ms is not None:
        share = (now_ms - trip.time_ms) / max(trip.expected_ms - trip.time_ms, 1)
        minutes = round((trip.expected_ms - now_ms) / 60_000)
        span = minutes_in_words(abs(minutes))
        due = f"Due in {span}" if minutes > 0 else f"Due {span} ago" if minutes else "Due now"
    return Spot(
        kind=Mark.TRIP,
        name=trip.id,
        title=trip_name(trip.id, trip.vehicle),
        position=between(*way, min(max(share, _NEAREST_ENDS), 1 - _NEAREST_ENDS)),
        note=f"{trip.still_aboard.in_words()} to {trip.hospital}. {due}",
        category=next(trip.still_aboard.one_by_one(), None),
    )


@listed(every_departed)
def _under_way(fold: Fold, trip: Trip) -> Ranked[Trip]:
    if trip.hospital and trip.still_aboard.total and not trip.progress.arrivals:
        yield None, trip.time_ms, trip
