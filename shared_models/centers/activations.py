"""A center's log outlasts many emergencies. Ending an activation gives the next a clean sheet.

An ending lists what its author held, so no clock decides which activation a record belongs to. One
that the author had not seen falls to the next activation, where it shows, unless it edits an entry
of the earlier one.
"""

import bisect
import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from shared_models.clock import HOUR_MS
from shared_models.log.action import Action
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.log.undone import Undone
from shared_models.plans.plan import Plan

_ENDINGS: Topic = ("activation_endings", "")
_LASTING_KINDS = ("access.", "activation.", "device.", "duty.", "entry.")
_SURELY_HELD_MS = 48 * HOUR_MS
"""An ending does not list the writers of what is older, who may be thousands."""
_WRITER_DIGITS = 12
_DRAWN_MAX, _HOSPITALS_MAX = 6000, 200
"""So that an ending fits in one event."""


@fact("activation.ended")
class Ended(Fact):
    topic = _ENDINGS

    seen: dict[str, int]
    """The last number of each writer that its author held. Empty where it takes an ending back."""
    incidents: tuple[str, ...] = ()
    """Those from which it had its figures."""
    drawn: dict[str, dict[str, int]] = field(default_factory=dict)
    """As `seen`, for the county's log and each incident's, by the writers' first digits."""
    plan: Plan | None = None


@dataclass(frozen=True)
class Activation:
    own: Sequence[Event[Fact]]
    """Without the settings that outlast it."""
    gather: Callable[[], Fold]
    since_ms: int = 0
    """When the one before it ended."""
    endings: tuple[Event[Ended], ...] = ()
    """Concurrent ones end one activation. The present one has none."""

    @functools.cached_property
    def fold(self) -> Fold:
        """Made only when it is wanted, since a log may hold hundreds."""
        return self.gather()

    @property
    def ended_ms(self) -> int | None:
        return max((ending.time_ms for ending in self.endings), default=None)

    @property
    def incidents(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(log for ending in self.endings for log in ending.fact.incidents))

    @property
    def plan(self) -> Plan | None:
        return next(filter(None, (ending.fact.plan for ending in self.endings)), None)

    def as_it_was(self, other: Fold) -> Fold:
        """The county's log, or an incident, without what came after this ended."""
        if not self.endings:
            return other
        held = (event for event in other.events.values() if was_held(self.endings, event))
        return Fold(other.log, held)


@dataclass
class _Filtered:
    fold: Fold
    seen: dict[str, int]
    offered: int = 0


@derived
def endings(fold: Fold) -> list[Event[Ended]]:
    """Earliest first."""
    held = [event for event in standing(of_kind(fold.about(_ENDINGS), Ended)) if event.fact.seen]
    numbers: dict[str, list[int]] = {}
    for ending in sorted(held, key=lambda event: event.number):
        numbers.setdefault(ending.writer, []).append(ending.number)

    def earlier(ending: Event[Ended]) -> int:
        seen = ending.fact.seen.items()
        return sum(bisect.bisect_right(numbers.get(writer, ()), last) for writer, last in seen)

    return sorted(held, key=lambda ending: (earlier(ending), ending.id))


@derived
def ending_groups(fold: Fold) -> list[tuple[Event[Ended], ...]]:
    """Those of each activation, earliest first."""
    groups: list[list[Event[Ended]]] = []
    for ending in endings(fold):
        if not groups or any(is_seen(ending.fact.seen, earlier) for earlier in groups[-1]):
            groups.append([])
        groups[-1].append(ending)
    return list(map(tuple, groups))


def last_endings(fold: Fold) -> tuple[Event[Ended], ...]:
    """Those of the activation before this one."""
    return next(reversed(ending_groups(fold)), ())


def current(whole: Fold) -> Fold:
    """The present activation of a center's whole log, with the settings that outlast each."""
    if not endings(whole):
        return whole
    view = _filtered(whole)
    if view.offered < len(whole.events):
        for event in itertools.islice(whole.events.values(), view.offered, None):
            if lasts(event) or not is_seen(view.seen, event):
                view.fold.add(event)
        view.offered = len(whole.events)
    return view.fold


