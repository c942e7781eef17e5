"""Slow work, in steps that leave the hub's thread free for storing and relaying."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar
from weakref import WeakKeyDictionary

from shared_models.log.fold import Fold

T = TypeVar("T")
Item = TypeVar("Item")


@dataclass(frozen=True)
class Later(Generic[T]):
    """What the hub answers when the answer needs more steps."""

    aside: Callable[[], Any] | None = None
    """Done on another thread, so it may touch neither the database nor the hub's folds."""
    then: "Callable[[Any], T | Later[T]] | None" = None
    """Given that result, in a later turn of the hub's. Without it, the result is the answer."""
    is_long: bool = False
    """Such work has a thread of its own, holds up no figures, and may use no `fold_copy`."""


def in_slices(
    items: Sequence[Item],
    size: int,
    work: Callable[[Sequence[Item]], object],
    then: Callable[[], T | Later[T]],
) -> Later[T]:
    """Each slice is a turn of its own, which is redone if it has to wait for a log."""

    def from_item(start: int) -> Later[T]:
        def step(_: None) -> T | Later[T]:
            if start >= len(items):
                return then()
            work(items[start : start + size])
            return from_item(start + size)

        return Later(then=step)

    return from_item(0)


class _Copy:
    def __init__(self, log: str) -> None:
        self.fold = Fold(log)
        self.count = 0


_copies = WeakKeyDictionary[Fold, _Copy]()


def fold_copy(fold: Fold) -> Callable[[], Fold]:
    """Called aside, what it returns gives a fold with all that this one has now.

    The copy shares the events, keeps what was worked out, and lasts as long as the original.
    """
    if fold not in _copies:
        _copies[fold] = _Copy(fold.log)
    copy, count = _copies[fold], len(fold.events)
    newest = list(islice(reversed(fold.events.values()), count - copy.count))

    def caught_up() -> Fold:
        for event in reversed(newest):
            copy.fold.add(event)
        copy.count = max(copy.count, count)
        return copy.fold

    return caught_up


def drop_copies() -> None:
    """Work that was broken off may have left one half changed."""
    _copies.clear()
