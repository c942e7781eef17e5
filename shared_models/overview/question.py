"""A question, and the one-tap choices that settle it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from shared_models.log.action import Action, Author
from shared_models.log.event import Event, keeping
from shared_models.log.facts import Fact


@dataclass(frozen=True)
class Choice:
    label: str
    settle: Callable[[Author], Action]


@dataclass(frozen=True)
class Question:
    key: str
    subject: str
    text: str
    choices: tuple[Choice, ...]
    urgent: bool = False
    """Someone may be alive who is being treated as dead."""
    trip: str | None = None
    """The trip whose patients are to be picked from the queue."""
    device: str | None = None
    """The device whose entries are in doubt. Only command may answer."""


def choice_to(label: str, command: Callable[..., Action], *arguments: object) -> Choice:
    return Choice(label, lambda author: command(*arguments))


def choice_keeping(label: str, kept: Event[Fact], rivals: Sequence[Event[Fact]]) -> Choice:
    return Choice(label, lambda author: Action([keeping(kept, rivals)]))


def distinct(choices: list[Choice]) -> tuple[Choice, ...]:
    return tuple({choice.label: choice for choice in choices}.values())
