"""Keeps one log in step with whichever server answers, for as long as the app is open."""

import asyncio
import contextlib
import logging
from collections.abc import Callable
from dataclasses import replace

from field_app.device.connections import LOST, Connection, HttpConnection, Inbox, SocketConnection
from field_app.device.identity import Identity
from field_app.device.local_log import LocalLog
from field_app.device.ports import Unreachable
from field_app.device.server import Server, patience_s
from field_app.device.servers import Servers
from field_app.device.status import LinkStatus, Reach
from shared_models import codec
from shared_models.access.standing_logs import is_center
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import opening
from shared_models.sync.conversation import Conversation
from shared_models.sync.messages import Frame, JoinRequest, SyncReply, SyncRequest, Welcome
from shared_models.sync.working_copy import Changes

_RETRY_S_MIN = 0.5
_RETRY_S_MAX = 4.0
_HTTP_FOR_S = 120
"""How long to stay with plain HTTP before trying a WebSocket again."""
_CLOCK_TOLERANCE_MS = 2000

_TRY_AGAIN = ("rights_changed", "too_slow")
_MAY_LEAVE_RECORDS = ("revoked", "invitation_replaced")

_MOST_TELLING = (Reach.CONNECTING, Reach.REFUSED, Reach.UNKNOWN_INCIDENT, Reach.OFFLINE)

_Outcome = tuple[Reach, str]

_logger = logging.getLogger("firstwave")


