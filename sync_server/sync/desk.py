"""The queue in front of the hub.

One thread does all database and fold work. Requests that arrive while it is busy share its
next transaction, so a lone request is committed at once and a crowd shares one flush to disk.
Nothing is answered or pushed before that commit.
"""

import asyncio
import contextlib
import logging
import sqlite3
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import SyncReply, SyncRequest
from sync_server.sync.hub import Hub
from sync_server.sync.ledger import News
from sync_server.sync.listeners import Listener, push

T = TypeVar("T")

_BATCH_MAX = 100
_LOOK_OUTSIDE_S = 0.5
"""How soon another process's write, such as a revocation, reaches connected devices."""

_logger = logging.getLogger("firstwave")


@dataclass
class _Turn:
    work: Callable[[Hub], Any]
    finish: Callable[[Any], Any]
    """Given the result once the whole batch has run."""
    answer: asyncio.Future[Any]
    result: Any = None
    error: Exception | None = None


class Desk:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._waiting: list[_Turn] = []
        self._wake = asyncio.Event()
        self._listeners: set[Listener] = set()

    @contextlib.asynccontextmanager
    async def open(self) -> AsyncIterator[None]:
        with ThreadPoolExecutor(1, "hub") as thread:
            serving = asyncio.create_task(self._serve(thread))
            try:
                yield
            finally:
                serving.cancel()

    async def ask(self, work: Callable[[Hub], T], finish: Callable[[T], T] = lambda x: x) -> T:
        answer: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._waiting.append(_Turn(work, finish, answer))
        self._wake.set()
        return await answer

    async def sync(self, device: str, log: str, request: SyncRequest) -> SyncReply:
        def finish(reply: SyncReply) -> SyncReply:
            # The whole batch is pushed ahead of the reply, so the digest must cover it too.
            return reply if request.summary else replace(reply, digest=self._hub.digest(log))

        return await self.ask(lambda hub: hub.sync(device, log, request), finish)

    @contextlib.asynccontextmanager
    async def listen(self, device: str, log: str) -> AsyncIterator[Listener]:
        # Rights are read last of all, since a later turn of the same batch may revoke them.
        rights = await self.ask(
            lambda hub: hub.rights(device, log), lambda _: self._hub.rights(device, log)
        )
        listener = Listener(log, rights)
        self._listeners.add(listener)
        try:
            yield listener
        finally:
            self._listeners.discard(listener)

    async def _serve(self, thread: ThreadPoolExecutor) -> None:
        loop = asyncio.get_running_loop()
        while True:
            if not self._waiting:
                self._wake.clear()
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(self._wake.wait(), _LOOK_OUTSIDE_S)
            batch, self._waiting = self._waiting[:_BATCH_MAX], self._waiting[_BATCH_MAX:]
            news, dismissed = await loop.run_in_executor(
                thread, self._run, batch, list(self._listeners)
            )
            for listener, reason in dismissed:
                listener.close(reason)
            push(news, self._listeners)
            for turn in batch:
                if turn.answer.cancelled():
                    continue
                if turn.error:
                    turn.answer.set_exception(turn.error)
                else:
                    turn.answer.set_result(turn.result)
            # Let those just answered queue their replies, or start to listen, before more news.
            await asyncio.sleep(0)

    def _run(
        self, batch: list[_Turn], listeners: list[Listener]
    ) -> tuple[News, list[tuple[Listener, FirstwaveError]]]:
        """Runs on the hub's thread."""
        try:
            with self._hub.ledger.transaction() as news:
                for turn in batch:
                    _attempt(turn, turn.work, self._hub)
                for turn in batch:
                    if turn.error is None:
                        _attempt(turn, turn.finish, turn.result)
                checked = listeners if news.rights_changed else []
                return news, [(each, why) for each in checked if (why := self._dismissal(each))]
        except Exception as error:
            if len(batch) > 1 and not isinstance(error, sqlite3.Error):
                # One request has met a bug. Run each alone, so that it harms no other.
                return self._run_apart(batch, listeners)
            for turn in batch:
                turn.error = _explained(error)
            return News(), []

    def _run_apart(
        self, batch: list[_Turn], listeners: list[Listener]
    ) -> tuple[News, list[tuple[Listener, FirstwaveError]]]:
        news, dismissed = News(), []
        for turn in batch:
            turn.error = None
            found, closing = self._run([turn], listeners)
            dismissed += closing
            for log, events in found.events.items():
                news.note(log, "", events)
        return news, dismissed

    def _dismissal(self, listener: Listener) -> FirstwaveError | None:
        try:
            rights = self._hub.rights(listener.rights.writer, listener.log)
        except FirstwaveError as refusal:
            return refusal
        changed = FirstwaveError("This device's roles have changed.", code="rights_changed")
        return None if rights == listener.rights else changed


def _attempt(turn: _Turn, step: Callable[[Any], Any], argument: object) -> None:
    try:
        turn.result = step(argument)
    except FirstwaveError as refusal:
        turn.error = refusal


def _explained(error: Exception) -> FirstwaveError:
    if isinstance(error, sqlite3.Error):
        _logger.error("The database failed: %s", error)
        return FirstwaveError(
            f"The server could not use its database ({error}). Nothing was stored; send again.",
            code="storage_failed",
        )
    _logger.error("A request met a fault", exc_info=error)
    return FirstwaveError("The server met a fault. Nothing was stored.", code="server_fault")