def activations(whole: Fold) -> list[Activation]:
    """Earliest first. The last is the present one."""
    groups, events = ending_groups(whole), list(whole.events.values())
    reached: dict[str, list[tuple[int, int]]] = {}
    for at, group in enumerate(groups):
        for writer, last in seen_by(group).items():
            steps = reached.setdefault(writer, [])
            steps += [(last, at)] if not steps or last > steps[-1][0] else []

    def place(event: Event[Fact]) -> int:
        writer, number = _origin(event)
        steps = reached.get(writer, [])
        step = bisect.bisect_left(steps, (number, 0))
        return steps[step][1] if step < len(steps) else len(groups)

    own: list[list[Event[Fact]]] = [[] for _ in range(len(groups) + 1)]
    settings: list[tuple[int, Event[Fact]]] = []
    for event in events:
        if not lasts(event):
            own[place(event)].append(event)
        elif isinstance(event.fact, Undone):
            # It belongs wherever the records that it names do, but changes no earlier setting.
            named = filter(None, map(whole.events.get, event.fact.events))
            of_records = any(isinstance(other.fact, Undone) or not lasts(other) for other in named)
            settings.append((0 if of_records else place(event), event))
        else:
            settings.append((place(event), event))

    def gather(at: int) -> Fold:
        if at == len(groups):
            return current(whole)
        return Fold(whole.log, (*(event for since, event in settings if since <= at), *own[at]))

    found, since_ms = list[Activation](), 0
    for at, group in enumerate((*groups, ())):
        found.append(Activation(own[at], functools.partial(gather, at), since_ms, group))
        since_ms = found[-1].ended_ms or 0
    return found


def end_activation(
    fold: Fold,
    incidents: tuple[str, ...] = (),
    drawn: dict[str, dict[str, int]] | None = None,
    plan: Plan | None = None,
) -> Action:
    seen: dict[str, int] = {}
    for event in fold.events.values():
        seen[event.writer] = max(seen.get(event.writer, 0), event.number)
    kept = replace(plan, checklists={}) if plan and len(plan.hospitals) <= _HOSPITALS_MAX else None
    ended = Ended(seen=seen, incidents=incidents, drawn=drawn or {}, plan=kept)
    return Action([ended] if seen else [])


def drawn_from(folds: Iterable[Fold], now_ms: int) -> dict[str, dict[str, int]]:
    """For an ending. Of a log that it leaves out, the clocks say what was held."""
    drawn: dict[str, dict[str, int]] = {}
    for event in (event for fold in folds for event in fold.events.values()):
        numbers, writer = drawn.setdefault(event.log, {}), event.writer[:_WRITER_DIGITS]
        if event.time_ms > now_ms - _SURELY_HELD_MS - HOUR_MS:
            numbers[writer] = max(numbers.get(writer, 0), event.number)
    totals = itertools.accumulate(map(len, drawn.values()))
    return dict(itertools.compress(drawn.items(), (total <= _DRAWN_MAX for total in totals)))


def was_held(ended: Iterable[Event[Ended]], event: Event[Fact]) -> bool:
    """Whether an event of the county's log, or of an incident, came before these endings."""

    def by(ending: Event[Ended]) -> bool:
        if (numbers := ending.fact.drawn.get(event.log)) is None:
            return event.time_ms <= ending.time_ms
        is_listed = event.number <= numbers.get(event.writer[:_WRITER_DIGITS], 0)
        return is_listed or event.time_ms < ending.time_ms - _SURELY_HELD_MS

    return any(map(by, ended))


def lasts(event: Event[Fact]) -> bool:
    return event.kind.startswith(_LASTING_KINDS) or getattr(event.fact, "lasting", False)


def seen_by(ended: Iterable[Event[Ended]]) -> dict[str, int]:
    seen: dict[str, int] = {}
    for ending in ended:
        for writer, last in ending.fact.seen.items():
            seen[writer] = max(seen.get(writer, 0), last)
    return seen


def is_seen(seen: dict[str, int], event: Event[Fact]) -> bool:
    writer, number = _origin(event)
    return number <= seen.get(writer, 0)


def _origin(event: Event[Fact]) -> tuple[str, int]:
    """An edit goes with its entry's first event, unless that outlasts the activation."""
    first = getattr(event.fact, "begun", None)
    return (
        (first.writer, first.number) if first and not lasts(event) else (event.writer, event.number)
    )


@derived
def _filtered(whole: Fold) -> _Filtered:
    """Made afresh only when the endings change. `current` brings it up to date."""
    return _Filtered(Fold(whole.log), seen_by(endings(whole)))
