"""The shelf: what a device keeps of a standing log, but does not read at each start.

It stands in the sync protocol as each stream's summary, so a server sees a device that holds the
whole log. Anything that casts doubt on that, or builds on what is shelved, has it read again.
"""

from dataclasses import dataclass

from shared_models.centers.activations import Ended
from shared_models.centers.entries import Filled, FilledPrivately
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.undone import Undone
from shared_models.sync.messages import StreamSummary
from shared_models.sync.replica import Replica


@dataclass(frozen=True, kw_only=True)
class Shelf:
    """A stored format: only add fields."""

    streams: dict[str, StreamSummary]
    """The whole log when it was last tidied, with the events that stayed in use."""
    before_ms: int
    """Nothing later than this was shelved."""


def needs_shelf(replica: Replica) -> bool:
    """Whether an event that has come since the last tidying cannot be read without it."""
    fold = replica.fold

    def builds_on_it(event: Event[Fact]) -> bool:
        said = event.fact
        if isinstance(said, Undone):
            named = map(fold.events.get, said.events)
            return any(other is None or isinstance(other.fact, Ended) for other in named)
        if isinstance(said, (Filled, FilledPrivately)) and (begun := said.begun):
            entry = fold.history(next(iter(said.topics(event.writer))))
            is_here = (begun.writer, begun.number) in (
                (other.writer, other.number) for other in entry
            )
            return not is_here and begun.number <= replica.stream(begun.writer).shelved
        return isinstance(said, Ended) and not said.seen

    return any(
        event.number <= stream.shelved or builds_on_it(event)
        for stream in replica.streams.values()
        for event in stream.events
    )
