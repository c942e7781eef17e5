"""A family's inquiry. The log says only that one was made; who asks for whom is in its detail."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.details.notes import Held, NamesDetail, Values, cleaned, merged, new_detail
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author
from shared_models.log.detail import Sort
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.patients.patient import Conflict, Patient, patient_of
from shared_models.triage.categories import Category

INQUIRY_FIELDS = {
    "name": "Name of the missing person",
    "description": "Description: age, clothes, marks",
    "asked_by": "Who is asking, and how related",
    "contact": "How to reach them",
}


@fact("inquiry.recorded")
class Inquired(NamesDetail):
    """`record` is the inquiry's own id."""

    sort: Sort = Sort.INQUIRY

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("inquiry", self.record), ("detail", self.detail)]

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return () if self.replaces else [(("match", self.record), Fact)]

    def words(self) -> str:
        return "Changed an inquiry" if self.replaces else "Recorded an inquiry"


@fact("inquiry.matched")
class Matched(Fact):
    inquiry: str
    patient: str | None
    """A record of the patient whom a person has confirmed. None takes that back."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("match", self.inquiry), ("matched_to", self.patient or "")]

    def words(self) -> str:
        return "Confirmed a match for an inquiry" if self.patient else "Took back a match"


@dataclass(frozen=True)
class Inquiry:
    id: str
    first_ms: int
    versions: tuple[Event[Inquired], ...]
    confirmations: tuple[Event[Matched], ...]
    patients: tuple[Patient, ...]
    """More than one is a conflict."""

    @property
    def is_open(self) -> bool:
        return len(self.patients) != 1


@derived
def inquiries(fold: Fold) -> list[Inquiry]:
    found = (inquiry_of(fold, key) for key in fold.keys_of("inquiry"))
    return sorted(found, key=lambda inquiry: (inquiry.first_ms, inquiry.id))


def inquiry_of(fold: Fold, inquiry: str) -> Inquiry:
    confirmed = [event for event in fold.latest(("match", inquiry), Matched) if event.fact.patient]
    found = filter(None, (patient_of(fold, event.fact.patient or "") for event in confirmed))
    return Inquiry(
        inquiry,
        min((event.time_ms for event in fold.about(("inquiry", inquiry))), default=0),
        tuple(fold.latest(("inquiry", inquiry), Inquired)),
        tuple(confirmed),
        tuple({patient.id: patient for patient in found}.values()),
    )


def asked_in(versions: Iterable[Event[Inquired]], held: Held) -> dict[str, str]:
    details = (held.get(version.fact.detail) for version in versions)
    return merged([detail.contents.values for detail in details if detail])


def inquire(fold: Fold, author: Author, inquiry: str, values: Values) -> Action:
    return _version(fold, author, inquiry, values, fold.latest(("inquiry", inquiry), Inquired))


def correct(fold: Fold, author: Author, opened: Inquiry, typed: Values, held: Held) -> Action:
    """What others have changed since `opened` stays. A field that both changed holds both."""
    latest = fold.latest(("inquiry", opened.id), Inquired)
    seen = [event for event in latest if event in opened.versions or event.fact.detail in held]
    was, typed = asked_in(opened.versions, held), cleaned(typed)
    now = asked_in(seen, held) or was

    def value(key: str) -> str:
        before, mine, theirs = (values.get(key, "") for values in (was, typed, now))
        changed = dict.fromkeys(version for version in (theirs, mine) if version != before)
        return " / ".join(filter(None, changed)) if changed else before

    values = cleaned({key: value(key) for key in {**now, **typed}})
    if values == now and len(seen) == 1:
        return Action()
    return _version(fold, author, opened.id, values, seen or opened.versions)


def _version(
    fold: Fold, author: Author, inquiry: str, values: Values, seen: Iterable[Event[Inquired]]
) -> Action:
    values = cleaned(values)
    if not values.keys() & {"name", "description"}:
        raise FirstwaveError("Give a name or a description to look for.")
    detail = new_detail(fold, author, inquiry, Sort.INQUIRY, values)
    return Action([Inquired(record=inquiry, detail=detail.id, replaces=ids(seen))], [detail])


def confirm(fold: Fold, inquiry: str, record: str | None) -> Action:
    seen = fold.latest(("match", inquiry), Matched)
    return Action([Matched(inquiry=inquiry, patient=record, replaces=ids(seen))])


def before_telling(patient: Patient) -> str:
    """What to know before a family is told of this patient. Blank if nothing."""
    if Conflict.SECTOR in patient.conflicts:
        return "Two people may share this tag. Have that settled before telling the family."
    if patient.dead:
        return "Recorded as dead. Identification, and telling the family, are for the coroner."
    if patient.category is Category.NOT_BREATHING:
        return "Not breathing, and not declared dead. Tell the family nothing until a re-check."
    doubt = "Another account has them dead. Have that settled before telling the family."
    return doubt if patient.may_be_dead else ""


def inquiries_about(fold: Fold, patient: Patient) -> list[Event[Inquired]]:
    """Every version of each inquiry that is confirmed to be about them."""
    events = (event for record in patient.records for event in fold.about(("matched_to", record)))
    named = {event.fact.inquiry for event in of_kind(events, Matched)}
    still = (key for key in sorted(named) if patient in inquiry_of(fold, key).patients)
    return of_kind((event for key in still for event in fold.history(("inquiry", key))), Inquired)
