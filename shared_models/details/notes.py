"""The events that name a patient's details, and erase them."""

from collections.abc import Iterable, Mapping

from shared_models.details.detail import DETAIL_VERSION, Contents, Detail, Sort, make_detail
from shared_models.log.action import Action, Author
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import Patient
from shared_models.text import NOTE_LENGTH_MAX, clean_line

NAME_SOURCES = {
    "patient": "Said by the patient",
    "document": "A document",
    "belongings": "Belongings",
    "relative": "A relative",
}
"""How a name was established. A handbag is weak evidence, so a name always says."""


@fact("patient.detailed")
class Detailed(AboutRecord):
    detail: str
    sort: Sort

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("detail", self.detail)]


@fact("access.erased")
class Erased(Fact):
    details: tuple[str, ...]

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("erasure", each) for each in self.details]


def is_erased(fold: Fold, detail: str) -> bool:
    return bool(fold.about(("erasure", detail)))


def naming_events(fold: Fold, detail: str) -> list[Event[Detailed]]:
    return of_kind(fold.about(("detail", detail)), Detailed)


def latest_notes(patient: Patient, sort: Sort) -> list[Event[Detailed]]:
    return standing(each for each in of_kind(patient.events, Detailed) if each.fact.sort is sort)


def readable_values(
    patient: Patient, sort: Sort, held: Mapping[str, Detail]
) -> list[dict[str, str]]:
    """The latest details of one sort that this device holds. Two are concurrent entries."""
    notes = latest_notes(patient, sort)
    return [held[each.fact.detail].contents.values for each in notes if each.fact.detail in held]


def note(
    fold: Fold,
    author: Author,
    patient: Patient,
    sort: Sort,
    values: Mapping[str, str],
    held: Mapping[str, Detail],
) -> Action:
    """Set a patient's details of one sort, replacing only those that the author could read."""
    cleaned = {
        name: line
        for name, value in values.items()
        if (line := clean_line(value, "That entry", NOTE_LENGTH_MAX))
    }
    if (readable_values(patient, sort, held) or [{}]) == [cleaned]:
        return Action()
    detail = make_detail(
        Contents(
            v=DETAIL_VERSION,
            salt=author.new_id(),
            log=fold.log,
            writer=author.writer,
            record=patient.id,
            sort=sort.value,
            values=cleaned,
        )
    )
    seen = ids(each for each in latest_notes(patient, sort) if each.fact.detail in held)
    named = Detailed(record=patient.id, detail=detail.id, sort=sort, replaces=seen)
    return Action([named], [detail])


def erase(patient: Patient) -> Action:
    """Have every peer delete all of a patient's details, earlier versions too."""
    details = tuple(each.fact.detail for each in of_kind(patient.events, Detailed))
    return Action([Erased(details=details)] if details else [])
