"""Erasing the details of incidents long quiet. The log, which names nobody, stays."""

import asyncio
import contextlib
from collections.abc import Iterable, Sequence

from shared_models.access.standing_logs import is_center
from shared_models.centers.activations import activations
from shared_models.clock import HOUR_MS
from shared_models.details.notes import Erased, NamesDetail, is_erased
from shared_models.errors import FirstwaveError
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold
from shared_models.text import plural
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.store import RETAIN_DAYS, Store
from sync_server.sync.later import Later, fold_copy, in_slices
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import logger, now_ms

RETAIN_DAYS_MAX = 36_500

_DAY_MS = 24 * HOUR_MS
_LOOK_EVERY_S = 20
_IDS_AN_EVENT = 200


def erase_expired(log_set: StoredLogSet, days: int, at_ms: int) -> Later[int]:
    """By erasure events, so that each peer and device does the same. Gives how many incidents."""
    logs, since_ms = log_set.store.logs, at_ms - days * _DAY_MS
    quiet, in_use = sorted(logs.with_details() - logs.heard_since(since_ms)), set(log_set.replicas)
    erased, period = set[str](), log_set.store.retain_days

    def from_log(at: int) -> int | Later[int]:
        # A period that was mistyped, and is put right meanwhile, erases no more.
        if at == len(quiet) or log_set.store.retain_days != period:
            return len(erased)
        log = quiet[at]
        linked = log_set.linked(log)

        def erase(details: Sequence[str]) -> None:
            incident = log_set.incident(log)
            if ids := tuple(detail for detail in details if not is_erased(incident, detail)):
                log_set.write_own(log, [Erased(details=ids)], at_ms)
                erased.add(log)

        def go_on() -> Later[int]:
            for unused in set(linked) - in_use - log_set.watched:
                log_set.put_away(unused)
            return Later(then=lambda _: from_log(at + 1))

        def erase_all(details: Iterable[str]) -> Later[int]:
            return in_slices(sorted(details), _IDS_AN_EVENT, erase, go_on)

        fold = log_set.replica(log).fold
        if is_center(log):
            whole = fold_copy(fold)
            return Later(lambda: _expired_in_center(whole(), since_ms), erase_all)
        if not logs.heard_since(since_ms).isdisjoint(linked):
            return go_on()
        return erase_all({*fold.keys_in_history("detail"), *logs.held_details(log)})

    return Later(then=lambda _: from_log(0))


def _expired_in_center(whole: Fold, since_ms: int) -> set[str]:
    """A standing log is seldom quiet, so each of its activations is judged apart."""
    expired: set[str] = set()
    for activation in activations(whole):
        if all(event.time_ms < since_ms for event in activation.own):
            expired.update(event.fact.detail for event in of_kind(activation.own, NamesDetail))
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

    while True:
        # The write queue has logged any failure, and the next look tries again.
        with contextlib.suppress(FirstwaveError):
            days = await write_queue.ask(lambda hub: hub.store.retain_days)
            due = days, now_ms() // HOUR_MS
            if days and due != done:
                count = await write_queue.ask(
                    lambda hub: erase_expired(hub.log_set, days, now_ms())  # noqa: B023
                )
                if count:
                    logger.warning("Erased the details of %d quiet log(s).", count)
            done = due
        await asyncio.sleep(_LOOK_EVERY_S)
