"""The fold: state as a function of a set of events.

A `Fold` only files events by topic, in the order of their ids. All state is read through
functions marked `@derived`, which see nothing but those files, so neither the order in which
events came nor their repetition can matter. Each result is kept with a note of what was
read to make it, and a new event discards just the results that read its topics (`memory.py`).

An event that is undone or voided is filed apart, so that state reads as if it had never been
recorded. Whatever replaced it then replaces, in its stead, the events that it had replaced.
"""

import bisect
import contextlib
import functools
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Concatenate, ParamSpec, TypeVar, cast

from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Fact, Topic
from shared_models.log.memory import Memory
from shared_models.log.retractions import Retractions
from shared_models.log.tables import WHOLE, Table, Values, Work
from shared_models.log.undone import Undone
from shared_models.log.voided import AboutVoiding, Voided

P = ParamSpec("P")
T = TypeVar("T")
F = TypeVar("F", bound=Fact)

_BY_ID = attrgetter("id")

_INHERITED_MAX = 64
"""Of the events that one replaces by way of others. Any beyond that stand again, as a conflict."""


class Fold(Memory):
    def __init__(self, log: str, events: Iterable[Event[Fact]] = ()) -> None:
        super().__init__()
        self.log = log
        self.events: dict[str, Event[Fact]] = {}
        self._files: dict[str, dict[str, list[Event[Fact]]]] = {}
        self._set_aside: dict[Topic, list[Event[Fact]]] = {}
        self._retractions = Retractions(self.events)
        self._came_late: list[str] = []
        self._named_by: dict[str, list[Event[Fact]]] = {}
        self._echoes: dict[str, list[str]] = {}
        self._tables_of: dict[str, list[Table]] = {}
        self.indexes: dict[Hashable, Table] = {}
        """For `indexes.py`, as are `new_table` and `read`."""
        self.last_by: dict[str, Event[Fact]] = {}
        """Each writer's highest-numbered event, held or not. Not for a derived function."""
        for event in events:
            self.add(event)

    def add(self, event: Event[Fact]) -> bool:
        """File an event. False if it was here already."""
        if event.id in self.events:
            return False
        self.events[event.id] = event
        last = self.last_by.get(event.writer)
        if last is None or (last.number, last.id) < (event.number, event.id):
            self.last_by[event.writer] = event
        said = event.fact
        if said.replaces or said.keeps:
            for earlier in {*said.replaces, *filter(None, [said.keeps])}:
                self._named_by.setdefault(earlier, []).append(event)
        if said.echo:
            self._echoes.setdefault(said.echo, []).append(event.id)
        namers = self._named_by.get(event.id)
        if namers and (said.echo is not None or any(later.fact.keeps for later in namers)):
            self._came_late.append(event.id)
            self._is_behind = True
        self._is_behind |= self._retractions.add(event)
        self._file(event)
        return True

    @contextlib.contextmanager
    def supposing(self, facts: Iterable[Fact]) -> Iterator[None]:
        """For a preview: meanwhile it reads as if these were recorded. None may be an Undo."""
        supposed = [
            Event(f"~{at}", "", self.log, "", 0, said.kind, "", 0, said)
            for at, said in enumerate(facts)
            if said.echo is None
        ]
        try:
            for event in supposed:
                self.events[event.id] = event
                self._is_behind |= self._retractions.add(event)
                self._file(event)
            yield
        finally:
            for event in supposed:
                self.events.pop(event.id, None)
                for topic in set(event.fact.topics(event.writer)):
                    self._put(topic, event.id, None)
            for voiding in of_kind(supposed, AboutVoiding):
                self._retractions.forget(voiding)
                self._is_behind = True

    def holds(self, event: Event[Fact]) -> bool:
        """False once it is undone or voided, and for an echo."""
        self._catch_up()
        return self._retractions.holds(event)

    def undoing(self, event_id: str) -> Event[Undone] | None:
        """The Undo that has taken an event back, if one has."""
        self._catch_up()
        return self._retractions.undone.get(event_id)

    def voiding(self, event_id: str) -> Event[Voided] | None:
        self._catch_up()
        return self._retractions.voided.get(event_id)

    def undone(self) -> list[tuple[Event[Fact], Event[Undone]]]:
        """Each event that is undone and not voided, with its Undo, in no particular order."""
        self._catch_up()
        self._note_reading(self._retractions)
        undone, voided = self._retractions.undone, self._retractions.voided
        return [(self.events[key], undoing) for key, undoing in undone.items() if key not in voided]

    def undoings_of(self, event_id: str) -> Sequence[Event[Undone]]:
        """Every Undo that names an event, whatever its effect."""
        return self._retractions.undoings.get(event_id, ())

    def replacers(self, event_id: str) -> list[Event[Fact]]:
        """The events that hold and that replace this one. Not for a derived function."""
        self._catch_up()
        return [
            later
            for later in self._naming([event_id])
            if self.holds(later) and event_id in self.as_filed(later).fact.replaces
        ]

    def echoes_of(self, event_id: str) -> Sequence[str]:
        return self._echoes.get(event_id, ())

    def about(self, topic: Topic) -> Sequence[Event[Fact]]:
        if self._is_behind:
            self._catch_up()
        if self._computing:
            self._note_reader(topic, self._computing[-1])
        return self._files.get(topic[0], {}).get(topic[1], ())

    def history(self, topic: Topic) -> list[Event[Fact]]:
        """As `about`, with the events that were undone or voided, and the echoes."""
        return sorted((*self.about(topic), *self._set_aside.get(topic, ())), key=_BY_ID)

    def latest(self, topic: Topic, *shapes: type[F]) -> list[Event[F]]:
        """The events of these kinds on a topic that nobody has replaced."""
        return standing(of_kind(self.about(topic), *shapes))

    def keys_of(self, family: str) -> list[str]:
        self._catch_up()
        self._note_reading(family)
        return sorted(key for key, filed in self._files.get(family, {}).items() if filed)

    def keys_in_history(self, family: str) -> list[str]:
        """As `keys_of`, with those of the events that were undone or voided."""
        kept = self.keys_of(family)
        return sorted({*kept, *(key for of, key in self._set_aside if of == family)})

    def each(
        self, family: str, function: Callable[..., T | None], *more: Hashable
    ) -> Mapping[str, T]:
        """`function(fold, key, *more)` for each key of a family, as `indexes.per_key` gives it."""
        if (table := self.indexes.get((function, more))) is None:
            table = self.new_table(Values, lambda fold, key: function(fold, key, *more), family)
            self.indexes[function, more] = table
        self.read(table, WHOLE)
        return cast(Values, table).values

    def new_table(self, shape: type[Table], work: Work, source: str | Values | None) -> Table:
        """Over the keys of a family or of another table. With neither, it has one key."""
        table = shape(work, source if isinstance(source, Values) else None, 1 << len(self._tables))
        self._tables.append(table)
        if isinstance(source, Values):
            source.followers.append(table)
            table.stale.update(source.values)
        elif source is None:
            table.stale.add("")
        else:
            self._tables_of.setdefault(source, []).append(table)
            table.stale.update(self._files.get(source, ()))
        return table

    def _catch_up(self) -> None:
        """Refile what was taken back or put back, and the events whose reading depends on it."""
        if not self._is_behind:
            return
        changed, late = self._retractions.review(), self._came_late
        self._is_behind, self._came_late = False, []
        for event in {*changed, *self._naming([*ids(changed), *late])}:
            self._file(event)
        if changed:
            self._fresh = 0
            self._discard_readers_of(self._retractions)

    def _naming(self, named: Iterable[str]) -> list[Event[Fact]]:
        """The events that name these, directly or by way of events that no longer hold."""
        found: dict[str, Event[Fact]] = {}
        waiting = [later for earlier in named for later in self._named_by.get(earlier, ())]
        while waiting:
            if (later := waiting.pop()).id not in found:
                found[later.id] = later
                if not self._retractions.holds(later):
                    waiting += self._named_by.get(later.id, ())
        return list(found.values())

    def as_filed(self, event: Event[Fact]) -> Event[Fact]:
        """With what it replaces by way of undone events, and the author of any value it keeps."""
        self._catch_up()
        return self._as_filed(event)

    def _as_filed(self, event: Event[Fact]) -> Event[Fact]:
        said = event.fact
        if not said.replaces and said.keeps is None:
            return event
        replaced, room = list(said.replaces), len(said.replaces) + _INHERITED_MAX
        for named in replaced:
            if (earlier := self.events.get(named)) and not self._retractions.holds(earlier):
                replaced += earlier.fact.replaces[: room - len(replaced)]
        if len(replaced) == len(said.replaces) and said.keeps is None:
            return event
        filed = replace(
            event, fact=replace(said, replaces=tuple(sorted(set(replaced))), keeps=None)
        )
        if (kept := self.events.get(said.keeps or "")) is None:
            return filed
        return replace(
            filed,
            writer=kept.writer,
            position=kept.position,
            time_ms=kept.time_ms,
            original=kept.id,
        )

    def _file(self, event: Event[Fact]) -> None:
        shown = self._as_filed(event) if self._retractions.holds(event) else None
        for topic in set(event.fact.topics(event.writer)):
            self._put(topic, event.id, shown)
            if not shown or topic in self._set_aside:
                _put_in_order(
                    self._set_aside.setdefault(topic, []), event.id, None if shown else event
                )

    def _put(self, topic: Topic, event_id: str, shown: Event[Fact] | None) -> None:
        family, key = topic
        self._fresh = 0
        files = self._files.setdefault(family, {})
        if (filed := files.get(key)) is None:
            filed = files[key] = []
            for table in self._tables_of.get(family, ()):
                table.stale.add(key)
        was_empty = not filed
        _put_in_order(filed, event_id, shown)
        if self._readers:
            if was_empty or not filed:
                self._discard_readers_of(family)
            self._discard_readers_of(topic)


