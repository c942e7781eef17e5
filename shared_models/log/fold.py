"""The fold: state as a function of a set of events.

A `Fold` only files events by topic, in the order of their ids. All state is read through
functions marked `@derived`, which see nothing but those files, so neither the order in which
events came nor their repetition can matter. Each result is kept with a note of what was
read to make it, and a new event discards just the results that read its topics.
"""

import bisect
import functools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact, Topic

P = ParamSpec("P")
T = TypeVar("T")
F = TypeVar("F", bound=Fact)

_BY_ID = attrgetter("id")

_Readers = tuple[Hashable, ...] | set[Hashable]
_FEW = 6
"""Most topics have so few readers, and a tuple of them is a quarter the size of a set."""


@dataclass(eq=False)
class _Table:
    stale: set[str]
    values: dict[str, Any] = field(default_factory=dict)


class Fold:
    def __init__(self, log: str, events: Iterable[Event[Fact]] = ()) -> None:
        self.log = log
        self.events: dict[str, Event[Fact]] = {}
        self._files: dict[str, dict[str, list[Event[Fact]]]] = {}
        self._results: dict[Hashable, Any] = {}
        self._readers: dict[Hashable, _Readers] = {}
        self._computing: list[Hashable] = []
        self._tables: dict[str, dict[Hashable, _Table]] = {}
        for event in events:
            self.add(event)

    def add(self, event: Event[Fact]) -> bool:
        """File an event. False if it was here already."""
        if event.id in self.events:
            return False
        self.events[event.id] = event
        for topic in set(event.fact.topics(event.writer)):
            family, key = topic
            files = self._files.setdefault(family, {})
            if key not in files:
                files[key] = []
                self._discard_readers_of(family)
                for table in self._tables.get(family, {}).values():
                    self._discard((table, key))
            bisect.insort(files[key], event, key=_BY_ID)
            self._discard_readers_of(topic)
        return True

    def about(self, topic: Topic) -> Sequence[Event[Fact]]:
        self._note_reading(topic)
        return self._files.get(topic[0], {}).get(topic[1], ())

    def latest(self, topic: Topic, *shapes: type[F]) -> list[Event[F]]:
        """The events of these kinds on a topic that nobody has replaced."""
        return standing(of_kind(self.about(topic), *shapes))

    def keys_of(self, family: str) -> list[str]:
        self._note_reading(family)
        return sorted(self._files.get(family, ()))

    def recall(self, function: Callable[..., T], arguments: tuple[Hashable, ...]) -> T:
        key = (function, arguments)
        self._note_reading(key)
        if key not in self._results:
            self._computing.append(key)
            try:
                self._results[key] = function(self, *arguments)
            finally:
                self._computing.pop()
        return cast(T, self._results[key])

    def each(
        self, family: str, function: Callable[..., T | None], *more: Hashable
    ) -> Mapping[str, T]:
        """`function(fold, key, *more)` for each key of a family, leaving out None.

        Only the keys that an event has touched are worked out again. The mapping changes in place,
        and its order is that of arrival, so nothing may keep it or depend on its order.
        """
        tables = self._tables.setdefault(family, {})
        if (function, more) not in tables:
            tables[function, more] = _Table(set(self._files.get(family, ())))
        table = tables[function, more]
        self._note_reading(table)
        for key in list(table.stale):
            self._computing.append((table, key))
            try:
                value = function(self, key, *more)
            finally:
                self._computing.pop()
            table.stale.discard(key)
            if value is None:
                table.values.pop(key, None)
            else:
                table.values[key] = value
        return table.values

    def _note_reading(self, source: Hashable) -> None:
        if self._computing:
            reader, readers = self._computing[-1], self._readers.get(source, ())
            if isinstance(readers, set):
                readers.add(reader)
            elif reader not in readers:
                readers = (*readers, reader)
                self._readers[source] = readers if len(readers) <= _FEW else set(readers)

    def _discard_readers_of(self, source: Hashable) -> None:
        for reader in self._readers.pop(source, ()):
            self._discard(reader)

    def _discard(self, reader: Any) -> None:
        if isinstance(reader[0], _Table):
            reader[0].stale.add(reader[1])
            self._discard_readers_of(reader[0])
        else:
            self._results.pop(reader, None)
            self._discard_readers_of(reader)


def derived(function: Callable[Concatenate[Fold, P], T]) -> Callable[Concatenate[Fold, P], T]:
    """Keep a result until an event touches what it read. Callers must not change it."""

    @functools.wraps(function)
    def recalled(fold: Fold, /, *arguments: P.args, **named: P.kwargs) -> T:
        assert not named, "pass a derived function's arguments by position"
        return fold.recall(function, arguments)

    return recalled
