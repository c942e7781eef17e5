"""How many were on scene, in transit and arrived, over time by the devices' clocks."""

from functools import partial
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
        self._samples: list[Sample] = []
        self._step_ms = 0

    def samples(self, fold: Fold, now_ms: int) -> list[Sample]:
        """The last is the present, and agrees with the worksheet."""
        opened = opening(fold)
        start_ms = min(opened.time_ms if opened else now_ms, now_ms)
        step_ms = _STEP_MS
        while now_ms - start_ms > step_ms * _SAMPLES_MAX:
            step_ms *= 2
        reached_ms = self._samples[-1].time_ms if self._samples else -1
        since_ms = partial(_counts_from_ms, fold)
        unseen = [event for key, event in fold.events.items() if key not in self._replay.events]
        is_late = any(since_ms(event) <= reached_ms for event in unseen)
        has_shrunk = len(fold.events) - len(unseen) < len(self._replay.events)
        if is_late or has_shrunk or (step_ms, fold.log) != (self._step_ms, self._replay.log):
            self._replay, self._samples, self._step_ms = Fold(fold.log), [], step_ms
            unseen = list(fold.events.values())
        unseen.sort(key=since_ms, reverse=True)
        for time_ms in range(start_ms + len(self._samples) * step_ms, now_ms, step_ms):
            while unseen and since_ms(unseen[-1]) <= time_ms:
                self._replay.add(unseen.pop())
            self._samples.append(_sample(self._replay, time_ms))
        return [*self._samples, _sample(fold, now_ms)]
