"""A patient's personal details, for an export that was asked to hold them."""

from collections.abc import Mapping

from paperwork.reports.model import Source
from shared_models.details import slots
from shared_models.details.notes import latest_notes
from shared_models.patients.patient import Patient


def details(source: Source, patient: Patient, slot: slots.Slot) -> list[Mapping[str, str]]:
    return [source.values(note.fact.detail) for note in latest_notes(patient, slot)]


def sex_of(source: Source, patient: Patient) -> str:
    """In lower case. Blank where accounts differ."""
    entries = details(source, patient, slots.INJURIES)
    given = {values.get("sex", "").casefold() for values in entries} - {""}
    return given.pop() if given in ({"female"}, {"male"}) else ""
