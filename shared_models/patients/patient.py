"""A patient: all the records that share a tag or were merged, read as one."""

import enum
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from shared_models.log.event import Event, nearest, of_kind, standing
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed, per_key
from shared_models.patients.facts import (
    AboutRecord,
    Area,
    Arrived,
    CertifiesDeath,
    Found,
    InSector,
    Merged,
    RemovesBody,
    Tagged,
    Triaged,
    Untagged,
    Withdrawn,
    custody_topic,
)
from shared_models.patients.whereabouts import Leg, Place, Whereabouts, legs_of, whereabouts_of
from shared_models.text import name_key, natural_order
from shared_models.triage.categories import LIVING, Category, urgency


class Conflict(enum.StrEnum):
    CATEGORY = "category"
    SECTOR = "sector"
    WHEREABOUTS = "whereabouts"
    TRIP = "trip"
    HOSPITAL = "hospital"


@dataclass(frozen=True)
class Patient:
    id: str
    """The least of the patient's record ids."""
    tags: tuple[str, ...] = ()
    events: tuple[Event[AboutRecord], ...] = ()
    triages: tuple[Event[Triaged], ...] = ()
    """The latest. The first is shown: the most urgent, or a death that is certified."""
    findings: tuple[Event[InSector], ...] = ()
    sectors: tuple[str, ...] = ()
    """Where found, by name. The patient counts in the first."""
    legs: tuple[Leg, ...] = ()
    whereabouts: Whereabouts = field(default_factory=Whereabouts)
    walk_in: bool = False
    is_removed: bool = False
    """A body that has left the scene. It still counts in the morgue's place."""
    conflicts: tuple[Conflict, ...] = ()
    first_seen_ms: int = 0
    meant: str | None = None
    """The record that a command is about, where its author can tell them apart."""

    @property
    def category(self) -> Category | None:
        return self.triages[0].fact.category if self.triages else None

    @property
    def records(self) -> tuple[str, ...]:
        return tuple(sorted({self.id, *(event.fact.record for event in self.events)}))

    @property
    def place(self) -> Place:
        return self.whereabouts.place

    @property
    def dead(self) -> bool:
        return self.category is Category.DECEASED or self.place is Place.MORGUE

    @property
    def is_living_on_scene(self) -> bool:
        return self.place is Place.ON_SCENE and not self.dead

    @property
    def may_be_dead(self) -> bool:
        """Dead, or so by one of two accounts that nobody has settled."""
        found_dead = any(triage.fact.category is Category.DECEASED for triage in self.triages)
        return self.dead or found_dead or Area.MORGUE in self.whereabouts.rivals

    @property
    def has_left(self) -> bool:
        """The scene, for a hospital, whatever has become of them since."""
        return any(leg.begun or leg.number for leg in self.legs)

    @cached_property
    def last_leg_begun(self) -> int:
        return max((leg.number for leg in self.legs if leg.begun), default=-1)

    def legs_on(self, trip: str) -> Sequence[Leg]:
        return self._legs_by_trip.get(trip, ())

    @cached_property
    def _legs_by_trip(self) -> dict[str, list[Leg]]:
        by_trip: dict[str, list[Leg]] = {}
        for leg in self.legs:
            if leg.load:
                by_trip.setdefault(leg.load.trip, []).append(leg)
        return by_trip

    @property
    def has_ended(self) -> bool:
        """Released, or in the morgue."""
        return self.place in (Place.RELEASED, Place.MORGUE)

    @cached_property
    def last_living_category(self) -> Category | None:
        """The one that a death replaced. No clock decides."""
        living = nearest(self.triages, self.events, Triaged, lambda said: said.category in LIVING)
        return min((triage.fact.category for triage in living), key=urgency, default=None)

    @property
    def category_alive(self) -> Category | None:
        """The present one, or that which a death replaced."""
        return self.last_living_category if self.category is Category.DECEASED else self.category

    @property
    def label(self) -> str:
        return self.tags[0] if self.tags else f"No tag {self.id[:4].upper()}"

    @property
    def hospital(self) -> str | None:
        """The hospital in whose figures the patient counts."""
        return next((leg.hospital for leg in reversed(self.legs) if leg.begun), None)


@per_key("record")
def every_patient(fold: Fold, record: str) -> Patient | None:
    """Under just one of their records."""
    patient = patient_of(fold, record)
    return patient if patient and patient.id == record else None


