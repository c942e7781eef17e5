"""Watching the running incidents for the agency's duty officers."""

import asyncio
import contextlib

from shared_models.access.standing_logs import AGENCY_LOG
from shared_models.centers.duty_calls import (
    SECONDARY,
    Call,
    Called,
    call_about,
    first_call,
    second_call,
)
from shared_models.errors import FirstwaveError
from shared_models.incident.activation import is_over
from shared_models.log.fold import Fold
from sync_server.storage.log_set import StoredLogSet
from sync_server.sync.archives import ARCHIVE
from sync_server.sync.later import Later, fold_copy
from sync_server.sync.neighbours import running_logs
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import now_ms

_LOOK_EVERY_S = 2


def call_officers(log_set: StoredLogSet, at_ms: int) -> Later[list[Called]]:
    """Each incident is called about once, with those linked to it. An imported one is history."""

    def is_uncalled(log: str) -> bool:
        agency = log_set.replica(AGENCY_LOG).fold
        # Its own log is asked first, so that one already called about need not be read.
        return not call_about(agency, log) and not any(
            call_about(agency, linked) for linked in log_set.linked(log)
        )

    def make(first_calls: list[Called]) -> list[Called]:
        unanswered = log_set.replica(AGENCY_LOG).fold.each("duty", _unanswered)
        second_calls = (second_call(unanswered[log], at_ms) for log in sorted(unanswered))
        made = list[Called]()
        for call in (*filter(None, second_calls), *first_calls):
            if call.officer == SECONDARY or is_uncalled(call.incident):
                log_set.write_own(AGENCY_LOG, [call], at_ms)
                made.append(call)
        return made

    running = running_logs(log_set.store)
    live = running and running - log_set.store.logs.adopted_by(ARCHIVE)
    uncalled = map(log_set.incident, filter(is_uncalled, sorted(live)))
    incidents = [fold_copy(incident) for incident in uncalled if not is_over(incident)]
    return Later(lambda: [call for fold in incidents if (call := first_call(fold()))], make)


def _unanswered(agency: Fold, incident: str) -> Call | None:
    """Years of calls that were settled are then not looked at again."""
    call = call_about(agency, incident)
    return call if call and not (call.confirmed or call.escalated) else None


async def keep_watch(write_queue: WriteQueue) -> None:
    while True:
        with contextlib.suppress(FirstwaveError):
            await write_queue.ask(lambda hub: call_officers(hub.log_set, now_ms()))
        await asyncio.sleep(_LOOK_EVERY_S)
