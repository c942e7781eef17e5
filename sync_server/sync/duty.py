"""Watching the running incidents for the agency's duty officers."""

import asyncio
import contextlib

from shared_models.access.standing_logs import AGENCY_LOG
from shared_models.centers.duty_calls import Called, call_about, calls, first_call, second_call
from shared_models.errors import FirstwaveError
from sync_server.storage.log_set import StoredLogSet
from sync_server.sync.archives import ARCHIVE
from sync_server.sync.neighbours import running_logs
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import now_ms

_LOOK_EVERY_S = 2


def call_officers(log_set: StoredLogSet, at_ms: int) -> list[Called]:
    """Each incident is called about once, with those linked to it. An imported one is history."""
    agency, made = log_set.replica(AGENCY_LOG).fold, list[Called]()

    def make(call: Called | None) -> None:
        if call:
            log_set.write_own(AGENCY_LOG, [call], at_ms)
            made.append(call)

    for duty_call in calls(agency):
        make(second_call(duty_call, at_ms))
    for log in sorted(running_logs(log_set.store) - log_set.store.logs.adopted_by(ARCHIVE)):
        # Its own log is asked first, so that one already called about need not be read.
        if call_about(agency, log):
            continue
        if not any(call_about(agency, linked) for linked in log_set.linked(log)):
            make(first_call(log_set.incident(log)))
    return made


async def keep_watch(write_queue: WriteQueue) -> None:
    while True:
        with contextlib.suppress(FirstwaveError):
            await write_queue.ask(lambda hub: call_officers(hub.log_set, now_ms()))
        await asyncio.sleep(_LOOK_EVERY_S)
