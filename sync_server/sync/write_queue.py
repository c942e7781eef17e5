"""The queue in front of the hub.

One thread does all database and fold work. Requests that arrive while it is busy share its
next transaction, so a lone request is committed at once and a crowd shares one flush to disk.
Nothing is answered or pushed before that commit. A push costs time for each listener, so with
many listening, deliveries wait a moment and share one.
"""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator, Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import SyncReply, SyncRequest
from sync_server.access.throttle import RequestRate
from sync_server.storage.database import DATABASE_ERRORS, PostgresError
from sync_server.storage.log_set import Commit
from sync_server.sync.hub import Hub
from sync_server.sync.listeners import Listener, push
from sync_server.sync.notifying import queue_notifications
from sync_server.system import logger, now_ms

T = TypeVar("T")

WAITING_MAX = 2000
LISTENERS_MAX = 2000

_BATCH_MAX = 250
_START_AGAIN_S = 5
_PUSH_GAP_S_A_LISTENER = 0.00025
_LOOK_OUTSIDE_S = 0.5
"""How soon another process's write, such as a revocation, reaches connected devices."""


@dataclass
class _Turn:
    work: Callable[[Hub], Any]
    finish: Callable[[Any], Any]
    """Given the result once the whole batch has run."""
    answer: asyncio.Future[Any]
    delivers: bool
    result: Any = None
    error: Exception | None = None


