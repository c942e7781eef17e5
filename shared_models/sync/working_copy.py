"""What a device holds of one log: events, details, and which of its own are unsent."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace

from shared_models.access.roles import Rights
from shared_models.details.notes import is_erased, naming_events
from shared_models.details.release import may_be_given, may_read, unasked
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.detail import Detail, Sort, read_detail
from shared_models.log.event import Event, Stamp, entries_in, read_event, seal
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import per_key
from shared_models.sync.log_set import LogSet
from shared_models.sync.replica import Replica

_ECHOES_MAX = 500
"""So that another device's echoes cannot make an event too long to record."""


@dataclass
class Changes:
    """What a device's storage must now write or delete."""

    events: list[Event[Fact]] = field(default_factory=list)
    details: list[Detail] = field(default_factory=list)
    sent: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.events or self.details or self.sent or self.dropped)


@dataclass(frozen=True)
class _Comparison:
    """The details that are held, against those that may be read."""

    readable: Mapping[str, bool]
    held_count: int
    lacking: list[str]
    """Photos last."""
    beyond: list[str]


class WorkingCopy:
    def __init__(self, log_set: LogSet, log: str, rights: Rights) -> None:
        self.log_set = log_set
        self.log = log
        self.replica = log_set.replica(log)
        self.rights = rights
        self.details: dict[str, Detail] = {}
        self.unsent: dict[str, None] = {}
        """The ids of what it wrote or carries, and no server has committed, oldest first."""
        self._compared: _Comparison | None = None

    def seal(self, action: Action, stamp: Stamp, last_number: int = 0) -> list[Event[Fact]]:
        """Number an action's facts, after the stored counter and anything else of this writer."""
        first = max(last_number, self.replica.stream(stamp.writer).last_used) + 1
        facts = map(self._replacing_echoes, action.facts)
        return [seal(self.log, number, stamp, body) for number, body in enumerate(facts, first)]

    def _replacing_echoes(self, said: Fact) -> Fact:
        """To the first release an echo is the value, which a new one must also replace."""
        incident = self.log_set.incident(self.log)
        every = (echo for earlier in said.replaces for echo in incident.echoes_of(earlier))
        echoes = list(itertools.islice(every, _ECHOES_MAX))
        return replace(said, replaces=tuple(sorted({*said.replaces, *echoes}))) if echoes else said

    def absorb(self, loaded: Replica) -> None:
        """Take a replica that was read apart, with whatever was recorded here meanwhile."""
        loaded.add(self.replica.fold.events.values())
        self.log_set.put(loaded)
        self.replica = loaded

    def keep_own(self, events: Iterable[Event[Fact]], details: Iterable[Detail] = ()) -> None:
        for event in self.log_set.add(self.log, events):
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
                changes.events += self.log_set.add(self.log, [event])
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
        """How many entries must go before "sent" shows. Photos follow in their own time."""
        fold = self.replica.fold
        events = {fold.events[item] for item in self.unsent if item in fold.events}
        for item in self.unsent:
            if item in self.details and not self.is_photo(item):
                events.update(naming_events(fold, item))
        return entries_in(events)

    def detail_ids(self) -> Set[str]:
        return self.details.keys()

    def detail(self, detail: str) -> Detail | None:
        return self.details.get(detail)

    def is_photo(self, item: str) -> bool:
        return _is_photo(self.replica.fold, item)

    def is_carried(self, item: str) -> bool:
        """Another device wrote it."""
        detail = self.details.get(item)
        held = detail.contents if detail else self.replica.fold.events.get(item)
        return held is not None and held.writer != self.rights.writer

    def wanted(self) -> Iterator[str]:
        """The details that this device may read and lacks, photos last. Take only what you need."""
        lacking = self._compare().lacking
        return (item for item in lacking if naming_events(self.replica.fold, item))

    def shown_details(self) -> dict[str, Detail]:
        """All but those that it only carries for others."""
        carried = filter(None, map(self.details.get, self.unsent))
        hidden = {detail.id for detail in carried if not self._may_read(detail)}
        if not hidden:
            return self.details
        return {key: detail for key, detail in self.details.items() if key not in hidden}

    def drop_unreadable(self) -> list[str]:
        """Forget what is erased, and what a server holds and this device may no longer read."""
        incident = self.log_set.incident(self.log)
        dropped = [
            item
            for item in self._compare().beyond
            if is_erased(incident, item)
            or not (item in self.unsent or self._may_read(self.details[item]))
        ]
        for detail in dropped:
            del self.details[detail]
            self.unsent.pop(detail, None)
            self._compared = None
        return dropped

    def _may_read(self, detail: Detail) -> bool:
        return may_be_given(self.log_set.incident(self.log), self.rights, detail)

    def hold_only(self, kept: Set[str]) -> None:
        self.details = {key: detail for key, detail in self.details.items() if key in kept}
        self._compared = None

    def _compare(self) -> _Comparison:
        """Most pushes change neither side. Whatever removes a detail must clear `_compared`."""
        readable = _readable(self.log_set.incident(self.log), self.rights)
        held, last = self.detail_ids(), self._compared
        if last and last.readable is readable and last.held_count == len(held):
            return last
        lacking = sorted(sorted(readable.keys() - held), key=readable.__getitem__)
        beyond = sorted(self.details.keys() - readable.keys())
        self._compared = _Comparison(readable, len(held), lacking, beyond)
        return self._compared


@derived
def _readable(fold: Fold, rights: Rights) -> Mapping[str, bool]:
    """Each with whether it is a photo. It is the same object until any of that changes."""
    return dict(_if_readable(fold, rights))


def _is_photo(fold: Fold, detail: str) -> bool:
    return any(event.fact.sort is Sort.PHOTO for event in naming_events(fold, detail))


@per_key("detail")
def _if_readable(fold: Fold, detail: str, rights: Rights) -> bool | None:
    """By what its events say of it, which a device knows before it has the detail."""
    readable = not is_erased(fold, detail) and any(
        may_read(
            fold,
            rights if by.fact.sort is Sort.INQUIRY else unasked(rights),
            detail,
            record=by.fact.record,
            sort=by.fact.sort,
            writer=by.writer,
        )
        for by in naming_events(fold, detail)
    )
    return _is_photo(fold, detail) if readable else None
