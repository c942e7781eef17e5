"""The queue in front of the hub.

One thread stores and relays, and what is slow goes aside or into slices (`later.py`). Requests
that arrive while it is busy share its next transaction, so a lone request is committed at once
and a crowd shares one flush to disk. Nothing is answered or pushed before that commit.
"""

import asyncio
import contextlib
import functools
import time
from collections import Counter
from collections.abc import AsyncIterator, Callable, Coroutine
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, overload

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import SyncReply, SyncRequest
from sync_server.access.throttle import RequestRate
from sync_server.access.time_shares import TimeShares, pool_of
from sync_server.storage.database import DATABASE_ERRORS, PostgresError
from sync_server.storage.folded import Unread
from sync_server.storage.log_set import Commit
from sync_server.sync.alerting import note_news
from sync_server.sync.aside import Aside
from sync_server.sync.hub import Hub
from sync_server.sync.later import Later
from sync_server.sync.listeners import Listener, push
from sync_server.sync.neighbours import running_logs
from sync_server.sync.notifying import queue_notifications
from sync_server.sync.pacing import Pacing
from sync_server.sync.worker import Worker
from sync_server.system import logger, now_ms

T = TypeVar("T")

WAITING_MAX = 2000
LISTENERS_MAX = 4000
TURN_LIMIT_S = 30
"""Longer than either database waits for a lock."""
HEALTHY_WITHIN_S = 5

_BATCH_MAX = 250
_START_AGAIN_S = 5
_TIDY_EVERY_S = 0.4
_LOOK_OUTSIDE_S = 0.5
"""How soon another process's write, such as a revocation, reaches connected devices."""


@dataclass
class _Turn:
    work: Callable[[Hub], Any]
    finish: Callable[[Any], Any]
    """Given the result once the whole batch has run."""
    answer: asyncio.Future[Any]
    delivers: str
    """The log to which it brings events, if any."""
    result: Any = None
    error: Exception | None = None
    awaits: str = ""
    """The log that must be read before it can be run."""
    needs: set[str] = field(default_factory=set)
    """All that it has waited for, which stay in memory until it has run."""


