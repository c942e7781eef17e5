"""The page that holds this worker, and the browser's clock, time zones and randomness."""

import asyncio
import functools
from typing import Any

import js
import page_bridge
from pyodide.ffi import JsException, create_proxy

from field_app.browser.indexed_db import IndexedDb
from field_app.browser.network import BrowserNetwork
from field_app.browser.paperwork import leave_out_terminal_widths, load_paperwork
from field_app.browser.values import options
from field_app.device.ports import Ports
from field_app.ui.host import PageStart
from paperwork.pdf.paper import Fonts
from shared_models import codec


class BrowserPage:
    def __init__(self) -> None:
        leave_out_terminal_widths()
        self.start = codec.loads(PageStart, page_bridge.start)
        self.messages: asyncio.Queue[tuple[str, str]] = asyncio.Queue()
        # A JavaScript callback has no Flet context, so it only queues what it heard.
        page_bridge.hear = create_proxy(self._hear)
        self._asked: dict[str, asyncio.Future[str]] = {}
        for kind, text in page_bridge.early.to_py():
            self.messages.put_nowait((kind, text))
        tabs = js.BroadcastChannel.new("firstwave")
        tabs.onmessage = create_proxy(lambda event: self.messages.put_nowait(("tab", event.data)))
        self.ports = Ports(
            storage=IndexedDb(),
            network=BrowserNetwork(self.start.base),
            now_ms=lambda: int(js.Date.now()),
            new_id=_new_id,
            tell_tabs=lambda text: tabs.postMessage(text),
            home=tuple(
                address.rstrip("/")
                for address in (self.start.base, self.start.site.public_url)
                if address
            ),
        )

    def tell(self, kind: str, text: str = "") -> None:
        page_bridge.tell(kind, text)

    async def ask(self, kind: str, text: str = "") -> str:
        # Not every browser says when its camera app was dismissed.
        self._answer(kind, "")
        self._asked[kind] = asyncio.get_running_loop().create_future()
        self.tell(kind, text)
        return await self._asked[kind]

    async def load_paperwork(self) -> Fonts:
        return await load_paperwork(self.start.runtime)

    def local_time(self, time_ms: int, zone: str) -> str:
        return _minute_text(time_ms // 60_000, zone)

    def zone_named(self, name: str) -> str:
        try:
            known = js.Intl.DateTimeFormat.new("en", options(timeZone=name)).resolvedOptions()
        except JsException:
            return ""
        return str(known.timeZone)

    def _hear(self, kind: str, text: str) -> None:
        if kind.startswith("answer "):
            self._answer(kind.removeprefix("answer "), text)
        else:
            self.messages.put_nowait((kind, text))

    def _answer(self, kind: str, text: str) -> None:
        if (answer := self._asked.pop(kind, None)) and not answer.done():
            answer.set_result(text)


def _new_id() -> str:
    return str(js.crypto.getRandomValues(js.Uint8Array.new(16)).to_bytes().hex())


@functools.cache
def _formatter(zone: str) -> Any:
    """Swedish is used only for its layout, which is "2026-12-25 14:05"."""
    layout = {"dateStyle": "short", "timeStyle": "short"}
    try:
        return js.Intl.DateTimeFormat.new("sv-SE", options(timeZone=zone or None, **layout))
    except JsException:
        return js.Intl.DateTimeFormat.new("sv-SE", options(**layout))


@functools.lru_cache(maxsize=2048)
def _minute_text(minute: int, zone: str) -> str:
    return str(_formatter(zone).format(float(minute * 60_000)))