class WriteQueue:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._waiting: list[_Turn] = []
        self._wake = asyncio.Event()
        self._listeners: list[Listener] = []
        self._deliver_from_s = 0.0
        self._rate = RequestRate()
        self.on_commit: Callable[[Commit], None] = lambda commit: None
        self.on_batch: Callable[[Commit, float], None] = lambda commit, took_s: None
        self.relay_trouble = ""
        self.database_trouble = ""

    @contextlib.asynccontextmanager
    async def open(self) -> AsyncIterator[None]:
        with ThreadPoolExecutor(1, "hub") as thread:
            serving = asyncio.create_task(self._serve(thread))
            try:
                yield
            finally:
                serving.cancel()

    @property
    def listener_count(self) -> int:
        return len(self._listeners)

    @property
    def waiting_count(self) -> int:
        return len(self._waiting)

    def count_request(self, device: str) -> None:
        self._rate.take(device, _now_s())

    async def ask(
        self,
        work: Callable[[Hub], T],
        finish: Callable[[T], T] = lambda result: result,
        *,
        delivers: bool = False,
    ) -> T:
        if len(self._waiting) >= WAITING_MAX:
            raise busy()
        answer: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._waiting.append(_Turn(work, finish, answer, delivers))
        self._wake.set()
        return await answer

    async def sync(self, device: str, log: str, request: SyncRequest) -> SyncReply:
        def finish(reply: SyncReply) -> SyncReply:
            # The whole batch is pushed ahead of the reply, so the digest must cover it too.
            digest = reply.digest if request.summary else self._hub.log_set.replica(log).digest
            return replace(reply, digest=digest, relay_trouble=self.relay_trouble)

        return await self.ask(
            lambda hub: hub.sync(device, log, request), finish, delivers=bool(request.events)
        )

    @contextlib.asynccontextmanager
    async def listen(self, device: str, log: str) -> AsyncIterator[Listener]:
        if len(self._listeners) >= LISTENERS_MAX:
            raise busy()
        # Rights are read last of all, since a later turn of the same batch may revoke them.
        rights = await self.ask(
            lambda hub: hub.rights(device, log), lambda _: self._hub.rights(device, log)
        )
        listener = Listener(log, rights)
        self._listeners.append(listener)
        try:
            yield listener
        finally:
            self._listeners.remove(listener)

    async def _next_batch(self) -> list[_Turn]:
        """Empty when it is only time to look for another process's writes."""
        look_s = _now_s() + _LOOK_OUTSIDE_S
        while True:
            is_due = _now_s() >= self._deliver_from_s
            batch, later = list[_Turn](), list[_Turn]()
            for turn in self._waiting:
                fits = len(batch) < _BATCH_MAX and (is_due or not turn.delivers)
                (batch if fits else later).append(turn)
            if batch or _now_s() >= look_s:
                self._waiting = later
                return batch
            self._wake.clear()
            wake_s = min(self._deliver_from_s, look_s) if later else look_s
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout_at(wake_s):
                    await self._wake.wait()

    async def _serve(self, thread: ThreadPoolExecutor) -> None:
        loop = asyncio.get_running_loop()
        while True:
            batch = await self._next_batch()
            started_s = time.monotonic()
            commit, dismissed = await loop.run_in_executor(
                thread, self._run, batch, list(self._listeners)
            )
            for listener, reason in dismissed:
                listener.close(reason)
            push(commit, self._listeners)
            self.on_commit(commit)
            self.on_batch(commit, time.monotonic() - started_s)
            if commit.events:
                self._deliver_from_s = _now_s() + len(self._listeners) * _PUSH_GAP_S_A_LISTENER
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
    ) -> tuple[Commit, list[tuple[Listener, FirstwaveError]]]:
        """Runs on the hub's thread."""
        try:
            with self._hub.transaction() as commit:
                for turn in batch:
                    _attempt(turn, turn.work, self._hub)
                queue_notifications(self._hub.log_set, commit.appended, now_ms())
                for turn in batch:
                    if turn.error is None:
                        _attempt(turn, turn.finish, turn.result)
                checked = listeners if commit.rights_changed or commit.restored else []
                dismissed = [
                    (listener, why)
                    for listener in checked
                    if (why := self._dismissal(listener, commit))
                ]
        except Exception as error:
            if len(batch) > 1 and not isinstance(error, DATABASE_ERRORS):
                # One request has met a bug. Run each alone, so that it harms no other.
                return self._run_apart(batch, listeners)
            explained = self._explained(error)
            for turn in batch:
                turn.error = explained
            return Commit(), []
        if self.database_trouble and (commit.appended or not batch):
            self.database_trouble = ""
            logger.warning("The database works again.")
        return commit, dismissed

    def _run_apart(
        self, batch: list[_Turn], listeners: list[Listener]
    ) -> tuple[Commit, list[tuple[Listener, FirstwaveError]]]:
        commit, dismissed = Commit(), []
        for turn in batch:
            turn.error = None
            found, closing = self._run([turn], listeners)
            dismissed += closing
            commit.absorb(found)
        return commit, dismissed

    def _dismissal(self, listener: Listener, commit: Commit) -> FirstwaveError | None:
        if commit.restored:
            return FirstwaveError("The server was restored.", code="rights_changed")
        try:
            rights = self._hub.rights(listener.rights.writer, listener.log)
        except FirstwaveError as refusal:
            return refusal
        changed = FirstwaveError("This device's roles have changed.", code="rights_changed")
        return None if rights == listener.rights else changed

    def _explained(self, error: Exception) -> FirstwaveError:
        if not isinstance(error, DATABASE_ERRORS):
            logger.error("A request met a fault", exc_info=error)
            return FirstwaveError(
                "The server met a fault. Nothing was stored.", code="server_fault"
            )
        if str(error) != self.database_trouble:
            self.database_trouble = str(error)
            logger.error("The database failed: %s", error)
        # PostgreSQL's message may name its host and user, and anyone may ask for the health.
        cause = "" if isinstance(error, PostgresError) else f" ({error})"
        return FirstwaveError(
            f"The server could not use its database{cause}. Send again.", code="storage_failed"
        )


Chore = Callable[[WriteQueue], Coroutine[Any, Any, None]]
"""Work that goes on for as long as the server runs."""


async def keep_going(chore: Chore, write_queue: WriteQueue) -> None:
    """A fault of ours must not quietly end the duty calls, or retention."""
    while True:
        try:
            await chore(write_queue)
        except Exception:
            logger.exception("Background work met a fault, and starts again.")
        await asyncio.sleep(_START_AGAIN_S)


def busy() -> FirstwaveError:
    return FirstwaveError("The server is too busy. Nothing was stored; send again.", code="busy")


def _now_s() -> float:
    return asyncio.get_running_loop().time()


def _attempt(turn: _Turn, step: Callable[[Any], Any], argument: object) -> None:
    try:
        turn.result = step(argument)
    except FirstwaveError as refusal:
        turn.error = refusal
