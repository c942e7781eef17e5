"""What a fold has worked out, with what each result read.

An event discards the results that read its topics, and those that read them in turn. That stops at
a table, where it only marks a key as stale. When the table is next needed its stale keys are worked
out again, and only the readers of the parts that did change are discarded.

So a kept result may rest on a table that is stale. Each has a mask of the tables that it *needs*,
and those are refreshed before it is given out. Nothing is ever worked out from a stale value.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar, cast

from shared_models.log.tables import Table

T = TypeVar("T")

_Readers = tuple[Hashable, ...] | set[Hashable]
_FEW = 6
"""Most topics have so few readers, and a tuple of them is a quarter the size of a set."""


class Memory:
    def __init__(self) -> None:
        self._is_behind = False
        self._results: dict[Hashable, Any] = {}
        self._readers: dict[Hashable, _Readers] = {}
        self._computing: list[Hashable] = []
        self._tables: list[Table] = []
        """In the order of their bits."""
        self._needs: dict[Hashable, int] = {}
        self._needed = 0
        """By what is being worked out, so far."""
        self._fresh = 0
        """The tables that have been refreshed since the last event."""

    def _catch_up(self) -> None:
        """Called before anything is read while `_is_behind`."""

    def recall(self, function: Callable[..., T], arguments: tuple[Hashable, ...]) -> T:
        if self._is_behind:
            self._catch_up()
        key = (function, arguments)
        if (needs := self._needs.get(key, 0)) and needs & ~self._fresh:
            self._refresh(needs)
        if self._computing:
            self._note_reader(key, self._computing[-1])
        if key in self._results:
            if needs:
                self._needed |= needs
            return cast(T, self._results[key])
        self._needs.pop(key, None)
        outer, self._needed = self._needed, 0
        self._computing.append(key)
        try:
            self._results[key] = result = function(self, *arguments)
        finally:
            self._computing.pop()
            if self._needed:
                self._needs[key] = self._needed
            self._needed |= outer
        return result

    def recall_for_group(
        self, function: Callable[..., T], key: str, group: Callable[[T], Iterable[str]]
    ) -> T:
        """For a function that gives one result for every key in its `group`, worked out once.

        It may read no table.
        """
        if self._is_behind:
            self._catch_up()
        source = (function, (key,))
        is_known = source in self._results
        result = self.recall(function, (key,))
        if not is_known:
            assert source not in self._needs
            for other in group(result):
                if other != key:
                    self._results[function, (other,)] = result
                    self._note_reader(source, (function, (other,)))
        return result

    def read(self, table: Table, part: Hashable) -> None:
        """Bring a table up to date, for a reading of one part of it."""
        if self._is_behind:
            self._catch_up()
        if not table.bit & self._fresh:
            self._refresh(table.bit)
        if self._computing:
            self._needed |= table.bit
            self._note_reader((table, part), self._computing[-1])

    def _refresh(self, needs: int) -> None:
        while due := needs & ~self._fresh:
            table = self._tables[due.bit_length() - 1]
            self._refresh(table.needs)
            if table.stale:
                self._work_out(table)
            self._fresh |= table.bit

    def _work_out(self, table: Table) -> None:
        given, work, computing = table.given, table.work, self._computing
        outer, self._needed = self._needed, 0
        changed: set[Hashable] = set()
        computing.append(None)
        try:
            for key in list(table.stale):
                computing[-1] = (table, key)
                item = key if given is None else given.get(key)
                changed.update(table.put(key, None if item is None else work(self, item)))
                table.stale.discard(key)
            # An emptied set keeps its size, and walking it would cost that much each time.
            table.stale = set()
        finally:
            computing.pop()
            table.needs |= self._needed
            self._needed = outer
            for part in changed:
                self._discard_readers_of((table, part), table.bit)

    def _note_reading(self, source: Hashable) -> None:
        if self._computing:
            self._note_reader(source, self._computing[-1])

    def _note_reader(self, source: Hashable, reader: Hashable) -> None:
        readers = self._readers.get(source)
        if readers is None:
            self._readers[source] = (reader,)
        elif isinstance(readers, set):
            readers.add(reader)
        elif reader not in readers:
            readers = (*readers, reader)
            self._readers[source] = readers if len(readers) <= _FEW else set(readers)

    def _discard_readers_of(self, source: Hashable, by_table: int = 0) -> None:
        """A note can outlive the working that made it. A table is refreshed in the midst of other
        work, which such a note must not unhook, so it discards only results that still need it.
        """
        reader: Any
        for reader in self._readers.pop(source, ()):
            if isinstance(reader[0], Table):
                reader[0].stale.add(reader[1])
            elif not by_table or by_table & self._needs.get(reader, 0):
                self._results.pop(reader, None)
                self._needs.pop(reader, None)
                self._discard_readers_of(reader, by_table)
