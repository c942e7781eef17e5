"""How a count made at the scene had a patient, whatever has become of them since."""

from shared_models.log.event import of_kind
from shared_models.log.fold import Fold
from shared_models.patients.facts import Triaged
from shared_models.patients.patient import Patient, meant_triages
from shared_models.triage.categories import LIVING, Category, urgency
from shared_models.trips.trip import trip_with_id


def as_counted(fold: Fold, patient: Patient, seen: frozenset[str]) -> Category | None:
    """The category that the count saw. Else the least urgent that they have had at the scene,
    so that a patient who got worse is never taken for an Immediate who is still to be found.
    """
    triages = meant_triages(patient.events)
    given = [event.fact.category for event in of_kind(patient.events, Triaged) if event.id in seen]
    if not any(category in LIVING for category in given):
        first = (triage for triage in triages if not (patient.has_left and triage.fact.replaces))
        loads = patient.legs[0].loads if patient.has_left else ()
        given = [event.fact.category for event in first] + [load.fact.category for load in loads]
        if loads and not any(given) and (trip := trip_with_id(fold, loads[0].fact.trip)):
            given = [trip.counted_as.get(patient.id)]
    return max((category for category in given if category in LIVING), key=urgency, default=None)


def was_dead_at_scene(patient: Patient) -> bool:
    if patient.has_left:
        return any(load.fact.category is Category.DECEASED for load in patient.legs[0].loads)
    given = (triage.fact.category for triage in meant_triages(patient.events))
    return patient.dead or Category.DECEASED in given
