"""The real routes, queue, hub, relay and SQLite, in a process that can crash or be restored."""

import asyncio
import contextlib

from field_app.device.ports import Unreachable
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import BriefRequest, EnrolRequest, JoinRequest, SyncRequest
from sync_server.access.credentials import device_of
from sync_server.api import live, routes
from sync_server.api.problems import refusal_reply
from sync_server.relay.relay import Relay
from sync_server.storage.sqlite import Sqlite
from sync_server.storage.store import Store
from sync_server.sync.announcing import Announcer
from sync_server.sync.hub import Hub
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import new_id
from tests.simulation.clock import Crash


class Disk(Sqlite):
    """Any transaction that writes may be the last, just before its commit or just after."""

    _empty = None

    def may_crash(self, step):
        pass

    @contextlib.contextmanager
    def _locked(self):
        before = self.connection.total_changes
        with super()._locked():
            yield
            if has_written := self.connection.total_changes != before:
                self.may_crash("server crash before a commit")
        if has_written:
            self.may_crash("server crash after a commit")

    def _migrate(self):
        """Copying an empty database is many times quicker than making one."""
        Disk._empty = Disk._empty or Sqlite(None)
        self.copy_from(Disk._empty)


class Server:
    def __init__(self, weather, name, plan):
        self.name = name
        self.disk = Store(Disk(None))
        self.is_up = False
        self.relay = None
        self._weather = weather
        self._plan = plan
        self._chance = weather.chance_for(name)
        self._tasks = []
        self._backup = None

    def relay_over(self, path, code, center_codes):
        token = new_id()

        async def post(route, body):
            try:
                return await asyncio.wait_for(path.call(route, token, body), 10)
            except (Unreachable, TimeoutError):
                raise FirstwaveError("it is out of reach", code="unreachable") from None

        self.relay = lambda write_queue: Relay(
            post, code, "", follows_plan=False, center_codes=center_codes
        ).run(write_queue)

    def start(self):
        self.hub = Hub(self.disk, self._plan, self.name)
        self.disk.database.may_crash = self._may_crash
        self._write_queue, self.is_up = WriteQueue(self.hub), True
        self._announcer = Announcer(self._write_queue)
        self._spawn(self._serve(self._write_queue))

    def crash(self):
        if self.is_up:
            self.is_up = False
            for task in self._tasks:
                task.cancel()
            self._tasks = []
            asyncio.get_running_loop().call_later(self._chance.uniform(0.5, 4), self.start)

    def back_up(self):
        self._backup = self._backup or Store(Disk(None))
        self._backup.database.copy_from(self.disk.database)

    def restore(self):
        self._weather.note("restore")
        self.crash()
        # As `firstwave restore` does, it keeps the credentials of the database that it replaces.
        for credential in self.disk.credentials.every():
            self._backup.credentials.save(credential)
        for code in self.disk.credentials.codes():
            self._backup.credentials.save_code(code)
        self.disk.database.copy_from(self._backup.database)

    def close(self):
        for store in filter(None, (self.disk, self._backup)):
            store.close()

    def hear(self, route, token, body, answered):
        async def answer():
            try:
                reply = await self._route(route, device_of(token), body)
            except FirstwaveError as refusal:
                reply = refusal_reply(refusal)
            answered((reply.status_code, reply.body.decode()))

        if self.is_up:
            self._spawn(answer())

    def accept(self, log, socket):
        if log == "live":
            self._spawn(live.live_incidents(socket, self._announcer))
        else:
            self._spawn(live.live(socket, self._write_queue, log))

    def _route(self, route, device, body):
        caller = routes.CallingDevice(device, "", self._write_queue)
        match route.split("/"):
            case ["incidents"]:
                return routes.list_incidents(caller)
            case ["enrolments"]:
                return routes.enrol(caller, codec.loads(EnrolRequest, body))
            case ["briefing"]:
                return routes.briefing(caller, codec.loads(BriefRequest, body))
            case ["logs", log, "join"]:
                return routes.join(caller, log, codec.loads(JoinRequest, body))
            case ["logs", log, "held"]:
                return routes.leave_records(caller, log, codec.loads(SyncRequest, body))
            case ["logs", log, "sync"]:
                return routes.sync(caller, log, codec.loads(SyncRequest, body))
        raise AssertionError(route)

    async def _serve(self, write_queue):
        async with write_queue.open():
            await (self.relay(write_queue) if self.relay else asyncio.Future())

    def _spawn(self, work):
        self._tasks.append(asyncio.create_task(work))

    def _may_crash(self, step):
        if self.is_up and self._weather.brings(step, self._chance):
            self.crash()
            raise Crash
