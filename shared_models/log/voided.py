"""Voiding: command sets aside a run of one device's events, and can take that back."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.event import Event
from shared_models.log.facts import Code, Fact, Topic, fact


@dataclass(frozen=True, kw_only=True)
class AboutVoiding(Fact):
    can_be_undone = False

    device: Code

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("voiding", self.device)]


@fact("access.voided")
class Voided(AboutVoiding):
    """It ends at the last event that its author held, so nothing is voided unseen."""

    first: int
    last: int

    def __post_init__(self) -> None:
        if not 1 <= self.first <= self.last:
            raise FirstwaveError("first must be from 1 to last.")

    def words(self) -> str:
        return "Voided entries of a device"


@fact("access.unvoided")
class Unvoided(AboutVoiding):
    """Takes back the voidings that it replaces."""

    def words(self) -> str:
        return "Put back voided entries of a device"


def is_voidable(event: Event[Fact]) -> bool:
    """Who may do what is put right by its own kinds, so no voiding can depend on another."""
    return event.fact.can_be_voided and not event.kind.startswith("access.")


def voids(voiding: Event[Voided], event: Event[Fact]) -> bool:
    """A device numbers its events apart in each of two linked logs."""
    said = voiding.fact
    is_of_stream = (event.log, event.writer) == (voiding.log, said.device)
    return is_of_stream and said.first <= event.number <= said.last and is_voidable(event)
