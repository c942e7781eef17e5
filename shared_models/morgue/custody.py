"""The dead: those still where they were found, and those whom the morgue has received."""

from collections.abc import Mapping

from shared_models.details.detail import Detail, Sort
from shared_models.details.notes import note
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold, derived
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient, by_urgency, patients
from shared_models.patients.whereabouts import Place
from shared_models.triage.categories import Category


@derived
def in_morgue(fold: Fold) -> tuple[Patient, ...]:
    return tuple(by_urgency(each for each in patients(fold) if each.place is Place.MORGUE))


@derived
def awaiting_morgue(fold: Fold) -> tuple[Patient, ...]:
    on_scene = (each for each in patients(fold) if each.place is Place.ON_SCENE)
    return tuple(by_urgency(each for each in on_scene if each.dead))


def receive(
    fold: Fold,
    author: Author,
    patient: Patient,
    held: Mapping[str, Detail],
    *,
    particulars: Mapping[str, str],
    identity: Mapping[str, str],
) -> Action:
    """Take a body into the morgue, or correct the particulars of one that is there."""
    action = Action()
    if patient.category is not Category.DECEASED:
        action += set_category(patient, Category.DECEASED)
    if patient.place is not Place.MORGUE:
        action += move(patient, Area.MORGUE)
    action += note(fold, author, patient, Sort.MORGUE, particulars, held)
    return action + note(fold, author, patient, Sort.IDENTITY, identity, held)
