"""Storage on IndexedDB, with strict durability: a finished write is on the disk."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import Any, TypeVar

import js
from pyodide.ffi import JsException, create_proxy

from field_app.browser.values import options
from field_app.device.ports import TABLES, StorageFailed, Write

_NAME = "firstwave"
_VERSION = 1
_PATIENCE_S = {"readonly": 60, "readwrite": 10}

T = TypeVar("T")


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
        self._tables, self._strict = js.Array.of(*TABLES), options(durability="strict")

    async def read(self, table: str, prefix: str = "") -> dict[str, str]:
        async def attempt(transaction: Any) -> dict[str, str]:
            store = transaction.objectStore(table)
            span = js.IDBKeyRange.bound(prefix, prefix + "\uffff")
            keys, texts = store.getAllKeys(span), store.getAll(span)
            await _outcome(transaction, "complete", "abort")
            pairs = zip(_strings(keys.result), _strings(texts.result), strict=True)
            return {key.removeprefix(prefix): text for key, text in pairs}

        return await self._transact("readonly", attempt)

    async def keys(self, table: str) -> list[str]:
        async def attempt(transaction: Any) -> list[str]:
            keys = transaction.objectStore(table).getAllKeys()
            await _outcome(transaction, "complete", "abort")
            return _strings(keys.result)

        return await self._transact("readonly", attempt)

    async def write(self, writes: Sequence[Write]) -> None:
        async def attempt(transaction: Any) -> None:
            _put(transaction, writes)
            await _outcome(transaction, "complete", "abort")

        await self._transact("readwrite", attempt)

    async def update(
        self, table: str, key: str, decide: Callable[[str | None], Sequence[Write]]
    ) -> None:
        decided: list[Sequence[Write]] = []

        def write(transaction: Any, stored: str | None) -> None:
            # A second try writes the same events: the first may have reached the disk after all.
            decided[:] = decided or [decide(stored)]
            _put(transaction, decided[0])

        async def attempt(transaction: Any) -> None:
            request = transaction.objectStore(table).get(key)
            # A transaction ends when the event loop turns, so the writes go in from the callback.
            on_read = create_proxy(lambda _: write(transaction, request.result))
            request.onsuccess = on_read
            try:
                await _outcome(transaction, "complete", "abort")
            finally:
                request.onsuccess = None
                on_read.destroy()

        await self._transact("readwrite", attempt)

    async def _transact(self, mode: str, attempt: Callable[[Any], Awaitable[T]]) -> T:
        """A browser may close the database or stop answering, so a failure opens it once afresh."""
        for _ in range(2):
            try:
                async with asyncio.timeout(_PATIENCE_S[mode]):
                    self._database = self._database or await _open()
                    return await attempt(
                        self._database.transaction(self._tables, mode, self._strict)
                    )
            except (JsException, TimeoutError, StorageFailed):
                self._database = None
        raise StorageFailed


def _strings(array: Any) -> list[str]:
    """Crossing from JavaScript once is many times quicker than once for each."""
    return str(array.join("\0")).split("\0") if array.length else []


async def _open() -> Any:
    request = js.indexedDB.open(_NAME, _VERSION)

    def create_tables() -> None:
        for table in TABLES:
            request.result.createObjectStore(table)

    await _outcome(request, "success", "error", upgradeneeded=create_tables)
    return request.result


def _put(transaction: Any, writes: Sequence[Write]) -> None:
    try:
        stores = {table: transaction.objectStore(table) for table in {write[0] for write in writes}}
        for table, key, text in writes:
            if text is None:
                stores[table].delete(key)
            else:
                stores[table].put(text, key)
        transaction.commit()
    except JsException:
        transaction.abort()
