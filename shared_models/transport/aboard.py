"""Who may be in the untagged places of a trip that left with a head count."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from shared_models.log.action import Action, caution
from shared_models.log.event import ids, of_kind
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.patients.facts import ABOARD_ANSWERED, Tagged
from shared_models.patients.patient import Patient, awaiting_transport, patient_of
from shared_models.runs.progress import TripDeparted, told_of_run
from shared_models.transport.commands import join_trip
from shared_models.transport.trips import Trip, transport_log, trip_with_id
from shared_models.treatment.dispatch import not_ready, ready_queue
from shared_models.triage.categories import Category, Counts

_KEY_LENGTH = 8
_RECORDS_MAX = 2000
"""In one event, which has a greatest length."""


@fact("trip.not_aboard")
class NotAboard(Fact):
    departure: Code
    """How its event's id begins. A trip's id will not do: one that is taken back is used again."""
    records: tuple[Code, ...]

    def topics(self, writer: str) -> Iterable[Topic]:
        return [(ABOARD_ANSWERED, self.departure)]

    def words(self) -> str:
        return "Ruled out those in the queue as aboard a trip that left by head count"


@dataclass(frozen=True)
class OpenTrip:
    """A trip with untagged places that records still on scene may have taken."""

    trip: Trip
    candidates: tuple[Patient, ...]


def fits(category: Category | None, place: Category | None) -> bool:
    return category is place or category is None or place is None


@derived
def trips_with_places(fold: Fold) -> tuple[Trip, ...]:
    return tuple(trip for trip in transport_log(fold) if trip.untagged and not trip.origin)


@derived
def open_trips(fold: Fold) -> tuple[OpenTrip, ...]:
    waiting = awaiting_transport(fold) if trips_with_places(fold) else ()
    found = (OpenTrip(trip, _among(fold, trip, waiting)) for trip in trips_with_places(fold))
    return tuple(open_trip for open_trip in found if open_trip.candidates)


def may_be_aboard(fold: Fold, trip: Trip) -> tuple[Patient, ...]:
    """In the order of the queue."""
    return _among(fold, trip, (*ready_queue(fold), *not_ready(fold)))


def say_who_was_aboard(fold: Fold, trip_id: str, records: Collection[str] = ()) -> Action:
    """These were, and nobody else who is in the queue."""
    if (trip := trip_with_id(fold, trip_id)) is None or trip.departure is None:
        return Action()
    waiting = awaiting_transport(fold)
    aboard = [patient for patient in waiting if patient.id in records]
    action = Action.of(join_trip(patient, trip) for patient in aboard)
    if len(aboard) >= trip.untagged:
        return action
    others, key = (
        [patient.id for patient in waiting if patient.id not in records],
        trip.departure.id,
    )
    return action + Action(
        [
            NotAboard(departure=key[:_KEY_LENGTH], records=tuple(others[at : at + _RECORDS_MAX]))
            for at in range(0, len(others) or 1, _RECORDS_MAX)
        ]
    )


def head_count_caution(head_count: Counts | None, records: Counts, where: str = "aboard") -> Action:
    """A head count is of everyone. One that leaves out the tags loses people."""
    if head_count is None or not head_count.total:
        return Action()
    load = head_count.covering(records)
    sentence = (
        f"The tags {where} are {records.in_words()}, and a head count includes them. "
        f"This records {load.in_words()} in all."
    )
    is_short = any(head_count[category] > load[category] for category in Category)
    return caution(sentence, when=is_short)


def _among(fold: Fold, trip: Trip, waiting: Iterable[Patient]) -> tuple[Patient, ...]:
    if trip.origin:
        return ()
    categories = (*Category, None)
    places = [category for category in categories if trip.unfilled[category]]
    fitting = {
        category for category in categories if any(fits(category, place) for place in places)
    }
    keys, ruled_out = _departure_keys(fold, trip.id), _ruled_out(fold, trip.id)
    return tuple(
        patient
        for patient in waiting
        if patient.category in fitting
        and patient.id not in ruled_out
        and keys.isdisjoint(_not_on(fold, patient.id))
    )


@derived
def _departure_keys(fold: Fold, trip_id: str) -> frozenset[str]:
    """Of its departure, and of those that this one corrected."""
    told = {event.id: event for event in of_kind(told_of_run(fold, trip_id).values(), TripDeparted)}
    trip = trip_with_id(fold, trip_id)
    reached: set[str] = set()
    waiting = list(ids(trip.progress.departures) if trip else ())
    while waiting:
        if (departure := told.get(waiting.pop())) and departure.id not in reached:
            reached.add(departure.id)
            waiting += (*departure.fact.replaces, *departure.fact.continues)
    return frozenset(event_id[:_KEY_LENGTH] for event_id in reached)


@derived
def _ruled_out(fold: Fold, trip_id: str) -> frozenset[str]:
    answers = (
        answer
        for key in _departure_keys(fold, trip_id)
        for answer in of_kind(fold.about((ABOARD_ANSWERED, key)), NotAboard)
    )
    named = (patient_of(fold, record) for answer in answers for record in answer.fact.records)
    return frozenset(patient.id for patient in named if patient)


@derived
def _not_on(fold: Fold, record: str) -> frozenset[str]:
    patient = patient_of(fold, record)
    taggings = of_kind(patient.events, Tagged) if patient else []
    return frozenset(key for tagged in taggings for key in tagged.fact.not_on)
