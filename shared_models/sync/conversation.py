"""The device's side of the sync protocol, for the length of one connection.

The device asks and the server answers, so the server keeps no cursor. A turn sends a page of
unsent events. Each reply carries the server's digest of the log; where that differs from the
device's, it asks for each stream's highest number and digest, fetches what it lacks and
offers what the server lacks. A stream whose digests still differ is swapped whole, and both
keep the union. Any message may be lost or repeated: a new conversation starts from what is
stored.
"""

import itertools

from shared_models.access.roles import needs_command
from shared_models.details.notes import naming_events
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.sync.messages import (
    PAGE_ITEMS,
    REQUEST_ITEMS_MAX,
    StreamSummary,
    SyncReply,
    SyncRequest,
    page,
)
from shared_models.sync.working_copy import Changes, WorkingCopy

_STREAMS_PER_FETCH = 50
_HELD = "Some records wait for a supervisor to accept."
_LOOK_AHEAD = 2000
"""How many waiting records are considered for one page."""


class Conversation:
    def __init__(self, copy: WorkingCopy) -> None:
        self._copy = copy
        self._replica = copy.replica
        self._asked = SyncRequest()
        self._needs_summary = True
        self._theirs: dict[str, StreamSummary] | None = None
        self._fetching: dict[str, int] = {}
        self._swapped: dict[str, tuple[StreamSummary, str]] = {}
        self._offering: dict[str, None] = {}
        self._declined: dict[str, str] = {}
        self._parked: set[str] = set()
        """What the server holds for a supervisor, and need not be offered again."""
        self._withheld: set[str] = set()
        self._lacks_more = False
        self._summarised: dict[str, StreamSummary] = {}
        self._streams_from = 0
        self._held_there = (0, 0)
        self._their_digest = ""
        self._reconciled: tuple[str, str] | None = None

    @property
    def caught_up(self) -> bool:
        return not (self._needs_summary or self._fetching or self._theirs is not None)

    @property
    def trouble(self) -> str:
        """Why the server has not stored one of this device's own records, if it declined any."""
        unsent = self._copy.unsent
        return next((why for item, why in self._declined.items() if item in unsent), "")

    def request(self) -> SyncRequest | None:
        """The next turn, or None when there is nothing to say."""
        self._compare()
        events, details = self._outgoing()
        fetch = dict(itertools.islice(self._fetching.items(), _STREAMS_PER_FETCH))
        want = () if fetch else (item for item in self._copy.wanted() if item not in self._withheld)
        self._asked = SyncRequest(
            events=events,
            details=details,
            summary=self._needs_summary,
            fetch=fetch,
            want=tuple(itertools.islice(want, PAGE_ITEMS)),
            streams_from=self._streams_from,
        )
        return None if self._asked == SyncRequest() else self._asked

    def heartbeat(self) -> SyncRequest:
        """An empty turn: it shows that the link is alive, and finds anything missed."""
        self._withheld.clear()
        self._asked = SyncRequest()
        return self._asked

    def parting_page(self) -> SyncRequest | None:
        """Unsent records to leave for a supervisor, when the server refuses this device."""
        events, details = self._outgoing()
        return SyncRequest(events=events, details=details) if events or details else None

    def hear_receipt(self, reply: SyncReply) -> Changes:
        """Note what the server did with the events and details that it was sent."""
        # What it only carries is safe once it waits for a supervisor.
        safe = (*reply.stored, *filter(self._copy.is_carried, reply.held))
        sent = [item for item in dict.fromkeys(safe) if item in self._copy.unsent]
        for item in sent:
            del self._copy.unsent[item]
        for item in safe:
            self._offering.pop(item, None)
        self._parked.update(reply.held)
        own = (item for item in reply.held if item not in safe)
        self._declined |= dict.fromkeys(own, f"{_HELD} {reply.why_held}".strip())
        self._declined |= reply.rejected
        dropped = self._copy.drop_unreadable() if sent else []
        return Changes(sent=sent, dropped=dropped)

    def hear(self, reply: SyncReply) -> Changes:
        changes = self.hear_push(reply.events, reply.details)
        self._hear_of_rulings(reply)
        receipt = self.hear_receipt(reply)
        changes.sent, changes.dropped = receipt.sent, changes.dropped + receipt.dropped
        self._withheld.update(reply.withheld)
        for writer in self._asked.fetch:
            if writer in reply.rest:
                self._fetching[writer] = reply.rest[writer]
            else:
                del self._fetching[writer]
        self._offer_details(reply.lacks)
        if reply.streams is not None:
            self._summarised |= reply.streams
            self._streams_from = reply.more_streams_from
            if not self._streams_from:
                self._plan(self._summarised, reply.digest)
                self._summarised = {}
        elif self.caught_up and self._outgoing() == ((), ()):
            digests = (reply.digest, self._replica.digest)
            differ = digests[0] != digests[1] and digests != self._reconciled
            self._needs_summary, self._lacks_more = differ or self._lacks_more, False
        return changes

    def hear_push(self, events: tuple[str, ...], details: tuple[str, ...] = ()) -> Changes:
        changes = self._copy.take(events, details)
        if changes:
            changes.dropped = self._copy.drop_unreadable()
            self._withheld.update(changes.dropped)
            changes.details = [kept for kept in changes.details if kept.id not in changes.dropped]
        return changes

    def _hear_of_rulings(self, reply: SyncReply) -> None:
        """Once a supervisor has acted, what was declined may have another answer."""
        before, self._held_there = self._held_there, (reply.own_waiting, reply.own_set_aside)
        if any(now < earlier for now, earlier in zip(self._held_there, before, strict=True)):
            self._declined.clear()

    def _offer_details(self, lacks: tuple[str, ...]) -> None:
        for lack in lacks:
            if lack in self._copy.detail_ids():
                # It may have been refused for coming before its event, which is there now.
                self._declined.pop(lack, None)
                self._offering[lack] = None
                self._lacks_more |= len(lacks) == REQUEST_ITEMS_MAX

    def _plan(self, theirs: dict[str, StreamSummary], digest: str) -> None:
        self._needs_summary = False
        self._theirs, self._their_digest = theirs, digest
        for writer, summary in theirs.items():
            stream = self._replica.stream(writer)
            alike = stream.digest_through(summary.highest) == summary.digest
            if not alike and stream.unbroken < summary.highest:
                self._fetching[writer] = stream.unbroken

    def _compare(self) -> None:
        """Once all that was missing is here, offer what the server lacks."""
        if self._theirs is None or self._fetching:
            return
        kept_out: dict[str, list[Event[Fact]]] = {}
        for event in filter(
            None, map(self._replica.fold.events.get, {*self._parked, *self._declined})
        ):
            kept_out.setdefault(event.writer, []).append(event)
        for writer, stream in self._replica.streams.items():
            theirs = self._theirs.get(writer)
            shared = theirs.highest if theirs else 0
            ours = stream.digest_through(shared)
            if theirs and ours != theirs.digest:
                # One held event must not cost a whole stream at each later tap.
                ours = stream.digest_through(shared, kept_out.get(writer, ()))
            if theirs and ours != theirs.digest and self._swapped.get(writer) != (theirs, ours):
                self._swapped[writer] = (theirs, ours)
                self._fetching[writer] = shared = 0
            newer = (event.id for event in stream.after(shared) if event.id not in self._parked)
            self._offering |= dict.fromkeys(newer)
        if not self._fetching:
            self._theirs = None
            self._reconciled = (self._their_digest, self._replica.digest)

    def _outgoing(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        copy, known = self._copy, self._replica.fold.events
        if not copy.rights.may_write:
            return (), ()

        def is_waiting(item: str) -> bool:
            is_marked = item in copy.unsent or item in self._offering
            return is_marked and item not in self._declined

        def may_deliver(item: str) -> bool:
            return item not in known or copy.rights.in_command or not needs_command(known[item])

        marked = itertools.chain(copy.unsent, self._offering)
        ready = (item for item in marked if item not in self._declined and may_deliver(item))
        waiting = list(dict.fromkeys(itertools.islice(ready, _LOOK_AHEAD)))
        events = page((known[item] for item in waiting if item in known), lambda event: event.text)

        def follows_its_event(item: str) -> bool:
            """A server takes a detail only with or after the event that names it."""
            naming = naming_events(self._replica.fold, item)
            return all(by in events or not is_waiting(by.id) for by in naming)

        blobs = [item for item in waiting if item not in known and follows_its_event(item)]
        texts = [blob for blob in blobs if not copy.is_photo(blob)]
        details = self._page_of(texts) or (() if events else self._page_of(blobs))
        return tuple(event.text for event in events), details

    def _page_of(self, details: list[str]) -> tuple[str, ...]:
        held = filter(None, map(self._copy.detail, details))
        return tuple(offered.text for offered in page(held, lambda detail: detail.text))
