"""Storage on IndexedDB, with strict durability: a finished write is on the disk."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Any

import js
from pyodide.ffi import JsException, create_proxy

from field_app.browser.values import options
from field_app.device.ports import TABLES, StorageFailed, Write

_NAME = "firstwave"
_VERSION = 1


async def _outcome(target: Any, success: str, failure: str, **others: Callable[[], None]) -> None:
    """Wait for one of two events on a request or a transaction."""
    done: asyncio.Future[bool] = asyncio.get_running_loop().create_future()

    def settle(succeeded: bool) -> None:
        if not done.done():
            done.set_result(succeeded)

    handlers = {success: lambda: settle(True), failure: lambda: settle(False), **others}
    proxies = {name: create_proxy(lambda _, call=call: call()) for name, call in handlers.items()}
    for name, proxy in proxies.items():
        target.addEventListener(name, proxy)
    try:
        if not await done:
            raise StorageFailed(str(target.error))
    finally:
        for name, proxy in proxies.items():
            target.removeEventListener(name, proxy)
            proxy.destroy()


class IndexedDb:
    def __init__(self) -> None:
        self._database: Any = None

    async def read(self, table: str, prefix: str = "") -> dict[str, str]:
        transaction = await self._begin("readonly")
        store = transaction.objectStore(table)
        span = js.IDBKeyRange.bound(prefix, prefix + "\uffff")
        keys, texts = store.getAllKeys(span), store.getAll(span)
        await _outcome(transaction, "complete", "abort")
        pairs = zip(keys.result.to_py(), texts.result.to_py(), strict=True)
        return {key.removeprefix(prefix): text for key, text in pairs}

    async def write(self, writes: Sequence[Write]) -> None:
        transaction = await self._begin("readwrite")
        _put(transaction, writes)
        await _outcome(transaction, "complete", "abort")

    async def update(
        self, table: str, key: str, decide: Callable[[str | None], Sequence[Write]]
    ) -> None:
        transaction = await self._begin("readwrite")
        request = transaction.objectStore(table).get(key)
        # A transaction ends when the event loop turns, so the writes go in from the callback.
        on_read = create_proxy(lambda _: _put(transaction, decide(request.result)))
        request.onsuccess = on_read
        try:
            await _outcome(transaction, "complete", "abort")
        finally:
            request.onsuccess = None
            on_read.destroy()

    async def _begin(self, mode: str) -> Any:
        """A browser may close the database at any time, so a failure opens it once afresh."""
        for _ in range(2):
            try:
                self._database = self._database or await _open()
                return self._database.transaction(
                    js.Array.of(*TABLES), mode, options(durability="strict")
                )
            except JsException:
                self._database = None
        raise StorageFailed("The browser refuses this page any storage.")


async def _open() -> Any:
    request = js.indexedDB.open(_NAME, _VERSION)

    def create_tables() -> None:
        for table in TABLES:
            request.result.createObjectStore(table)

    await _outcome(request, "success", "error", upgradeneeded=create_tables)
    return request.result


def _put(transaction: Any, writes: Sequence[Write]) -> None:
    try:
        stores = {table: transaction.objectStore(table) for table in TABLES}
        for table, key, text in writes:
            if text is None:
                stores[table].delete(key)
            else:
                stores[table].put(text, key)
    except JsException:
        transaction.abort()
