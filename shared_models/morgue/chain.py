"""The chain of custody of a body, a body part or an effect.

The log says only that a step was taken. Who, to whom and what are in each step's detail.
Parts and effects have ids of their own, and are never counted as patients.
"""

import enum
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.details.notes import NamesDetail
from shared_models.log.detail import Sort
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact, Senders, Topic, fact
from shared_models.log.fold import Fold
from shared_models.patients.facts import CertifiesDeath, RemovesBody, custody_topic


class ItemKind(enum.StrEnum):
    PART = "part"
    EFFECT = "effect"

    @property
    def label(self) -> str:
        return "Body part" if self is ItemKind.PART else "Effect"


@dataclass(frozen=True, kw_only=True)
class CustodyStep(NamesDetail):
    """`record` is a body's record, or an item's id."""

    taken_from = Senders.MORGUE_OR_COMMAND

    sort: Sort = Sort.MORGUE

    def senders(self) -> Senders:
        """Anyone may report a step. One that replaces another also takes that one back."""
        return self.taken_from if self.replaces else Senders.ANY_WRITER

    def topics(self, writer: str) -> Iterable[Topic]:
        return [custody_topic(self.record), ("detail", self.detail)]


@fact("custody.item_listed")
class ItemListed(CustodyStep):
    item: ItemKind
    tag: str
    body: str | None = None
    """The record of the body with which it is kept."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("item", self.record), ("kept_with", self.body or "")]

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return () if self.replaces else [(custody_topic(self.record), Fact)]

    def words(self) -> str:
        return f"Listed as {self.tag}"


@fact("custody.pronounced")
class Pronounced(CustodyStep, CertifiesDeath):
    triages: tuple[str, ...] = ()
    """All that its author knew of. Reversing the death after these sets the pronouncement aside."""

    def words(self) -> str:
        return "Pronounced dead"


@fact("custody.handed_over")
class HandedOver(CustodyStep):
    def words(self) -> str:
        return "Handed over"


@fact("custody.removed")
class Removed(CustodyStep, RemovesBody):
    authorised: bool
    late: bool = False
    """It only adds the authorisation to a removal that had none."""

    def words(self) -> str:
        if self.late:
            return "The coroner's authorisation added"
        how = "with" if self.authorised else "WITHOUT"
        return f"Removed from the scene {how} the coroner's authorisation"


@fact("custody.withdrawn")
class StepWithdrawn(Fact):
    taken_from = Senders.MORGUE_OR_COMMAND

    record: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [custody_topic(self.record)]

    def words(self) -> str:
        return "A custody entry was taken back"


def chain_of(fold: Fold, records: Iterable[str]) -> list[Event[Fact]]:
    """Every step, oldest first, with those that were corrected or taken back."""
    events = (event for record in records for event in fold.history(custody_topic(record)))
    return sorted(events, key=_in_order)


def steps_of(fold: Fold, records: Iterable[str]) -> list[Event[CustodyStep]]:
    events = (event for record in records for event in fold.about(custody_topic(record)))
    return sorted(of_kind(standing(events), CustodyStep), key=_in_order)


def _in_order(step: Event[Fact]) -> tuple[int, int, str]:
    return step.time_ms, step.number, step.id


def listed_with(fold: Fold, records: Iterable[str]) -> list[str]:
    """The ids of the items that were ever kept with a body."""
    events = (event for record in records for event in fold.history(("kept_with", record)))
    return sorted({event.fact.record for event in of_kind(events, ItemListed)})
