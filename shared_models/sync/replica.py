"""One peer's copy of one log, arranged in streams so that two copies can be compared."""

import bisect
import itertools
from collections.abc import Iterable, Mapping
from operator import attrgetter

from shared_models.log.event import NUMBER_MAX, Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.sync.messages import STREAMS_MAX, StreamSummary

_BY_NUMBER = attrgetter("number")
_FOLLOWED_MAX = NUMBER_MAX // 2


def _as_digest(total: int) -> str:
    return f"{total % 2**128:032x}"


class Stream:
    """One writer's events by number. A phone restored from a backup may use a number twice."""

    def __init__(self) -> None:
        self.events: list[Event[Fact]] = []
        self.shelved = 0
        """Up to this number its events are in the sum, but not in the list."""
        self._sum = 0

    @classmethod
    def resting_on(cls, shelved: StreamSummary) -> "Stream":
        stream = cls()
        stream.shelved, stream._sum = shelved.highest, int(shelved.digest, 16)
        return stream

    def add(self, event: Event[Fact]) -> None:
        bisect.insort(self.events, event, key=_BY_NUMBER)
        self._sum += int(event.id, 16)

    @property
    def highest(self) -> int:
        return max(self.events[-1].number if self.events else 0, self.shelved)

    @property
    def unbroken(self) -> int:
        """The highest number that has no gap before it."""
        reached = self.shelved
        for event in self.events:
            if event.number > reached + 1:
                break
            reached = max(reached, event.number)
        return reached

    @property
    def last_used(self) -> int:
        """What its writer counts on from. A forged number near the end would leave it none."""
        believed = self.count_through(_FOLLOWED_MAX)
        shelved = self.shelved if self.shelved <= _FOLLOWED_MAX else 0
        return max(self.events[believed - 1].number if believed else 0, shelved)

    def count_through(self, number: int) -> int:
        return bisect.bisect_right(self.events, number, key=_BY_NUMBER)

    def after(self, number: int) -> list[Event[Fact]]:
        return self.events[self.count_through(number) :]

    def digest_through(self, number: int, without: Iterable[Event[Fact]] = ()) -> str:
        """The sum of the ids, which does not depend on the order in which they came."""
        left_out = (*self.after(number), *(event for event in without if event.number <= number))
        return _as_digest(self._sum - sum(int(event.id, 16) for event in left_out))


class Replica:
    def __init__(self, log: str) -> None:
        self.log = log
        self.fold = Fold(log)
        """This log alone. `LogSet.incident` adds the logs linked to it."""
        self.streams: dict[str, Stream] = {}
        self.length = 0
        """Of all its events' text."""
        self._sum = 0

    def __contains__(self, event_id: str) -> bool:
        return event_id in self.fold.events

    def add(self, events: Iterable[Event[Fact]]) -> list[Event[Fact]]:
        """Returns those that were new."""
        new = []
        for event in events:
            assert event.log == self.log
            if self.fold.add(event):
                if event.writer not in self.streams:
                    self.streams[event.writer] = Stream()
                self.streams[event.writer].add(event)
                self._sum += int(event.id, 16)
                self.length += len(event.text)
                new.append(event)
        return new

    def rest_on(self, shelved: Mapping[str, StreamSummary]) -> None:
        """Take each stream's beginning from its summary, whichever of those events the fold has."""
        self.streams = {writer: Stream.resting_on(summary) for writer, summary in shelved.items()}
        self._sum = sum(int(summary.digest, 16) for summary in shelved.values())
        for event in self.fold.events.values():
            if event.writer not in shelved or event.number > shelved[event.writer].highest:
                self.streams.setdefault(event.writer, Stream()).add(event)
                self._sum += int(event.id, 16)

    @property
    def digest(self) -> str:
        return _as_digest(self._sum)

    def stream(self, writer: str) -> Stream:
        return self.streams.get(writer) or Stream()

    def summary(self, first: int = 0) -> dict[str, StreamSummary]:
        """A page of streams, in the order in which they began here."""
        return {
            writer: StreamSummary(
                highest=stream.highest, digest=stream.digest_through(stream.highest)
            )
            for writer, stream in itertools.islice(self.streams.items(), first, first + STREAMS_MAX)
        }
