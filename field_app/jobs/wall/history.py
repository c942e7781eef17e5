"""The wall's chart of the past, which is replayed apart from any redraw."""

import asyncio

from field_app.ui.app import App
from field_app.ui.components import Signal, use_kept, use_task, use_watched
from shared_models.incident.opening import opening
from shared_models.overview.timeline import Sample, Timeline

_EVERY_S = 10
"""A late record means replaying the whole incident, so all that come in this time share one."""
_EVENTS_AT_A_TIME = 500
_PAUSE_S = 0.01


def use_samples(app: App) -> list[Sample]:
    """The last is always the present."""
    timeline, caught_up = use_kept(Timeline), use_watched(Signal)

    async def keep_up() -> None:
        while True:
            fold, now_ms = app.fold, app.now_ms()
            before = timeline.so_far(fold, now_ms)[:-1]
            for _ in timeline.catching_up(fold, now_ms, _EVENTS_AT_A_TIME):
                await asyncio.sleep(_PAUSE_S)
            if timeline.so_far(fold, now_ms)[:-1] != before:
                caught_up.send()
            await asyncio.sleep(_EVERY_S)

    use_task(keep_up, (app.log, opening(app.fold) is None))
    return timeline.so_far(app.fold, app.now_ms())
