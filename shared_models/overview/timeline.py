"""How many were on scene, in transit and arrived, over time by the devices' clocks."""

from collections.abc import Iterator
from functools import partial
from operator import itemgetter
from typing import NamedTuple

from shared_models.incident.opening import opening
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone
from shared_models.log.voided import AboutVoiding
from shared_models.overview.totals import totals
from shared_models.patients.facts import Withdrawn
from shared_models.patients.patient import patient_of

_SAMPLES_MAX = 30
_STEP_MS = 15_000


class Sample(NamedTuple):
    time_ms: int
    on_scene: int
    in_transit: int
    arrived: int


def _sample(fold: Fold, time_ms: int) -> Sample:
    figures = totals(fold)
    return Sample(time_ms, figures.still_on_scene, figures.in_transit, figures.arrived)


def _counts_from_ms(fold: Fold, event: Event[Fact]) -> int:
    """A slip that was taken back never shows, so its Undo counts from the time of the slip."""
    said = event.fact
    if isinstance(said, AboutVoiding):
        return 0
    if isinstance(said, Undone):
        named = said.events
    elif isinstance(said, Withdrawn) and patient_of(fold, said.record) is None:
        named = said.replaces
    else:
        return event.time_ms
    slips = filter(None, map(fold.events.get, named))
    return min(earlier.time_ms for earlier in (event, *slips))


class Timeline:
    """Keeps its replay between calls, and starts again only when news of the past comes late."""

    def __init__(self) -> None:
        self._replay = Fold("")
        self._times = range(0)
        self._past: list[Sample] = []
        self._corrections: dict[str, int] = {}
        """Of those in the replay, the times from which they count, which news can change."""
        self._shown: tuple[str, list[Sample]] = ("", [])

    def samples(self, fold: Fold, now_ms: int) -> list[Sample]:
        """The last is the present, and agrees with the worksheet."""
        for _ in self.catching_up(fold, now_ms, len(fold.events) + 1):
            pass
        return self.so_far(fold, now_ms)

    def so_far(self, fold: Fold, now_ms: int) -> list[Sample]:
        """The present, after the past as it was known when `catching_up` last ran to its end."""
        log, past = self._shown
        earlier = (sample for sample in past if log == fold.log and sample.time_ms < now_ms)
        return [*earlier, _sample(fold, now_ms)]

    def catching_up(self, fold: Fold, now_ms: int, at_a_time: int) -> Iterator[None]:
        """It pauses after each sample, and after so many events. The fold may grow meanwhile."""
        times, since_ms = _times(fold, now_ms), partial(_counts_from_ms, fold)
        unseen = [event for key, event in fold.events.items() if key not in self._replay.events]
        if not self._can_go_on(fold, times, unseen):
            self._replay, self._past, self._corrections = Fold(fold.log), [], {}
            unseen = list(fold.events.values())
        self._times = times
        due = sorted(zip(map(since_ms, unseen), unseen, strict=True), key=itemgetter(0))[::-1]
        for time_ms in times[len(self._past) :]:
            while due and due[-1][0] <= time_ms:
                self._take(*due.pop())
                if len(self._replay.events) % at_a_time == 0:
                    totals(self._replay)
                    yield
            self._past.append(_sample(self._replay, time_ms))
            yield
        self._shown = fold.log, self._past.copy()

    def _take(self, since_ms: int, event: Event[Fact]) -> None:
        self._replay.add(event)
        if isinstance(event.fact, (Undone, Withdrawn)):
            self._corrections[event.id] = since_ms

    def _can_go_on(self, fold: Fold, times: range, unseen: list[Event[Fact]]) -> bool:
        reached_ms = self._past[-1].time_ms if self._past else -1
        return (
            (fold.log, times.start, times.step)
            == (self._replay.log, self._times.start, self._times.step)
            and len(fold.events) - len(unseen) == len(self._replay.events)
            and all(_counts_from_ms(fold, event) > reached_ms for event in unseen)
            and all(
                _counts_from_ms(fold, fold.events[key]) == since_ms
                for key, since_ms in self._corrections.items()
            )
        )


def _times(fold: Fold, now_ms: int) -> range:
    opened = opening(fold)
    start_ms, step_ms = min(opened.time_ms if opened else now_ms, now_ms), _STEP_MS
    while now_ms - start_ms > step_ms * _SAMPLES_MAX:
        step_ms *= 2
    return range(start_ms, now_ms, step_ms)
