"""The real server in this process, with an incident on it, for screens to work without a browser.

One event loop runs the server and every device, and only while a test waits on it.
"""

import asyncio
import contextlib
import contextvars
import functools
import logging
from datetime import datetime, timedelta
from unittest import mock
from zoneinfo import ZoneInfo

import anyio.to_thread
import httpx

from field_app.device.ports import Unreachable
from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind
from sync_server import system
from sync_server.access.credentials import issue_code
from sync_server.api import app as api
from sync_server.cli.serve import COUNTY_CHORES
from sync_server.drills.clients import LocalClient
from sync_server.storage.store import BASE_URL, DataLocation
from sync_server.sync.hub import Hub
from tests.support.loop import SkippingLoop
from tests.support.scene import MEMORIAL, PLAN, Responder, Scene
from tests.support.screen import BASE, PHONE, Screen, metrics_by_device

_CREDENTIALS = {
    Job.COORDINATING: ("coordinating", "Base hospital"),
    Job.HOSPITAL: ("hospital", MEMORIAL),
    Job.AGENCY: ("operations", "EMS agency"),
    Job.HOSPITAL_COMMAND: ("hospital", MEMORIAL),
}
_SETTLE_S = 0.6
"""Long enough for a tap to be stored, sent and drawn on every device."""
_LIVED_S = 21
"""Of a long wait, only this much is lived through: every timer of the app's fires in it."""

_bundle = functools.cache(api.Bundle)


class County:
    """`scene` is its incident. Any fault that is logged while it is open fails the test."""

    def __init__(self, folder, plan=PLAN):
        self.plan = plan
        self.loop = SkippingLoop()
        self.screens = []
        self.faults = []
        self.sheets_read = set()
        self._is_settled = True
        with contextlib.ExitStack() as stack:
            stack.enter_context(contextlib.closing(self.loop))
            stack.enter_context(_noting_faults(self.faults))
            stack.enter_context(metrics_by_device())
            stack.enter_context(mock.patch.object(system, "time", self.loop))
            stack.enter_context(mock.patch.object(Responder, "_last_ms", 0))
            stack.enter_context(mock.patch.object(anyio.to_thread, "run_sync", _without_a_thread))
            stack.enter_context(mock.patch.object(api, "Bundle", _bundle))
            location = DataLocation(folder)
            self.store = stack.enter_context(contextlib.closing(location.open()))
            self.store.remember(BASE_URL, BASE.rstrip("/"))
            self.hub = Hub(self.store, plan, "County")
            self.server = api.create_app(self.hub, location, "", COUNTY_CHORES, "")
            self._life = self.server.router.lifespan_context(self.server)
            self.run(self._life.__aenter__())
            stack.callback(self._stop)
            self._client = _WriteQueueWire(self)
            self.scene = self.new_scene()
            self._stack = stack.pop_all()

    def __enter__(self):
        return self

    def __exit__(self, kind, *error):
        with self._stack:
            if kind is None:
                self.settle()

    def new_scene(self, name="Test crash"):
        scene = Scene(
            client=self._client, code=self.code("agency", "County"), name=name, plan=self.plan
        )
        scene.store = self.store
        return scene

    def code(self, kind, name):
        return self._client.ask(
            lambda hub: issue_code(self.store, CredentialKind(kind), name, hours=1, uses=1)
        )

    def open(self, job, size=PHONE, *, name="", scene=None, **options):
        """A new device on a job, admitted as that job's are. `name` is its hospital's."""
        job, scene = Job(job), scene or self.scene
        if job not in _CREDENTIALS:
            return self.device(size, scene.link(BASE, job), **options)
        kind, usual_name = _CREDENTIALS[job]
        screen = self.enrol(kind, name or usual_name, size, job=job, **options)
        if not job.is_center:
            screen.go(scene.log, job)
        screen.until(lambda: screen.app.log and screen.app.job is job)
        return screen

    def enrol(self, kind, name, size=PHONE, *, job=None, **options):
        """A new device that has opened an enrolment link, such as an administrator's."""
        link = Link(enrolment=self.code(kind, name), job=job)
        screen = self.device(size, link.url(BASE), **options)
        screen.until(lambda: screen.app.identity.profile.credentials)
        return screen

    def device(self, size=PHONE, link="", **options):
        """A new device. With no link, it is on the start screen."""
        return Screen(self, Network(self.server), size, link, **options)

    def now_ms(self):
        return system.now_ms()

    def advance(self, *, minutes=0, seconds=0):
        """Time passes for the server, every device and every responder."""
        total_s = minutes * 60 + seconds
        self.loop.move_wall_clock(max(total_s - _LIVED_S, 0))
        self.wait(min(total_s, _LIVED_S))
        for screen in self.screens:
            screen.redraw()
        self.wait()

    def advance_to(self, time_of_day):
        """To the next "13:12" in the incident's time zone."""
        now = datetime.fromtimestamp(self.now_ms() / 1000, ZoneInfo(self.plan.time_zone))
        hour, minute = map(int, time_of_day.split(":"))
        then = now.replace(hour=hour, minute=minute, second=0)
        then += timedelta(days=1 if then < now else 0)
        self.advance(seconds=then.timestamp() - now.timestamp())

    def run(self, work, context=None):
        self._is_settled = False
        return self.loop.run_until_complete(self.loop.create_task(work, context=context))

    def wait(self, seconds=_SETTLE_S):
        self.run(asyncio.sleep(seconds))
        self._is_settled = True
        faults, self.faults[:] = list(self.faults), []
        assert not faults, "\n".join(faults)

    def settle(self):
        if not self._is_settled:
            self.wait()

    def _stop(self):
        async def stop():
            await self._life.__aexit__(None, None, None)
            while tasks := asyncio.all_tasks() - {asyncio.current_task()}:
                for task in tasks:
                    task.cancel()
                await asyncio.wait(tasks, timeout=1)

        self.run(stop())


