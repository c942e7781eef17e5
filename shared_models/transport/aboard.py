"""Who may be in the untagged places of a trip that left with a head count."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from shared_models.log.action import Action, caution
from shared_models.log.event import of_kind
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed, steady
from shared_models.organisation.places import PlaceKind, group_of
from shared_models.patients.facts import ABOARD_ANSWERED, Tagged
from shared_models.patients.patient import (
    Patient,
    awaiting_transport,
    every_awaiting,
    urgency_order,
)
from shared_models.runs.progress import KEY_LENGTH, departure_keys
from shared_models.text import name_key, same_name
from shared_models.transport.commands import join_trip
from shared_models.treatment.dispatch import not_ready, ready_queue
from shared_models.triage.categories import Category, Counts
from shared_models.trips.trip import Trip, trip_with_id
from shared_models.trips.unfilled import trips_with_places

_RECORDS_MAX = 2000
"""In one event, which has a greatest length."""


@fact("trip.not_aboard")
class NotAboard(Fact):
    departure: Code
    """One of its `departure_keys`."""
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


class _Places(NamedTuple):
    """All that decides who may be in the untagged places of a trip from the scene."""

    trip: str
    fitting: frozenset[Category | None]
    keys: frozenset[str]
    ruled_out: frozenset[str]
    """Records."""
    sector: str
    site: str


@derived
def open_trips(fold: Fold) -> tuple[OpenTrip, ...]:
    found = (OpenTrip(trip, _candidates(fold, trip.id)) for trip in trips_with_places(fold))
    return tuple(open_trip for open_trip in found if open_trip.candidates)


def candidates_alike(fold: Fold) -> list[tuple[tuple[str, ...], tuple[Patient, ...]]]:
    """Sets of one category, in the order of their ids, with the trips on which they may be."""
    groups = (group for group in _candidates.groups(fold) if isinstance(group, tuple))
    return [(group[1], _candidates(fold, group)) for group in groups]


@listed(every_awaiting)
def _candidates(fold: Fold, patient: Patient) -> Ranked[Patient]:
    """Under each trip's id, and under their category with all of those ids."""
    possible = [places.trip for places in _every_places(fold) if _may_take(fold, patient, places)]
    yield from ((trip, urgency_order(patient), patient) for trip in possible)
    if possible:
        yield (patient.category, tuple(possible)), None, patient


@steady
def _every_places(fold: Fold) -> tuple[_Places, ...]:
    return tuple(_places_on(fold, trip) for trip in trips_with_places(fold))


def may_be_aboard(fold: Fold, trip: Trip) -> tuple[Patient, ...]:
    """In the order of the queue, with those at the site that it left before the others."""
    if trip.origin or not trip.unfilled.total:
        return ()
    places, waiting = _places_on(fold, trip), (*ready_queue(fold), *not_ready(fold))
    queue = (patient for patient in waiting if _may_take(fold, patient, places))
    return tuple(
        sorted(queue, key=lambda patient: bool(trip.site) and not patient.whereabouts.site)
    )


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
            NotAboard(departure=key[:KEY_LENGTH], records=tuple(others[at : at + _RECORDS_MAX]))
            for at in range(0, len(others) or 1, _RECORDS_MAX)
        ]
    )


def head_count_caution(
    head_count: Counts | None, records: Counts, where: str = "aboard", load: Counts | None = None
) -> Action:
    """A head count is of everyone. One that leaves out the tags loses people."""
    if head_count is None or not head_count.total:
        return Action()
    load = load or head_count.covering(records)
    sentence = (
        f"The tags {where} are {records.in_words()}, and a head count includes them. "
        f"This records {load.in_words()} in all."
    )
    is_short = any(head_count[category] > load[category] for category in Category)
    return caution(sentence, when=is_short)


def _places_on(fold: Fold, trip: Trip) -> _Places:
    categories = (*Category, None)
    places = [category for category in categories if trip.unfilled[category]]
    fitting = frozenset(
        category for category in categories if any(fits(category, place) for place in places)
    )
    keys, ruled_out = departure_keys(fold, trip.id), _ruled_out(fold, trip.id)
    return _Places(trip.id, fitting, keys, ruled_out, trip.sector, trip.site)


def _may_take(fold: Fold, patient: Patient, places: _Places) -> bool:
    return (
        patient.category in places.fitting
        and not (places.ruled_out and places.ruled_out.intersection(patient.records))
        and _could_board(fold, patient, places)
        and all(places.keys.isdisjoint(by.fact.not_on) for by in of_kind(patient.events, Tagged))
    )


def _could_board(fold: Fold, patient: Patient, trip: _Places) -> bool:
    """Someone who is still listed where found may have been carried to a site unrecorded."""
    found_in = patient.sectors
    if trip.sector and found_in and name_key(trip.sector) not in map(name_key, found_in):
        return False
    if not trip.site:
        return True
    if patient.whereabouts.site:
        return same_name(patient.whereabouts.site, trip.site)
    groups = {group_of(fold, PlaceKind.SECTOR, sector) for sector in patient.sectors}
    return not groups or group_of(fold, PlaceKind.TREATMENT_SITE, trip.site) in groups


@derived
def _ruled_out(fold: Fold, trip_id: str) -> frozenset[str]:
    answers = (
        answer
        for key in departure_keys(fold, trip_id)
        for answer in of_kind(fold.about((ABOARD_ANSWERED, key)), NotAboard)
    )
    return frozenset(record for answer in answers for record in answer.fact.records)
