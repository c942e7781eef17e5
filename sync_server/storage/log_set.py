"""The database and its folds, kept in step: what is in memory is always what was committed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from shared_models.access.roles import needs_command
from shared_models.details.notes import Erased, is_erased
from shared_models.incident.linking import Linked
from shared_models.log.detail import Detail
from shared_models.log.event import Event, Stamp, of_kind, read_event, seal
from shared_models.log.facts import Fact
from sync_server.storage.database import DATABASE_ERRORS
from sync_server.storage.folded import FoldedLogs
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


class StoredLogSet(FoldedLogs):
    def __init__(self, store: Store) -> None:
        super().__init__(store.logs)
        self.store = store
        self.watched: set[str] = set()
        """The logs that have listeners, whose news must be read even if they are not in memory."""
        # The last process may have stopped before it could flush.
        self._is_flush_due = True
        self._has_warned = True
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
        if commit.erased and not self._is_flush_due:
            self._is_flush_due, self._has_warned = True, False
        if self._is_flush_due:
            self._flush()

    def append(self, delivery: Delivery, events: list[Event[Fact]]) -> None:
        if not events:
            return
        self.store.logs.add_events(delivery, events)
        self._commit.note(delivery.log, delivery.deliverer, events)
        self._commit.appended += events
        self.add(delivery.log, events)
        if of_kind(events, Erased, Linked):
            incident = self.incident(delivery.log)
            erased = (
                incident.keys_of("erasure")
                if of_kind(events, Linked)
                else [
                    detail
                    for event in of_kind(events, Erased)
                    for detail in event.fact.details
                    if is_erased(incident, detail)
                ]
            )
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
        first = self.replica(log).stream(writer).last_used + 1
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
            self.forget_all()
            return
        for log, text in self.store.logs.texts_after(self._last[0]):
            self._commit.erased |= Erased.kind in text
            self._commit.deliverers.setdefault(log, set()).add("")
            # An import brings thousands of events that nobody here has asked for.
            if log in self.replicas or log in self.watched:
                event = read_event(text)
                self._commit.note(log, "", [event])
                if log in self.replicas:
                    self.add(log, [event])

    def _flush(self) -> None:
        """Tried again after each transaction, of which a server makes two a second at the least."""
        why = "another process is reading the database"
        try:
            self._is_flush_due = not self.store.database.flush_deleted()
        except DATABASE_ERRORS as error:
            why = str(error)
        if self._is_flush_due and not self._has_warned:
            self._has_warned = True
            logger.warning("Erased details remain on the disk for now: %s. Trying again.", why)