class _WriteQueueWire(LocalClient):
    """Through the server's queue, so that what a responder syncs is pushed to the screens."""

    def __init__(self, county):
        self._county = county

    def ask(self, work):
        return self._county.run(self._county.server.state.write_queue.ask(work))

    def close(self):
        """The county closes the store."""


class Network:
    """One device's way to the server. No other address answers."""

    def __init__(self, server):
        self._server = server
        self._client = httpx.AsyncClient(transport=httpx.ASGITransport(server), trust_env=False)
        self._sockets = []
        self._is_up = True
        self.delay_s = 0
        """How long each call takes."""

    def cut(self):
        self._is_up = False
        while self._sockets:
            self._sockets.pop().drop()

    def restore(self):
        self._is_up = True

    def _path(self, url):
        path = url.removeprefix(BASE)
        if not self._is_up or "://" in path:
            raise Unreachable
        return path

    async def call(self, path, token, body):
        if self.delay_s:
            await asyncio.sleep(self.delay_s)
        reply = await self._client.request(
            "GET" if body is None else "POST",
            BASE + self._path(path),
            content=body,
            headers={"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
        )
        return reply.status_code, reply.text

    async def connect(self, path, hear):
        self._sockets.append(_Socket(self._server, f"/{self._path(path)}", hear))
        return self._sockets[-1]


class _Socket:
    def __init__(self, server, path, hear):
        self._hear = hear
        self._is_open = True
        self._outbox = asyncio.Queue()
        self._outbox.put_nowait({"type": "websocket.connect"})
        scope = {"type": "websocket", "path": path, "headers": [], "query_string": b""}
        serving = server(scope, self._outbox.get, self._take)
        self._serving = asyncio.create_task(serving, context=contextvars.Context())

    def send(self, text):
        if self._is_open:
            self._outbox.put_nowait({"type": "websocket.receive", "text": text})

    def close(self):
        self._is_open = False
        self._outbox.put_nowait({"type": "websocket.disconnect", "code": 1006})

    def drop(self):
        if self._is_open:
            self.close()
            self._hear(None)

    async def _take(self, message):
        if message["type"] == "websocket.close":
            self.drop()
        elif message["type"] == "websocket.send" and self._is_open:
            self._hear(message["text"])


async def _without_a_thread(work, *arguments, **options):
    return work(*arguments)


@contextlib.contextmanager
def _noting_faults(faults):
    class Noting(logging.Handler):
        def emit(self, record):
            faults.append(self.format(record))

    handler = Noting(logging.ERROR)
    loggers = [logging.getLogger(name) for name in ("firstwave", "flet", "asyncio")]
    for logger in loggers:
        logger.addHandler(handler)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeHandler(handler)
