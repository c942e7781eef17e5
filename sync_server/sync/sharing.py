"""Working beside other server processes on one PostgreSQL database."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable

from shared_models.errors import FirstwaveError
from sync_server.storage.database import PostgresError
from sync_server.sync.pacing import ANY_LOG
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import now_ms

_LISTEN_AGAIN_S = 1
_SHARE_CONTACTS_EVERY_S = 5


async def follow_others(write_queue: WriteQueue, writes: Callable[[], AsyncIterator[None]]) -> None:
    """Look as soon as another has written. Without this, the queue still looks twice a second."""
    written = asyncio.Event()

    async def look() -> None:
        while await written.wait():
            written.clear()
            with contextlib.suppress(FirstwaveError):
                await write_queue.ask(lambda hub: None, delivers=ANY_LOG)

    looking = asyncio.create_task(look())
    try:
        while True:
            with contextlib.suppress(PostgresError):
                async for _ in writes():
                    written.set()
            await asyncio.sleep(_LISTEN_AGAIN_S)
    finally:
        looking.cancel()


async def share_contacts(write_queue: WriteQueue) -> None:
    since_ms = 0
    while True:
        await asyncio.sleep(_SHARE_CONTACTS_EVERY_S)
        with contextlib.suppress(FirstwaveError):
            asked_ms = now_ms()
            await write_queue.ask(lambda hub: hub.share_contacts(since_ms))  # noqa: B023
            since_ms = asked_ms
