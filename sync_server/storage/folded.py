"""The logs that a server has in memory. Each is read in slices, and put away once unused."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.sync.log_set import LogSet
from shared_models.sync.replica import Replica
from sync_server.storage.logs import LogTables
from sync_server.system import now_ms

SLICE_EVENTS = 150
"""A few milliseconds' work."""
SPARE_LENGTH_MAX = 4_000_000
"""Of the events of all the logs that nobody is using. Memory takes about five times as much."""

_IN_USE_FOR_MS = 3000
"""A device that has no WebSocket asks every two seconds."""
_LATEST_FOR_MS = 60_000
_SPARE_FOR_MS = 10 * 60_000
_FREED_AT_ONCE = 3000


class Unread(Exception):
    """The work needs a log that is still being read. It has written nothing, and can be redone."""

    def __init__(self, log: str) -> None:
        self.log = log


class FoldedLogs(LogSet):
    def __init__(self, tables: LogTables) -> None:
        super().__init__(tables.events)
        self.may_wait: Callable[[], bool] = lambda: False
        """While it says no, a log is read at once, however long that takes."""
        self.being_read: dict[str, Iterator[bool]] = {}
        self._tables = tables
        self._used: set[str] = set()
        self._used_ms: dict[str, int] = {}
        self._leaving: list[Event[Fact]] = []

    def replica(self, log: str) -> Replica:
        self._used.add(log)
        if log not in self.replicas and self.may_wait() and self._tables.has_events(log):
            self.being_read.setdefault(log, self._read(log))
            raise Unread(log)
        return super().replica(log)

    def incident(self, log: str) -> Fold:
        logs = frozenset(self.linked(log))
        is_joined = len(logs) == 1 or (log in self._joined and self._joined[log][0] == logs)
        if not is_joined and self.may_wait():
            self.being_read.setdefault(log, self._read_together(log, logs))
            raise Unread(log)
        return super().incident(log)

    def forget(self, log: str) -> None:
        super().forget(log)
        self.being_read.pop(log, None)
        self._used_ms.pop(log, None)

    def forget_all(self) -> None:
        for log in [*self.replicas, *self.being_read]:
            self.forget(log)

    def read_on(self) -> None:
        """One slice. The logs take turns, so a small one never waits for a large one."""
        if log := next(iter(self.being_read), None):
            reading = self.being_read.pop(log)
            if next(reading, False):
                self.being_read[log] = reading

    def put_away(self, log: str) -> None:
        """Freeing a large log's events takes long enough to be felt, so `tidy` does it by parts."""
        if replica := self.replicas.get(log):
            if len(replica.fold.events) > _FREED_AT_ONCE:
                self._leaving += replica.fold.events.values()
            self.forget(log)

    def tidy(self, needed: Iterable[str]) -> None:
        """Put away what is not `needed`, has not just been used, and is old or too much."""
        del self._leaving[-_FREED_AT_ONCE:]
        at_ms, in_use = now_ms(), {*self._used, *needed}
        in_use.update(*(logs for log, (logs, _) in self._joined.items() if log in in_use))
        self._used_ms |= dict.fromkeys(self.replicas.keys() & in_use, at_ms)
        self._used.clear()
        spare = sorted(
            (used_ms, log)
            for log in self.replicas
            if at_ms - (used_ms := self._used_ms.setdefault(log, at_ms)) > _IN_USE_FOR_MS
        )
        # The latest stays however large it is, since it is the likeliest to be asked for again.
        if spare and at_ms - spare[-1][0] < _LATEST_FOR_MS:
            spare.pop()
        length, freed = sum(self.replicas[log].length for _, log in spare), 0
        for used_ms, log in spare:
            is_wanted = length <= SPARE_LENGTH_MAX and at_ms - used_ms < _SPARE_FOR_MS
            if is_wanted or freed > _FREED_AT_ONCE:
                break
            length -= self.replicas[log].length
            freed += len(self.replicas[log].fold.events)
            self.put_away(log)

    def _read(self, log: str) -> Iterator[bool]:
        replica, place = Replica(log), 0
        while log not in self.replicas:
            events, place = self._tables.events_from(log, place, SLICE_EVENTS)
            replica.add(events)
            if len(events) < SLICE_EVENTS:
                self.replicas[log] = replica
                return
            yield True

    def _read_together(self, log: str, logs: frozenset[str]) -> Iterator[bool]:
        fold, taken = Fold(log), dict.fromkeys(sorted(logs), 0)
        replicas = {linked: self.replicas.get(linked) for linked in taken}
        while True:
            room = 2 * SLICE_EVENTS
            for linked, replica in replicas.items():
                if replica is None or self.replicas.get(linked) is not replica:
                    return
                self._used.add(linked)
                for event in islice(
                    replica.fold.events.values(), taken[linked], taken[linked] + room
                ):
                    fold.add(event)
                    taken[linked] += 1
                    room -= 1
            if room:
                self._joined[log] = (logs, fold)
                return
            yield True
