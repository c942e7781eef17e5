"""A hospital's patients: how many are coming, how many have come, and what became of them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, fields

from shared_models.hospitals.door import (
    Disposition,
    arrived_at,
    disposition_of,
    inbound,
    is_here,
    trips_arrived_at,
    was_transferred,
)
from shared_models.hospitals.loads import name_in, sent_on_untagged
from shared_models.hospitals.walk_ins import is_at_first_door, walk_ins_at
from shared_models.log.fold import Fold, derived
from shared_models.overview.totals import Range
from shared_models.patients.patient import Patient
from shared_models.plans.plan import Hospital
from shared_models.text import name_key
from shared_models.triage.categories import NOBODY, Category, Counts
from shared_models.trips.trip import Trip, trip_with_id
from shared_models.trips.unfilled import unfilled_transfers, unfilled_trips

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


@derived
def census(fold: Fold, hospital: str) -> Census:
    tagged, door = arrived_at(fold, hospital), walk_ins_at(fold, hospital)
    coming, come = inbound(fold, hospital), trips_arrived_at(fold, hospital)
    brought = Counts.sum(trip.unfilled for trip in come)
    sent_on = sent_on_untagged(fold).get(name_key(hospital), NOBODY)
    states = [(patient, disposition_of(patient, hospital)) for patient in tagged]
    outcomes = Counter(disposition for _, disposition in states)
    admitted = [patient for patient, disposition in states if disposition in ADMISSIONS]
    living = [state for state in states if is_here(state[0], hospital) and not state[0].dead]
    # Walk-ins' records are in the door's own figure, so only those who have gone are counted.
    went_home = Counts.of(
        patient.category
        for patient, disposition in living
        if is_at_first_door(patient) and disposition is Disposition.DISCHARGED
    )
    others = Counts.of(
        _category(fold, patient)
        for patient, disposition in living
        if not is_at_first_door(patient) and disposition is not Disposition.DISCHARGED
    )
    staying = door.still_here.living.less(went_home) + others + brought.living
    offered = {
        patient.id: {
            trip.id for trip in (*unfilled_trips(fold, patient), *unfilled_transfers(fold, patient))
        }
        for patient in tagged
    }
    # The door's head count stands, so only the walk-ins' records beyond it can lower the figure.
    came_ids = {trip.id for trip in come}
    alone = [patient.id for patient in tagged if patient.walk_in and offered[patient.id] & came_ids]
    absorbed = alone[max(door.came.total - door.counted, 0) :]
    return Census(
        coming=Counts.sum(trip.still_aboard for trip in coming),
        staying=staying.less(sent_on.living),
        came=len(tagged) + door.untagged + brought.total,
        admitted=len(admitted),
        admitted_and_transferred=sum(was_transferred(patient, hospital) for patient in admitted),
        transferred=sum(was_transferred(patient, hospital) for patient in tagged)
        + sent_on.living.total,
        discharged=outcomes[Disposition.DISCHARGED],
        dead=outcomes[Disposition.DIED] + door.untagged_dead + brought.deceased,
        maybe_twice=_most_aboard(
            (trips for key, trips in offered.items() if key not in absorbed), come
        ),
        maybe_not_coming=_most_aboard(offered.values(), coming),
    )


def _category(fold: Fold, patient: Patient) -> Category | None:
    """Someone who has none keeps that of their place in a trip's head count."""
    load = None if patient.category else patient.legs[-1].load
    trip = trip_with_id(fold, load.trip) if load else None
    return trip.counted_as.get(patient.id) if trip else patient.category


def _most_aboard(offered: Iterable[set[str]], trips: Iterable[Trip]) -> int:
    """`offered` holds, for each arrival, the trips on which they may have come."""
    places = {trip.id: trip.untagged for trip in trips}
    return min(sum(not choices.isdisjoint(places) for choices in offered), sum(places.values()))
