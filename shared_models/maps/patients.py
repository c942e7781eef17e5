"""Where patients were found. A position is a detail, which only some devices hold."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shared_models.details import slots
from shared_models.details.notes import Detailed, Held, latest_notes, new_detail
from shared_models.errors import FirstwaveError
from shared_models.incident.location import Position, position_typed
from shared_models.incident.opening import length_unit_of
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.log.indexes import Ranked, listed
from shared_models.maps.spots import Mark, Spot
from shared_models.patients.facts import Area, Found
from shared_models.patients.patient import Patient, every_patient, urgency_order
from shared_models.patients.wording import where_is
from shared_models.plans.plan import check_position
from shared_models.triage.categories import category_word

SHOWN_MAX = 300
FRESH_MS = 20_000
"""Whoever triages has moved on from an older fix."""
_ACCURACY = re.compile(r"\(within ([0-9]{1,6}) m\)")


class Fix(NamedTuple):
    """Where a device was."""

    position: Position
    accuracy_m: float
    time_ms: int

    def __str__(self) -> str:
        latitude, longitude = self.position
        return f"{latitude:.5f}, {longitude:.5f} (within {self.accuracy_m:.0f} m)"


def with_fix(fold: Fold, author: Author, action: Action, fix: Fix | None, now_ms: int) -> Action:
    """For an action that finds a patient. It is one entry, so one Undo takes back both."""
    found = next((fact for fact in action.facts if isinstance(fact, Found)), None)
    if found is None or fix is None or abs(now_ms - fix.time_ms) > FRESH_MS:
        return action
    sort, subject = slots.POSITION
    detail = new_detail(fold, author, found.record, sort, {"position": str(fix)})
    named = Detailed(record=found.record, detail=detail.id, sort=sort, subject=subject)
    return action + Action([named], [detail])


def patient_spots(fold: Fold, held: Held) -> Iterator[Spot]:
    """Most urgent first: the living who are still where they were found, and the dead."""
    return filter(None, (spot_of(fold, patient, held) for patient in _lying(fold)))


def spot_of(fold: Fold, patient: Patient, held: Held) -> Spot | None:
    """By the latest that can be read. The morgue's own record of a body comes first."""
    notes = (*latest_notes(patient, slots.POSITION), *latest_notes(patient, slots.PARTICULARS))
    details = (held[note.fact.detail] for note in reversed(notes) if note.fact.detail in held)
    for text in (detail.contents.values.get("position", "") for detail in details):
        if position := _readable(text):
            accuracy_m = float(said[1]) if (said := _ACCURACY.search(text)) else None
            unit = length_unit_of(fold)
            within = "" if accuracy_m is None else f", within {unit.near_words(accuracy_m)}"
            now = "" if patient.whereabouts.area is Area.FOUND else f". Now: {where_is(patient)}"
            return Spot(
                kind=Mark.PATIENT,
                name=patient.id,
                title=patient.label,
                position=position,
                note=f"{category_word(patient.category)}. Found here{within}{now}",
                category=patient.category,
                accuracy_m=accuracy_m,
            )
    return None


def _readable(text: str) -> Position | None:
    """The morgue may have typed anything."""
    try:
        position = position_typed(text)
        check_position(*position or (None, None))
    except FirstwaveError:
        return None
    return position


@listed(every_patient)
def _lying(fold: Fold, patient: Patient) -> Ranked[Patient]:
    is_there = patient.whereabouts.area is Area.FOUND or (patient.dead and not patient.has_left)
    if is_there and any(
        latest_notes(patient, slot) for slot in (slots.POSITION, slots.PARTICULARS)
    ):
        yield None, urgency_order(patient), patient
