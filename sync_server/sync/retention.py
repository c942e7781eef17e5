"""Erasing the details of incidents long quiet. The log, which names nobody, stays."""

import asyncio
import logging

from shared_models.centers.activations import activations, lasts
from shared_models.centers.logs import is_center
from shared_models.details.notes import Erased, is_erased
from shared_models.errors import FirstwaveError
from shared_models.log.fold import Fold
from sync_server.sync.desk import Desk
from sync_server.sync.ledger import Ledger
from sync_server.system import now_ms

_DAY_MS = 86_400_000
_LOOK_EVERY_S = 3600
_IDS_AN_EVENT = 1000

_logger = logging.getLogger("firstwave")


def erase_expired(ledger: Ledger, days: int, at_ms: int) -> int:
    """By erasure events, so that each peer and device does the same. Returns how many incidents."""
    logs, since_ms = ledger.store.logs, at_ms - days * _DAY_MS
    recent, erased = logs.heard_since(since_ms), 0
    for log in sorted(logs.with_details() - recent):
        if recent.isdisjoint(ledger.shelf.linked(log)):
            incident, fold = ledger.shelf.incident(log), ledger.shelf.replica(log).fold
            named = {*fold.keys_of("detail"), *logs.held_details(log)}
            named = _expired_in_center(fold, since_ms) if is_center(log) else named
            ids = sorted(each for each in named if not is_erased(incident, each))
            starts = range(0, len(ids), _IDS_AN_EVENT)
            facts = [Erased(details=tuple(ids[at : at + _IDS_AN_EVENT])) for at in starts]
            ledger.write_own(log, facts, at_ms)
            erased += bool(facts)
    return erased


def _expired_in_center(whole: Fold, since_ms: int) -> set[str]:
    """A standing log is seldom quiet, so each of its activations is judged apart."""
    expired: set[str] = set()
    for each in activations(whole):
        times = (event.time_ms for event in each.fold.events.values() if not lasts(event))
        if max(times, default=0) < since_ms:
            expired.update(each.fold.keys_of("detail"))
    return expired


async def keep_to_retention(desk: Desk, days: int) -> None:
    while True:
        try:
            if count := await desk.ask(lambda hub: erase_expired(hub.ledger, days, now_ms())):
                _logger.warning("Erased the details of %d quiet incident(s).", count)
        except FirstwaveError as error:
            _logger.error("Expired details could not be erased: %s", error.message)
        await asyncio.sleep(_LOOK_EVERY_S)
