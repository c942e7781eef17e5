import asyncio
import itertools
from collections import Counter

import pytest

from field_app.device.store import DeviceStore
from shared_models.sync.replica import Stream
from sync_server.sync import briefing
from sync_server.sync.relayed_copy import RelayedCopy
from tests.simulation.run import Failure, attempt, simulate
from tests.simulation.weather import LIKELIHOODS

SEEDS = range(200)
MISHAPS = ("partition", "wrong clock", "cloned phone", "two tabs", "restore", "two servers")
COMMANDS = ("revocation", "voiding", "voiding taken back", "a center's form")


def test_every_saved_record_ends_up_everywhere_and_all_states_agree():
    outcomes = list(map(attempt, SEEDS))
    assert [failure for _, failure in outcomes if failure] == []
    seen = sum((counts for counts, _ in outcomes), Counter())
    assert min(seen[name] for name in (*LIKELIHOODS, *MISHAPS)) >= 20
    assert min(seen[name] for name in COMMANDS) >= 10


def test_a_crash_at_each_step_in_turn_loses_nothing():
    crashes = Counter()
    for step in itertools.count():
        seen, _ = simulate(1, steps=8, only_crash=step)
        if not (crash := [name for name in seen if "crash" in name]):
            break
        crashes.update(crash)
    assert set(crashes) == {likelihood for likelihood in LIKELIHOODS if "crash" in likelihood}


def test_a_seed_repeats_exactly():
    assert simulate(7) == simulate(7) != simulate(8)


def relay_no_details(monkeypatch):
    monkeypatch.setattr(RelayedCopy, "detail", lambda copy, detail: None)


def relay_no_centers(monkeypatch):
    monkeypatch.setattr(briefing, "center_logs", lambda standing: [])


def compare_streams_by_length(monkeypatch):
    monkeypatch.setattr(Stream, "digest_through", lambda stream, number: str(number))


def say_saved_before_the_write(monkeypatch):
    update, writing = DeviceStore._update, []

    async def hasty(store, table, key, decide):
        if table != "counters":
            return await update(store, table, key, decide)
        writes = decide(None)
        writing.append(asyncio.create_task(update(store, table, key, lambda stored: writes)))
        return None

    monkeypatch.setattr(DeviceStore, "_update", hasty)


@pytest.mark.parametrize(
    "plant",
    [relay_no_details, relay_no_centers, compare_streams_by_length, say_saved_before_the_write],
)
def test_a_planted_fault_is_caught(plant, monkeypatch):
    plant(monkeypatch)
    with pytest.raises(Failure, match=r"lacks \d+ events|wrong (details|events)"):
        list(map(simulate, SEEDS))