class WriteQueue:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._waiting: list[_Turn] = []
        self._parked: list[_Turn] = []
        self._thread = Worker("hub", TURN_LIMIT_S)
        self._aside = Aside()
        self._is_in_doubt = False
        self._tidy_from_s = 0.0
        self._wake = asyncio.Event()
        self._listeners: list[Listener] = []
        self._pacing = Pacing()
        self._rate = RequestRate()
        self.time_shares = TimeShares()
        self.on_commit: Callable[[Commit], None] = lambda commit: None
        self.on_batch: Callable[[Commit, float], None] = lambda commit, took_s: None
        self.relay_trouble = ""
        self.database_trouble = ""
        self.failed_ms: int | None = None
        """When the thread last failed, and was started afresh."""

    @contextlib.asynccontextmanager
    async def open(self) -> AsyncIterator[None]:
        serving = asyncio.create_task(self._serve())
        try:
            yield
        finally:
            serving.cancel()
            self._aside.close()
            self._thread.close(wait=self._thread.busy_s < HEALTHY_WITHIN_S)

    @property
    def listener_count(self) -> int:
        return len(self._listeners)

    @property
    def waiting_count(self) -> int:
        return len(self._waiting) + len(self._parked)

    @property
    def quiet_s(self) -> float:
        """Since anything was stored."""
        return _now_s() - self._pacing.stored_s

    def count_request(self, device: str) -> None:
        self._rate.take(device, _now_s())

    async def check_health(self) -> None:
        """Raises unless a transaction goes through soon."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(max(HEALTHY_WITHIN_S - self._thread.busy_s, 0)):
                return await self.ask(lambda hub: None)
        stuck_s = max(self._thread.busy_s, HEALTHY_WITHIN_S)
        raise FirstwaveError(
            f"The server has stored nothing for {stuck_s:.0f} s. "
            f"It breaks off any work that takes {TURN_LIMIT_S} s.",
            code="storage_failed",
        )

    @overload
    async def ask(self, work: Callable[[Hub], Later[T]], *, device: str = "") -> T: ...

    @overload
    async def ask(
        self,
        work: Callable[[Hub], T],
        finish: Callable[[T], T] = ...,
        *,
        delivers: str = "",
        device: str = "",
    ) -> T: ...

    async def ask(
        self,
        work: Callable[[Hub], Any],
        finish: Callable[[Any], Any] = lambda result: result,
        *,
        delivers: str = "",
        device: str = "",
    ) -> Any:
        """`work` may be run again, so long as it has written nothing."""
        answer = await self._take_turn_of(device, work, finish, delivers)
        while isinstance(later := answer, Later):
            answer = None
            if later.aside:
                answer = await self._aside.run(later.aside, device, is_long=later.is_long)
            if later.then:
                step = functools.partial(_go_on, later.then, answer)
                answer = await self._take_turn_of(device, step, finish, delivers)
        return answer

    async def _take_turn_of(
        self, device: str, work: Callable[[Hub], Any], finish: Callable[[Any], Any], delivers: str
    ) -> Any:
        """Out of that device's share of the time. The server's own work names none."""
        if not device:
            return await self._take_turn(work, finish, delivers)
        shares, pool, took_s = self.time_shares, "", 0.0
        is_member = shares.is_member(device)

        def timed(hub: Hub) -> Any:
            nonlocal pool, took_s
            started_s = time.thread_time()
            try:
                return work(hub)
            finally:
                took_s += time.thread_time() - started_s
                pool = "" if is_member else pool_of(hub.store, device)

        async with shares.turn_of(device):
            shares.check(device, _now_s())
            try:
                return await self._take_turn(timed, finish, delivers)
            finally:
                shares.spend(device, pool, took_s, _now_s())

    async def sync(self, device: str, log: str, request: SyncRequest) -> SyncReply:
        def finish(reply: SyncReply) -> SyncReply:
            # The whole batch is pushed ahead of the reply, so the digest must cover it too.
            digest = reply.digest if request.summary else self._hub.log_set.replica(log).digest
            return replace(reply, digest=digest, relay_trouble=self.relay_trouble)

        return await self.ask(
            lambda hub: hub.sync(device, log, request),
            finish,
            device=device,
            delivers=log if request.events else "",
        )

    @contextlib.asynccontextmanager
    async def listen(self, device: str, log: str) -> AsyncIterator[Listener]:
        if len(self._listeners) >= LISTENERS_MAX:
            raise busy()
        # Rights are read last of all, since a later turn of the same batch may revoke them.
        rights = await self.ask(
            lambda hub: hub.rights(device, log),
            lambda _: self._hub.rights(device, log),
            device=device,
        )
        listener = Listener(log, rights)
        self._listeners.append(listener)
        self._pacing.listening[log] += 1
        try:
            yield listener
        finally:
            self._listeners.remove(listener)
            self._pacing.listening -= Counter([log])

    async def _take_turn(
        self, work: Callable[[Hub], Any], finish: Callable[[Any], Any], delivers: str
    ) -> Any:
        if len(self._waiting) >= WAITING_MAX:
            raise busy()
        answer = asyncio.get_running_loop().create_future()
        self._waiting.append(_Turn(work, finish, answer, delivers))
        self._wake.set()
        return await answer

    async def _next_batch(self) -> list[_Turn]:
        """Empty when it is only time to read on, or to look for another process's writes."""
        being_read = self._hub.log_set.being_read
        self._waiting[:0] = [turn for turn in self._parked if turn.awaits not in being_read]
        self._parked = [turn for turn in self._parked if turn.awaits in being_read]
        is_reading = being_read and not self.database_trouble
        look_s = _now_s() + (0 if is_reading else _LOOK_OUTSIDE_S)
        while True:
            now_s, from_s = _now_s(), self._pacing.from_s
            batch, later = list[_Turn](), list[_Turn]()
            for turn in self._waiting:
                fits = len(batch) < _BATCH_MAX and from_s(turn.delivers) <= now_s
                (batch if fits else later).append(turn)
            if batch or _now_s() >= look_s:
                self._waiting = later
                return batch
            self._wake.clear()
            wake_s = min([look_s, *(from_s(turn.delivers) for turn in later)])
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout_at(wake_s):
                    await self._wake.wait()

    async def _serve(self) -> None:
        while True:
            batch = await self._next_batch()
            try:
                await self._serve_batch(batch)
            except Exception:
                logger.exception("The thread that stores records failed, and starts afresh.")
                self._start_afresh(batch)
                await asyncio.sleep(_LOOK_OUTSIDE_S)
            # Let those just answered queue their replies, or start to listen, before more news.
            await asyncio.sleep(0)

    async def _serve_batch(self, batch: list[_Turn]) -> None:
        started_s, listeners = time.monotonic(), list(self._listeners)
        self._hub.log_set.watched = set(self._pacing.listening)
        run = functools.partial(self._run, batch, listeners, self._needed_logs(batch))
        commit, dismissed = await self._thread.run(run)
        for listener, reason in dismissed:
            listener.close(reason)
        push(commit, self._listeners)
        self.on_commit(commit)
        self.on_batch(commit, time.monotonic() - started_s)
        self._pacing.note_stored(commit.events, _now_s())
        for turn in batch:
            if turn.answer.cancelled():
                continue
            if turn.error:
                turn.answer.set_exception(turn.error)
            elif not turn.awaits:
                turn.answer.set_result(turn.result)
            elif len(self._parked) < WAITING_MAX:
                self._parked.append(turn)
            else:
                turn.answer.set_exception(busy())

    def _needed_logs(self, batch: list[_Turn]) -> set[str] | None:
        """None until it is time to put the others away."""
        if _now_s() < self._tidy_from_s:
            return None
        self._tidy_from_s = _now_s() + _TIDY_EVERY_S
        turns = (*batch, *self._waiting, *self._parked)
        return self._hub.log_set.watched.union(*(turn.needs for turn in turns))

    def _start_afresh(self, batch: list[_Turn]) -> None:
        """Nothing in memory is trusted, and each listener may have missed a push."""
        self.failed_ms, self._is_in_doubt = now_ms(), True
        fault = FirstwaveError("The server met a fault. Send again.", code="server_fault")
        for listener in self._listeners:
            listener.close(fault)
        for turn in batch:
            if not turn.answer.done():
                turn.answer.set_exception(fault)

    def _run(
        self, batch: list[_Turn], listeners: list[Listener], needed: set[str] | None = None
    ) -> tuple[Commit, list[tuple[Listener, FirstwaveError]]]:
        """Runs on the hub's thread."""
        log_set = self._hub.log_set
        if self._is_in_doubt:
            log_set.forget_all()
            self._is_in_doubt = False
        try:
            with self._hub.transaction() as commit:
                if needed is not None:
                    log_set.tidy(needed | running_logs(self._hub.store))
                log_set.read_on()
                for turn in batch:
                    self._work(turn)
                queue_notifications(log_set, commit.appended, now_ms())
                note_news(log_set.store, commit.appended, now_ms())
                for turn in batch:
                    if turn.error is None and not turn.awaits:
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

    def _work(self, turn: _Turn) -> None:
        log_set, database = self._hub.log_set, self._hub.store.database
        turn.awaits, writes = "", database.writes
        log_set.may_wait = lambda: database.writes == writes
        try:
            _attempt(turn, turn.work, self._hub)
        except Unread as unread:
            turn.awaits = unread.log
            turn.needs.add(unread.log)
        finally:
            log_set.may_wait = lambda: False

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


def _go_on(then: Callable[[Any], T], result: object, hub: Hub) -> T:
    return then(result)


def _attempt(turn: _Turn, step: Callable[[Any], Any], argument: object) -> None:
    try:
        turn.result = step(argument)
    except FirstwaveError as refusal:
        turn.error = refusal
