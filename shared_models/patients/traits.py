"""What everyone must know of a patient, in fixed words that cannot identify anyone."""

import enum

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Code, fact
from shared_models.patients.attribution import living_record
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import Patient


class Trait(enum.StrEnum):
    AGE_GROUP = "age_group"
    CAUSE = "cause"
    CONTAMINATION = "contamination"
    BURNS = "burns"
    TRAVEL = "travel"


TRAIT_VALUES = {
    Trait.AGE_GROUP: {"child": "Child", "adult": "Adult"},
    Trait.CAUSE: {"trauma": "Trauma", "medical": "Not trauma"},
    Trait.CONTAMINATION: {"contaminated": "Contaminated", "decontaminated": "Decontaminated"},
    Trait.BURNS: {"burns": "Burns"},
    Trait.TRAVEL: {
        "als": "Needs ALS",
        "stretcher": "Stretcher",
        "wheelchair": "Wheelchair",
        "walks": "Walks",
    },
}
"""Where devices disagree, the earlier value is shown: it is the one that asks for more care."""


@fact("patient.characterised")
class Characterised(AboutRecord):
    trait: Trait
    value: Code | None

    def __post_init__(self) -> None:
        if self.value is not None and self.value not in TRAIT_VALUES[self.trait]:
            raise FirstwaveError(f"value must be {' or '.join(TRAIT_VALUES[self.trait])}.")

    def words(self) -> str:
        cleared = f"{self.trait.replace('_', ' ').capitalize()} cleared"
        return TRAIT_VALUES[self.trait][self.value] if self.value else cleared


def trait_values(patient: Patient, trait: Trait) -> list[str]:
    """The first is shown. A second is a conflict."""
    given = {event.fact.value for event in trait_accounts(patient, trait)}
    return [value for value in TRAIT_VALUES[trait] if value in given]


def trait_of(patient: Patient, trait: Trait) -> str | None:
    return next(iter(trait_values(patient, trait)), None)


def is_contaminated(patient: Patient) -> bool:
    return trait_of(patient, Trait.CONTAMINATION) == "contaminated"


def travel_words(patient: Patient) -> str:
    """Blank if it is not known how they must travel."""
    return TRAIT_VALUES[Trait.TRAVEL].get(trait_of(patient, Trait.TRAVEL) or "", "")


def set_trait(patient: Patient, trait: Trait, value: str | None) -> Action:
    record, seen = living_record(patient), ids(trait_accounts(patient, trait))
    return Action([Characterised(record=record, trait=trait, value=value, replaces=seen)])


def trait_accounts(patient: Patient, trait: Trait) -> list[Event[Characterised]]:
    given = of_kind(patient.events, Characterised)
    return standing(event for event in given if event.fact.trait is trait)
