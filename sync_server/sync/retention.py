"""Erasing the details of incidents long quiet. The log, which names nobody, stays."""

import asyncio
import contextlib

from shared_models.access.standing_logs import is_center
from shared_models.centers.activations import activations, lasts
from shared_models.clock import HOUR_MS
from shared_models.details.notes import Erased, is_erased
from shared_models.errors import FirstwaveError
from shared_models.log.fold import Fold
from shared_models.text import plural
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.store import RETAIN_DAYS, Store
from sync_server.sync.hub import Hub
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import logger, now_ms

RETAIN_DAYS_MAX = 36_500

_DAY_MS = 24 * HOUR_MS
_LOOK_EVERY_S = 20
_IDS_AN_EVENT = 1000


def erase_expired(log_set: StoredLogSet, days: int, at_ms: int) -> int:
    """By erasure events, so that each peer and device does the same. Returns how many incidents."""
    logs, since_ms = log_set.store.logs, at_ms - days * _DAY_MS
    recent, erased = logs.heard_since(since_ms), 0
    for log in sorted(logs.with_details() - recent):
        if recent.isdisjoint(log_set.linked(log)):
            incident, fold = log_set.incident(log), log_set.replica(log).fold
            named = {*fold.keys_of("detail"), *logs.held_details(log)}
            named = _expired_in_center(fold, since_ms) if is_center(log) else named
            ids = sorted(detail_id for detail_id in named if not is_erased(incident, detail_id))
            starts = range(0, len(ids), _IDS_AN_EVENT)
            facts = [Erased(details=tuple(ids[at : at + _IDS_AN_EVENT])) for at in starts]
            log_set.write_own(log, facts, at_ms)
            erased += bool(facts)
    return erased


def _expired_in_center(whole: Fold, since_ms: int) -> set[str]:
    """A standing log is seldom quiet, so each of its activations is judged apart."""
    expired: set[str] = set()
    for activation in activations(whole):
        times = (event.time_ms for event in activation.fold.events.values() if not lasts(event))
        if max(times, default=0) < since_ms:
            expired.update(activation.fold.keys_of("detail"))
    return expired


def set_retention(store: Store, days: int, *, relays: bool) -> None:
    if not 0 <= days <= RETAIN_DAYS_MAX:
        raise FirstwaveError(f"The period must be from 0 to {RETAIN_DAYS_MAX:,} days.")
    if relays and days:
        raise FirstwaveError(
            "A server that relays would erase the county's details too. Set the period "
            "there, and give --retain-days 0 here."
        )
    store.remember(RETAIN_DAYS, str(days))
    logger.info("The retention period was set.", extra={"days": days})


def retention_in_words(days: int) -> str:
    if not days:
        return "Personal details are kept until someone erases them."
    return f"Personal details are erased once an incident is quiet for {plural(days, 'day')}."


async def keep_to_retention(write_queue: WriteQueue) -> None:
    """Each hour, and soon after the period is changed."""
    done: tuple[int, int] | None = None

    def erase(hub: Hub) -> tuple[tuple[int, int], int]:
        due = (days := hub.store.retain_days), now_ms() // HOUR_MS
        return due, erase_expired(hub.log_set, days, now_ms()) if days and due != done else 0

    while True:
        # The write queue has logged any failure, and the next look tries again.
        with contextlib.suppress(FirstwaveError):
            done, count = await write_queue.ask(erase)
            if count:
                logger.warning("Erased the details of %d quiet log(s).", count)
        await asyncio.sleep(_LOOK_EVERY_S)
