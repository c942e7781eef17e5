"""Sending what is queued. Each is tried for about three hours, also across restarts."""

import asyncio
import contextlib
import json
import sys
from collections.abc import AsyncIterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from shared_models.errors import FirstwaveError
from sync_server.storage.notifications import NEWS_FOR_MS, Notification
from sync_server.storage.store import Store
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import logger, now_ms

_RETRY_AFTER_S = (5, 10, 20, 30, 60, 60, 120, *[300] * 6, *[900] * 10)
_PATIENCE_S = 25
_CLAIMED_FOR_MS = (_PATIENCE_S + 10) * 1000
"""After this, one that a dead process was sending is sent again. Twice is better than never."""
_AT_ONCE = 50
_LOOK_EVERY_S = 1
_ROUNDS_AT_ONCE = 12


Claim = tuple[Notification, str]
"""With its address's URL."""


@dataclass(frozen=True)
class Result:
    at: int
    service: str = ""
    failure: str = ""
    reached: str = ""
    """The mark of one of an address's recipients, who now has it. More is to come of this job."""
    is_inseparable: bool = False
    """The address has several recipients, and one verdict for them all."""


async def through_apprise(jobs: Sequence[dict[str, str]]) -> AsyncIterator[Result]:
    """Each job's, as they come. A job with only a `url` is checked, and nothing is sent."""
    script = Path(__file__).with_name("apprise_process.py")
    pipe, waiting = asyncio.subprocess.PIPE, set(range(len(jobs)))
    process = await asyncio.create_subprocess_exec(
        sys.executable, "-P", script, stdin=pipe, stdout=pipe, stderr=asyncio.subprocess.DEVNULL
    )
    assert process.stdin and process.stdout  # noqa: PT018
    deadline_s = asyncio.get_running_loop().time() + _PATIENCE_S
    try:
        process.stdin.write(json.dumps(jobs).encode())
        process.stdin.close()
        while waiting:
            try:
                async with asyncio.timeout_at(deadline_s):
                    result = Result(**json.loads(await process.stdout.readline()))
            except (TimeoutError, ValueError):
                break
            if not result.reached:
                waiting.discard(result.at)
            yield result
    finally:
        with contextlib.suppress(ProcessLookupError):
            process.kill()
        await process.wait()
    for at in waiting:
        yield Result(at, failure="It gave no answer")


def claim(store: Store, due: Sequence[Notification], at_ms: int) -> list[Claim]:
    """So that no other process sends them meanwhile."""
    urls = {address.id: address.url for address in store.notifications.addresses()} if due else {}
    claims = []
    for waiting in due:
        if at_ms - waiting.made_ms < NEWS_FOR_MS:
            updated = replace(
                waiting, attempts=waiting.attempts + 1, next_ms=at_ms + _CLAIMED_FOR_MS
            )
            claims.append((updated, urls.get(waiting.address, "")))
        else:
            updated = replace(waiting, next_ms=None, failure="It was too old")
        store.notifications.update(updated)
    return claims


async def attempt(claims: Sequence[Claim], *, retries: bool = True) -> AsyncIterator[Notification]:
    """Each as it now stands."""
    standing = [claimed for claimed, _ in claims]
    jobs = [
        {"url": url, "title": claimed.title, "body": claimed.body, "reached": claimed.reached or ""}
        for claimed, url in claims
    ]
    async for result in through_apprise(jobs):
        tried, at_ms = standing[result.at], now_ms()
        if result.reached:
            reached = f"{tried.reached or ''} {result.reached}".strip()
            standing[result.at] = replace(tried, reached=reached)
            continue
        facts = {"address": tried.address, "attempt": tried.attempts}
        if result.failure:
            logger.warning("A notification was not sent: %s.", result.failure, extra=facts)
            waits = _RETRY_AFTER_S[tried.attempts - 1 :] if retries and claims[result.at][1] else ()
            next_ms = at_ms + waits[0] * 1000 if waits else None
            yield replace(tried, failure=result.failure, next_ms=next_ms)
        else:
            logger.info("A notification was sent.", extra=facts)
            yield replace(tried, failure="", next_ms=None, sent_ms=at_ms)


async def keep_sending(write_queue: WriteQueue) -> None:
    """In rounds that overlap, so that a service that hangs holds up no other."""
    rounds = asyncio.Semaphore(_ROUNDS_AT_ONCE)

    async def note(tried: Notification) -> None:
        """Through any outage of the database, or what has gone would be sent again."""
        while True:
            with contextlib.suppress(FirstwaveError):
                return await write_queue.ask(
                    lambda hub: hub.store.notifications.note_attempt(tried)
                )
            await asyncio.sleep(_LOOK_EVERY_S / 4)

    async def send(claims: list[Claim]) -> None:
        try:
            async for tried in attempt(claims):
                sending.create_task(note(tried))
        except OSError as error:
            logger.error("Apprise could not be started: %s", error.strerror)
        finally:
            rounds.release()

    def take_due(store: Store) -> list[Claim]:
        return claim(store, store.notifications.due(now_ms(), _AT_ONCE), now_ms())

    async with asyncio.TaskGroup() as sending:
        while await rounds.acquire():
            claims: list[Claim] = []
            with contextlib.suppress(FirstwaveError):
                claims = await write_queue.ask(lambda hub: take_due(hub.store))
            if claims:
                sending.create_task(send(claims))
            else:
                rounds.release()
            await asyncio.sleep(_LOOK_EVERY_S)
