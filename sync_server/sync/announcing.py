"""Telling each enrolled device that is connected when the list of incidents has changed."""

import asyncio
import contextlib
from collections.abc import AsyncGenerator

from shared_models.errors import FirstwaveError
from sync_server.sync.hub import Hub
from sync_server.sync.write_queue import LISTENERS_MAX, WriteQueue, busy

TABS_MAX = 20
"""Of one device."""

_LOOK_EVERY_S = 0.5
_ASKING_AT_ONCE = 20
"""A change wakes thousands, and no tally may queue behind them all."""


class Announcer:
    def __init__(self, write_queue: WriteQueue) -> None:
        self._write_queue = write_queue
        self._devices: list[str] = []
        self._changed = asyncio.Event()
        self._asking = asyncio.Semaphore(_ASKING_AT_ONCE)
        self._looking: asyncio.Task[None] | None = None

    async def directories(self, device: str) -> AsyncGenerator[str, None]:
        """A device's own, as JSON: now, and whenever it differs. Ends only with a refusal."""
        self._write_queue.count_request(device)
        if len(self._devices) >= LISTENERS_MAX or self._devices.count(device) >= TABS_MAX:
            raise busy()
        self._devices.append(device)
        self._looking = self._looking or asyncio.create_task(self._look())
        try:
            told = None
            while True:
                changed = self._changed
                async with self._asking:
                    text = await self._write_queue.ask(lambda hub: hub.directory(device))
                if told != (told := hash(text)):
                    yield text
                await changed.wait()
        finally:
            self._devices.remove(device)
            if self._looking and not self._devices:
                self._looking.cancel()
                self._looking = None

    async def _look(self) -> None:
        """Time alone can change it, as when an incident has gone quiet, so no commit is awaited."""

        def state(hub: Hub) -> object:
            return hub.common_directory(), hub.store.credentials.changes()

        known = None
        while True:
            with contextlib.suppress(FirstwaveError):
                if known != (known := await self._write_queue.ask(state)):
                    changed, self._changed = self._changed, asyncio.Event()
                    changed.set()
            await asyncio.sleep(_LOOK_EVERY_S)
