"""Whatever a fold keeps from one event to the next equals what a fresh fold works out."""

import os
import random

import pytest

from shared_models.log.fold import Fold, read_once
from shared_models.log.voided import Voided
from shared_models.overview.timeline import Timeline
from tests.support.chaos import random_scene
from tests.support.readings import READINGS, plain

_SEEDS = range(int(os.environ.get("FIRSTWAVE_KEPT_SEEDS", "6")))


def scene(seed):
    return random_scene(seed, steps=160, wide=True)


def read(fold, readings):
    return [plain(reading(fold)) for reading in readings]


def afresh(log, events, readings):
    return read_once(log, events, lambda fold: read(fold, readings))


@pytest.mark.parametrize("seed", _SEEDS)
def test_kept_figures_equal_fresh_ones_whenever_and_in_whatever_order_they_are_read(seed):
    (log, events), chance = scene(seed), random.Random(seed)
    if seed % 2:
        chance.shuffle(events)
    kept = Fold(log)
    for count, event in enumerate(events, 1):
        kept.add(event)
        some = chance.sample(READINGS, chance.choice((0, 0, 0, 0, 1, 1, 2, 6)))
        assert read(kept, some) == afresh(log, events[:count], some)
    assert read(kept, READINGS) == afresh(log, events, READINGS)


@pytest.mark.parametrize("seed", _SEEDS)
def test_a_preview_leaves_no_trace_in_kept_figures(seed):
    log, events = scene(seed)
    kept = Fold(log, events)
    before = read(kept, READINGS)
    with kept.supposing([Voided(device=events[-1].writer, first=1, last=len(events))]):
        assert read(kept, READINGS) != before
    assert read(kept, READINGS) == before


@pytest.mark.parametrize("seed", _SEEDS[:4])
def test_a_kept_timeline_equals_a_fresh_one(seed):
    (log, events), chance = scene(seed), random.Random(seed)
    if seed % 2:
        chance.shuffle(events)
    else:
        events.sort(key=lambda event: event.time_ms)
    fold, kept, now_ms = Fold(log), Timeline(), 0
    for event in events:
        fold.add(event)
        now_ms = max(now_ms, event.time_ms)
        if chance.random() < 0.03:
            assert kept.samples(fold, now_ms) == Timeline().samples(fold, now_ms)


def test_the_scenes_hold_corrections_and_give_every_reading_something_to_say():
    kinds = {event.kind for seed in _SEEDS for event in scene(seed)[1]}
    assert kinds >= {"entry.undone", "access.voided", "patient.merged", "patient.split"}
    folds = [Fold(*scene(seed)) for seed in _SEEDS]
    assert [reading for reading in READINGS if not any(map(reading, folds))] == []
