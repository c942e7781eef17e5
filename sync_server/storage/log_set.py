"""The database and its folds, kept in step: what is in memory is always what was committed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from shared_models.access.roles import needs_command
from shared_models.details.notes import Erased
from shared_models.incident.linking import Linked
from shared_models.log.detail import Detail
from shared_models.log.event import Event, Stamp, of_kind, seal
from shared_models.log.facts import Fact
from shared_models.sync.log_set import LogSet
from sync_server.storage.database import DATABASE_ERRORS
from sync_server.storage.logs import Delivery
from sync_server.storage.store import Store
from sync_server.system import logger, new_id

SERVER = "Server"
"""The position in a server's own events."""


@dataclass
class Commit:
    """What one transaction added or found."""

    events: dict[str, list[Event[Fact]]] = field(default_factory=dict)
    details: dict[str, list[str]] = field(default_factory=dict)
    deliverers: dict[str, set[str]] = field(default_factory=dict)
    appended: list[Event[Fact]] = field(default_factory=list)
    """Those of `events` that this process stored."""
    from_outside: bool = False
    """Another process has written."""
    rights_changed: bool = False
    erased: bool = False
    restored: bool = False

    def absorb(self, other: "Commit") -> None:
        self.appended += other.appended
        for log, events in other.events.items():
            self.note(log, "", events)
        for log, details in other.details.items():
            self.note_details(log, "", details)

    def note_details(self, log: str, deliverer: str, details: list[str]) -> None:
        if details:
            self.details.setdefault(log, []).extend(details)
            self.deliverers.setdefault(log, set()).add(deliverer)

    def note(self, log: str, deliverer: str, events: list[Event[Fact]]) -> None:
        if events:
            self.events.setdefault(log, []).extend(events)
            self.deliverers.setdefault(log, set()).add(deliverer)
            self.rights_changed |= any(
                needs_command(event) or isinstance(event.fact, Linked) for event in events
            )


class StoredLogSet(LogSet):
    def __init__(self, store: Store) -> None:
        super().__init__(store.logs.events)
        self.store = store
        self._commit = Commit()
        self._outside_writes = store.database.outside_writes()
        self._last = store.logs.last()
        self._restored = store.setting("restored")
        self._credential_changes = store.credentials.changes()

    @contextmanager
    def transaction(self) -> Iterator[Commit]:
        """What it yields is whole, and may be told, once the block has ended without an error."""
        self._commit = commit = Commit()
        try:
            with self.store.transaction():
                outside_writes = self.store.database.outside_writes()
                if outside_writes != self._outside_writes:
                    self._catch_up()
                yield commit
                last = self.store.logs.last()
                restored = self.store.setting("restored") if commit.restored else self._restored
                changes = self._credential_changes
                if commit.from_outside:
                    changes = self.store.credentials.changes()
        except BaseException:
            for log in commit.events:
                self.forget(log)
            raise
        self._outside_writes, self._last, self._restored = outside_writes, last, restored
        self._credential_changes = changes
        if commit.erased:
            try:
                self.store.database.flush_deleted()
            except DATABASE_ERRORS as error:
                logger.warning("Erased details may remain on the disk: %s", error)

    def append(self, delivery: Delivery, events: list[Event[Fact]]) -> None:
        if not events:
            return
        self.store.logs.add_events(delivery, events)
        self._commit.note(delivery.log, delivery.deliverer, events)
        self._commit.appended += events
        self.add(delivery.log, events)
        if of_kind(events, Erased, Linked):
            erased = self.incident(delivery.log).keys_of("erasure")
            self.store.logs.delete_details(self.linked(delivery.log), erased)
            self._commit.erased |= bool(erased)

    def add_details(self, delivery: Delivery, details: list[Detail]) -> None:
        if details:
            self.store.logs.add_details(delivery, details)
            ids = [detail.id for detail in details]
            self._commit.note_details(delivery.log, delivery.deliverer, ids)

    def details(self, log: str) -> Iterator[Detail]:
        """With those of the logs linked to it."""
        return (detail for linked in self.linked(log) for detail in self.store.logs.details(linked))

    def write_own(self, log: str, facts: Sequence[Fact], at_ms: int) -> None:
        """As the server itself."""
        writer = self.store.setting("writer") or new_id()
        self.store.remember("writer", writer)
        first = self.replica(log).stream(writer).highest + 1
        stamp = Stamp(writer=writer, position=SERVER, time_ms=at_ms, offset_ms=0)
        events = [seal(log, number, stamp, said) for number, said in enumerate(facts, first)]
        self.append(Delivery(log, writer, at_ms), events)

    def note_rights_changed(self) -> None:
        self._commit.rights_changed = True

    def _catch_up(self) -> None:
        """Another process has written: a second server, or a command such as `replay`."""
        self._commit.from_outside = True
        self._commit.rights_changed = self.store.credentials.changes() != self._credential_changes
        # A database's own tools can take it back in time too.
        has_gone_back = self.store.logs.last(self._last[0]) != self._last
        if has_gone_back or self.store.setting("restored") != self._restored:
            self._commit.restored = True
            for log in list(self.replicas):
                self.forget(log)
            return
        for event in self.store.logs.events_after(self._last[0]):
            self._commit.note(event.log, "", [event])
            if event.log in self.replicas:
                self.add(event.log, [event])
