"""Whether a hospital can decontaminate those who are sent to it."""

from collections.abc import Iterable

from shared_models.log.action import Action, replacing
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold
from shared_models.log.indexes import Counted, summed
from shared_models.patients.patient import Patient, every_patient
from shared_models.patients.traits import Trait, trait_of
from shared_models.text import Labelled, name_key


class Decontamination(Labelled):
    """The bed poll's words. Of concurrent accounts the earlier here stands."""

    EXCEEDED = "exceeded"
    FULL = "full"
    INACTIVE = "inactive"
    OPEN = "open"


@fact("hospital.decontamination")
class DecontaminationSaid(Fact):
    hospital: str
    state: Decontamination

    def __post_init__(self) -> None:
        require_text(hospital=self.hospital)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_topic(self.hospital)]

    def words(self) -> str:
        return f"Decontamination at {self.hospital} is {self.state}"


def decontamination_at(fold: Fold, hospital: str) -> Decontamination | None:
    said = {event.fact.state for event in fold.latest(_topic(hospital), DecontaminationSaid)}
    return next((state for state in Decontamination if state in said), None)


def say_decontamination(
    fold: Fold, hospital: str, state: Decontamination, *, radio: bool = False
) -> Action:
    return replacing(fold, DecontaminationSaid(hospital=hospital, state=state, radio=radio))


def is_decontamination_asked(fold: Fold, hospital: str) -> bool:
    """Once any patient is recorded as contaminated, or as having been."""
    return bool(_exposed(fold) or decontamination_at(fold, hospital))


@summed(every_patient)
def _exposed(fold: Fold, patient: Patient) -> Counted[None]:
    yield None, None, bool(trait_of(patient, Trait.CONTAMINATION))


def _topic(hospital: str) -> Topic:
    return "hospital_decontamination", name_key(hospital)