class _Unchanging(Fold):
    def _note_reader(self, source: Hashable, reader: Hashable) -> None:
        """No event will come that could discard a result."""


def read_once(log: str, events: Iterable[Event[Fact]], read: Callable[[Fold], T]) -> T:
    """In less time and memory than a fold that is kept up to date."""
    fold = _Unchanging(log, events)
    try:
        return read(fold)
    finally:
        # Freeing it all at once would stop every other thread.
        for held in vars(fold).values():
            while isinstance(held, dict) and held:
                held.popitem()
            while isinstance(held, list) and held:
                held.pop()


def _put_in_order(events: list[Event[Fact]], event_id: str, event: Event[Fact] | None) -> None:
    """In place of any with that id. None only takes it out."""
    at = bisect.bisect_left(events, event_id, key=_BY_ID)
    is_there = at < len(events) and events[at].id == event_id
    events[at : at + is_there] = [event] if event else []


def derived(function: Callable[Concatenate[Fold, P], T]) -> Callable[Concatenate[Fold, P], T]:
    """Keep a result until an event touches what it read. Callers must not change it."""

    @functools.wraps(function)
    def recalled(fold: Fold, /, *arguments: P.args, **named: P.kwargs) -> T:
        assert not named, "pass a derived function's arguments by position"
        return fold.recall(function, arguments)

    return recalled
