"""What becomes of each event and detail that a device delivers: stored, held or rejected."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from shared_models.access.roles import Rights, Role, needs_command
from shared_models.access.senders import why_not_from
from shared_models.details.notes import NamesDetail, is_erased, naming_events
from shared_models.errors import FirstwaveError
from shared_models.incident.invitations import Revoked
from shared_models.log.detail import Detail, read_detail
from shared_models.log.event import Event, of_kind, read_event
from shared_models.log.facts import Fact
from shared_models.sync.messages import STREAMS_MAX, SyncReply
from shared_models.text import digest
from sync_server.access import shares
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery, Item
from sync_server.system import now_ms

LOG_LENGTH_MAX = 200_000_000
"""Of all its events. That of 6,000 patients is about a tenth of this."""

CARRIED_NUMBER_MAX = 1_000_000
"""No honest stream is so long, and a writer counts on from the highest number in its name."""
CARRIED_STREAMS_MAX = STREAMS_MAX // 2
"""The first release reads one page of streams, and made-up writers must leave room in it."""

_SHARE_USED = "This device has used its share of the incident."
_HELD_FULL = "The server takes no more from this device. Its records are safe: tell a supervisor."
_UNNAMED = "No event in this log names this detail."
_SET_ASIDE = "A supervisor has set some records aside. They count only on this device."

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
    why_held: str = ""

    def from_member(self, rights: Rights, events: Iterable[str], details: Iterable[str]) -> None:
        if Role.PEER in rights.roles:
            self.from_trusted(events, details)
            return
        new = self._new_events(events)
        if not rights.in_command and any(needs_command(event) for event in new):
            self._cut_off()
        incident = self.log_set.incident(self.delivery.log)
        free, charged, doubted = list[Event[Fact]](), list[Event[Fact]](), list[Event[Fact]]()
        for event in self._believable(new):
            is_own = event.writer == rights.writer
            if rights.in_command and (needs_command(event) or not is_own):
                free.append(event)
            elif not is_own:
                doubted.append(event)
            elif why := why_not_from(incident, rights, event):
                doubted.append(event)
                self.why_held = why
            else:
                charged.append(event)
        paid, unpaid = self._account.spend(shares.LOG, charged)
        taken = {*free, *paid}
        self._store([event for event in new if event in taken])
        self._hold([*doubted, *unpaid])
        self.why_held = _SHARE_USED if unpaid else self.why_held
        self._take_details_within_share(details)

    def from_refused(self, events: Iterable[str], details: Iterable[str]) -> None:
        """Nothing from a device that has lost its place is lost, or believed unseen."""
        new = self._new_events(events)
        for event in filter(needs_command, new):
            self.rejected[event.id] = "Only command may invite, revoke or erase."
        self._hold(self._believable([event for event in new if not needs_command(event)]))
        self._take_details_within_share(details)

    def from_trusted(self, events: Iterable[str], details: Iterable[str]) -> None:
        self._store(self._new_events(events))
        self._take_details(details)

    def from_accepted(self, events: Iterable[str], details: Iterable[str]) -> None:
        """What an earlier release held was never checked, so it is checked now."""
        self._store(self._believable(self._new_events(events)))
        self._take_details(details)

    def receipt(self) -> SyncReply:
        return SyncReply(
            time_ms=now_ms(),
            digest="",
            stored=tuple(self.stored),
            held=tuple(self.held),
            rejected=self.rejected,
            why_held=self.why_held,
        )

    @functools.cached_property
    def _account(self) -> shares.Account:
        return shares.account_of(self.log_set, self.delivery.log, self.delivery.deliverer)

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

    def _believable(self, events: list[Event[Fact]]) -> list[Event[Fact]]:
        """Less those in another's name that would harm that writer, or every reader."""
        streams, believable = self.log_set.replica(self.delivery.log).streams, []
        begun: set[str] = set()
        for event in events:
            is_own = event.writer == self.delivery.deliverer
            is_first = event.writer not in streams and event.writer not in begun
            if not is_own and event.number > CARRIED_NUMBER_MAX:
                self.rejected[event.id] = "No device has made so many records as this one claims."
            elif is_first and len(streams) + len(begun) >= (
                STREAMS_MAX if is_own else CARRIED_STREAMS_MAX
            ):
                self.rejected[event.id] = "Too many devices have recorded in this incident."
            else:
                believable.append(event)
                begun.update([event.writer] if is_first else ())
        return believable

    def _store(self, events: list[Event[Fact]]) -> None:
        self.log_set.append(self.delivery, events)
        self._note_stored(events)

    def _note_stored(self, events: list[Event[Fact]]) -> None:
        self.stored += [event.id for event in events]
        self.named += [event.fact.detail for event in of_kind(events, NamesDetail)]

    def _hold(self, items: Sequence[Item]) -> None:
        if not items:
            return
        logs, log, device = self.log_set.store.logs, self.delivery.log, self.delivery.deliverer
        if not self._has_held():
            # Their writers have since delivered them, or they were erased.
            self._account.give_back(shares.HELD)
        there = {row.id: row for row in logs.held_from(log, device, (item.id for item in items))}
        new = [item for item in items if item.id not in there]
        paid, unpaid = self._account.spend(shares.HELD, new)
        logs.hold(self.delivery, paid)
        self.rejected |= {item.id: _HELD_FULL for item in unpaid}
        for item in items:
            writer = item.contents.writer if isinstance(item, Detail) else item.writer
            if item.id in there and there[item.id].is_set_aside and writer == device:
                self.rejected[item.id] = _SET_ASIDE
        self.held += [item.id for item in items if item.id not in self.rejected]

    def _has_held(self) -> bool:
        return any(self.log_set.store.logs.held_counts(self.delivery.log, self.delivery.deliverer))

    def _take_details(self, texts: Iterable[str]) -> None:
        named, early = self._new_details(texts)
        self._store_details(named)
        self.rejected |= {detail.id: _UNNAMED for detail in early}

    def _take_details_within_share(self, texts: Iterable[str]) -> None:
        named, early = self._new_details(texts)
        paid, unpaid = self._account.spend(shares.DETAILS, named)
        self._store_details(paid)
        self._hold(unpaid)
        self.why_held = _SHARE_USED if unpaid else self.why_held
        if early and self._has_held():
            self._hold(early)
        else:
            self.rejected |= {detail.id: _UNNAMED for detail in early}

    def _new_details(self, texts: Iterable[str]) -> tuple[list[Detail], list[Detail]]:
        """Those that an event in the log names, and those that none does yet."""
        log_set, log = self.log_set, self.delivery.log
        named, early = list[Detail](), list[Detail]()
        for detail in self._read(texts, read_detail):
            if detail.contents.log != log:
                self.rejected[detail.id] = "This detail belongs to another log."
            elif is_erased(log_set.incident(log), detail.id):
                # The sender need not try again, and will drop it on hearing of the erasure.
                self.stored.append(detail.id)
            elif log_set.store.logs.detail_ids(log, [detail.id]):
                self.stored.append(detail.id)
                self.stored_details.append(detail.id)
            else:
                is_named = naming_events(log_set.replica(log).fold, detail.id)
                (named if is_named else early).append(detail)
        return named, early

    def _store_details(self, details: list[Detail]) -> None:
        self.log_set.add_details(self.delivery, details)
        self.stored_details += [detail.id for detail in details]
        self.stored += [detail.id for detail in details]

    def _cut_off(self) -> None:
        """No honest device sends these kinds without the right, so the server revokes it."""
        revoked = Revoked(device=self.delivery.deliverer)
        self.log_set.write_own(self.delivery.log, [revoked], self.delivery.at_ms)
        raise FirstwaveError(
            "Only command may invite, revoke or erase. This device is now cut off.", code="revoked"
        )
