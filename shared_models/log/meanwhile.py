"""A form replaces what stood when it was opened, and not what has come since."""

from collections.abc import Set
from dataclasses import replace

from shared_models.log.action import Action
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold


def as_opened(fold: Fold, action: Action, unseen: Set[str]) -> Action:
    """The action, made concurrent with the `unseen` events that it would have replaced."""

    def blind(said: Fact) -> Fact:
        if unseen.isdisjoint(said.replaces):
            return said
        passed: set[str] = set()
        waiting = list(said.replaces)
        while waiting:
            if (earlier := waiting.pop()) not in passed:
                passed.add(earlier)
                waiting += fold.events[earlier].fact.replaces if earlier in unseen else ()
        return replace(said, replaces=tuple(sorted(passed - unseen)))

    return replace(action, facts=[blind(said) for said in action.facts])