class SyncClient:
    def __init__(
        self,
        local_log: LocalLog,
        servers: Servers,
        identity: Identity,
        on_change: Callable[[Changes], None],
    ) -> None:
        self._local_log = local_log
        self._servers = servers
        self._server = servers.at("")
        self._identity = identity
        self._on_change = on_change
        self._status = LinkStatus()
        self._inbox = Inbox()
        self._wake = asyncio.Event()
        self._http_until_s = 0.0
        self._answered = self._asks_now = False
        self._digest = ""

    @property
    def status(self) -> LinkStatus:
        server = self._identity.membership(self._local_log.log).server
        reach = self._status.reach if self._local_log.loaded.is_set() else Reach.LOADING
        return replace(
            self._status, reach=reach, waiting=self._local_log.working_copy.waiting, server=server
        )

    @property
    def is_in_step(self) -> bool:
        """The server's last answer showed the very events that this device has."""
        copy = self._local_log.working_copy
        return self._status.is_current and not copy.unsent and self._digest == copy.replica.digest

    def nudge(self) -> None:
        """There is something new to send, or the signal may be back."""
        self._inbox.put_nowait(Frame())
        self._wake.set()

    def ask_now(self) -> None:
        """Something that only a reply tells of has changed, such as how many records wait."""
        self._asks_now = True
        self.nudge()

    def reconnect(self) -> None:
        """The signal has gone, or this device has something new to present."""
        self._inbox.put_nowait(LOST)
        self._wake.set()

    async def run(self) -> None:
        await self._local_log.loaded.wait()
        delay_s = _RETRY_S_MIN
        while True:
            self._wake.clear()
            self._answered = False
            await self._round()
            delay_s = _RETRY_S_MIN if self._answered else min(delay_s * 2, _RETRY_S_MAX)
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), delay_s)

    async def _round(self) -> None:
        """Each server in turn, until one answers. If none does, the most telling reason shows."""
        outcomes: list[_Outcome] = []
        last_used = self._identity.membership(self._local_log.log).server_address
        for server in self._servers.in_order(last_used):
            self._server = server
            outcome = await self._attempt()
            if outcome is None:
                return
            outcomes.append(outcome)
            if self._answered or self._status.reach in (Reach.LIVE, Reach.CONNECTING):
                self._report(*outcome)
            if self._answered:
                return
        self._report(
            *min(outcomes, key=lambda outcome: (_MOST_TELLING.index(outcome[0]), not outcome[1]))
        )

    async def _attempt(self) -> _Outcome | None:
        """None if the same server is to be tried again at once."""
        try:
            await self._connect()
        except Unreachable:
            return Reach.OFFLINE, ""
        except FirstwaveError as refusal:
            return await self._refused(refusal)
        except Exception:
            # A fault of ours must not end the sending of what is recorded.
            _logger.exception("Sync met a fault")
            return Reach.OFFLINE, ""
        return None

    async def _connect(self) -> None:
        self._inbox = inbox = Inbox()
        await self._join()
        connection = await self._open_connection(inbox)
        try:
            await self._converse(connection, inbox)
        finally:
            connection.close()
            if isinstance(connection, SocketConnection) and not self._answered:
                self._prefer_http()

    async def _refused(self, refusal: FirstwaveError) -> _Outcome | None:
        if refusal.code in _TRY_AGAIN:
            self._wake.set()
            return None
        if self._identity.profile.enrolling:
            return Reach.CONNECTING, ""
        if refusal.code == "unknown_incident":
            # A laptop keeps only the standing logs that it relays.
            return Reach.OFFLINE if is_center(self._local_log.log) else Reach.UNKNOWN_INCIDENT, ""
        if refusal.code in ("storage_failed", "server_fault", "busy"):
            return Reach.OFFLINE, "The server cannot store records now."
        if refusal.code == "too_many":
            return Reach.OFFLINE, refusal.message
        left = refusal.code in _MAY_LEAVE_RECORDS and await self._leave_records()
        also = " What is recorded here waits for a supervisor to accept." if left else ""
        return Reach.REFUSED, refusal.message + also

    async def _join(self) -> None:
        welcome = await join(self._server, self._local_log, self._identity)
        await self._servers.learn(self._server, welcome.other_servers)

    async def _open_connection(self, inbox: Inbox) -> Connection:
        if _now_s() >= self._http_until_s:
            try:
                return await SocketConnection.open(self._server, self._local_log.log, inbox)
            except Unreachable:
                self._prefer_http()
        return HttpConnection(self._server, self._local_log.log, inbox)

    def _prefer_http(self) -> None:
        self._http_until_s = _now_s() + _HTTP_FOR_S

    async def _converse(self, connection: Connection, inbox: Inbox) -> None:
        conversation = Conversation(self._local_log.working_copy)
        heartbeat_due_s, had_shelf, stalemates = _now_s(), bool(self._local_log.shelf), 0
        request = conversation.request()
        while True:
            while request is None:
                if isinstance(connection, HttpConnection) and _now_s() >= self._http_until_s:
                    return
                woken = await self._next_frame(inbox, conversation, heartbeat_due_s)
                is_due, self._asks_now = self._asks_now or not woken, False
                request = conversation.heartbeat() if is_due else conversation.request()
            reply = await self._ask(connection, inbox, conversation, request)
            changes = conversation.hear(reply)
            request = conversation.request()
            self._answered, self._digest = True, reply.digest
            heartbeat_due_s = _now_s() + connection.heartbeat_s
            self._status = replace(
                self._status,
                reach=Reach.LIVE,
                trouble=conversation.trouble,
                to_accept=reply.to_accept,
                to_release=reply.to_release,
                own_unreleased=reply.own_unreleased,
                relay_trouble=reply.relay_trouble,
            )
            if conversation.caught_up:
                now_ms, is_current = self._identity.now_ms(), not reply.relay_trouble
                self._status = replace(
                    self._status,
                    in_step_ms=now_ms,
                    is_current=is_current,
                    current_ms=now_ms if is_current else self._status.current_ms,
                )
            await self._take(changes)
            # One may be a push that has crossed the reply.
            is_stuck = (
                request is None and reply.digest != self._local_log.working_copy.replica.digest
            )
            if (stalemates := stalemates + 1 if is_stuck else 0) > 1:
                await self._local_log.read_shelf()
            if had_shelf and not self._local_log.shelf:
                conversation = Conversation(self._local_log.working_copy)
                request = conversation.request()
            had_shelf = bool(self._local_log.shelf)

    async def _ask(
        self, connection: Connection, inbox: Inbox, conversation: Conversation, request: SyncRequest
    ) -> SyncReply:
        asked_s = _now_s()
        deadline_s = asked_s + patience_s(request, codec.dumps(request))
        connection.send(request)
        while frame := await self._next_frame(inbox, conversation, deadline_s):
            if frame.reply:
                await self._set_clock(frame.reply.time_ms, round((_now_s() - asked_s) * 1000))
                return frame.reply
        raise Unreachable

    async def _next_frame(
        self, inbox: Inbox, conversation: Conversation, deadline_s: float
    ) -> Frame | None:
        """None at the deadline. Pushed events are taken here, whatever is being waited for."""
        try:
            async with asyncio.timeout_at(deadline_s):
                frame = await inbox.get()
        except TimeoutError:
            return None
        if frame is LOST:
            raise Unreachable
        if frame.error:
            raise FirstwaveError(frame.error.message, code=frame.error.code)
        if frame.push:
            await self._take(conversation.hear_push(frame.push))
        return frame

    async def _take(self, changes: Changes) -> None:
        await self._local_log.store(changes)
        self._on_change(changes)

    async def _leave_records(self) -> bool:
        """Whether any of this device's records now wait for a supervisor."""
        conversation, left = Conversation(self._local_log.working_copy), False
        with contextlib.suppress(FirstwaveError, Unreachable):
            while request := conversation.parting_page():
                reply = await self._server.leave_records(self._local_log.log, request)
                left |= bool(reply.held)
                await self._take(conversation.hear_receipt(reply))
        return left

    async def _set_clock(self, server_ms: int, round_trip_ms: int) -> None:
        error_ms = server_ms + round_trip_ms // 2 - self._identity.now_ms()
        known_ms = self._identity.profile.offset_ms
        if known_ms is None or abs(error_ms) > _CLOCK_TOLERANCE_MS + round_trip_ms:
            offset_ms = (known_ms or 0) + error_ms
            await self._identity.change_profile(
                lambda profile: replace(profile, offset_ms=offset_ms)
            )

    def _report(self, reach: Reach, trouble: str = "") -> None:
        self._status = replace(self._status, reach=reach, trouble=trouble, is_current=False)
        self._on_change(Changes())


async def join(server: Server, local_log: LocalLog, identity: Identity) -> Welcome:
    log, copy = local_log.log, local_log.working_copy
    membership, opened = identity.membership(log), opening(copy.replica.fold)
    request = JoinRequest(invitations=membership.presents)
    try:
        welcome = await server.join(log, request)
    except FirstwaveError as refusal:
        if refusal.code != "unknown_incident":
            raise
        # The opening event holds the whole plan, so it goes only to a server that lacks it.
        text = opened.text if opened else None
        request = replace(request, opening=text, name=membership.name, drill=membership.drill)
        welcome = await server.join(log, request)
    copy.rights = welcome.rights
    await identity.change_membership(
        log,
        lambda membership: replace(
            membership, rights=welcome.rights, server=welcome.server, server_address=server.address
        ),
    )
    return welcome


def _now_s() -> float:
    return asyncio.get_running_loop().time()
