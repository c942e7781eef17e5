"""The events that name a patient's details, take them back and erase them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from shared_models.details.slots import NAME, Slot
from shared_models.log.action import Action, Author
from shared_models.log.detail import DETAIL_VERSION, Contents, Detail, Sort, make_detail
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.patients.attribution import as_met_by, dead_record, living_record
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import Patient, patient_of
from shared_models.text import NOTE_LENGTH_MAX, clean_line

Values = Mapping[str, str]
Held = Mapping[str, Detail]
"""The details that one device holds, by id."""


@dataclass(frozen=True, kw_only=True)
class NamesDetail(Fact):
    record: str
    detail: str
    sort: Sort


@fact("patient.detailed")
class Detailed(NamesDetail, AboutRecord):
    subject: Code = ""

    @property
    def slot(self) -> Slot:
        return Slot(self.sort, self.subject)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("record", self.record), ("detail", self.detail)]

    def words(self) -> str:
        return f"{self.slot.label} recorded"


@fact("patient.detail_withdrawn")
class DetailWithdrawn(AboutRecord):
    """Takes back those that it replaces of its own patient's details."""

    def words(self) -> str:
        return "An entry was taken back"


@fact("access.erased")
class Erased(Fact):
    can_be_undone = False

    details: tuple[str, ...]

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("erasure", detail) for detail in self.details]

    def words(self) -> str:
        return "Erased personal details"


def is_erased(fold: Fold, detail: str) -> bool:
    return bool(fold.about(("erasure", detail)))


def is_withdrawn(fold: Fold, detail: str) -> bool:
    """Every event that named it has been taken back: it may be about someone else."""

    def is_taken_back(event: Event[Detailed]) -> bool:
        patient = patient_of(fold, event.fact.record)
        return event.id in _withdrawn_notes(fold, patient.id if patient else event.fact.record)

    named = of_kind(naming_events(fold, detail), Detailed)
    return bool(named) and all(is_taken_back(event) for event in named if fold.holds(event))


@derived
def _withdrawn_notes(fold: Fold, record: str) -> frozenset[str]:
    patient = patient_of(fold, record)
    withdrawals = of_kind(
        patient.events if patient else fold.about(("record", record)), DetailWithdrawn
    )
    return frozenset(earlier for event in withdrawals for earlier in event.fact.replaces)


def naming_events(fold: Fold, detail: str) -> list[Event[NamesDetail]]:
    """Those that were undone too, since the detail is still sent, kept and erased."""
    named = of_kind(fold.history(("detail", detail)), NamesDetail)
    return [event for event in named if event.fact.echo is None]


def latest_notes(patient: Patient, slot: Slot | None = None) -> list[Event[Detailed]]:
    """Those that nobody has replaced or taken back, oldest first."""
    notes = of_kind(standing(of_kind(patient.events, Detailed, DetailWithdrawn)), Detailed)
    kept = (note for note in notes if slot in (None, note.fact.slot))
    return sorted(kept, key=lambda event: event.time_ms)


def readable_values(patient: Patient, slot: Slot, held: Held) -> list[dict[str, str]]:
    """The latest details in one slot that this device holds."""
    notes = latest_notes(patient, slot)
    return [held[note.fact.detail].contents.values for note in notes if note.fact.detail in held]


def is_withheld(fold: Fold, patient: Patient, held: Held, slot: Slot | None = None) -> bool:
    """Something is recorded that this device does not hold."""
    details = (event.fact.detail for event in latest_notes(patient, slot))
    return any(detail not in held and not is_erased(fold, detail) for detail in details)


def cleaned(values: Values) -> dict[str, str]:
    lines = {key: clean_line(value, "That entry", NOTE_LENGTH_MAX) for key, value in values.items()}
    return {key: line for key, line in lines.items() if line}


def new_detail(fold: Fold, author: Author, record: str, sort: Sort, values: Values) -> Detail:
    return make_detail(
        Contents(
            v=DETAIL_VERSION,
            salt=author.new_id(),
            log=fold.log,
            writer=author.writer,
            record=record,
            sort=sort.value,
            values=dict(values),
        )
    )


def note(
    fold: Fold, author: Author, patient: Patient, slot: Slot, values: Values, held: Held
) -> Action:
    """Set what a slot holds, replacing only what the author could read."""
    values, before = cleaned(values), readable_values(patient, slot, held)
    if (before or [{}]) == [values]:
        return Action()
    seen = ids(event for event in latest_notes(patient, slot) if event.fact.detail in held)
    return add_entry(fold, author, patient, slot, values, seen)


def amend(
    fold: Fold,
    author: Author,
    patient: Patient,
    slot: Slot,
    start: Values,
    typed: Values,
    held: Held,
) -> Action:
    """Save a form that opened with `start`. What others have recorded since stays beside it."""
    if {key: value for key, value in typed.items() if value} == start:
        return Action()
    typed = cleaned(typed)
    if merged(readable_values(patient, slot, held)) == start:
        return note(fold, author, patient, slot, typed, held)
    changed = {key: text for key, text in typed.items() if slot == NAME or text != start.get(key)}
    return add_entry(fold, author, patient, slot, changed) if changed else Action()


def merged(entries: Sequence[Values]) -> dict[str, str]:
    """Concurrent entries as one form, so that saving it loses neither."""
    names = dict.fromkeys(name for entry in entries for name in entry)
    return {
        name: " / ".join(dict.fromkeys(entry[name] for entry in entries if name in entry))
        for name in names
    }


def add_entry(
    fold: Fold,
    author: Author,
    patient: Patient,
    slot: Slot,
    values: Values,
    replaces: tuple[str, ...] = (),
) -> Action:
    """One more in a slot that holds a series, such as vital signs or photos."""
    record = _record_for(as_met_by(patient, author.writer), slot, values)
    detail = new_detail(fold, author, record, slot.sort, values)
    named = Detailed(
        record=record, detail=detail.id, sort=slot.sort, subject=slot.subject, replaces=replaces
    )
    return Action([named], [detail])


def _record_for(patient: Patient, slot: Slot, values: Values) -> str:
    """In doubt a name goes with the dead, whose details the fewest may read."""
    is_of_living = slot.sort is Sort.CARE or values.get("source") == "patient"
    is_of_dead = patient.may_be_dead and not is_of_living
    return dead_record(patient) if is_of_dead else living_record(patient)
