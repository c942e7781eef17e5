"""An event: immutable text whose hash is its id."""

import functools
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.log.facts import KINDS, Fact, Unreadable
from shared_models.text import digest, is_id

EVENT_VERSION = 1
EVENT_LENGTH_MAX = 256 * 1024
NUMBER_MAX = 2**31

# The year 9000: a later time cannot be shown as a date.
_TIME_MS_MAX = 221_845_392_000_000
_OFTEN_NAMED = frozenset({"record", "sector", "trip", "vehicle", "hospital"})

F_co = TypeVar("F_co", bound=Fact, covariant=True)
F = TypeVar("F", bound=Fact)


@dataclass(frozen=True, slots=True, eq=False)
class Event(Generic[F_co]):
    id: str
    text: str
    log: str
    writer: str
    number: int
    kind: str
    position: str
    """A key: compare it with `Job.position`, and show its `position_label`."""
    time_ms: int
    """The device's time, corrected by its last known offset. For display alone."""
    fact: F_co
    original: str = ""
    """In a fold: the event whose value this keeps, and whose author and time it then shows."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and other.id == self.id

    def __hash__(self) -> int:
        return hash(self.id)


@dataclass(frozen=True, kw_only=True)
class Stamp:
    """Who is writing, and when by their own clock."""

    writer: str
    position: str
    time_ms: int
    offset_ms: int | None = None


@dataclass(frozen=True, kw_only=True)
class _Circumstances:
    position: str
    time: int
    offset: int | None = None


def seal(log: str | None, number: int, stamp: Stamp, body: F) -> Event[F]:
    """Make an event. The one that opens a log names none: its own id becomes the log's."""
    text = codec.dumps(
        {
            "v": EVENT_VERSION,
            "log": log,
            "writer": stamp.writer,
            "seq": number,
            "kind": body.kind,
            "body": body,
            "position": stamp.position,
            "time": stamp.time_ms,
            "offset": stamp.offset_ms,
        }
    )
    event: Event[Any] = read_event(text)
    assert event.fact == body, event.fact
    return event


def read_event(text: str) -> Event[Fact]:
    """Read stored or received text.

    Only text that cannot be placed in a stream is refused. Anything else that this release
    does not understand comes back with an `Unreadable` fact, to be kept and relayed.
    """
    if len(text) > EVENT_LENGTH_MAX:
        raise FirstwaveError(f"An event may be at most {EVENT_LENGTH_MAX} characters long.")
    data = codec.parse(text if text.isascii() else codec.decode(str, text))
    if not isinstance(data, dict):
        raise FirstwaveError("An event must be a JSON object.")
    event_id, log, writer, number = (
        digest(text),
        data.get("log"),
        data.get("writer"),
        data.get("seq"),
    )
    writer = isinstance(writer, str) and _shared_id(writer)
    log = event_id if log is None else isinstance(log, str) and _shared_id(log)
    if not writer or not log:
        raise FirstwaveError("An event's log and writer must each be 32 hexadecimal digits.")
    if type(number) is not int or not 1 <= number < NUMBER_MAX:
        raise FirstwaveError("An event's seq must be a whole number from 1.")
    kind = data.get("kind")
    kind = kind if isinstance(kind, str) and kind.isprintable() else ""
    position, time_ms = "", 0
    body: Fact
    try:
        if data.get("v") != EVENT_VERSION:
            raise FirstwaveError("It is in a format that this release does not know.")
        position, time_ms = _position_and_time(data)
        if kind not in KINDS:
            raise FirstwaveError("It is of a kind that this release does not know.")
        body = codec.decode(KINDS[kind], _sharing_names(data.get("body")))
    except FirstwaveError as error:
        body = Unreadable(reason=error.message)
    return Event(event_id, text, log, writer, number, sys.intern(kind), position, time_ms, body)


def _shared_id(text: str) -> str:
    """One copy for all the events that name it. Blank if it is no id."""
    return _checked_id(text) if len(text) == 32 else ""


@functools.lru_cache(maxsize=1024)
def _checked_id(text: str) -> str:
    return sys.intern(text) if is_id(text) else ""


def _position_and_time(data: dict[str, Any]) -> tuple[str, int]:
    """The usual values are passed at once, since a start reads every event."""
    position, time_ms, offset = data.get("position"), data.get("time"), data.get("offset")
    offset = 0 if offset is None else offset
    if (
        type(position) is str
        and position.isascii()
        and type(time_ms) is type(offset) is int
        and 0 <= time_ms <= _TIME_MS_MAX
        and 0 <= time_ms + offset <= _TIME_MS_MAX
    ):
        return sys.intern(position), time_ms + offset
    when = codec.decode(_Circumstances, data)
    return sys.intern(when.position), min(max(when.time + (when.offset or 0), 0), _TIME_MS_MAX)


def _sharing_names(body: object) -> object:
    """Many events name each patient, place and trip, and one copy of the name serves them all."""
    if isinstance(body, dict):
        for key in _OFTEN_NAMED.intersection(body):
            if isinstance(name := body[key], str):
                body[key] = sys.intern(name)
    return body


def of_kind(events: Iterable[Event[Fact]], *shapes: type[F]) -> list[Event[F]]:
    kept: list[Any] = [event for event in events if isinstance(event.fact, shapes)]
    return kept


def standing(events: Iterable[Event[F]]) -> list[Event[F]]:
    """Those of `events` that none of the others replaces. Two that differ are a conflict."""
    events = list(events)
    if len(events) < 2:
        return events
    replaced = {earlier for event in events for earlier in event.fact.replaces}
    return [event for event in events if event.id not in replaced]


def nearest(
    latest: Iterable[Event[Fact]],
    among: Iterable[Event[Fact]],
    shape: type[F],
    fits: Callable[[F], bool] = lambda said: True,
) -> list[Event[F]]:
    """Going back from `latest` through what each replaced: the first events that fit."""
    by_id = {event.id: event for event in among}
    found: list[Event[F]] = []
    waiting = list(ids(latest))
    while waiting:
        if event := by_id.pop(waiting.pop(), None):
            fitting = [earlier for earlier in of_kind([event], shape) if fits(earlier.fact)]
            found += fitting
            waiting += () if fitting else event.fact.replaces
    return sorted(standing(found), key=lambda event: event.id)


def ids(events: Iterable[Event[Fact]]) -> tuple[str, ...]:
    return tuple(event.id for event in events)


def keeping(kept: Event[F], others: Iterable[Event[Fact]]) -> F:
    """An earlier value in place of `others`. It counts as nobody's fresh report."""
    return replace(kept.fact, keeps=kept.original or kept.id, replaces=ids(others))


def taps_of(events: Iterable[Event[Fact]]) -> list[list[Event[Fact]]]:
    """What each tap recorded, which shares a stamp. Oldest first by the devices' clocks."""
    taps: dict[tuple[int, str], list[Event[Fact]]] = {}
    for event in sorted(events, key=lambda event: (event.time_ms, event.writer, event.number)):
        taps.setdefault((event.time_ms, event.writer), []).append(event)
    return list(taps.values())


def entries_in(events: Iterable[Event[Fact]]) -> int:
    """An entry is what one tap recorded: a run of events with one stamp, and their details."""
    return len({(event.writer, event.time_ms) for event in events})
