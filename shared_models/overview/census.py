"""A hospital's patients: how many are coming, how many have come, and what became of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from typing import NamedTuple

from shared_models.hospitals.door import (
    Disposition,
    disposition_of,
    doors_of,
    every_arrived,
    head_counts_arrived_at,
    is_here,
    is_inbound,
    was_transferred,
)
from shared_models.hospitals.loads import name_in, sent_on_untagged
from shared_models.hospitals.walk_ins import is_at_first_door, walk_ins_at
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, Ranked, listed, summed
from shared_models.overview.totals import Range
from shared_models.patients.patient import Patient, urgency_order
from shared_models.plans.plan import Hospital
from shared_models.text import name_key, same_name
from shared_models.triage.categories import NOBODY, Category, Counts
from shared_models.trips.trip import Trip, every_departed, trip_with_id
from shared_models.trips.unfilled import (
    transfers_with_places,
    trips_with_places,
    unfilled_transfers,
    unfilled_trips,
)

ADMISSIONS = (Disposition.ADMITTED, Disposition.SURGERY, Disposition.INTENSIVE_CARE)


@dataclass(frozen=True, kw_only=True)
class Census:
    """Those known only by a head count are in it. What happened at another hospital is not."""

    coming: Counts = NOBODY
    staying: Counts = NOBODY
    """Alive and still there, in their present categories."""
    came: int = 0
    admitted: int = 0
    """With any who were transferred afterwards."""
    admitted_and_transferred: int = 0
    transferred: int = 0
    discharged: int = 0
    dead: int = 0
    maybe_twice: int = 0
    """Arrivals on no trip who may also be in the head count of a trip that has come."""
    maybe_not_coming: int = 0
    """Those who may also be in the head count of a trip that is thought to be on its way."""

    def __add__(self, other: "Census") -> "Census":
        names = (figure.name for figure in fields(self))
        return Census(**{name: getattr(self, name) + getattr(other, name) for name in names})

    @property
    def inbound(self) -> Range:
        return Range(self.coming.total - self.maybe_not_coming, self.coming.total)

    @property
    def received(self) -> Range:
        return Range(self.came - self.maybe_twice, self.came)

    @property
    def present(self) -> Range:
        return Range(max(self.staying.total - self.maybe_twice, 0), self.staying.total)

    def whereabouts_in_words(self) -> str:
        """Blank where there is nobody."""
        parts = {
            "inbound": self.inbound.cell,
            "there": self.present.cell,
            "discharged": self.discharged,
            "transferred": self.transferred,
            "dead": self.dead,
        }
        return ", ".join(f"{number} {where}" for where, number in parts.items() if number)

    def outcomes_in_words(self) -> str:
        gone = self.admitted_and_transferred
        admitted = f"{self.admitted} admitted" + (f" ({gone} since transferred)" if gone else "")
        others = self.transferred - gone
        transferred = f", {others} {'more ' if gone else ''}transferred" if others else ""
        return f"{admitted}{transferred}, {self.discharged} discharged, {self.dead} dead"


def census_across(incidents: Iterable[Fold], hospital: Hospital) -> Census:
    return sum((census(fold, name_in(fold, hospital)) for fold in incidents), Census())


class _Stay(NamedTuple):
    """All that a hospital's figures need of one patient."""

    disposition: Disposition | None
    is_transferred: bool
    is_living_here: bool
    is_at_first_door: bool
    category: Category | None

    @property
    def is_admitted(self) -> bool:
        return self.disposition in ADMISSIONS

    @property
    def is_discharged(self) -> bool:
        return self.disposition is Disposition.DISCHARGED


@derived
def census(fold: Fold, hospital: str) -> Census:
    key, door = name_key(hospital), walk_ins_at(fold, hospital)
    stays = _stays(fold, key).items()

    def those(fits: Callable[[_Stay], bool]) -> Counts:
        return Counts.of_numbers((stay.category, count) for stay, count in stays if fits(stay))

    with_places = (*trips_with_places(fold), *transfers_with_places(fold))
    counted = [trip for trip in with_places if same_name(hospital, trip.hospital)]
    come = head_counts_arrived_at(fold, hospital)
    brought = Counts.sum(trip.unfilled for trip in come)
    sent_on = sent_on_untagged(fold).get(key, NOBODY)
    # Walk-ins' records are in the door's own figure, so only those who have gone are counted.
    went_home = those(
        lambda stay: stay.is_living_here and stay.is_at_first_door and stay.is_discharged
    )
    others = those(
        lambda stay: stay.is_living_here and not (stay.is_at_first_door or stay.is_discharged)
    )
    staying = door.still_here.living.less(went_home) + others + brought.living
    offered = _offered(fold, key)
    # The door's head count stands, so only the walk-ins' records beyond it can lower the figure.
    came_ids = {trip.id for trip in come}
    alone = [patient.id for patient, trips in offered if patient.walk_in and trips & came_ids]
    absorbed = set(alone[max(door.came.total - door.counted, 0) :])
    return Census(
        coming=Counts.sum(load * times for load, times in _coming(fold, key).items()),
        staying=staying.less(sent_on.living),
        came=sum(count for _, count in stays) + door.untagged + brought.total,
        admitted=those(lambda stay: stay.is_admitted).total,
        admitted_and_transferred=those(lambda stay: stay.is_admitted and stay.is_transferred).total,
        transferred=those(lambda stay: stay.is_transferred).total + sent_on.living.total,
        discharged=those(lambda stay: stay.is_discharged).total,
        dead=those(lambda stay: stay.disposition is Disposition.DIED).total
        + door.untagged_dead
        + brought.deceased,
        maybe_twice=_most_aboard(
            (trips for patient, trips in offered if patient.id not in absorbed), come
        ),
        maybe_not_coming=_most_aboard((trips for _, trips in offered), filter(is_inbound, counted)),
    )


@summed(every_arrived)
def _stays(fold: Fold, patient: Patient) -> Counted[_Stay]:
    is_first = is_at_first_door(patient)
    category = patient.category if is_first else _category(fold, patient)
    for key, hospital in doors_of(patient).items():
        disposition, is_gone = disposition_of(patient, hospital), was_transferred(patient, hospital)
        is_living_here = is_here(patient, hospital) and not patient.dead
        yield key, _Stay(disposition, is_gone, is_living_here, is_first, category), 1


@listed(every_arrived)
def _offered(fold: Fold, patient: Patient) -> Ranked[tuple[Patient, set[str]]]:
    """Each who may have come in a trip's head count, with those trips."""
    possible = (*unfilled_trips(fold, patient), *unfilled_transfers(fold, patient))
    if trips := {trip.id for trip in possible}:
        yield from ((key, urgency_order(patient), (patient, trips)) for key in doors_of(patient))


@summed(every_departed)
def _coming(fold: Fold, trip: Trip) -> Counted[Counts]:
    if is_inbound(trip):
        yield name_key(trip.hospital or ""), trip.still_aboard, 1


def _category(fold: Fold, patient: Patient) -> Category | None:
    """Someone who has none keeps that of their place in a trip's head count."""
    load = None if patient.category else patient.legs[-1].load
    trip = trip_with_id(fold, load.trip) if load else None
    return trip.counted_as.get(patient.id) if trip else patient.category


def _most_aboard(offered: Iterable[set[str]], trips: Iterable[Trip]) -> int:
    """`offered` holds, for each arrival, the trips on which they may have come."""
    places = {trip.id: trip.untagged for trip in trips}
    return min(sum(not choices.isdisjoint(places) for choices in offered), sum(places.values()))
