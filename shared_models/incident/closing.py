"""Closing an incident. It stops nothing: what comes afterwards is counted, and flagged as late."""

from shared_models.incident.activation import Stage, declare, is_over
from shared_models.log.action import Action, replacing
from shared_models.log.event import Event
from shared_models.log.facts import Fact, Senders, Topic, fact
from shared_models.log.fold import Fold, derived

_CLOSING: Topic = ("closing", "")
_NEVER_LATE = ("access.", "device.", "form.", "incident.", "notice.", "inquiry.", "order.")


@fact("incident.closed")
class Closed(Fact):
    topic = _CLOSING
    taken_from = Senders.COMMAND_OR_FACILITY

    closed: bool
    seen: dict[str, int]
    """The last number of each stream that its author held. No clock decides what is late."""

    def words(self) -> str:
        return "Closed the incident" if self.closed else "Reopened the incident"


def closings(fold: Fold) -> list[Event[Closed]]:
    """Earliest first. Empty while it is open; a reopening stands against a concurrent closing."""
    latest = fold.latest(_CLOSING, Closed)
    is_closed = all(event.fact.closed for event in latest)
    return sorted(latest, key=lambda event: (event.time_ms, event.id)) if is_closed else []


def late_events(fold: Fold) -> list[Event[Fact]]:
    if not closings(fold):
        return []
    return [
        event
        for event in fold.events.values()
        if is_after_closing(fold, event)
        and not (event.kind.startswith(_NEVER_LATE) or fold.voiding(event.id))
    ]


def is_after_closing(fold: Fold, event: Event[Fact]) -> bool:
    """None of the closings held it."""
    return event.number > _seen_at_closing(fold).get(_stream(event), 0)


@derived
def _seen_at_closing(fold: Fold) -> dict[str, int]:
    seen: dict[str, int] = {}
    for closing in closings(fold):
        for stream, number in closing.fact.seen.items():
            seen[stream] = max(number, seen.get(stream, 0))
    return seen


def close(fold: Fold) -> Action:
    """It also terminates, which is what the hospitals are shown."""
    if closings(fold):
        # Closing again would pass off the late records as timely.
        return Action()
    seen: dict[str, int] = {}
    for event in fold.events.values():
        seen[_stream(event)] = max(seen.get(_stream(event), 0), event.number)
    ending = Action() if is_over(fold) else declare(fold, Stage.TERMINATED)
    return ending + replacing(fold, Closed(closed=True, seen=seen))


def reopen(fold: Fold) -> Action:
    return replacing(fold, Closed(closed=False, seen={}))


def _stream(event: Event[Fact]) -> str:
    return f"{event.log[:8]}/{event.writer}"
