"""The staging log: each stay of each unit, with its times in and out."""

from collections.abc import Iterator
from dataclasses import dataclass

from shared_models.log.fold import Fold, derived
from shared_models.text import name_key, natural_order
from shared_models.transport.listings import VehicleState
from shared_models.transport.stays import Stay, stays_of
from shared_models.transport.vehicles import Vehicle, every_vehicle, run_of, trips_by
from shared_models.trips.trip import Trip


@dataclass(frozen=True)
class Visit:
    vehicle: Vehicle
    stay: Stay | None
    """None for a unit that never checked in."""
    out_ms: int | None
    outcome: str


@derived
def staging_log(fold: Fold) -> tuple[Visit, ...]:
    """By the time in. Those with none follow."""

    def place(visit: Visit) -> tuple[bool, int, object]:
        time_ms = visit.stay.came_ms if visit.stay else visit.out_ms or 0
        return visit.stay is None, time_ms, natural_order(visit.vehicle.name)

    units = every_vehicle(fold).values()
    return tuple(sorted((visit for unit in units for visit in _visits(fold, unit)), key=place))


def _visits(fold: Fold, vehicle: Vehicle) -> Iterator[Visit]:
    left = (
        trip for trip in trips_by(fold, vehicle.name) if trip.progress.begun and not trip.origin
    )
    runs = {run_of(trip) or -at: trip for at, trip in enumerate(left)}
    stays = stays_of(fold, name_key(vehicle.name))
    last_of_run = {stay.run: stay for stay in stays}
    for stay in stays:
        if last_of_run[stay.run] is stay and (trip := runs.pop(stay.run, None)):
            yield _departure(vehicle, stay, trip)
        elif stay == vehicle.stay:
            yield Visit(vehicle, stay, None, vehicle.state.label)
        elif stay.ended:
            outcome = "Not here after all" if stay.ended.fact.attached else "Released"
            yield Visit(vehicle, stay, stay.ended.time_ms, outcome)
    yield from (_departure(vehicle, None, trip) for trip in runs.values())
    if vehicle.state.is_coming or (vehicle.on_scene and not vehicle.stay):
        yield Visit(vehicle, None, None, vehicle.state.label)
    elif vehicle.state is VehicleState.RELEASED and not (stays or vehicle.last_trip):
        yield Visit(vehicle, None, None, "Cancelled before it came")


def _departure(vehicle: Vehicle, stay: Stay | None, trip: Trip) -> Visit:
    # Saying what a unit is after it has left lists it too, and that is no time in.
    is_late = stay is not None and not stay.turn and stay.came_ms > trip.time_ms
    outcome = f"To {trip.hospital or 'an unknown hospital'} with {trip.load.in_words()}"
    return Visit(
        vehicle, None if is_late else stay, trip.time_ms if trip.departure else None, outcome
    )
