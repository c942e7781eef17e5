"""What becomes of each event and detail that a device delivers: stored, held or rejected."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from shared_models.access.roles import Rights, Role, needs_command
from shared_models.details.notes import NamesDetail, is_erased, naming_events
from shared_models.errors import FirstwaveError
from shared_models.incident.invitations import Revoked
from shared_models.incident.linking import Linked
from shared_models.log.detail import Detail, read_detail
from shared_models.log.event import Event, of_kind, read_event
from shared_models.log.facts import Fact
from shared_models.sync.messages import SyncReply
from shared_models.text import digest
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery, Item
from sync_server.system import now_ms

HELD_MAX = 20_000
"""For one device in one log."""
LOG_LENGTH_MAX = 200_000_000
"""Of all its events. That of 6,000 patients is about a tenth of this."""

_MAY_LINK = (Role.COMMAND, Role.COORDINATING, Role.PEER)

T = TypeVar("T")


@dataclass
class Intake:
    """One delivery, and its receipt."""

    log_set: StoredLogSet
    delivery: Delivery
    stored: list[str] = field(default_factory=list)
    held: list[str] = field(default_factory=list)
    rejected: dict[str, str] = field(default_factory=dict)
    named: list[str] = field(default_factory=list)
    """The details that the stored events name, whoever brought those first."""
    stored_details: list[str] = field(default_factory=list)

    def from_member(self, rights: Rights, events: Iterable[str], details: Iterable[str]) -> None:
        new = self._new_events(events)
        if not rights.in_command and any(needs_command(event) for event in new):
            self._cut_off()

        def is_trusted(event: Event[Fact]) -> bool:
            if event.kind == Linked.kind and not rights.has_any(_MAY_LINK):
                return False
            if event.fact.undoes_custody and not rights.may_undo_custody:
                return False
            return event.writer == rights.writer or rights.in_command

        self._store([event for event in new if is_trusted(event)])
        self._hold([event for event in new if not is_trusted(event)])
        self._take_details(details)

    def from_refused(self, events: Iterable[str], details: Iterable[str]) -> None:
        """Nothing from a device that has lost its place is lost, or believed unseen."""
        new = self._new_events(events)
        for event in filter(needs_command, new):
            self.rejected[event.id] = "Only command may invite, revoke or erase."
        self._hold([event for event in new if not needs_command(event)])
        self._take_details(details)

    def from_trusted(self, events: Iterable[str], details: Iterable[str]) -> None:
        self._store(self._new_events(events))
        self._take_details(details)

    def receipt(self) -> SyncReply:
        stored, held = tuple(self.stored), tuple(self.held)
        return SyncReply(
            time_ms=now_ms(), digest="", stored=stored, held=held, rejected=self.rejected
        )

    def _read(self, texts: Iterable[str], read: Callable[[str], T]) -> list[T]:
        items = []
        for text in dict.fromkeys(texts):
            try:
                items.append(read(text))
            except FirstwaveError as error:
                self.rejected[digest(text)] = error.message
        return items

    def _new_events(self, texts: Iterable[str]) -> list[Event[Fact]]:
        replica, new = self.log_set.replica(self.delivery.log), []
        for event in self._read(texts, read_event):
            if event.log != replica.log:
                self.rejected[event.id] = "This event belongs to another log."
            elif event.id in replica:
                self._note_stored([event])
            elif replica.length > LOG_LENGTH_MAX and not needs_command(event):
                self.rejected[event.id] = "This incident's log is full. Open another incident."
            else:
                new.append(event)
        return new

    def _store(self, events: list[Event[Fact]]) -> None:
        self.log_set.append(self.delivery, events)
        self._note_stored(events)

    def _note_stored(self, events: list[Event[Fact]]) -> None:
        self.stored += [event.id for event in events]
        self.named += [event.fact.detail for event in of_kind(events, NamesDetail)]

    def _hold(self, items: list[Item]) -> None:
        if not items:
            return
        if self._held_count() + len(items) > HELD_MAX:
            reason = f"At most {HELD_MAX:,} records from one device may wait for a supervisor."
            self.rejected |= {item.id: reason for item in items}
        else:
            self.log_set.store.logs.hold(self.delivery, items)
            self.held += [item.id for item in items]

    def _held_count(self) -> int:
        return self.log_set.store.logs.held_count(self.delivery.log, self.delivery.deliverer)

    def _take_details(self, texts: Iterable[str]) -> None:
        log_set, log = self.log_set, self.delivery.log
        named: list[Detail] = []
        early: list[Item] = []
        for detail in self._read(texts, read_detail):
            if detail.contents.log != log:
                self.rejected[detail.id] = "This detail belongs to another log."
            elif is_erased(log_set.incident(log), detail.id):
                # The sender need not try again, and will drop it on hearing of the erasure.
                self.stored.append(detail.id)
            elif naming_events(log_set.replica(log).fold, detail.id):
                named.append(detail)
            elif self._held_count():
                early.append(detail)
            else:
                self.rejected[detail.id] = "No event in this log names this detail."
        self.log_set.add_details(self.delivery, named)
        self.stored_details += [detail.id for detail in named]
        self.stored += [detail.id for detail in named]
        self._hold(early)

    def _cut_off(self) -> None:
        """No honest device sends these kinds without the right, so the server revokes it."""
        revoked = Revoked(device=self.delivery.deliverer)
        self.log_set.write_own(self.delivery.log, [revoked], self.delivery.at_ms)
        raise FirstwaveError(
            "Only command may invite, revoke or erase. This device is now cut off.", code="revoked"
        )
