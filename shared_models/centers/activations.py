"""A center's log outlasts many emergencies. Ending an activation gives the next a clean sheet.

An ending lists what its author held, so no clock decides which activation a record belongs to. One
that the author had not seen falls to the next activation, where it shows, unless it edits an entry
of the earlier one.
"""

import itertools
from dataclasses import dataclass

from shared_models.log.action import Action
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.log.undone import Undone

_ENDINGS: Topic = ("activation_endings", "")
_LASTING_KINDS = ("access.", "activation.", "device.", "duty.", "entry.")


@fact("activation.ended")
class Ended(Fact):
    topic = _ENDINGS

    seen: dict[str, int]
    """The last number of each writer that its author held. Empty where it takes an ending back."""
    incidents: tuple[str, ...] = ()
    """Those from which it had its figures."""


@dataclass(frozen=True)
class Activation:
    fold: Fold
    since_ms: int
    """When the one before it ended."""
    ended_ms: int | None
    incidents: tuple[str, ...] = ()


@dataclass
class _Filtered:
    fold: Fold
    offered: int = 0


@derived
def endings(fold: Fold) -> list[Event[Ended]]:
    """Earliest first."""
    held = [event for event in standing(of_kind(fold.about(_ENDINGS), Ended)) if event.fact.seen]
    return sorted(held, key=lambda event: (sum(_saw(event, ending) for ending in held), event.id))


def current(whole: Fold) -> Fold:
    """The present activation of a center's whole log, with the settings that outlast each."""
    ended = endings(whole)
    if not ended:
        return whole
    view = _filtered(whole)
    for event in itertools.islice(whole.events.values(), view.offered, None):
        if lasts(event) or _ending_of(event, ended) is None:
            view.fold.add(event)
    view.offered = len(whole.events)
    return view.fold


def activations(whole: Fold) -> list[Activation]:
    """Earliest first. The last is the present one. Concurrent endings end one activation."""
    groups: list[list[Event[Ended]]] = []
    for ending in endings(whole):
        if not groups or any(_saw(ending, earlier) for earlier in groups[-1]):
            groups.append([])
        groups[-1].append(ending)
    found, left, since_ms = [], list(whole.events.values()), 0
    for group in groups:
        # An Undo belongs wherever the events that it names do.
        fold = Fold(
            whole.log,
            (event for event in left if _ending_of(event, group) or isinstance(event.fact, Undone)),
        )
        left = [event for event in left if lasts(event) or event.id not in fold.events]
        ended_ms = max(event.time_ms for event in group)
        incidents = tuple(dict.fromkeys(log for event in group for log in event.fact.incidents))
        found.append(Activation(fold, since_ms, ended_ms, incidents))
        since_ms = ended_ms
    return [*found, Activation(current(whole), since_ms, None)]


def end_activation(fold: Fold, incidents: tuple[str, ...] = ()) -> Action:
    seen: dict[str, int] = {}
    for event in fold.events.values():
        seen[event.writer] = max(seen.get(event.writer, 0), event.number)

    return Action([Ended(seen=seen, incidents=incidents)]) if seen else Action()


@derived
def _filtered(whole: Fold) -> _Filtered:
    """Made afresh only when the endings change. `current` brings it up to date."""
    endings(whole)
    return _Filtered(Fold(whole.log))


def lasts(event: Event[Fact]) -> bool:
    return event.kind.startswith(_LASTING_KINDS) or getattr(event.fact, "lasting", False)


def _saw(ending: Event[Ended], event: Event[Fact]) -> bool:
    first = getattr(event.fact, "begun", None) or event
    return bool(first.number <= ending.fact.seen.get(first.writer, 0))


def _ending_of(event: Event[Fact], ended: list[Event[Ended]]) -> Event[Ended] | None:
    return next((ending for ending in ended if _saw(ending, event)), None)
