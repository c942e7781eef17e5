"""A crew's phone joining its unit, and what a crew reports from the road."""

from shared_models.access.jobs import Job
from shared_models.clock import MINUTE_MS
from shared_models.errors import FirstwaveError
from shared_models.incident.crews import crew_of, join_crew, unit_of
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, nearest, of_kind, standing
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.indexes import Ranked, listed
from shared_models.runs.progress import KEY_LENGTH, TripDeparted, told_of_run
from shared_models.text import same_name, typed_number
from shared_models.transport.assignments import assignments
from shared_models.transport.commands import trip_arrives
from shared_models.transport.corrections import amend
from shared_models.transport.listings import VehicleKind, listings_of
from shared_models.transport.staging import attach, expect_unit
from shared_models.transport.vehicles import (
    Vehicle,
    next_trip,
    spelled_vehicle,
    vehicle_named,
    vehicles_here_or_coming,
)
from shared_models.trips.trip import Trip, departed_trip, every_departed
from shared_models.trips.worsening import Worsened, worsenings

_MINUTES_MAX = 24 * 60


def own_unit(fold: Fold, device: str) -> Vehicle | None:
    name = unit_of(fold, device)
    return vehicle_named(fold, name) if name else None


def units_without_crew(fold: Fold) -> list[Vehicle]:
    """Those that a phone which has just joined is likeliest to ride with."""
    return [vehicle for vehicle in vehicles_here_or_coming(fold) if not crew_of(fold, vehicle.name)]


def instructions(fold: Fold, device: str) -> set[str]:
    """Ids for what others have told a crew: where to load, whom, which hospital, or to go home."""
    if (unit := own_unit(fold, device)) is None:
        return set()
    latest = standing(listings_of(fold, unit.name))
    told: list[Event[Fact]] = [
        event for event in latest if event.fact.called_to or not event.fact.attached
    ]
    told += assignments(fold, next_trip(fold, unit.name))
    told += [
        load for rider in (unit.loading.riders if unit.loading else ()) for load in rider.leg.loads
    ]
    news = {event.id for event in told if event.writer != device}
    if (trip := unit.under_way) and trip.departure and trip.departure.writer != device:
        news.add(f"{trip.id} {trip.hospital}")
    return news


def check_in_as(
    fold: Fold, device: str, name: str, kind: VehicleKind | None, area: str | None
) -> Action:
    return _joining(fold, device, name, attach(fold, name, kind, area))


def set_out_as(
    fold: Fold, device: str, name: str, kind: VehicleKind | None, due_ms: int | None
) -> Action:
    return _joining(fold, device, name, expect_unit(fold, name, kind, due_ms))


def _joining(fold: Fold, device: str, name: str, listing: Action) -> Action:
    """A phone that joins a unit on the road does not bring it back to the scene."""
    known, joined = vehicle_named(fold, name), join_crew(fold, device, spelled_vehicle(fold, name))
    return joined if known and known.state.is_away else joined + listing


def due_typed(minutes: str, now_ms: int) -> int | None:
    """None if it is blank."""
    if not minutes.strip():
        return None
    if (number := typed_number(minutes, _MINUTES_MAX)) is None:
        raise FirstwaveError("Give the minutes from now as a whole number, such as 10.")
    return now_ms + number * MINUTE_MS


def is_late(due_ms: int, now_ms: int) -> bool:
    return now_ms - due_ms >= MINUTE_MS


def reach_hospital(fold: Fold, seen: Trip, *, radio: bool) -> Action:
    """At the hospital that someone saw. The hospital's own word for it, given meanwhile, stands."""
    now = departed_trip(fold, seen.id)
    if now is None or seen.hospital is None:
        raise FirstwaveError("This departure has just been taken back.")
    if now.progress.arrivals:
        return Action()
    return trip_arrives(fold, now.id, now.vehicle, seen.hospital, radio=radio)


def give_eta(trip: Trip, due_ms: int | None, *, radio: bool) -> Action:
    """A trip keeps the minutes from its departure, which is what every release shows."""
    _require_under_way(trip)
    if due_ms is None:
        raise FirstwaveError("Say in how many minutes it will arrive.")
    minutes = min(max(round((due_ms - trip.time_ms) / MINUTE_MS), 0), 2 * _MINUTES_MAX)
    return amend(trip, minutes=minutes, radio=radio)


def could_worsen(trip: Trip) -> int:
    """How many more of its untagged could be reported as Immediate."""
    places = trip.unfilled
    return max(places.total - places.immediate - places.deceased - trip.untagged_worse, 0)


def report_worse(fold: Fold, trip: Trip, *, radio: bool) -> Action:
    """One more of its untagged is Immediate. The head count stays as it left the scene."""
    _require_under_way(trip)
    if trip.departure is None or not could_worsen(trip):
        raise FirstwaveError("Everyone aboard with no tag is Immediate already.")
    said = Worsened(
        departure=trip.departure.id[:KEY_LENGTH],
        vehicle=trip.vehicle,
        untagged=trip.untagged_worse + 1,
        radio=radio,
        replaces=ids(worsenings(fold, trip.id)),
    )
    return Action([said])


@listed(every_departed)
def diverted_by_crews(fold: Fold, trip: Trip) -> Ranked[Event[TripDeparted]]:
    """The event by which a crew has turned each trip that is still on the road."""
    departures = () if trip.progress.arrivals else trip.progress.departures
    if any(departure.fact.replaces for departure in departures):
        yield from ((None, trip.time_ms, turn) for turn in _turned_by_crew(fold, trip))


def _turned_by_crew(fold: Fold, trip: Trip) -> list[Event[TripDeparted]]:
    told = told_of_run(fold, trip.id).values()
    elsewhere = nearest(
        trip.progress.departures,
        told,
        TripDeparted,
        lambda said: bool(said.hospital) and not same_name(said.hospital, trip.hospital),
    )
    turned = set(ids(elsewhere))
    return [
        event
        for event in of_kind(told, TripDeparted)
        if event.position == Job.CREW.position and not turned.isdisjoint(event.fact.replaces)
    ][:1]


def _require_under_way(trip: Trip) -> None:
    if trip.progress.arrivals:
        raise FirstwaveError(f"It has just arrived at {trip.hospital}.")
