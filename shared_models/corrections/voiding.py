"""Voiding what a device recorded from a chosen event on, and putting it back.

The first release knows no voiding, so each comes with the echoes that an Undo would have.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from shared_models import codec
from shared_models.corrections.echoes import echoes, said_again
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import EVENT_LENGTH_MAX, Event, of_kind, standing
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone
from shared_models.log.voided import AboutVoiding, Unvoided, Voided, is_voidable
from shared_models.patients.facts import Merged, Tagged, Withdrawn
from shared_models.patients.patient import patient_of

_ECHOES_LENGTH_MAX = 500_000
"""Of all their text, so that voiding a flood makes no second one."""


def recorded_by(fold: Fold, device: str) -> list[Event[Fact]]:
    """Its events in this log, in the order in which it numbered them."""
    own = (
        event for event in fold.events.values() if (event.writer, event.log) == (device, fold.log)
    )
    return sorted(own, key=lambda event: (event.number, event.id))


def entries_by(fold: Fold, device: str) -> list[list[Event[Fact]]]:
    """The same, a tap at a time. No clock decides their order."""
    taps = groupby(recorded_by(fold, device), key=lambda event: event.time_ms)
    return [list(events) for _, events in taps]


def can_void(fold: Fold, events: Iterable[Event[Fact]]) -> bool:
    return any(is_voidable(event) and not fold.voiding(event.id) for event in events)


def voidings(fold: Fold, device: str) -> list[Event[Voided]]:
    """Those in force."""
    return of_kind(fold.latest(("voiding", device), AboutVoiding), Voided)


def newly_voided(fold: Fold, voiding: Voided) -> list[Event[Fact]]:
    return [
        event
        for event in recorded_by(fold, voiding.device)
        if voiding.first <= event.number <= voiding.last and can_void(fold, [event])
    ]


def void(fold: Fold, voiding: Voided) -> Action:
    if not (going := newly_voided(fold, voiding)):
        raise FirstwaveError("Those entries have been voided already.")
    with fold.supposing([voiding]):
        return Action([voiding, *_within_limits(echoes(fold, _seen_by_first_release(fold, going)))])


def unvoid(fold: Fold, voiding_id: str) -> Action:
    (voiding,) = of_kind([fold.events[voiding_id]], Voided)
    if voiding not in voidings(fold, voiding.fact.device):
        raise FirstwaveError("Those entries have been put back already.")
    unvoiding = Unvoided(device=voiding.fact.device, replaces=(voiding.id,))
    with fold.supposing([unvoiding]):
        return Action([unvoiding, *_within_limits(_said_again(fold, voiding.fact.device))])


def _seen_by_first_release(fold: Fold, going: list[Event[Fact]]) -> list[Event[Fact]]:
    """Those that stand there. The ones that may hide somebody come first."""
    replaced = {earlier for event in going for earlier in event.fact.replaces}

    def stands(event: Event[Fact]) -> bool:
        said = event.fact
        if isinstance(said, Withdrawn):
            return patient_of(fold, said.record) is not None
        if isinstance(said, Undone) or not said.can_be_undone or event.id in replaced:
            return False
        return not (fold.undoing(event.id) or fold.replacers(event.id))

    def only_adds(event: Event[Fact]) -> bool:
        return not (event.fact.replaces or isinstance(event.fact, (Merged, Tagged)))

    return sorted(filter(stands, going), key=only_adds)


def _said_again(fold: Fold, device: str) -> Iterator[Fact]:
    """Each of its events that counts again, and that the echo of a voiding had silenced."""
    taps = {(voiding.writer, voiding.time_ms) for voiding in fold.about(("voiding", device))}
    said = [
        event
        for event in fold.events.values()
        if event.fact.echo is not None and (event.writer, event.time_ms) in taps
    ]
    silencing: dict[str, list[str]] = {}
    for echo in standing(said):
        for earlier in echo.fact.replaces:
            silencing.setdefault(earlier, []).append(echo.id)
    for event in recorded_by(fold, device):
        if event.id in silencing and not (fold.voiding(event.id) or fold.undoing(event.id)):
            yield said_again(event, silencing[event.id])


def _within_limits(facts: Iterable[Fact]) -> Iterator[Fact]:
    """Each event is echoed once, however many had replaced it."""
    room, echoed = _ECHOES_LENGTH_MAX, set[str | None]()
    for said in facts:
        if (said.echo and said.echo in echoed) or not said.can_be_undone:
            continue
        echoed.add(said.echo)
        if (length := len(codec.dumps(said))) < EVENT_LENGTH_MAX // 2:
            if (room := room - length) < 0:
                return
            yield said