@derived
def patients(fold: Fold) -> tuple[Patient, ...]:
    found = every_patient(fold)
    return tuple(map(found.__getitem__, sorted(found)))


def patient_of(fold: Fold, record: str) -> Patient | None:
    """None if the record is unknown or withdrawn."""
    return fold.recall_for_group(_patient_of, record, _records_of)


def _patient_of(fold: Fold, record: str) -> Patient | None:
    records = _records_with(fold, record)
    return _patient(fold, min(records), chain.from_iterable(records.values())) if records else None


def _records_of(patient: Patient | None) -> tuple[str, ...]:
    return patient.records if patient else ()


def patient_tagged(fold: Fold, tag: str) -> Patient | None:
    for event in of_kind(fold.about(("tag", tag)), Tagged):
        patient = patient_of(fold, event.fact.record)
        if patient and tag in patient.tags:
            return patient
    return None


def by_urgency(some: Iterable[Patient]) -> list[Patient]:
    return sorted(some, key=urgency_order)


def urgency_order(patient: Patient) -> tuple[int, int, str]:
    """A sort key: most urgent first, then longest known."""
    return urgency(patient.category), patient.first_seen_ms, patient.id


def by_tag(some: Iterable[Patient]) -> list[Patient]:
    return sorted(some, key=lambda patient: natural_order(patient.label))


def _events_of(fold: Fold, record: str) -> list[Event[AboutRecord]]:
    """Empty if the record is withdrawn. Any event that the withdrawal did not see keeps it."""
    events = of_kind(fold.about(("record", record)), AboutRecord)
    withdrawals = of_kind(events, Withdrawn)
    if not withdrawals:
        return events
    withdrawn = {earlier for event in withdrawals for earlier in event.fact.replaces}
    others = [event for event in events if not isinstance(event.fact, Withdrawn)]
    return [] if all(event.id in withdrawn for event in others) else others


def meant_triages(events: Iterable[Event[Fact]]) -> list[Event[Triaged]]:
    """Each time that someone gave a category, less the slips that were undone."""
    triages = of_kind(events, Triaged)
    undone = {triage.fact.undoes for triage in triages}
    return [
        triage
        for triage in triages
        if triage.fact.undoes is None and triage.id not in undone and not triage.original
    ]


def taggings_in(events: Sequence[Event[Fact]]) -> list[Event[Tagged]]:
    return of_kind(standing(of_kind(events, Tagged, Untagged)), Tagged)


def merges_of(fold: Fold, record: str) -> list[Event[Merged]]:
    """Those that hold, from either end. Only an event about the same two records replaces one."""
    by_pair: dict[frozenset[str], list[Event[Merged]]] = {}
    for event in of_kind(fold.about(("merge", record)), Merged):
        by_pair.setdefault(frozenset(event.fact.pair), []).append(event)
    return [event for said in by_pair.values() for event in standing(said) if event.fact.same]


def record_alone(fold: Fold, *records: str) -> Patient:
    """Some of a patient's records, as they would read if they were split off."""
    events = (event for record in records for event in _events_of(fold, record))
    return _patient(fold, min(records), events)


def is_deleted(fold: Fold, record: str) -> bool:
    return bool(_said_of(fold, record)) and not _events_of(fold, record)


def before_deletion(fold: Fold, records: Sequence[str]) -> Patient:
    """Withdrawn records, as they read together before."""
    said = (event for record in records for event in _said_of(fold, record))
    return _patient(fold, min(records), said)


def _said_of(fold: Fold, record: str) -> list[Event[AboutRecord]]:
    events = of_kind(fold.about(("record", record)), AboutRecord)
    return [event for event in events if not isinstance(event.fact, Withdrawn)]


def _tags_in(events: Sequence[Event[Fact]]) -> set[str]:
    return {event.fact.tag for event in taggings_in(events)}


def _records_with(fold: Fold, record: str) -> dict[str, list[Event[AboutRecord]]]:
    """The events of this record, and of every one that a chain of tags and merges reaches."""
    records, followed, waiting = {}, set[str](), [record]
    while waiting:
        reached = waiting.pop()
        if reached in records or not (events := _events_of(fold, reached)):
            continue
        records[reached] = events
        waiting += {end for event in merges_of(fold, reached) for end in event.fact.pair}
        for tag in _tags_in(events) - followed:
            followed.add(tag)
            given = {event.fact.record for event in of_kind(fold.about(("tag", tag)), Tagged)}
            waiting += (
                other for other in given if other not in records and tag in _worn(fold, other)
            )
    return records


