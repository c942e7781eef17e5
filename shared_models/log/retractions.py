"""Which of a fold's events are undone or voided.

That is worked out only when it is next asked, so a flood of Undos costs one pass.
"""

from collections.abc import Mapping
from operator import attrgetter
from typing import TypeVar, cast

from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact
from shared_models.log.undone import Undone, takes_back
from shared_models.log.voided import AboutVoiding, Voided, voids

T = TypeVar("T")

_BY_ID = attrgetter("id")


class Retractions:
    def __init__(self, events: Mapping[str, Event[Fact]]) -> None:
        self._events = events
        self.undone: dict[str, Event[Undone]] = {}
        self.voided: dict[str, Event[Voided]] = {}
        self.undoings: dict[str, list[Event[Undone]]] = {}
        self._voidings: dict[str, list[Event[Fact]]] = {}
        self._in_doubt: set[str] = set()
        self._devices_in_doubt: set[str] = set()

    def add(self, event: Event[Fact]) -> bool:
        """True if a review is now due."""
        if event.id in self.undoings or event.writer in self._voidings:
            self._in_doubt.add(event.id)
            for earlier in self.undoings.get(event.id, ()):
                if earlier.fact.events[0] == event.id:
                    self._in_doubt.update(earlier.fact.events)
        if isinstance(event.fact, AboutVoiding):
            self._voidings.setdefault(event.fact.device, []).append(event)
            self._devices_in_doubt.add(event.fact.device)
        if isinstance(event.fact, Undone):
            for named in set(event.fact.events):
                self.undoings.setdefault(named, []).append(cast("Event[Undone]", event))
                self._in_doubt.add(named)
        return bool(self._in_doubt or self._devices_in_doubt)

    def forget(self, voiding: Event[AboutVoiding]) -> None:
        """One that was only supposed. A review is then due."""
        self._voidings[voiding.fact.device].remove(voiding)
        self._devices_in_doubt.add(voiding.fact.device)

    def holds(self, event: Event[Fact]) -> bool:
        is_echo = event.fact.echo is not None and event.fact.can_be_undone
        return not (is_echo or event.id in self.undone or event.id in self.voided)

    def review(self) -> list[Event[Fact]]:
        """The events of which the answer has changed."""
        doubted, devices = self._in_doubt, self._devices_in_doubt
        self._in_doubt, self._devices_in_doubt = set(), set()
        if devices:
            doubted.update(key for key, event in self._events.items() if event.writer in devices)
        in_force = {
            device: of_kind(standing(said), Voided) for device, said in self._voidings.items()
        }
        changed = []
        for turn in range(3):
            known = filter(None, map(self._events.get, doubted))
            for event in [event for event in known if _turn(event.fact) == turn]:
                if self._judge(event, in_force.get(event.writer, [])):
                    changed.append(event)
                    doubted.update(event.fact.events if isinstance(event.fact, Undone) else ())
        return changed

    def _judge(self, event: Event[Fact], voidings: list[Event[Voided]]) -> bool:
        undoings = (
            undoing
            for undoing in self.undoings.get(event.id, ())
            if self.holds(undoing) and takes_back(undoing, event, self._events)
        )
        covering = (voiding for voiding in voidings if voids(voiding, event))
        undone = _set(self.undone, event.id, min(undoings, key=_BY_ID, default=None))
        voided = _set(self.voided, event.id, min(covering, key=_BY_ID, default=None))
        return undone or voided


def _turn(said: Fact) -> int:
    """Whether an Undo holds must be known before what it names is judged."""
    if isinstance(said, Undone):
        return 0 if said.redoes else 1
    return 2


def _set(table: dict[str, T], key: str, value: T | None) -> bool:
    """True if that is a change."""
    before = table.pop(key, None)
    if value is not None:
        table[key] = value
    return before is not value
