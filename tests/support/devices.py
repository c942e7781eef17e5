"""The app's device layer outside a browser: storage in a dict, and a real network."""

import asyncio
import contextlib
import time

import httpx
import websockets
from sortedcontainers import SortedDict

from field_app.device.device import Device
from field_app.device.ports import TABLES, Ports, StorageFailed, Unreachable
from sync_server.system import new_id, now_ms


class MemoryStorage:
    def __init__(self, tables=None):
        self.tables = {table: SortedDict((tables or {}).get(table, ())) for table in TABLES}
        self.full = False

    async def read(self, table, prefix=""):
        """A range of keys, as IndexedDB reads it."""
        held = self.tables[table]
        return {
            key.removeprefix(prefix): held[key] for key in held.irange(prefix, prefix + "\uffff")
        }

    async def keys(self, table):
        return sorted(self.tables[table])

    async def write(self, writes):
        if self.full:
            raise StorageFailed
        for table, key, text in writes:
            if text is None:
                self.tables[table].pop(key, None)
            else:
                self.tables[table][key] = text

    async def update(self, table, key, decide):
        await self.write(decide(self.tables[table].get(key)))


class _Network:
    def __init__(self, port, client, heard):
        self._heard = heard
        self._address = f"127.0.0.1:{port}"
        self._client = client

    def _url(self, path):
        return path if "://" in path else f"http://{self._address}/{path}"

    async def call(self, path, token, body):
        try:
            reply = await self._client.request(
                "GET" if body is None else "POST",
                self._url(path),
                content=body,
                headers={"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
            )
        except httpx.TransportError:
            raise Unreachable from None
        self._heard.append(reply.text)
        return reply.status_code, reply.text

    async def connect(self, path, pass_on):
        def hear(text):
            self._heard.append(text or "")
            pass_on(text)

        try:
            return _Socket(await websockets.connect("ws" + self._url(path)[4:], proxy=None), hear)
        except (OSError, websockets.WebSocketException):
            raise Unreachable from None


class _Socket:
    def __init__(self, socket, hear):
        self._socket = socket
        self._tasks = [asyncio.create_task(self._listen(hear))]

    def send(self, text):
        self._tasks.append(asyncio.create_task(self._send(text)))

    def close(self):
        self._socket.transport.abort()
        for task in self._tasks:
            task.cancel()

    async def _send(self, text):
        with contextlib.suppress(websockets.ConnectionClosed):
            await self._socket.send(text)

    async def _listen(self, hear):
        with contextlib.suppress(websockets.ConnectionClosed):
            async for text in self._socket:
                hear(text)
        hear(None)


@contextlib.asynccontextmanager
async def running(port, storage=None, *, clock_error_ms=0, heard=None):
    """The app, from its opening to its closing. `heard` gains all that the server sends it."""
    async with httpx.AsyncClient(trust_env=False) as client:
        device = Device(
            Ports(
                storage=storage or MemoryStorage(),
                network=_Network(port, client, [] if heard is None else heard),
                now_ms=lambda: now_ms() + clock_error_ms,
                new_id=new_id,
                tell_tabs=lambda text: None,
            )
        )
        await device.start()
        try:
            yield device
        finally:
            await device.stop()


async def until(check, seconds=30):
    deadline = time.monotonic() + seconds
    while not check():
        assert time.monotonic() < deadline, "it never became true"
        await asyncio.sleep(0.02)
