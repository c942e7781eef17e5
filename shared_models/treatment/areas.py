"""Who is in each treatment area, and who is still to be brought to one."""

from dataclasses import dataclass

from shared_models.counting.head_counts import HeadCount, Scope, head_count
from shared_models.log.action import Action
from shared_models.log.fold import Fold, derived
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area
from shared_models.patients.patient import (
    Patient,
    awaiting_transport,
    by_urgency,
    patient_of,
    patients,
)
from shared_models.triage.categories import TRANSPORTED, Category

TREATMENT_AREAS = tuple(Area(category) for category in TRANSPORTED)


@dataclass(frozen=True)
class TreatmentArea:
    area: Area
    patients: tuple[Patient, ...]
    """The living."""
    dead: tuple[Patient, ...]
    """They have died here, and have not been moved."""
    head_count: HeadCount | None
    left_since: int
    """How many of the records that the head count saw have since left or died."""

    @property
    def counted(self) -> int | None:
        """The head count as it now stands."""
        return max(self.head_count.counts.total - self.left_since, 0) if self.head_count else None

    @property
    def reported(self) -> int:
        """The head count and the records may be the same people, so the larger stands."""
        return max(len(self.patients), self.counted or 0)


@derived
def treatment_areas(fold: Fold) -> tuple[TreatmentArea, ...]:
    return tuple(treatment_area(fold, area) for area in TREATMENT_AREAS)


@derived
def treatment_area(fold: Fold, area: Area) -> TreatmentArea:
    here = by_urgency(patient for patient in patients(fold) if patient.whereabouts.area is area)
    counted = head_count(fold, Scope.AREA, area)
    seen = (patient_of(fold, record) for record in counted.source.fact.seen) if counted else ()
    left = {
        patient.id
        for patient in seen
        if patient and (patient.dead or patient.whereabouts.area is not area)
    }
    living = tuple(patient for patient in here if not patient.dead)
    dead = tuple(patient for patient in here if patient.dead)
    return TreatmentArea(area, living, dead, counted, len(left))


@derived
def awaiting_treatment(fold: Fold) -> tuple[Patient, ...]:
    where_found = (patient for patient in patients(fold) if patient.whereabouts.area is Area.FOUND)
    return tuple(by_urgency(patient for patient in where_found if not patient.dead))


def area_for(category: Category | None) -> Area | None:
    return Area(category) if category in TRANSPORTED else None


def better_area(patient: Patient) -> Area | None:
    """Where a patient in a treatment area belongs, if their category says another."""
    here, own = patient.whereabouts.area, area_for(patient.category)
    return own if here in TREATMENT_AREAS and own is not here else None


def still_to_bring(fold: Fold, area: Area) -> list[Patient]:
    """Someone whose category has no area of its own is on every area's list."""
    waiting = awaiting_treatment(fold)
    return [patient for patient in waiting if area_for(patient.category) in (area, None)]


def receiving_area(fold: Fold, known: Patient | None, scanned_in: Area | None) -> Area | None:
    """In no area, a scan sends each to that of their category. Nobody is brought back unasked."""
    if known is None:
        return scanned_in
    here = known.whereabouts.area
    area = scanned_in or (area_for(known.category) if here is Area.FOUND else None)
    return area if area is not here and known in awaiting_transport(fold) else None


def move_to_own_area(patient: Patient) -> Action:
    area = area_for(patient.category)
    return move(patient, area) if area else Action()


def receive(patient: Patient, area: Area) -> Action:
    """A patient who has no category yet is given the area's."""
    action = move(patient, area)
    return action if patient.category else action + set_category(patient, Category(area))
