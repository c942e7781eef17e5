"""What a device holds of one log: events, details, and which of its own are unsent."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from shared_models.access.roles import Rights, Role
from shared_models.details.detail import Detail, Sort, read_detail
from shared_models.details.notes import is_erased, naming_events
from shared_models.details.release import may_read
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, Stamp, read_event, seal
from shared_models.log.facts import Fact
from shared_models.sync.shelf import Shelf


@dataclass
class Changes:
    """What a device's storage must now write or delete."""

    events: list[Event[Fact]] = field(default_factory=list)
    details: list[Detail] = field(default_factory=list)
    sent: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.events or self.details or self.sent or self.dropped)


class Holding:
    def __init__(self, shelf: Shelf, log: str, rights: Rights) -> None:
        self.shelf = shelf
        self.log = log
        self.replica = shelf.replica(log)
        self.rights = rights
        self.details: dict[str, Detail] = {}
        self.unsent: dict[str, None] = {}
        """The ids of its own events and details that no server has committed, oldest first."""

    def seal(self, action: Action, stamp: Stamp, last_number: int = 0) -> list[Event[Fact]]:
        """Number an action's facts, after the stored counter and anything else of this writer."""
        first = max(last_number, self.replica.stream(stamp.writer).highest) + 1
        return [
            seal(self.log, number, stamp, body) for number, body in enumerate(action.facts, first)
        ]

    def keep_own(self, events: Iterable[Event[Fact]], details: Iterable[Detail] = ()) -> None:
        for event in self.shelf.add(self.log, events):
            self.unsent[event.id] = None
        for detail in details:
            self.details[detail.id] = detail
            self.unsent[detail.id] = None

    def take(self, events: Iterable[str] = (), details: Iterable[str] = ()) -> Changes:
        """Add text from a peer or from storage. What is not this log's is passed over."""
        changes = Changes()
        for text in events:
            try:
                event = read_event(text)
            except FirstwaveError:
                continue
            if event.log == self.log:
                changes.events += self.shelf.add(self.log, [event])
        for text in details:
            try:
                detail = read_detail(text)
            except FirstwaveError:
                continue
            if detail.id not in self.details:
                self.details[detail.id] = detail
                changes.details.append(detail)
        return changes

    @property
    def waiting(self) -> int:
        """How many entries must go before "sent" shows. Photos follow in their own time.

        An entry is what one tap recorded: a run of events with one stamp, and their details.
        """
        fold = self.replica.fold
        events = {fold.events[each] for each in self.unsent if each in fold.events}
        for each in self.unsent:
            if each in self.details and not self.is_photo(each):
                events.update(naming_events(fold, each))
        return len({(each.writer, each.time_ms) for each in events})

    def is_photo(self, item: str) -> bool:
        return item in self.details and self.details[item].contents.sort == Sort.PHOTO

    def wanted(self) -> list[str]:
        """The details that this device may read and lacks, photos last."""
        own, incident = self.replica.fold, self.shelf.incident(self.log)
        # Reunification looks details up one at a time, since each look-up is recorded.
        roles = tuple(each for each in self.rights.roles if each is not Role.REUNIFICATION)
        rights = Rights(writer=self.rights.writer, roles=roles, hospitals=self.rights.hospitals)
        lacking = [
            detail
            for detail in own.keys_of("detail")
            if detail not in self.details
            and not is_erased(incident, detail)
            and any(
                may_read(
                    incident,
                    rights,
                    detail,
                    record=by.fact.record,
                    sort=by.fact.sort,
                    writer=by.writer,
                )
                for by in naming_events(own, detail)
            )
        ]
        return sorted(lacking, key=lambda each: naming_events(own, each)[0].fact.sort is Sort.PHOTO)

    def drop_unreadable(self) -> list[str]:
        """Forget the details that are erased, or that this device may no longer read."""
        incident = self.shelf.incident(self.log)

        def may_keep(detail: Detail) -> bool:
            held = detail.contents
            return not is_erased(incident, detail.id) and may_read(
                incident,
                self.rights,
                detail.id,
                record=held.record,
                sort=held.sort,
                writer=held.writer,
            )

        dropped = [each.id for each in self.details.values() if not may_keep(each)]
        for detail in dropped:
            del self.details[detail]
            self.unsent.pop(detail, None)
        return dropped
