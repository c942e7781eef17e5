"""How long a tally in one incident waits while the server does its slowest work for another."""

import random
import statistics
import string
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from paperwork.exports.archive import ARCHIVE_NAME, as_archive
from shared_models.access.roles import Role
from shared_models.counting.commands import tally
from shared_models.counting.head_counts import HeadCounted, Scope
from shared_models.details import slots
from shared_models.log.action import Action
from shared_models.log.event import Stamp, seal
from shared_models.log.fold import Fold
from shared_models.patients.facts import Merged, Tagged
from shared_models.sync.messages import REQUEST_ITEMS_MAX, SyncRequest
from shared_models.triage.categories import COUNT_MAX, Category, Counts
from sync_server.cli.pauses import without_collections
from sync_server.storage.store import open_store
from sync_server.system import new_id, now_ms
from tests.benchmarks.crowd import peak_mb
from tests.benchmarks.five_years import five_years
from tests.benchmarks.incident import incident_of
from tests.support.api import ask, scene_on
from tests.support.servers import Server, eventually, firstwave

_PATIENTS = 6000
_GAP_S = 0.02
_LONG_S = 600


def stall():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with incident_of(_PATIENTS) as (server, scene):
            _name_everyone(scene)
            waits = {
                "idle": _waits(server, lambda: time.sleep(5)),
                "search": _waits(server, _largest_search(server, scene)),
                "request": _waits(server, _worst_requests(server, scene)),
            }
            archive = _archive(server, scene, folder)
        five_years(folder / "county")
        with Server("serve", "--data", folder / "county") as server:
            waits["retention"] = _waits(server, lambda: _retain(folder / "county"))
            memory_mb = peak_mb(server)
            importing = ("import", archive, "--data", folder / "county")
            waits["import"] = _waits(server, lambda: firstwave(*importing, check=True))
    usual_s = statistics.median(waits.pop("idle"))
    return {
        "stall_ratio": max(map(max, waits.values())) / usual_s,
        "stall_idle_ms": 1000 * usual_s,
        **{f"stall_{during}_ms": 1000 * max(seen) for during, seen in waits.items()},
        "server_after_retention_mb": memory_mb,
    }


def _waits(server, work):
    """Of each tally, in seconds, until the work is done. They are in an incident of their own."""
    with (
        scene_on(server, "Elsewhere") as scene,
        ThreadPoolExecutor(1) as pool,
        without_collections(),
    ):
        device, waits = scene.command, []
        (fact,) = tally(device.fold, "Bus", Category.MINOR).facts
        working = pool.submit(work)
        while not working.done():
            (event,) = device.do(Action([fact])).events
            before_s = time.perf_counter()
            reply = scene.client.sync(device.token, scene.log, SyncRequest(events=(event.text,)))
            waits.append(time.perf_counter() - before_s)
            assert reply.stored == (event.id,)
            time.sleep(_GAP_S)
        working.result()
        return waits


def _words(chance, count):
    return " ".join("".join(chance.choices(string.ascii_lowercase, k=7)) for _ in range(count))


def _name_everyone(scene):
    command, chance = scene.command, random.Random(1)
    command.sync()
    for number in range(_PATIENTS):
        tag = f"Engine {number // 100}-{number % 100}"
        command.note(tag, slots.NAME, name=_words(chance, 3))
        command.note(tag, slots.DESCRIPTION, text=_words(chance, 12))
    assert scene.sheet["total"] == _PATIENTS


def _largest_search(server, scene):
    desk, chance = scene.join("Desk", Role.REUNIFICATION), random.Random(2)
    asked = {"name": _words(chance, 25), "description": _words(chance, 250)}
    path = f"/api/v1/incidents/{scene.log}/search"
    return lambda: ask(server, path, desk.token, asked, timeout=_LONG_S).raise_for_status()


def _worst_requests(server, scene):
    """From the Triage code: a full request of each shape that was once costly, and a worksheet."""
    crew, records = scene.join("Faulty"), [new_id() for _ in range(REQUEST_ITEMS_MAX + 1)]
    most = Counts(immediate=COUNT_MAX, minor=COUNT_MAX)
    shapes = (
        [Tagged(record=record, tag="ONE") for record in records[1:]],
        [Merged(record=records[at], other=other) for at, other in enumerate(records[1:])],
        [HeadCounted(scope=Scope.SECTOR, name=record, counts=most) for record in records[1:]],
    )
    stamp = Stamp(writer=crew.author.writer, position="Triage", time_ms=now_ms())
    numbers = iter(range(1, 10**6))
    requests = [
        [seal(scene.log, next(numbers), stamp, fact).text for fact in facts] for facts in shapes
    ]

    def send():
        for texts in requests:
            path = f"/api/v1/logs/{scene.log}/sync"
            reply = ask(server, path, crew.token, {"events": texts}, timeout=_LONG_S)
            assert len(reply.json()["stored"]) == len(texts)
            path = f"/api/v1/incidents/{scene.log}/worksheet"
            ask(server, path, crew.token, timeout=_LONG_S).raise_for_status()

    return send


def _archive(server, scene, folder):
    with closing(open_store(server.data)) as store:
        fold = Fold(scene.log, store.logs.events(scene.log))
        (folder / ARCHIVE_NAME).write_bytes(as_archive(fold, store.logs.details(scene.log)))
    return folder / ARCHIVE_NAME


def _retain(data):
    firstwave("retention", 1, "--data", data, check=True)

    def is_done():
        time.sleep(1)
        with closing(open_store(data)) as store:
            return not store.logs.with_details()

    eventually(is_done, _LONG_S)
