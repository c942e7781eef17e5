"""One log on this device: loading it, recording in it, and storing what arrives."""

import asyncio
from collections.abc import Callable, Iterator

from field_app.device.identity import Identity
from field_app.device.store import DeviceStore
from shared_models.access.standing_logs import is_center
from shared_models.centers.activations import current
from shared_models.corrections.undo import Recorded, just_recorded
from shared_models.details.notes import NamesDetail
from shared_models.log.action import Action
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold
from shared_models.patients.patient import patient_of
from shared_models.sync.hand_over import HandOver, unpack
from shared_models.sync.log_set import LogSet
from shared_models.sync.shelf import Shelf, needs_shelf
from shared_models.sync.working_copy import Changes, WorkingCopy
from shared_models.text import digest

_LOADED_BETWEEN_TAPS = 50
_FOLDED_BETWEEN_TAPS = 15
_MOVED_AT_ONCE = 500


def _in_slices(items: list[str], size: int = _LOADED_BETWEEN_TAPS) -> Iterator[list[str]]:
    return (items[start : start + size] for start in range(0, len(items), size))


class LocalLog:
    def __init__(self, log: str, log_set: LogSet, store: DeviceStore, identity: Identity) -> None:
        self.log = log
        self.working_copy = WorkingCopy(log_set, log, identity.rights(log))
        self.loaded = asyncio.Event()
        self.shelf: Shelf | None = None
        """None while all of the log is in memory."""
        self.shelved = 0
        """How many events have left the fold for it since the start."""
        self._from_shelf: set[str] = set()
        self._shelving = asyncio.Lock()
        self._store = store
        self._identity = identity
        self._recording = asyncio.Lock()

    @property
    def fold(self) -> Fold:
        """An incident with any that are linked to it, or a center's present activation."""
        fold = self.working_copy.log_set.incident(self.log)
        return current(fold) if is_center(self.log) else fold

    @property
    def own_fold(self) -> Fold:
        """This log alone and whole."""
        return self.working_copy.replica.fold

    async def load(self) -> None:
        """Apart from the fold on screen, and in slices, so that taps are quick meanwhile."""
        # The marks come first: one that is read late could name a record that was not.
        unsent, copy = await self._store.unsent(self.log), self.working_copy
        apart = WorkingCopy(LogSet(), self.log, copy.rights)
        shelf = await self._store.shelf(self.log) if is_center(self.log) else None
        await self._read(apart)
        if shelf:
            apart.replica.rest_on(shelf.streams)
        elif is_center(self.log):
            # A tidying that was cut short leaves a shelf with no summary.
            self._from_shelf = await self._read(apart, shelved=True)
        fold = apart.replica.fold
        for records in _in_slices(fold.keys_of("record"), _FOLDED_BETWEEN_TAPS):
            for record in records:
                patient_of(fold, record)
            await self._give_way()
        copy.absorb(apart.replica)
        copy.details |= apart.details
        held = (item_id for item_id in unsent if item_id in copy.replica or item_id in copy.details)
        copy.unsent = dict.fromkeys(held) | copy.unsent
        self.shelf = shelf
        await self.mind_shelf()
        self.loaded.set()

    async def _read(self, into: WorkingCopy, *, shelved: bool = False) -> set[str]:
        """The ids of all that was stored there."""
        found: set[str] = set()
        for table in ("events", "details"):
            async for stored in self._store.texts(table, self.log, shelved=shelved):
                for texts in _in_slices(stored):
                    into.take(**{table: texts})
                    found.update(map(digest, texts) if shelved else ())
                    await self._give_way()
        return found

    async def mind_shelf(self) -> None:
        if self.shelf and needs_shelf(self.working_copy.replica):
            await self.read_shelf()

    async def read_shelf(self) -> None:
        """Apart, so that no screen shows half of an old entry."""
        async with self._shelving:
            if self.shelf is None:
                return
            copy, apart = (
                self.working_copy,
                WorkingCopy(LogSet(), self.log, self.working_copy.rights),
            )
            self._from_shelf = await self._read(apart, shelved=True)
            # Another tab may have brought some back into use.
            await self._read(apart)
            copy.replica.add(apart.replica.fold.events.values())
            copy.replica.rest_on({})
            copy.details |= apart.details
            self.shelf = None
            await self._store.apply(self.log, Changes(dropped=copy.drop_unreadable()))

    async def shelve(self, leaving: set[str], before_ms: int) -> None:
        """Raises `StorageFailed`. Wherever that or a crash stops it, the next start has all."""
        copy, store = self.working_copy, self._store
        events, streams = copy.replica.fold.events, copy.replica.summary()
        naming = of_kind(events.values(), NamesDetail)
        details = copy.details.keys() - {by.fact.detail for by in naming if by.id not in leaving}
        async with self._shelving:
            await store.keep_shelf(self.log, None)
            for table, held, going in (
                ("events", events, leaving),
                ("details", copy.details, details),
            ):
                for to_shelf, moving in (
                    (True, going),
                    (False, (held.keys() & self._from_shelf) - going),
                ):
                    for batch in _in_slices(sorted(moving), _MOVED_AT_ONCE):
                        # A detail may have been erased meanwhile.
                        texts = {key: held[key].text for key in batch if key in held}
                        await store.move(table, self.log, texts, to_shelf=to_shelf)
            shelf = Shelf(streams=streams, before_ms=before_ms)
            await store.keep_shelf(self.log, shelf)
            copy.replica.fold = Fold(
                self.log, (events[key] for key in events if key not in leaving)
            )
            copy.replica.rest_on(streams)
            copy.hold_only(copy.details.keys() - details)
            self.shelf, self.shelved, self._from_shelf = shelf, self.shelved + len(leaving), set()
        await self.mind_shelf()

    async def _give_way(self) -> None:
        await asyncio.sleep(0)
        async with self._recording:
            pass

    async def carry(self, hand_over: HandOver) -> Changes:
        await self.loaded.wait()
        changes = unpack(hand_over, self.working_copy)
        await self._store.apply(self.log, changes, as_unsent=True)
        return changes

    async def record(
        self, decide: Callable[[Fold], Action], position: str
    ) -> tuple[Recorded, Changes]:
        """One action at a time, so that each is decided on a fold that holds the one before."""
        async with self._recording:
            action = decide(self.fold)
            if not action.facts:
                return Recorded(), Changes()
            stamp = self._identity.stamp(position)
            # An error inside the storage's own callback could not name its cause.
            self.working_copy.seal(action, stamp)
            events = await self._store.append(
                self.log, lambda last: self.working_copy.seal(action, stamp, last), action.details
            )
            self.working_copy.keep_own(events, action.details)
            return just_recorded(self.fold, events), Changes(events, action.details)

    async def drop_unreadable(self) -> Changes:
        changes = Changes(
            dropped=self.working_copy.drop_unreadable() if self.loaded.is_set() else []
        )
        if changes:
            await self.store(changes)
        return changes

    async def store(self, changes: Changes) -> None:
        if changes or self._store.failing:
            await self._store.apply(self.log, changes)
        if changes.events:
            await self.mind_shelf()
