"""What a command returns: the facts to record, and how to take them back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from shared_models.details.detail import Detail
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
    undo: "Callable[[Fold], Action] | None" = None

    def __add__(self, later: "Action") -> "Action":
        return Action.of((self, later))

    @classmethod
    def of(cls, actions: Iterable["Action"]) -> "Action":
        """Several as one, undone last first."""
        actions = list(actions)
        undos = [each.undo for each in reversed(actions) if each.undo]

        def undo(fold: Fold) -> Action:
            return Action.of(each(fold) for each in undos)

        return cls(
            [fact for each in actions for fact in each.facts],
            [detail for each in actions for detail in each.details],
            undo if undos else None,
        )
