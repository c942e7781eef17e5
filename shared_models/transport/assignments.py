"""A destination that the coordinating facility gives, which the scene then acknowledges."""

from collections.abc import Iterable
from dataclasses import replace

from shared_models.access.jobs import FACILITY
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.runs.progress import linked_trips, progress, run_now
from shared_models.text import same_name
from shared_models.transport.corrections import redirect
from shared_models.transport.vehicles import next_trip, trip_name
from shared_models.trips.trip import Trip, departed_trip


@fact("trip.assigned")
class Assigned(Fact):
    trip: str
    vehicle: str | None
    hospital: str | None
    """None takes an assignment back."""
    change: bool = False
    """The trip had left, so its crew must be told."""
    departures: tuple[str, ...] = ()
    """Those that a change diverts. It follows their run, and lapses with it."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("assignment", self.trip)]

    def words(self) -> str:
        name = trip_name(self.trip, self.vehicle)
        if self.hospital is None:
            return f"{name} is no longer assigned a hospital"
        return f"{'Divert' if self.change else 'Send'} {name} to {self.hospital}"


def assignments(fold: Fold, trip: str) -> list[Event[Assigned]]:
    """The first is shown. A diversion lapses with the departure that it changed."""
    begun = progress(fold, trip).begun
    told = (event for event in _latest(fold, trip) if begun or not event.fact.change)
    return sorted(told, key=lambda event: went_instead(fold, event.fact) is not None)


def assigned_trips(fold: Fold) -> list[str]:
    """Those that may have an assignment."""
    keys = fold.keys_of("assignment")
    return sorted({trip for key in keys for trip in linked_trips(fold, key)})


def _latest(fold: Fold, trip: str) -> list[Event[Assigned]]:
    topics = [("assignment", other) for other in linked_trips(fold, trip)]
    told = standing(event for topic in topics for event in of_kind(fold.about(topic), Assigned))
    followed = (_with_its_run(fold, event) for event in told)
    return [event for event in followed if event and event.fact.trip == trip]


def _with_its_run(fold: Fold, told: Event[Assigned]) -> Event[Assigned] | None:
    if not told.fact.departures:
        return told
    run = run_now(fold, told.fact.trip, told.fact.departures)
    if run is None:
        return None
    return replace(told, fact=replace(told.fact, trip=run.trip, vehicle=run.vehicle))


def assignment_of(fold: Fold, trip: str) -> Event[Assigned] | None:
    return next(iter(assignments(fold, trip)), None)


def destination_in_words(fold: Fold, trip_id: str, vehicle: str | None) -> str:
    """For the receipt of an assignment or a diversion."""
    name, now = trip_name(trip_id, vehicle), progress(fold, trip_id)
    told = dict.fromkeys(event.fact.hospital or "" for event in assignments(fold, trip_id))
    named = now.hospitals if now.begun else list(told)
    verb = "is at" if now.arrivals else "is going to" if now.begun else "is assigned to"
    doubt = f". Another account says {named[1]}, and is to settle" if named[1:] else ""
    return f"{name} {verb} {next(filter(None, named), 'an unknown hospital')}{doubt}"


def went_instead(fold: Fold, told: Assigned) -> str | None:
    """Where the trip has gone, if that is not where it was assigned."""
    went = progress(fold, told.trip).hospital
    return went if told.hospital and went and not same_name(went, told.hospital) else None


def assigned_hospital(fold: Fold, vehicle: str) -> str | None:
    """For its next trip."""
    told = assignment_of(fold, next_trip(fold, vehicle))
    return told.fact.hospital if told else None


def assign_destination(
    fold: Fold, trip_id: str, vehicle: str | None, hospital: str, minutes: int | None = None
) -> Action:
    """A trip that has left changes its figures at once. One that has not waits for the scene."""
    trip = departed_trip(fold, trip_id)
    if trip is None:
        return _assign(fold, Assigned(trip=trip_id, vehicle=vehicle, hospital=hospital))
    if trip.progress.arrivals:
        return redirect(trip, hospital)
    seen = ids(trip.progress.departures)
    said = Assigned(trip=trip_id, vehicle=vehicle, hospital=hospital, change=True, departures=seen)
    return redirect(trip, hospital, minutes) + _assign(fold, said)


def assign_before_leaving(
    fold: Fold, run: str, vehicle: str, hospital: str, minutes: int | None
) -> Action:
    """`run` was the vehicle's next trip when the hospital was being chosen."""
    if run != next_trip(fold, vehicle):
        raise FirstwaveError(f"{vehicle} has just left. Divert it from Departures.")
    return assign_destination(fold, run, vehicle, hospital, minutes)


def divert(
    fold: Fold, seen: Trip, now: Trip, hospital: str, minutes: int | None, party: str
) -> Action:
    """The facility's word is an assignment, of which the scene is told."""
    if now.progress.arrivals and not seen.progress.arrivals:
        name = trip_name(now.id, now.vehicle)
        raise FirstwaveError(f"{name} has just arrived at {now.hospital}.")
    if party == FACILITY:
        return assign_destination(fold, now.id, now.vehicle, hospital, minutes)
    return redirect(now, hospital, minutes)


def _assign(fold: Fold, said: Assigned) -> Action:
    return Action([replace(said, replaces=ids(_latest(fold, said.trip)))])