@derived
def _worn(fold: Fold, record: str) -> set[str]:
    return _tags_in(_events_of(fold, record))


def _patient(fold: Fold, record: str, said: Iterable[Event[AboutRecord]]) -> Patient:
    events = sorted(said, key=lambda event: event.id)
    triages = _latest_triages(fold, events)
    findings = standing(of_kind(events, InSector))
    sectors = filter(None, (finding.fact.sector for finding in findings))
    named = {name_key(sector): sector for sector in sectors}
    legs = legs_of(fold, events)
    whereabouts = whereabouts_of(events, legs)
    differing = {
        Conflict.CATEGORY: len({triage.fact.category for triage in triages} - {None}) > 1,
        Conflict.SECTOR: len(named) > 1,
        Conflict.WHEREABOUTS: bool(whereabouts.rivals),
        Conflict.TRIP: any(len({load.fact.trip for load in leg.loads}) > 1 for leg in legs),
        Conflict.HOSPITAL: any(
            len({name_key(arrival.fact.hospital) for arrival in leg.arrivals}) > 1 for leg in legs
        ),
    }
    return Patient(
        id=record,
        tags=tuple(sorted(_tags_in(events), key=natural_order)),
        events=tuple(events),
        triages=tuple(triages),
        findings=tuple(findings),
        sectors=tuple(sorted(named.values(), key=natural_order)),
        legs=legs,
        whereabouts=whereabouts,
        walk_in=not named and _came_alone(events, legs),
        is_removed=whereabouts.place is Place.MORGUE
        and _has_step(fold, {event.fact.record for event in events}, RemovesBody),
        conflicts=tuple(conflict for conflict, differs in differing.items() if differs),
        first_seen_ms=min(event.time_ms for event in events),
    )


def _latest_triages(fold: Fold, events: Sequence[Event[AboutRecord]]) -> list[Event[Triaged]]:
    latest = standing(of_kind(events, Triaged))
    latest.sort(key=lambda triage: urgency(triage.fact.category))
    deaths = [triage for triage in latest if triage.fact.category is Category.DECEASED]
    records = (event.fact.record for event in events)
    if deaths and deaths != latest and is_death_certified(fold, set(records)):
        return sorted(latest, key=lambda triage: triage.fact.category is not Category.DECEASED)
    return latest


def is_death_certified(fold: Fold, records: Iterable[str]) -> bool:
    return _has_step(fold, records, CertifiesDeath)


def _has_step(fold: Fold, records: Iterable[str], shape: type[Fact]) -> bool:
    steps = standing(step for record in records for step in fold.about(custody_topic(record)))
    return bool(of_kind(steps, shape))


def _came_alone(events: Sequence[Event[AboutRecord]], legs: Sequence[Leg]) -> bool:
    """Every record began at a hospital's door, and no trip brought the patient from the scene."""
    if not legs or (legs[0].from_scene and legs[0].loads) or of_kind(events, Found):
        return False
    at_door = {event.fact.record for event in of_kind(events, Arrived) if event.fact.first}
    return all(event.fact.record in at_door for event in events)


@per_key(every_patient)
def every_awaiting(fold: Fold, patient: Patient) -> Patient | None:
    """Those who await transport."""
    return patient if not patient.legs and patient.is_living_on_scene else None


@listed(every_awaiting)
def _awaiting(fold: Fold, patient: Patient) -> Ranked[Patient]:
    yield None, urgency_order(patient), patient


@derived
def awaiting_transport(fold: Fold) -> tuple[Patient, ...]:
    return _awaiting(fold)


def is_awaiting(fold: Fold, patient: Patient) -> bool:
    """Whether they are in `awaiting_transport`, just as they are here."""
    return every_awaiting.get(fold, patient.id) == patient


def awaiting_among(fold: Fold, chosen: Collection[str]) -> list[Patient]:
    """One who has been loaded or released since they were chosen is left out."""
    return by_urgency(filter(None, (every_awaiting.get(fold, record) for record in set(chosen))))
