"""The logs that no screen is showing: hearing of their erasures, and dropping them in time.

Each is read apart from the device's own logs, and so leaves memory again.
"""

import asyncio
import contextlib
import logging
from collections.abc import Callable
from dataclasses import dataclass, replace

from field_app.device.identity import Identity
from field_app.device.local_log import LocalLog
from field_app.device.ports import StorageFailed, Unreachable
from field_app.device.server import Server
from field_app.device.servers import Servers
from field_app.device.settings import Rest
from field_app.device.store import DeviceStore
from field_app.device.sync_client import join
from shared_models.access.standing_logs import is_center
from shared_models.errors import FirstwaveError
from shared_models.incident.keeping import DAY_MS, ENDED_KEPT_DAYS, kept_until_ms, may_be_running
from shared_models.incident.linking import named_links
from shared_models.log.detail import Detail
from shared_models.log.fold import Fold
from shared_models.sync.conversation import Conversation
from shared_models.sync.log_set import LogSet
from shared_models.sync.messages import SyncRequest

_FIRST_LOOK_S = 30
_LOOK_EVERY_S = 6 * 3600
_RETRY_S = 60
_LINKED_MAX = 20

_logger = logging.getLogger("firstwave")


@dataclass(frozen=True)
class Whole:
    """A log with all that is linked to it or shelved."""

    fold: Fold
    details: dict[str, Detail]


@dataclass(frozen=True)
class _Visit:
    linked: list[LocalLog]
    is_safe: bool
    """A server holds all that this device does."""


class OldLogs:
    def __init__(
        self,
        store: DeviceStore,
        identity: Identity,
        servers: Servers,
        is_in_use: Callable[[str], bool],
        on_drop: Callable[[str], None],
    ) -> None:
        self._store = store
        self._identity = identity
        self._servers = servers
        self._is_in_use = is_in_use
        self._on_drop = on_drop

    async def run(self) -> None:
        await asyncio.sleep(_FIRST_LOOK_S)
        while True:
            wait_s = _LOOK_EVERY_S
            with_details = await self._store.logs_with("details")
            for log in sorted({*self._identity.memberships, *with_details}):
                try:
                    await self._look_at(log, has_details=log in with_details)
                except (Unreachable, StorageFailed):
                    wait_s = _RETRY_S
                    break
                except Exception:
                    _logger.exception("Could not look after an old incident")
            await asyncio.sleep(wait_s)

    async def whole(self, log: str) -> Whole:
        """An incident that was dropped is fetched, if there is a signal."""
        linked = (
            [await self._read(log, LogSet())] if is_center(log) else (await self._visit(log)).linked
        )
        await linked[0].read_shelf()
        copies = (local_log.working_copy for local_log in linked)
        details = {key: detail for copy in copies for key, detail in copy.shown_details().items()}
        return Whole(linked[0].working_copy.log_set.incident(log), details)

    async def remove(self, log: str) -> None:
        """On request. Raises `FirstwaveError` with the reason why it stays."""
        if self._is_in_use(log):
            raise FirstwaveError("Not removed: it has records that wait to be sent, or is in use.")
        visit = await self._visit(log)
        if not visit.is_safe:
            raise FirstwaveError("Not removed: no server has confirmed that it holds all of this.")
        if may_be_running(visit.linked[0].fold, self._identity.now_ms()):
            raise FirstwaveError("Not removed: this incident has not ended.")
        with contextlib.suppress(StorageFailed):
            await self._drop(visit)
        if log in self._identity.memberships:
            raise FirstwaveError("Not removed: this browser's storage is busy or has failed.")

    async def _look_at(self, log: str, *, has_details: bool) -> None:
        """A standing log is never dropped, but one that is no longer followed must hear too."""
        rest, now_ms = self._identity.membership(log).rest, self._identity.now_ms()
        is_due = not is_center(log) and (rest is None or now_ms >= rest.look_again_ms)
        may_be_erased = has_details or bool(rest and rest.is_linked)
        is_gone = log not in self._identity.memberships and not has_details
        if is_gone or self._is_in_use(log) or not (is_due or may_be_erased):
            return
        theirs = await self._digest_at_server(log)
        if theirs is None or (rest and rest.digest == theirs and not is_due):
            return
        visit = await self._visit(log)
        until_ms = kept_until_ms(visit.linked[0].fold, now_ms)
        is_wanted = any(log in other.follows for other in self._identity.memberships.values())
        if visit.is_safe and now_ms >= until_ms and not (is_wanted or is_center(log)):
            await self._drop(visit)
            return
        again_ms = min(max(until_ms, now_ms + DAY_MS), now_ms + ENDED_KEPT_DAYS * DAY_MS)
        digest = visit.linked[0].working_copy.replica.digest
        noted = Rest(digest=digest, look_again_ms=again_ms, is_linked=len(visit.linked) > 1)
        await self._identity.change_membership(log, lambda held: replace(held, rest=noted))

    async def _digest_at_server(self, log: str) -> str | None:
        """None where this device is refused. Blank where it could bring a lost incident back."""
        refusals = []
        for server in self._in_order(log):
            try:
                return (await server.sync(log, SyncRequest())).digest
            except Unreachable:
                continue
            except FirstwaveError as refusal:
                refusals.append(refusal.code)
        if not refusals:
            raise Unreachable
        return "" if "unknown_incident" in refusals and self._identity.profile.credentials else None

    async def _visit(self, log: str) -> _Visit:
        log_set, visited, unsafe = LogSet(), dict[str, LocalLog](), set[str]()
        waiting = [log]
        for member in waiting:
            visited[member] = local_log = await self._read(member, log_set)
            if not await self._sync(local_log):
                unsafe.add(member)
            named = (other for other in named_links(local_log.own_fold) if other not in waiting)
            waiting += list(named)[: _LINKED_MAX - len(waiting)]
        linked = [visited[member] for member in log_set.linked(log) if member in visited]
        for local_log in linked:
            await local_log.drop_unreadable()
        return _Visit(linked, unsafe.isdisjoint(local_log.log for local_log in linked))

    async def _read(self, log: str, log_set: LogSet) -> LocalLog:
        local_log = LocalLog(log, log_set, self._store, self._identity)
        await local_log.load()
        return local_log

    async def _sync(self, local_log: LocalLog) -> bool:
        """Whether a server then holds all of it, and has passed it on."""
        log, copy = local_log.log, local_log.working_copy
        for server in self._in_order(log):
            with contextlib.suppress(Unreachable, FirstwaveError):
                await join(server, local_log, self._identity)
                conversation = Conversation(copy)
                while request := conversation.request():
                    await local_log.store(conversation.hear(await server.sync(log, request)))
                reply = await server.sync(log, SyncRequest(summary=True))
                is_whole = reply.digest == copy.replica.digest and copy.details.keys().isdisjoint(
                    reply.lacks
                )
                return is_whole and not (copy.unsent or reply.relay_trouble)
        return False

    async def _drop(self, visit: _Visit) -> None:
        logs = [local_log.log for local_log in visit.linked]
        if any([await self._store.unsent(log) for log in logs]):
            return
        for local_log in visit.linked:
            if any(map(self._is_in_use, logs)):
                return
            self._on_drop(local_log.log)
            await self._store.drop(
                local_log.log, local_log.own_fold.events, local_log.working_copy.details
            )
            self._identity.forget(local_log.log)

    def _in_order(self, log: str) -> list[Server]:
        return self._servers.in_order(self._identity.membership(log).server_address)
