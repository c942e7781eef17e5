"""A device that has taken many people or entries off the record is a question for command."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from shared_models.counting.sectors import Tallied
from shared_models.details.notes import Detailed, DetailWithdrawn
from shared_models.incident.devices import device_label
from shared_models.log.action import Action
from shared_models.log.context import Context
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import per_key
from shared_models.overview.question import Question, choice_to
from shared_models.patients.facts import Found, Tagged, Triaged, Untagged, Withdrawn
from shared_models.patients.patient import (
    Patient,
    every_patient,
    is_deleted,
    merges_of,
    taggings_in,
)

MANY_OF_OTHERS = 10
MANY = 30
"""With its own, since a busy phone makes slips."""


@fact("access.reviewed")
class Reviewed(Fact):
    """Command has looked at what a device took off the record. It is asked again at twice that."""

    can_be_undone = False

    device: Code
    removals: int

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("reviewed", self.device)]

    def words_in(self, context: Context) -> str:
        return f"Accepted the corrections of {device_label(context.fold, self.device)}"


class _Removal(NamedTuple):
    device: str
    what: str
    is_of_others: bool


@derived
def removal_questions(fold: Fold) -> tuple[Question, ...]:
    found = (
        *_deletions(fold).values(),
        *_tallies_withdrawn(fold).values(),
        *_of_patient(fold).values(),
        _undone(fold),
    )
    removals = {removal for some in found for removal in some}
    every = Counter(removal.device for removal in removals)
    of_others = Counter(removal.device for removal in removals if removal.is_of_others)
    return tuple(
        _question(fold, device, count, of_others[device])
        for device, count in sorted(every.items())
        if (of_others[device] >= MANY_OF_OTHERS or count >= MANY)
        and count >= 2 * _reviewed(fold, device)
    )


def _question(fold: Fold, device: str, count: int, of_others: int) -> Question:
    whose = (
        f"Other devices had recorded {of_others}" if of_others else "It had recorded them itself"
    )
    return Question(
        f"removals {device}",
        device_label(fold, device),
        f"This device has deleted, merged or taken back {count} patients or entries. "
        f"{whose}. Was that meant?",
        (choice_to(f"All {count} were meant", Action, [Reviewed(device=device, removals=count)]),),
        device=device,
    )


def _reviewed(fold: Fold, device: str) -> int:
    reviews = of_kind(fold.about(("reviewed", device)), Reviewed)
    return max((review.fact.removals for review in reviews), default=0)


@per_key("withdrawn")
def _deletions(fold: Fold, record: str) -> list[_Removal] | None:
    if not is_deleted(fold, record):
        return None
    events = fold.about(("record", record))
    authors = {event.writer for event in events if not isinstance(event.fact, Withdrawn)}
    deleters = {event.writer for event in of_kind(events, Withdrawn)}
    return [_Removal(device, record, authors != {device}) for device in deleters]


@per_key("tallies_withdrawn")
def _tallies_withdrawn(fold: Fold, sector: str) -> list[_Removal]:
    tallies = of_kind(fold.about(("tally", sector)), Tallied)
    return list(_replaced(fold.about(("tallies_withdrawn", sector)), tallies))


def _replaced(later: Iterable[Event[Fact]], earlier: Iterable[Event[Fact]]) -> Iterator[_Removal]:
    authors = {event.id: event.writer for event in earlier}
    for event in later:
        for named in filter(authors.__contains__, event.fact.replaces):
            yield _Removal(event.writer, named, authors[named] != event.writer)


@per_key(every_patient)
def _of_patient(fold: Fold, patient: Patient) -> list[_Removal] | None:
    stripping = of_kind(patient.events, DetailWithdrawn, Untagged)
    stripped = _replaced(stripping, of_kind(patient.events, Detailed, Tagged)) if stripping else ()
    is_joined = any(event.fact.record != patient.id for event in patient.events)
    return [*stripped, *(_joins(fold, patient) if is_joined else ())] or None


def _joins(fold: Fold, patient: Patient) -> Iterator[_Removal]:
    """By a merge, or by giving the record of another device a tag that someone else wears."""
    for record in patient.records:
        for merge in merges_of(fold, record):
            yield _Removal(merge.writer, merge.id, True)
    finders = {event.fact.record: event.writer for event in of_kind(patient.events, Found, Triaged)}
    finders |= {event.fact.record: event.writer for event in of_kind(patient.events, Found)}
    taggings = taggings_in(patient.events)
    wearers = Counter(tagging.fact.tag for tagging in taggings)
    for tagging in taggings:
        is_theirs = finders.get(tagging.fact.record, tagging.writer) == tagging.writer
        if wearers[tagging.fact.tag] > 1 and not is_theirs:
            yield _Removal(tagging.writer, tagging.id, True)


@derived
def _undone(fold: Fold) -> list[_Removal]:
    """A tap is one entry. Of a device's own, only a tally takes anybody off the record."""
    return [
        _Removal(undoing.writer, _entry(event), event.writer != undoing.writer)
        for event, undoing in fold.undone()
        if event.writer != undoing.writer or isinstance(event.fact, Tallied)
    ]


def _entry(event: Event[Fact]) -> str:
    return event.id if isinstance(event.fact, Tallied) else f"{event.writer} {event.time_ms}"
