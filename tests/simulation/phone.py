"""The app's real `Device`, in tabs that can crash before or after any write to storage."""

import asyncio
import copy

from field_app.device.device import Device
from field_app.device.ports import Ports, StorageFailed
from sync_server.system import new_id
from tests.simulation.clock import now_ms
from tests.simulation.network import Path
from tests.support.devices import MemoryStorage

_DAY_MS = 86_400_000


class Phone:
    def __init__(self, weather, name, servers, tables=None):
        """The app came from the first of `servers`."""
        self.weather = weather
        self.name = name
        self.chance = weather.chance_for(name)
        self.servers = servers
        self.storage = MemoryStorage(tables)
        self.paths = {
            server.name: Path(weather, server, f"{name} {server.name}") for server in servers
        }
        self.clock_error_ms = 0
        self.log = ""
        self.centers = ()
        self.tabs = []
        self.reopening = []

    def open_tab(self):
        self.tabs.append(Tab(self))
        return self.tabs[-1]

    def clone(self):
        self.weather.note("cloned phone")
        twin = Phone(
            self.weather, f"{self.name}'", self.servers, copy.deepcopy(self.storage.tables)
        )
        twin.log, twin.centers = self.log, self.centers
        twin.open_tab()
        return twin

    def destroy(self):
        for task in self.reopening:
            task.cancel()
        for tab in list(self.tabs):
            tab.close()

    def set_clock_wrong(self):
        self.weather.note("wrong clock")
        self.clock_error_ms = self.chance.randrange(-9 * _DAY_MS, 9 * _DAY_MS)

    def held(self, table, log=""):
        keys = self.storage.tables[table]
        return {key.rpartition("/")[2] for key in keys if key.startswith(log)}


class Tab:
    """It is also the device's storage and network, so that a crash cuts it off from both."""

    def __init__(self, phone):
        self._phone = phone
        self.is_open = True
        self.is_ready = asyncio.Event()
        self.device = Device(
            Ports(
                storage=self,
                network=self,
                now_ms=lambda: now_ms() + phone.clock_error_ms,
                new_id=new_id,
                tell_tabs=self._tell_others,
            )
        )
        self.device.spawn(self._start())

    def close(self):
        if self.is_open:
            self.is_open = False
            self._phone.tabs.remove(self)
            for task in self.device._tasks:
                task.cancel()

    def crash(self):
        if self.is_open:
            self.close()
            after_s = self._phone.chance.uniform(0.5, 4)
            self._reopening = asyncio.get_running_loop().call_later(after_s, self._reopen)
            self._phone.reopening.append(self._reopening)

    async def read(self, table, prefix=""):
        await self._pause()
        return await self._phone.storage.read(table, prefix)

    async def keys(self, table):
        await self._pause()
        return await self._phone.storage.keys(table)

    async def write(self, writes):
        await self.update("settings", "", lambda stored: writes)

    async def update(self, table, key, decide):
        await self._pause("phone crash before a write")
        if self._phone.log and self._phone.weather.brings("failed write", self._phone.chance):
            raise StorageFailed
        await self._phone.storage.update(table, key, decide)
        await self._pause("phone crash after a write")

    async def call(self, url, token, body):
        path, route = self._path_of(url)
        return await path.call(route, token, body)

    async def connect(self, url, hear):
        path, route = self._path_of(url)
        return await path.connect(route, hear)

    def _path_of(self, url):
        address, _, route = url.partition("api/v1/")
        name = address.removeprefix("https://").strip("/") or self._phone.servers[0].name
        return self._phone.paths[name], route

    async def _start(self):
        await self.device.start()
        if self._phone.log:
            self.device.show(self._phone.log)
        self.device.follow(self._phone.centers)
        self.is_ready.set()

    def _reopen(self):
        self._phone.reopening.remove(self._reopening)
        self._phone.open_tab()

    async def _pause(self, step=""):
        if step and self._phone.weather.brings(step, self._phone.chance):
            self.crash()
        await asyncio.sleep(0.003)
        if not self.is_open:
            raise asyncio.CancelledError

    def _tell_others(self, text):
        for other in self._phone.tabs:
            if other is not self:
                other.device.spawn(other.device.hear_tab(text))
