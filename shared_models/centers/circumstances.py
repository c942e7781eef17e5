"""What, besides its size, makes an incident one for the agency's duty officer."""

from collections.abc import Iterable

from shared_models.incident.opening import plan_of
from shared_models.log.action import Action, replacing
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.patients.patient import patients
from shared_models.patients.traits import Trait, trait_of
from shared_models.plans.plan import HAZARDOUS, NO_PLAN


@fact("incident.circumstance")
class CircumstanceSet(Fact):
    circumstance: Code
    holds: bool = True

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("circumstance", self.circumstance)]

    def words(self) -> str:
        return f"{'Noted' if self.holds else 'Not so after all'}: {self.circumstance}"


def triggers(fold: Fold) -> tuple[str, ...]:
    return (plan_of(fold) or NO_PLAN).duty_triggers


def is_noted(fold: Fold, circumstance: str) -> bool:
    return any(
        event.fact.holds for event in fold.latest(("circumstance", circumstance), CircumstanceSet)
    )


def circumstances_of(fold: Fold) -> list[str]:
    """A contaminated patient shows that there are hazardous materials."""
    traits = (trait_of(patient, Trait.CONTAMINATION) for patient in patients(fold))
    return [
        trigger
        for trigger in triggers(fold)
        if is_noted(fold, trigger) or (trigger == HAZARDOUS and any(traits))
    ]


def note_circumstance(fold: Fold, circumstance: str, *, holds: bool) -> Action:
    return replacing(fold, CircumstanceSet(circumstance=circumstance, holds=holds))
