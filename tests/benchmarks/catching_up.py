"""The app's own sync code, outside a browser, joining an incident that is under way."""

import asyncio
import gc
import statistics
import time
from contextlib import closing

from field_app.device.garbage_collection import collect_seldom
from shared_models.access.links import Link
from shared_models.access.roles import Role
from shared_models.counting.commands import triage
from shared_models.overview.worksheet import worksheet_of
from shared_models.triage.categories import Category
from tests.benchmarks.incident import incident_of
from tests.support.devices import running, until
from tests.support.network import Signal

_TRIAGES = 20


async def _join(phone, scene, patients):
    """The seconds until it holds every event and detail, and has the worksheet."""
    start_s, invitation = time.perf_counter(), scene.invitations[Role.FIELD]
    await phone.take_link(Link(incident=scene.log, role=Role.FIELD, invitation=invitation))
    phone.show(scene.log)
    local_log = phone.local_log(scene.log)
    await until(
        lambda: (
            len(local_log.working_copy.details) == patients and phone.status(scene.log).all_sent
        ),
        900,
    )
    assert worksheet_of(local_log.fold)["total"] == patients
    return time.perf_counter() - start_s


def growth():
    async def once(server, scene, patients):
        gc.collect()
        async with running(server.port) as phone:
            return await _join(phone, scene, patients)

    collect_seldom()
    with incident_of(600) as small, incident_of(6000) as large:
        pairs = [
            (asyncio.run(once(*small, 600)), asyncio.run(once(*large, 6000))) for _ in range(5)
        ]
    small_s, large_s = map(statistics.median, zip(*pairs, strict=True))
    return {"growth_ratio": large_s / small_s, "growth_600_s": small_s, "growth_6000_s": large_s}


def weak_link():
    async def measure(scene, signal):
        async with running(signal.port) as phone:
            catch_up_s, before = await _join(phone, scene, 600), dict(signal.carried)
            for number in range(_TRIAGES):
                asked = (phone.identity.author, f"T{number}", Category.DELAYED, "Bus")
                await phone.record(scene.log, lambda fold, a=asked: triage(fold, *a), "Triage")
                await until(lambda: phone.status(scene.log).all_sent)
        return {
            "catch_up_600_at_50_kbit_s": catch_up_s,
            "catch_up_600_kb": before["down"] / 1000,
            **{
                f"triage_bytes_{way}": (signal.carried[way] - before[way]) / _TRIAGES
                for way in before
            },
        }

    with (
        incident_of(600) as (server, scene),
        closing(Signal(server.port, bits_per_s=50_000)) as signal,
    ):
        return asyncio.run(measure(scene, signal))
