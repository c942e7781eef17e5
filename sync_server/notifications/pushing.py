"""The background work of Web Push: spreading news, sending, and forgetting what is old."""

import asyncio
import contextlib
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor

from shared_models.clock import HOUR_MS
from shared_models.errors import FirstwaveError
from shared_models.sync.alerts import Failure
from sync_server.notifications.outbox import AT_ONCE, Parcel, claim, note_results
from sync_server.storage.alerts import Lane
from sync_server.sync.alerting import spread_news
from sync_server.sync.hub import Hub
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import logger, now_ms

_LOOK_EVERY_S = 1
_LOOK_WHILE_SENDING_S = 0.1
_FLOOD_FROM, _FLOOD_WITHIN_MS, _FLOOD_GAP_MS = 8, 10 * 60_000, 30_000
"""Past so many rounds, a lane's news gathers for a while, and goes out as one."""
_NEWS_KEPT_MS, _MEMBERS_KEPT_MS = 24 * HOUR_MS, 30 * 24 * HOUR_MS


async def keep_pushing(write_queue: WriteQueue) -> None:
    with contextlib.closing(_Pusher(write_queue)) as pusher:
        while True:
            is_busy = False
            # The write queue has logged any failure, and the next look tries again.
            with contextlib.suppress(FirstwaveError):
                is_busy = await pusher.look()
            await asyncio.sleep(_LOOK_WHILE_SENDING_S if is_busy else _LOOK_EVERY_S)


class _Pusher:
    def __init__(self, write_queue: WriteQueue) -> None:
        self._write_queue = write_queue
        self._rounds_ms: dict[Lane, list[int]] = {}
        self._tidied_ms = 0
        self._under_way: dict[asyncio.Future[Failure | None], Parcel] = {}
        # Each service has threads of its own, so one that hangs holds up no other.
        self._threads = defaultdict[str, ThreadPoolExecutor](
            lambda: ThreadPoolExecutor(AT_ONCE, "push")
        )

    def close(self) -> None:
        for threads in self._threads.values():
            threads.shutdown(wait=False, cancel_futures=True)

    async def look(self) -> bool:
        """Whether there may soon be more to do."""
        await self._note_results()
        lanes, has_due = await self._write_queue.ask(_what_waits)
        for lane in filter(self._takes_turn, lanes):
            # A fault in one incident must not silence the others.
            with contextlib.suppress(FirstwaveError):
                await self._write_queue.ask(
                    lambda hub: spread_news(hub.log_set, lane, now_ms())  # noqa: B023
                )
                has_due = True
        if has_due:
            await self._start_sending()
        if abs(now_ms() - self._tidied_ms) > HOUR_MS:
            self._tidied_ms = now_ms()
            self._rounds_ms = {lane: self._rounds_ms[lane] for lane in lanes}
            await self._write_queue.ask(_forget_old)
        return has_due or bool(self._under_way)

    def _takes_turn(self, lane: Lane) -> bool:
        at_ms = now_ms()
        recent = [at for at in self._rounds_ms.get(lane, ()) if 0 <= at_ms - at < _FLOOD_WITHIN_MS]
        if len(recent) >= _FLOOD_FROM and at_ms - recent[-1] < _FLOOD_GAP_MS:
            return False
        self._rounds_ms[lane] = [*recent, at_ms]
        return True

    async def _start_sending(self) -> None:
        counts = Counter(parcel.to.service for parcel in self._under_way.values())
        for parcel in await self._write_queue.ask(lambda hub: claim(hub, counts, now_ms())):
            threads = self._threads[parcel.to.service]
            sending = asyncio.get_running_loop().run_in_executor(threads, _send, parcel)
            self._under_way[sending] = parcel

    async def _note_results(self) -> None:
        """They are kept through any outage of the database, or what has gone would go again."""
        done = [sending for sending in self._under_way if sending.done()]
        if not done:
            return
        results = [(self._under_way[sending], sending.result()) for sending in done]
        await self._write_queue.ask(lambda hub: note_results(hub.store, results, now_ms()))
        for sending in done:
            del self._under_way[sending]
        outcomes = Counter((parcel.to.service, failure) for parcel, failure in results)
        for (service, failure), count in outcomes.items():
            facts = {"service": service, "count": count}
            if failure:
                logger.warning("An alert was not pushed: %s.", failure.value, extra=facts)
            else:
                logger.info("An alert was pushed.", extra=facts)


def _what_waits(hub: Hub) -> tuple[list[Lane], bool]:
    return hub.store.alerts.waiting_lanes(), hub.store.alerts.has_due(now_ms())


def _forget_old(hub: Hub) -> None:
    hub.store.alerts.forget_old(now_ms() - _NEWS_KEPT_MS, now_ms() - _MEMBERS_KEPT_MS)


def _send(parcel: Parcel) -> Failure | None:
    try:
        from sync_server.notifications.web_push import send

        return send(parcel)
    except Exception:
        logger.exception("Sending an alert met a fault.")
        return Failure.REJECTED
