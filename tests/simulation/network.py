"""The path from one device to one server. It loses, delays, repeats and is cut."""

import asyncio

from fastapi import WebSocketDisconnect

from field_app.device.ports import Unreachable


class Path:
    def __init__(self, weather, server, name):
        self._weather = weather
        self._server = server
        self._chance = weather.chance_for(name)
        self._has_websockets = self._chance.random() < 0.8
        self.is_cut = False

    async def call(self, route, token, body):
        if self._chance.random() < 0.5 and (self.is_cut or not self._server.is_up):
            await asyncio.sleep(0.1)
            raise Unreachable
        answer = asyncio.get_running_loop().create_future()

        def answered(reply):
            self.carry(lambda: answer.done() or answer.set_result(reply))

        for _ in range(1 + self._weather.brings("repeat", self._chance)):
            self.carry(lambda: self._server.hear(route, token, body, answered))
        return await answer

    async def connect(self, route, hear):
        await asyncio.sleep(self._delay_s())
        if self.is_cut or not (self._server.is_up and self._has_websockets):
            raise Unreachable
        near, far = _Pipe(self), _Pipe(self)
        socket = _ServerEnd(far, hear)
        self._server.accept(route.split("/")[1], socket)
        return _DeviceEnd(near, far, socket)

    def carry(self, arrive, not_before_s=0.0):
        """When it will arrive, or None if it is lost."""
        if self.is_cut or self._weather.brings("loss", self._chance):
            return None
        loop = asyncio.get_running_loop()
        at_s = max(loop.time() + self._delay_s(), not_before_s + 1e-6)
        loop.call_at(at_s, arrive)
        return at_s

    def _delay_s(self):
        is_late = self._weather.brings("reordering", self._chance)
        return self._chance.uniform(2, 15) if is_late else self._chance.uniform(0.01, 0.2)


class _Pipe:
    """One direction of a WebSocket. It keeps order, so after one loss nothing more arrives."""

    def __init__(self, path):
        self._path = path
        self._last_s = 0.0
        self.is_heard = True

    def send(self, arrive):
        if self._last_s is not None:
            self._last_s = self._path.carry(lambda: self.is_heard and arrive(), self._last_s)


class _DeviceEnd:
    def __init__(self, out, back, server_end):
        self._out, self._back, self._server_end = out, back, server_end

    def send(self, text):
        self._out.send(lambda: self._server_end.inbox.put_nowait(text))

    def close(self):
        self._back.is_heard = False
        self.send(None)


class _ServerEnd:
    """As much of Starlette's WebSocket as the server uses."""

    def __init__(self, out, hear):
        self._out, self._hear = out, hear
        self.inbox = asyncio.Queue()
        self.scope = {}

    async def accept(self):
        pass

    async def receive(self):
        if (text := await self.inbox.get()) is None:
            raise WebSocketDisconnect
        return {"type": "websocket.receive", "text": text}

    async def send_text(self, text):
        self._out.send(lambda: self._hear(text))

    async def close(self):
        await self.send_text(None)
