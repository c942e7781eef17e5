"""Those who came to a hospital on their own: its head count of them, and their records."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from shared_models.counting.head_counts import SEEN_MAX, HeadCounted, Scope, count_heads, head_count
from shared_models.log.action import Action
from shared_models.log.event import ids, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, Ranked, listed, per_key, summed
from shared_models.patients.facts import Triaged
from shared_models.patients.patient import Patient, every_patient, meant_triages
from shared_models.text import name_key
from shared_models.transport.aboard import head_count_caution
from shared_models.triage.categories import Category, Counts, urgency


@dataclass(frozen=True)
class WalkIns:
    came: Counts
    still_here: Counts
    """Less those who have been sent on to another hospital."""
    records: Counts
    counted: int = 0
    """By the head count, which stands whatever becomes of the records."""

    @property
    def untagged(self) -> int:
        return self.came.total - self.records.total

    @property
    def untagged_dead(self) -> int:
        return self.came.deceased - self.records.deceased


def is_at_first_door(patient: Patient) -> bool:
    return patient.walk_in and not any(leg.begun for leg in patient.legs[1:])


@derived
def walk_ins(fold: Fold) -> dict[str, WalkIns]:
    """By the key of the hospital at which they first came in."""
    doors = {*_records.groups(fold), *fold.keys_of(f"head_count.{Scope.WALK_INS}")}
    return {door: _at_door(fold, door) for door in sorted(doors)}


@per_key(every_patient)
def _every_walk_in(fold: Fold, patient: Patient) -> Patient | None:
    return patient if patient.walk_in else None


def _door(patient: Patient) -> str:
    return name_key(patient.legs[0].hospital or "")


@listed(_every_walk_in)
def _records(fold: Fold, patient: Patient) -> Ranked[Patient]:
    yield _door(patient), None, patient


class _State(NamedTuple):
    category: Category | None
    as_counted: Category | None
    is_sent_on: bool


@summed(_every_walk_in)
def _states(fold: Fold, patient: Patient) -> Counted[_State]:
    then = _as_counted(patient, _seen_at(fold, _door(patient)))
    yield _door(patient), _State(patient.category, then, not is_at_first_door(patient)), 1


@derived
def _seen_at(fold: Fold, door: str) -> frozenset[str]:
    counted = head_count(fold, Scope.WALK_INS, door)
    return frozenset(counted.source.fact.seen if counted else ())


def walk_ins_at(fold: Fold, hospital: str) -> WalkIns:
    return walk_ins(fold).get(name_key(hospital), WalkIns(Counts(), Counts(), Counts()))


def count_walk_ins(fold: Fold, hospital: str, counts: Counts, *, radio: bool = False) -> Action:
    """It names the changes of category that it saw, and has those patients in the new one."""
    records = _records(fold, name_key(hospital))
    tagged = Counts.of(patient.category for patient in records)
    changes = (triage for patient in records for triage in patient.triages[:1])
    seen = ids(triage for triage in changes if triage.fact.replaces)[:SEEN_MAX]
    counting = count_heads(fold, Scope.WALK_INS, hospital, counts, radio=radio)
    facts = [
        replace(said, seen=seen) if isinstance(said, HeadCounted) else said
        for said in counting.facts
    ]
    doubt = head_count_caution(counts, tagged, "of walk-ins", _covering(counts, tagged))
    return replace(counting, facts=facts) + doubt


@derived
def _at_door(fold: Fold, door: str) -> WalkIns:
    states = _states(fold, door).items()
    came = tagged = Counts.of_numbers((state.category, count) for state, count in states)
    if counted := head_count(fold, Scope.WALK_INS, door):
        then = Counts.of_numbers((state.as_counted, count) for state, count in states)
        others = _covering(counted.counts, then).less(replace(then, unknown=0))
        came = others + replace(tagged, unknown=0)
    sent_on = Counts.of_numbers(
        (state.category, count) for state, count in states if state.is_sent_on
    )
    living = came.living.less(sent_on.living)
    return WalkIns(
        came,
        replace(living, deceased=came.deceased - sent_on.deceased),
        tagged,
        counted.counts.total if counted else 0,
    )


def _covering(counted: Counts, records: Counts) -> Counts:
    """No living record explains one of the counted dead. One with no category may."""
    dead = max(counted.deceased - records.deceased, 0)
    others = replace(records, unknown=max(records.unknown - dead, 0))
    rest = replace(counted, deceased=counted.deceased - dead)
    return rest.covering(others) + Counts(deceased=dead)


def _as_counted(patient: Patient, seen: frozenset[str]) -> Category | None:
    """The category that the count saw, or else their first. Who gets worse hides nobody."""
    if patient.category is None:
        return None
    triages = [triage for triage in of_kind(patient.events, Triaged) if triage.id in seen]
    firsts = (triage for triage in meant_triages(patient.events) if not triage.fact.replaces)
    given = filter(None, (triage.fact.category for triage in triages or firsts))
    return max(given, key=urgency, default=patient.category)
