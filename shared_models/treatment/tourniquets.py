"""Tourniquets. Their times are in the log, so that they reach every device with the patient."""

from collections.abc import Callable

from shared_models.clock import TimeWritten
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.context import Context
from shared_models.log.event import ids, of_kind, standing
from shared_models.log.facts import fact
from shared_models.patients.attribution import living_record
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import Patient
from shared_models.text import Labelled


class Limb(Labelled):
    LEFT_ARM = "left_arm"
    RIGHT_ARM = "right_arm"
    LEFT_LEG = "left_leg"
    RIGHT_LEG = "right_leg"


@fact("patient.tourniquet")
class Tourniquet(AboutRecord):
    limb: Limb
    applied_ms: int | None
    """None takes it off."""

    def __post_init__(self) -> None:
        if not 0 <= (self.applied_ms or 0) < 2**47:
            raise FirstwaveError("applied_ms is not a time.")

    def words(self) -> str:
        return f"Tourniquet {'off' if self.applied_ms is None else 'on'}: {self.limb.label.lower()}"

    def words_in(self, context: Context) -> str:
        if context.clock and self.applied_ms is not None:
            return f"{self.words()}, applied {context.clock(self.applied_ms)}"
        return self.words()


def tourniquets(patient: Patient) -> dict[Limb, int]:
    """When each was applied. Of concurrent accounts the earliest stands, and on beats off."""
    applied: dict[Limb, int] = {}
    for event in standing(of_kind(patient.events, Tourniquet)):
        if (time_ms := event.fact.applied_ms) is not None:
            applied[event.fact.limb] = min(time_ms, applied.get(event.fact.limb, time_ms))
    return applied


def set_tourniquet(patient: Patient, limb: Limb, applied_ms: int | None) -> Action:
    on_limb = (event for event in of_kind(patient.events, Tourniquet) if event.fact.limb is limb)
    record, seen = living_record(patient), ids(standing(on_limb))
    return Action([Tourniquet(record=record, limb=limb, applied_ms=applied_ms, replaces=seen)])


def apply_tourniquet(patient: Patient, limb: Limb, applied: TimeWritten) -> Action:
    """On a limb that has one, it corrects the time."""
    return set_tourniquet(patient, limb, applied.time_ms) + applied.question


def tourniquet_outcome(patient: Patient, limb: Limb, clock: Callable[[int], str]) -> str:
    applied_ms = tourniquets(patient).get(limb)
    state = "off" if applied_ms is None else f"on since {clock(applied_ms)}"
    return f"{patient.label}, {limb.label.lower()}: tourniquet {state}"
