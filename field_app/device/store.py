"""The layout of a device's storage. docs/formats.md describes it.

When storage fails, the app carries on from memory: what could not be written is kept, is
tried again with each later write, and is still sent.
"""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from field_app.device.ports import Storage, StorageFailed, Write
from field_app.device.settings import Membership, Profile
from shared_models import codec
from shared_models.access.standing_logs import is_center
from shared_models.details.notes import Erased
from shared_models.log.detail import Detail
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact
from shared_models.sync.shelf import Shelf
from shared_models.sync.working_copy import Changes

T = TypeVar("T")

_PROFILE = "profile"
_MEMBERSHIP = "membership/"
_SHELF = "shelf/"


class DeviceStore:
    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        self._unwritten: list[Write] = []
        self._writing = asyncio.Lock()
        self._unreadable = False

    @property
    def failing(self) -> bool:
        return self._unreadable or bool(self._unwritten)

    async def change_profile(self, held: Profile, change: Callable[[Profile], Profile]) -> Profile:
        return await self._change(_PROFILE, held, change)

    async def change_membership(
        self, held: Membership, change: Callable[[Membership], Membership]
    ) -> Membership:
        return await self._change(_MEMBERSHIP + held.log, held, change)

    async def memberships(self) -> dict[str, Membership]:
        stored = await self._read("settings", _MEMBERSHIP)
        return {log: codec.loads(Membership, text) for log, text in stored.items()}

    async def logs_with(self, table: str) -> set[str]:
        try:
            return {key.partition("/")[0] for key in await self._storage.keys(table)}
        except StorageFailed:
            self._unreadable = True
            return set()

    async def unsent(self, log: str) -> list[str]:
        marks = await self._read("unsent", f"{log}/")
        return sorted(marks, key=lambda mark: int(marks[mark]))

    async def texts(
        self, table: str, log: str, *, shelved: bool = False
    ) -> AsyncIterator[list[str]]:
        """A sixteenth at a time, since nothing can be saved while storage is being read."""
        prefix = f"{log}/{_SHELF if shelved else ''}"
        coming = asyncio.ensure_future(self._read(table, f"{prefix}0"))
        try:
            for digit in "123456789abcdef":
                stored = await coming
                # The browser fetches the next while the caller works on these.
                coming = asyncio.ensure_future(self._read(table, prefix + digit))
                yield list(stored.values())
            yield list((await coming).values())
        finally:
            coming.cancel()

    async def shelf(self, log: str) -> Shelf | None:
        stored = await self._read("settings", _SHELF + log)
        return codec.loads(Shelf, stored[""]) if stored else None

    async def keep_shelf(self, log: str, shelf: Shelf | None) -> None:
        await self._tidy([("settings", _SHELF + log, codec.dumps(shelf) if shelf else None)])

    async def move(self, table: str, log: str, texts: Mapping[str, str], *, to_shelf: bool) -> None:
        to, away = (_SHELF, "") if to_shelf else ("", _SHELF)
        puts: list[Write] = [(table, f"{log}/{to}{key}", text) for key, text in texts.items()]
        await self._tidy([*puts, *((table, f"{log}/{away}{key}", None) for key in texts)])

    async def drop(self, log: str, events: Iterable[str], details: Iterable[str]) -> None:
        """Only these, since another tab may have just added more. The counter stays."""
        await self._tidy(
            [
                *(("events", f"{log}/{key}", None) for key in events),
                *(("details", f"{log}/{key}", None) for key in details),
                ("settings", _MEMBERSHIP + log, None),
            ]
        )

    async def _tidy(self, writes: list[Write]) -> None:
        """Raises `StorageFailed`, and is not tried again: nothing is lost by leaving it undone."""
        async with self._writing:
            if self.failing:
                raise StorageFailed
            await self._storage.write(writes)

    async def append(
        self, log: str, seal: Callable[[int], list[Event[Fact]]], details: Sequence[Detail] = ()
    ) -> list[Event[Fact]]:
        """Number this device's events and store them, in one transaction."""
        events: list[Event[Fact]] = []

        def decide(last: str | None) -> list[Write]:
            events[:] = seal(int(last or 0))
            number = str(events[-1].number)
            return [
                ("counters", log, number),
                *(("events", f"{log}/{event.id}", event.text) for event in events),
                *(("details", f"{log}/{detail.id}", detail.text) for detail in details),
                *(("unsent", f"{log}/{event.id}", str(event.number)) for event in events),
                *(("unsent", f"{log}/{detail.id}", number) for detail in details),
            ]

        await self._update("counters", log, decide)
        return events

    async def apply(self, log: str, changes: Changes, *, as_unsent: bool = False) -> None:
        carried = (
            [event.id for event in changes.events] + [detail.id for detail in changes.details]
            if as_unsent
            else []
        )
        erased = (key for event in of_kind(changes.events, Erased) for key in event.fact.details)
        off_shelf = (*changes.dropped, *erased) if is_center(log) else ()
        writes: list[Write] = [
            *(("details", f"{log}/{_SHELF}{item_id}", None) for item_id in off_shelf),
            *(("unsent", f"{log}/{item_id}", str(at)) for at, item_id in enumerate(carried)),
            *(("events", f"{log}/{event.id}", event.text) for event in changes.events),
            *(("details", f"{log}/{detail.id}", detail.text) for detail in changes.details),
            *(("details", f"{log}/{item_id}", None) for item_id in changes.dropped),
            *(("unsent", f"{log}/{item_id}", None) for item_id in changes.sent + changes.dropped),
        ]
        async with self._writing:
            try:
                await self._storage.write(self._unwritten + writes)
                self._unwritten = []
            except StorageFailed:
                self._unwritten += writes

    async def _read(self, table: str, prefix: str = "") -> dict[str, str]:
        try:
            return await self._storage.read(table, prefix)
        except StorageFailed:
            self._unreadable = True
            return {}

    async def _change(self, key: str, held: T, change: Callable[[T], T]) -> T:
        """Changes what is stored, which another tab may have changed since `held` was read."""
        changed = held

        def decide(stored: str | None) -> list[Write]:
            nonlocal changed
            is_stale = any(write[:2] == ("settings", key) for write in self._unwritten)
            latest = held if stored is None or is_stale else codec.loads(type(held), stored)
            changed = change(latest)
            text = codec.dumps(changed)
            return [] if text == stored else [("settings", key, text)]

        await self._update("settings", key, decide)
        return changed

    async def _update(
        self, table: str, key: str, decide: Callable[[str | None], list[Write]]
    ) -> None:
        decided: list[Write] | None = None

        def with_unwritten(stored: str | None) -> list[Write]:
            nonlocal decided
            decided = decide(stored)
            return self._unwritten + decided

        async with self._writing:
            try:
                await self._storage.update(table, key, with_unwritten)
                self._unwritten = []
            except StorageFailed:
                if decided is None:
                    decided = await self._decide_apart(table, key, decide)
                self._unwritten += decided

    async def _decide_apart(
        self, table: str, key: str, decide: Callable[[str | None], list[Write]]
    ) -> list[Write]:
        """A setting that cannot be read is never written over: it may hold the device's token."""
        try:
            return decide((await self._storage.read(table, key)).get(""))
        except StorageFailed:
            self._unreadable = True
            return [write for write in decide(None) if write[0] != "settings"]
