"""A hospital and a trip that part ways: the hospital stops taking patients, or the trip turns."""

from dataclasses import dataclass

from shared_models.hospitals.door import inbound
from shared_models.hospitals.status import Status, StatusSet, statuses
from shared_models.incident.activation import level_of
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import per_key
from shared_models.runs.progress import TripDeparted, moved_run, progress
from shared_models.text import name_key
from shared_models.transport.vehicles import trip_name
from shared_models.transport.wording import vehicle_in_words
from shared_models.trips.trip import Trip


@dataclass(frozen=True)
class Refused:
    """A trip on its way to a hospital that is closed or on diversion."""

    trip: Trip
    status: Event[StatusSet]

    @property
    def warning(self) -> str:
        return f"{self.trip.hospital} is {self.status.fact.status.label.lower()}"

    def words(self) -> str:
        name = vehicle_in_words(self.trip.id, self.trip.vehicle)
        return f"{self.warning}, and {name} is on its way there"


@dataclass(frozen=True)
class NotComing:
    """A trip that was sent to a hospital, and no longer goes there."""

    causes: tuple[Event[Fact], ...]
    """What ended each of its departures for that hospital, oldest first."""
    words: str


@derived
def refused_trips(fold: Fold) -> dict[str, Refused]:
    """By the trip's id. A diversion that the activation's level cancels refuses nobody."""
    taking = (Status.OPEN, Status.DIVERSION) if level_of(fold).cancels_diversion else (Status.OPEN,)
    return {
        trip.id: Refused(trip, status)
        for hospital in fold.keys_of("hospital_status")
        for status in statuses(fold, hospital)[:1]
        if status.fact.status not in taking
        for trip in inbound(fold, status.fact.hospital)
    }


def refusal_of(fold: Fold, trip: str) -> str:
    """As "SR Memorial is closed". Blank for a trip that is welcome, or has arrived."""
    refused = refused_trips(fold).get(trip)
    return refused.warning if refused else ""


def not_coming(fold: Fold, hospital: str) -> list[NotComing]:
    gone = _not_coming(fold, name_key(hospital))
    return [gone[trip] for trip in sorted(gone)]


@per_key("trip_progress")
def _not_coming(fold: Fold, trip: str, hospital: str) -> NotComing | None:
    topic, now = ("trip_progress", trip), progress(fold, trip)

    def sends(departure: Event[TripDeparted]) -> bool:
        return name_key(departure.fact.hospital or "") == hospital and departure.fact.echo is None

    sent = list(filter(sends, of_kind(fold.history(topic), TripDeparted)))
    if not sent or name_key(now.hospital or "") == hospital:
        return None
    sent_ids = {event.id for event in sent}
    turns = {
        event.id: event
        for event in fold.about(topic)
        if event.id not in sent_ids and not sent_ids.isdisjoint(event.fact.replaces)
    }
    causes: set[Event[Fact]] = {
        event for event in turns.values() if turns.keys().isdisjoint(event.fact.replaces)
    }
    causes.update(filter(None, map(fold.undoing, sent_ids)))
    if any(map(sends, now.departures)):
        # It was never turned, but it arrived elsewhere, or another account of it counts.
        causes.update(now.arrivals[:1] or now.departures[:1])
    if now.hospital:
        why = f"it {'arrived at' if now.arrivals else 'is going to'} {now.hospital}"
    elif now.begun:
        why = "where it is going is not known"
    else:
        why = _other_vehicle(fold, trip, hospital, sent) or "its departure was taken back"
    in_order = tuple(sorted(causes, key=lambda event: (event.time_ms, event.id)))
    return NotComing(in_order, f"{trip_name(trip, sent[0].fact.vehicle)} is not coming: {why}")


def _other_vehicle(fold: Fold, trip: str, hospital: str, sent: list[Event[TripDeparted]]) -> str:
    """Where a run's vehicle has been corrected, or that correction taken back."""
    if (run := moved_run(fold, trip, ids(sent))) is None:
        return ""
    name, going = vehicle_in_words(run.trip, run.vehicle), progress(fold, run.trip).hospital
    if name_key(going or "") == hospital:
        return f"its patients come on {name}"
    return f"its patients go to {going or 'an unknown hospital'} on {name}"
