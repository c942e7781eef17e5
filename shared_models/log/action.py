"""What a command returns: the facts to record, and how to take them back."""

from collections.abc import Callable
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
        undos = [each.undo for each in (later, self) if each.undo]

        def undo(fold: Fold) -> Action:
            return sum((each(fold) for each in undos), Action())

        return Action(
            self.facts + later.facts, self.details + later.details, undo if undos else None
        )
