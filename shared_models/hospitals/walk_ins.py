"""Those who came to a hospital on their own: its head count of them, and their records."""

from collections import defaultdict
from dataclasses import dataclass

from shared_models.counting.head_counts import Scope, count_heads, head_count
from shared_models.log.action import Action
from shared_models.log.fold import Fold, derived
from shared_models.patients.patient import Patient, patient_with_id
from shared_models.text import name_key
from shared_models.transport.aboard import head_count_caution
from shared_models.triage.categories import Counts


@dataclass(frozen=True)
class WalkIns:
    came: Counts
    still_here: Counts
    """Less those who have been sent on to another hospital."""
    records: Counts


def is_at_first_door(patient: Patient) -> bool:
    return patient.walk_in and not any(leg.begun for leg in patient.legs[1:])


@derived
def walk_ins(fold: Fold) -> dict[str, WalkIns]:
    """By the key of the hospital at which they first came in."""
    records: dict[str, list[Patient]] = defaultdict(list)
    for patient in fold.each("record", _if_walk_in).values():
        records[name_key(patient.legs[0].hospital or "")].append(patient)
    doors = {*records, *fold.keys_of(f"head_count.{Scope.WALK_INS}")}
    return {door: _at_door(fold, door, records[door]) for door in sorted(doors)}


def _if_walk_in(fold: Fold, record: str) -> Patient | None:
    patient = patient_with_id(fold, record)
    return patient if patient and patient.walk_in else None


def walk_ins_at(fold: Fold, hospital: str) -> WalkIns:
    return walk_ins(fold).get(name_key(hospital), WalkIns(Counts(), Counts(), Counts()))


def count_walk_ins(fold: Fold, hospital: str, counts: Counts, *, radio: bool = False) -> Action:
    doubt = head_count_caution(counts, walk_ins_at(fold, hospital).records, "of walk-ins")
    return count_heads(fold, Scope.WALK_INS, hospital, counts, radio=radio) + doubt


def _at_door(fold: Fold, door: str, records: list[Patient]) -> WalkIns:
    counted = head_count(fold, Scope.WALK_INS, door)
    tagged = Counts.of(patient.category for patient in records)
    came = (counted.counts if counted else Counts()).covering(tagged)
    sent_on = Counts.of(patient.category for patient in records if not is_at_first_door(patient))
    return WalkIns(came, came.less(sent_on), tagged)
