"""What is kept of a function of every key: its values, their sums or their order.

A table only stores. Each `put` names the parts of it that now read differently.
"""

import bisect
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

WHOLE = object()
"""The part that is all of the values, or the list of the groups."""

Entry = tuple[Hashable, Any, Any]
"""A group, with what is counted and how many, or with a sort key and a value."""
Work = Callable[[Any, Any], Any]
"""It is given the fold, and a value of the source, or with no source, a key."""


class Table:
    def __init__(self, work: Work, source: "Values | None", bit: int) -> None:
        self.work = work
        self.given = source.values if source else None
        self.bit = bit
        self.needs = source.bit if source else 0
        """The bits of all the tables that its work has ever read."""
        self.stale: set[str] = set()

    def put(self, key: str, value: Any) -> Iterable[Hashable]:
        raise NotImplementedError


class Values(Table):
    def __init__(self, work: Work, source: "Values | None", bit: int) -> None:
        super().__init__(work, source, bit)
        self.values: dict[str, Any] = {}
        self.followers: list[Table] = []

    def put(self, key: str, value: Any) -> Iterable[Hashable]:
        # Equal is not enough: events are equal by id, and the fold may have refiled one.
        if self.values.get(key) is value:
            return ()
        if value is None:
            del self.values[key]
        else:
            self.values[key] = value
        for follower in self.followers:
            follower.stale.add(key)
        return key, WHOLE


class PlainValues(Values):
    def put(self, key: str, value: Any) -> Iterable[Hashable]:
        return () if self.values.get(key) == value else super().put(key, value)


class _Grouped(Table):
    def __init__(self, work: Work, source: "Values | None", bit: int) -> None:
        super().__init__(lambda fold, given: tuple(work(fold, given)) or None, source, bit)
        self.groups: dict[Hashable, Any] = {}
        self._entries: dict[str, tuple[Entry, ...]] = {}

    def _swap(self, key: str, entries: tuple[Entry, ...] | None) -> tuple[Entry, ...]:
        before = self._entries.pop(key, ())
        if entries:
            self._entries[key] = entries
        return before


class Sums(_Grouped):
    """Each group is a dict of how many there are of each thing, with no zeros."""

    def __init__(self, work: Work, source: "Values | None", bit: int) -> None:
        super().__init__(work, source, bit)
        self._alike: dict[tuple[Entry, ...], tuple[Entry, ...]] = {}
        """Thousands of keys have the same few entries, and share one copy of them."""

    def put(self, key: str, value: tuple[Entry, ...] | None) -> Iterable[Hashable]:
        entries = value and self._alike.setdefault(value, value)
        before, changed = self._swap(key, entries), list[Hashable]()
        if before is entries:
            return ()
        for sign, some, others in ((-1, before, entries or ()), (1, entries or (), before)):
            for at, entry in enumerate(some):
                if entry[2] and not (at < len(others) and others[at] == entry):
                    changed += self._add(entry[0], entry[1], sign * entry[2])
        return changed

    def _add(self, group: Hashable, what: Hashable, number: int) -> tuple[Hashable, ...]:
        is_new = group not in self.groups
        sums = self.groups.setdefault(group, {})
        sums[what] = total = sums.get(what, 0) + number
        if not total:
            del sums[what]
        if not sums:
            del self.groups[group]
        return (group, WHOLE) if is_new or not sums else (group,)


class Ranking(_Grouped):
    """Each group is its sort keys and its values, in order. The table's own keys break ties."""

    def put(self, key: str, value: tuple[Entry, ...] | None) -> Iterable[Hashable]:
        before, entries = self._swap(key, value), value or ()
        if len(before) == len(entries) and all(map(_is_same, before, entries)):
            return ()
        return [*self._add(key, entries, before), *self._drop_empty(before)]

    def _add(
        self, key: str, entries: tuple[Entry, ...], before: tuple[Entry, ...]
    ) -> Iterator[Hashable]:
        for turn, (group, order, _) in enumerate(before):
            orders, values = self.groups[group]
            at = bisect.bisect_left(orders, (order, key, turn))
            del orders[at], values[at]
        for turn, (group, order, value) in enumerate(entries):
            if group not in self.groups:
                self.groups[group] = [], []
                yield WHOLE
            orders, values = self.groups[group]
            at = bisect.bisect_left(orders, place := (order, key, turn))
            orders.insert(at, place)
            values.insert(at, value)
            yield group

    def _drop_empty(self, before: tuple[Entry, ...]) -> Iterator[Hashable]:
        for group, _, _ in before:
            if group in self.groups and not self.groups[group][0]:
                del self.groups[group]
                yield WHOLE
            yield group


def _is_same(one: Entry, other: Entry) -> bool:
    return one[2] is other[2] and one[:2] == other[:2]
