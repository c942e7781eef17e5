"""Keeping the interpreter's own pauses from holding up a server."""

import asyncio
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from sync_server.sync.write_queue import WriteQueue

_SWITCH_EVERY_S = 0.0002
"""A thread waits this long for a busy one after each query, and a tally makes dozens."""
_SWEEP_AFTER_S = 600
_SWEEP_WITHIN_S = 3600
_QUIET_FOR_S = 10


def keep_pauses_short() -> None:
    """What survives a full collection is left out of the next, which would stop every thread."""

    def set_aside(phase: str, about: dict[str, int]) -> None:
        if phase == "stop" and about["generation"] == 2:
            gc.freeze()

    sys.setswitchinterval(_SWITCH_EVERY_S)
    gc.callbacks.append(set_aside)
    gc.collect()


@contextmanager
def without_collections() -> Iterator[None]:
    """For a command that writes beside a server, and must not pause while it has the lock."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


async def sweep_when_quiet(write_queue: WriteQueue) -> None:
    """Some of what was set aside becomes garbage later, such as a closed socket."""
    while True:
        await asyncio.sleep(_SWEEP_AFTER_S)
        for _ in range(_SWEEP_WITHIN_S // _QUIET_FOR_S):
            if write_queue.quiet_s >= _QUIET_FOR_S:
                break
            await asyncio.sleep(_QUIET_FOR_S)
        gc.unfreeze()
        gc.collect()
