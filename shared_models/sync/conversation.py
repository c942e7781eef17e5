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
from shared_models.sync.holding import Changes, Holding
from shared_models.sync.messages import PAGE_ITEMS, StreamSummary, SyncReply, SyncRequest, page

_STREAMS_PER_FETCH = 50


class Conversation:
    def __init__(self, holding: Holding) -> None:
        self._holding = holding
        self._replica = holding.replica
        self._asked = SyncRequest()
        self._needs_summary = True
        self._theirs: dict[str, StreamSummary] | None = None
        self._fetching: dict[str, int] = {}
        self._swapped: dict[str, tuple[StreamSummary, str]] = {}
        self._offering: dict[str, None] = {}
        self._declined: dict[str, str] = {}
        self._withheld: set[str] = set()
        self._their_digest = ""
        self._reconciled: tuple[str, str] | None = None

    @property
    def caught_up(self) -> bool:
        return not (self._needs_summary or self._fetching or self._theirs is not None)

    @property
    def trouble(self) -> str:
        """Why the server has not stored one of this device's own records, if it declined any."""
        return next(
            (why for item, why in self._declined.items() if item in self._holding.unsent), ""
        )

    def request(self) -> SyncRequest | None:
        """The next turn, or None when there is nothing to say."""
        self._compare()
        events, details = self._outgoing()
        fetch = dict(itertools.islice(self._fetching.items(), _STREAMS_PER_FETCH))
        want = [each for each in self._holding.wanted() if each not in self._withheld]
        self._asked = SyncRequest(
            events=events,
            details=details,
            summary=self._needs_summary,
            fetch=fetch,
            want=() if fetch else tuple(want[:PAGE_ITEMS]),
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
        sent = [each for each in reply.stored if each in self._holding.unsent]
        for each in sent:
            del self._holding.unsent[each]
        for each in reply.stored:
            self._offering.pop(each, None)
        self._declined |= dict.fromkeys(reply.held, "Some records wait for a supervisor to accept.")
        self._declined |= reply.rejected
        return Changes(sent=sent)

    def hear(self, reply: SyncReply) -> Changes:
        changes = self.hear_push(reply.events, reply.details)
        changes.sent = self.hear_receipt(reply).sent
        self._withheld.update(reply.withheld)
        for writer in self._asked.fetch:
            if writer in reply.rest:
                self._fetching[writer] = reply.rest[writer]
            else:
                del self._fetching[writer]
        self._offering.update((each, None) for each in reply.lacks if each in self._holding.details)
        if reply.streams is not None:
            self._plan(reply.streams, reply.digest)
        elif self.caught_up and self._outgoing() == ((), ()):
            digests = (reply.digest, self._replica.digest)
            self._needs_summary = digests[0] != digests[1] and digests != self._reconciled
        return changes

    def hear_push(self, events: tuple[str, ...], details: tuple[str, ...] = ()) -> Changes:
        changes = self._holding.take(events, details)
        if changes:
            changes.dropped = self._holding.drop_unreadable()
            self._withheld.update(changes.dropped)
            changes.details = [each for each in changes.details if each.id not in changes.dropped]
        return changes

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
        for writer, stream in self._replica.streams.items():
            theirs = self._theirs.get(writer)
            shared = theirs.highest if theirs else 0
            ours = stream.digest_through(shared)
            if theirs and ours != theirs.digest and self._swapped.get(writer) != (theirs, ours):
                self._swapped[writer] = (theirs, ours)
                self._fetching[writer] = shared = 0
            self._offering.update((each.id, None) for each in stream.after(shared))
        if not self._fetching:
            self._theirs = None
            self._reconciled = (self._their_digest, self._replica.digest)

    def _outgoing(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        holding, known = self._holding, self._replica.fold.events
        if not holding.rights.may_write:
            return (), ()
        waiting = [each for each in holding.unsent | self._offering if each not in self._declined]
        ready = (
            known[each]
            for each in waiting
            if each in known and (holding.rights.in_command or not needs_command(known[each]))
        )
        events = page(ready, lambda each: each.text)
        # A server takes a detail only with or after the event that names it.
        behind = set(waiting) - {each.id for each in events}
        blobs = [
            holding.details[each]
            for each in waiting
            if each in holding.details
            and not any(by.id in behind for by in naming_events(self._replica.fold, each))
        ]
        texts = [each for each in blobs if not holding.is_photo(each.id)]
        details = page(texts if texts or events else blobs, lambda each: each.text)
        return tuple(each.text for each in events), tuple(each.text for each in details)
