"""Many devices, each writing every five seconds and hearing all the others."""

import asyncio
import contextlib
import functools
import itertools
import json
import random
import re
import resource
import tempfile
import time
from pathlib import Path

import httpx
import uvloop
from websockets.asyncio.client import connect

from shared_models.access.roles import Role
from shared_models.counting.commands import tally
from shared_models.log.event import Stamp, seal
from shared_models.sync.messages import JoinRequest
from shared_models.text import digest
from shared_models.triage.categories import Category
from sync_server.cli.pauses import without_collections
from sync_server.system import new_id, now_ms
from sync_server.web.bundle import Bundle
from tests.benchmarks.couch import CouchDevice, couchdb
from tests.benchmarks.incident import incident_of
from tests.support.api import scene_on
from tests.support.servers import Server

_EVERY_S = 5
_ROUNDS = 6
_WAIT_S = 30
_MARK = re.compile(r"Mark (\d+)")


class _OurDevice:
    def __init__(self, server, scene):
        self._url = f"ws://127.0.0.1:{server.port}/api/v1/logs/{scene.log}/live"
        self._token = new_id()
        self._replies = asyncio.Queue()
        self.writer = digest(self._token)
        scene.client.join(
            self._token, scene.log, JoinRequest(invitations=(scene.invitations[Role.FIELD],))
        )

    async def connect(self, hear):
        self._socket = await connect(self._url, proxy=None, ping_interval=None, max_queue=None)
        self._reading = asyncio.create_task(self._read(hear))
        await self._socket.send(json.dumps({"token": self._token}))
        await self._ask(summary=True)

    async def write(self, text):
        assert '"stored"' in await self._ask(events=[text])

    def close(self):
        self._reading.cancel()
        self._socket.transport.abort()

    async def _ask(self, **request):
        await self._socket.send(json.dumps(request))
        return await self._replies.get()

    async def _read(self, hear):
        async for text in self._socket:
            (hear if text.startswith('{"push"') else self._replies.put_nowait)(text)


@functools.lru_cache(16)
def _marks(text):
    return tuple(map(int, _MARK.findall(text)))


async def _delays(devices, scene, together=None, seed=1):
    """Each delivery's in seconds, and how many deliveries never came.

    A delay counts from when the write was due. One that never came counts as coming at the end.
    """
    (fact,) = tally(scene.command.fold, "Bus", Category.MINOR).facts
    heard, chance = [[] for _ in devices], random.Random(seed)
    for device, notes in zip(devices, heard, strict=True):
        await device.connect(lambda text, to=notes: to.append((time.monotonic(), _marks(text))))
    if together:
        await together.wait()
    start_s = time.monotonic() + 1
    firsts = [start_s + chance.uniform(0, _EVERY_S) for _ in devices]
    due_s = [first + turn * _EVERY_S for first in firsts for turn in range(_ROUNDS)]

    async def write(index, device):
        for turn in range(_ROUNDS):
            mark = index * _ROUNDS + turn
            await asyncio.sleep(due_s[mark] - time.monotonic())
            stamp = Stamp(writer=device.writer, position=f"Mark {mark}", time_ms=now_ms())
            await device.write(seal(scene.log, turn + 1, stamp, fact).text)

    writing = [asyncio.create_task(write(*pair)) for pair in enumerate(devices)]
    await asyncio.sleep(max(due_s) - time.monotonic())
    seen = None
    while seen != (seen := sum(map(len, heard))) or not all(task.done() for task in writing):
        await asyncio.sleep(2)
        if time.monotonic() > max(due_s) + _WAIT_S:
            break
    if together:
        await together.wait()
    end_s, delays, missing = time.monotonic(), [], 0
    for device, task in zip(devices, writing, strict=True):
        task.cancel()
        device.close()
    for index, notes in enumerate(heard):
        came = {mark: at_s for at_s, marks in reversed(notes) for mark in marks}
        others = [mark for mark in range(len(due_s)) if mark // _ROUNDS != index]
        delays += [came.get(mark, end_s) - due_s[mark] for mark in others]
        missing += sum(mark not in came for mark in others)
    return delays, missing


def _percentile_95(delays):
    return sorted(delays)[len(delays) * 95 // 100]


def _serve_the_app(server):
    with httpx.Client(base_url=server.url, trust_env=False, timeout=120) as client:
        for path in ("", *Bundle("").lasting):
            client.get(path, headers={"Accept-Encoding": "br"}).raise_for_status()


def _allow_sockets():
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 65536), most))


def peak_mb(server):
    status = Path(f"/proc/{server.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 1e6


def region():
    _allow_sockets()
    (one_s, one_missing), (ten_s, ten_missing) = _region_of(1), _region_of(10)
    return {
        "region_ratio": ten_s / one_s,
        "region_s": ten_s,
        "region_one_incident_s": one_s,
        "region_missing": one_missing + ten_missing,
    }


def _region_of(incidents):
    """With 200 devices each: the 95th percentile, and all that never came."""

    async def everywhere(crowds):
        together = asyncio.Barrier(len(crowds))
        return await asyncio.gather(
            *(_delays(*crowd, together, seed) for seed, crowd in enumerate(crowds))
        )

    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        server = stack.enter_context(Server("serve", "--data", folder))
        scenes = [stack.enter_context(scene_on(server, f"Crash {at}")) for at in range(incidents)]
        crowds = [([_OurDevice(server, scene) for _ in range(200)], scene) for scene in scenes]
        with without_collections():
            delays_s, missing = zip(*uvloop.run(everywhere(crowds)), strict=True)
    return _percentile_95([*itertools.chain(*delays_s)]), sum(missing)


def crowd():
    _allow_sockets()
    figures = {}
    for count in (200, 500):
        with incident_of(6000) as (server, scene):
            _serve_the_app(server)
            devices = [_OurDevice(server, scene) for _ in range(count)]
            ours, missing = uvloop.run(_delays(devices, scene))
            memory_mb = peak_mb(server)
        with couchdb() as port:
            devices = [CouchDevice(port) for _ in range(count)]
            theirs, theirs_missing = uvloop.run(_delays(devices, scene))
        ours_s, theirs_s = _percentile_95(ours), _percentile_95(theirs)
        figures |= {
            f"sync_ratio_{count}": ours_s / theirs_s,
            f"sync_{count}_s": ours_s,
            f"sync_{count}_missing": missing,
            f"sync_{count}_couchdb_s": theirs_s,
            f"sync_{count}_couchdb_missing": theirs_missing,
        }
    return figures | {"server_with_crowd_mb": memory_mb}
