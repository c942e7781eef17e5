"""What a command returns: the facts to record, and any reason to ask twice first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from shared_models.log.detail import Detail
from shared_models.log.event import ids
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold


@dataclass(frozen=True)
class Author:
    """The device for which a command acts. The domain draws no random number itself."""

    writer: str
    new_id: Callable[[], str]


@dataclass
class Action:
    """Facts and details that a device stores in one transaction."""

    facts: list[Fact] = field(default_factory=list)
    details: list[Detail] = field(default_factory=list)
    cautions: tuple[str, ...] = ()
    """What is grave or unlikely in it, as sentences. A screen then records it on a second tap."""

    def __add__(self, later: "Action") -> "Action":
        return Action.of((self, later))

    @classmethod
    def of(cls, actions: Iterable["Action"]) -> "Action":
        actions = list(actions)
        return cls(
            [fact for action in actions for fact in action.facts],
            [detail for action in actions for detail in action.details],
            tuple(dict.fromkeys(caution for action in actions for caution in action.cautions)),
        )


def replacing(fold: Fold, said: Fact) -> Action:
    """Record a fact that has one topic, in place of whatever of its kind stands there."""
    (topic,) = said.topics("")
    return Action([replace(said, replaces=ids(fold.latest(topic, type(said))))])


def caution(sentence: str, *, when: object = True) -> Action:
    """To add to an action that should be asked about twice."""
    return Action(cautions=(sentence,) if when else ())
