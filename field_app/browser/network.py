"""The network port, on fetch and WebSocket."""

import asyncio
from collections.abc import Callable
from typing import Any

import js
from pyodide.ffi import JsException, create_proxy

from field_app.browser.values import options
from field_app.device.ports import Socket, Unreachable


class BrowserNetwork:
    def __init__(self, base: str) -> None:
        self._base = base

    def _url(self, path: str) -> str:
        return path if "://" in path else self._base + path

    async def call(self, path: str, token: str, body: str | None) -> tuple[int, str]:
        abandon = js.AbortController.new()
        request = options(
            method="GET" if body is None else "POST",
            body=body,
            headers={"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
            cache="no-store",
            signal=abandon.signal,
        )
        try:
            reply = await js.fetch(self._url(path), request)
            return reply.status, await reply.text()
        except JsException:
            raise Unreachable from None
        except asyncio.CancelledError:
            abandon.abort()
            raise

    async def connect(self, path: str, hear: Callable[[str | None], None]) -> Socket:
        try:
            socket = _WebSocket("ws" + self._url(path).removeprefix("http"), hear)
        except JsException:
            raise Unreachable from None
        try:
            if not await socket.opened:
                raise Unreachable
        except BaseException:
            socket.close()
            raise
        return socket


class _WebSocket:
    def __init__(self, url: str, hear: Callable[[str | None], None]) -> None:
        self.opened: asyncio.Future[bool] = asyncio.get_running_loop().create_future()
        self._hear = hear
        self._socket = js.WebSocket.new(url)
        self._listener = create_proxy(self._on_event)
        self._socket.onopen = self._socket.onmessage = self._socket.onclose = self._listener

    def send(self, text: str) -> None:
        self._socket.send(text)

    def close(self) -> None:
        self._socket.onopen = self._socket.onmessage = self._socket.onclose = None
        self._listener.destroy()
        self._socket.close()

    def _on_event(self, event: Any) -> None:
        if not self.opened.done():
            self.opened.set_result(event.type == "open")
        else:
            self._hear(str(event.data) if event.type == "message" else None)
