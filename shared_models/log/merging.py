"""Concurrent corrections of one record, where each says the whole of it afresh.

No event lists the fields that its author changed. They are those in which it differs from the
events that it follows, so the events of every release merge alike.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from graphlib import TopologicalSorter


class Lineage:
    """Which events follow which. A set of events is a number, with one bit for each."""

    def __init__(self, follows: Mapping[str, Sequence[str]]) -> None:
        self._ids = sorted(follows)
        self._bit = {event: 1 << at for at, event in enumerate(self._ids)}
        self._follows = {
            event: [earlier for earlier in named if earlier in follows]
            for event, named in follows.items()
        }
        self._order = list(TopologicalSorter(self._follows).static_order())
        self._seen: dict[str, int] = {}
        for event in self._order:
            self._seen[event] = self._bit[event] | self._inherited(self._seen, event)

    def are_related(self, one: str, other: str) -> bool:
        """Whether they go back to the same event."""
        return bool(self._seen[one] & self._seen[other])

    def overtaken(self, values: Mapping[str, Hashable], latest: Sequence[str]) -> dict[str, str]:
        """For one field: those of `latest` whose value is out of date, and who has changed it."""
        saying: dict[Hashable, int] = defaultdict(int)
        for event, value in values.items():
            saying[value] |= self._bit[event]
        changes, ended = 0, dict[str, int]()
        for event in self._order:
            before = self._seen[event] ^ self._bit[event]
            ended[event] = self._inherited(ended, event)
            stood = changes & before & ~ended[event]
            if not stood or stood & ~saying[values[event]]:
                changes |= self._bit[event]
                ended[event] = before
        all_seen = all_ended = 0
        for event in latest:
            all_seen, all_ended = all_seen | self._seen[event], all_ended | ended[event]
        stand = changes & all_seen & ~all_ended
        return {
            event: change
            for event in latest
            if not stand & self._seen[event]
            for change in [next(self._relatives(event, stand), event)]
        }

    def _relatives(self, event: str, among: int) -> Iterator[str]:
        while among:
            other = self._ids[(among & -among).bit_length() - 1]
            among &= among - 1
            if self.are_related(event, other):
                yield other

    def _inherited(self, sets: Mapping[str, int], event: str) -> int:
        together = 0
        for earlier in self._follows[event]:
            together |= sets[earlier]
        return together
