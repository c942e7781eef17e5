"""Shelving what is out of use in the standing logs."""

import contextlib
from collections.abc import Sequence

from field_app.device.local_log import LocalLog
from field_app.device.ports import StorageFailed
from shared_models.sync.out_of_use import in_use_from_ms, out_of_use


async def tidy(standing: Sequence[LocalLog], now_ms: int) -> bool:
    """Whether any fold has changed."""
    before_ms = in_use_from_ms((local_log.own_fold for local_log in standing), now_ms)
    shelves = [local_log.shelf for local_log in standing]
    for local_log in standing:
        if local_log.shelf and local_log.shelf.before_ms > before_ms:
            # An activation has come back, or the clock was ahead.
            await local_log.read_shelf()
        is_due = local_log.shelf is None or local_log.shelf.before_ms < before_ms
        if not is_due or local_log.working_copy.unsent:
            continue
        if leaving := out_of_use(local_log.own_fold, before_ms):
            with contextlib.suppress(StorageFailed):
                await local_log.shelve(leaving, before_ms)
    return shelves != [local_log.shelf for local_log in standing]
