"""Keeps this server's logs in step with the upstream's, by the protocol that phones use."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Sequence
from typing import TypeVar

from shared_models import codec
from shared_models.access.standing_logs import is_center
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import opening
from shared_models.sync.conversation import Conversation
from shared_models.sync.messages import (
    Briefed,
    Briefing,
    BriefRequest,
    Credential,
    EnrolRequest,
    JoinRequest,
    SyncReply,
    SyncRequest,
    Welcome,
    page,
    read_reply,
)
from shared_models.text import digest
from sync_server.storage.log_set import Commit
from sync_server.sync.briefing import follow
from sync_server.sync.hub import Hub
from sync_server.sync.neighbours import running_logs
from sync_server.sync.relayed_copy import UPSTREAM, RelayedCopy
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import logger

T = TypeVar("T")

Post = Callable[[str, str], Awaitable[tuple[int, str]]]
"""Takes a path under the API and a body. Gives the status and the reply's text."""

_ASK_EVERY_S = 1.0
_BRIEF_EVERY_S = 3.0
_CHECK_OLD_EVERY_S = 3600
_TURNS_IN_A_ROW = 10
"""So that one long catch-up does not hold up the other incidents."""

_NOT_A_PEER = (
    "This server relays as an agency device, so details of the dead and enrolled devices do not "
    "come down. For those, use a link from: firstwave credentials enrol peer NAME"
)


class _Session:
    def __init__(self, copy: RelayedCopy) -> None:
        self.working_copy = copy
        self.conversation = Conversation(copy)
        self._passed_on: set[str] = set()

    def held_page(self, hub: Hub) -> SyncRequest | None:
        """What waits here for a supervisor, who may be at the other server."""
        logs = hub.store.logs
        if logs.held_ids(self.working_copy.log) <= self._passed_on:
            return None
        waiting = (
            pair for pair in logs.held(self.working_copy.log) if pair[0] not in self._passed_on
        )
        rows = page(waiting, lambda pair: pair[1])
        self._passed_on.update(key for key, _, _ in rows)
        return SyncRequest(
            events=tuple(text for _, text, is_detail in rows if not is_detail),
            details=tuple(text for _, text, is_detail in rows if is_detail),
        )

    def turn(self, reply: SyncReply | None) -> SyncRequest | None:
        """With no reply, it begins a round, and always has something to say."""
        if not self.working_copy.is_current:
            raise FirstwaveError("this server has read the incident afresh", code="rights_changed")
        # Any wait for a linked log comes here, before the conversation has moved on.
        self.working_copy.log_set.incident(self.working_copy.log)
        if reply is None:
            return self.conversation.request() or self.conversation.heartbeat()
        self.conversation.hear(reply)
        return self.conversation.request()


class Relay:
    def __init__(
        self,
        post: Post,
        code: str,
        own_address: str,
        *,
        follows_plan: bool,
        center_codes: Sequence[str] = (),
    ) -> None:
        self._center_codes = list(center_codes)
        self._post = post
        self._code = code
        self._own_address = own_address
        self._follows_plan = follows_plan
        self._wake = asyncio.Event()
        self._briefing: Briefing | None = None
        self._brief_at_s = self._check_old_at_s = 0.0
        self._sessions: dict[str, _Session] = {}
        self._unchecked: set[str] = set()
        self._warned = False

    async def run(self, write_queue: WriteQueue) -> None:
        write_queue.on_commit = self._hear
        write_queue.relay_trouble = "it has not answered yet"
        while True:
            self._wake.clear()
            try:
                trouble = await self._round(write_queue)
            except FirstwaveError as error:
                trouble, self._briefing = error.message, None
            except Exception:
                logger.exception("The relay met a fault")
                trouble, self._briefing = "the relay met a fault", None
            if trouble != write_queue.relay_trouble:
                logger.warning(f"Not relaying upstream: {trouble}" if trouble else "Relaying.")
                write_queue.relay_trouble = trouble
            if self._briefing is None:
                self._sessions.clear()
                await asyncio.sleep(_ASK_EVERY_S)
            else:
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(self._wake.wait(), _ASK_EVERY_S)

    def _hear(self, commit: Commit) -> None:
        """Called between transactions, while the hub's thread rests."""
        for log, deliverers in commit.deliverers.items():
            if deliverers != {UPSTREAM}:
                self._unchecked.add(log)
                self._wake.set()
                if session := self._sessions.get(log):
                    details = commit.details.get(log, [])
                    session.working_copy.note_stored(details)
                    events = (event.id for event in commit.events.get(log, ()))
                    session.working_copy.unsent |= dict.fromkeys((*events, *details))

    async def _round(self, write_queue: WriteQueue) -> str:
        """Why some record cannot be passed on, or blank."""
        now_s = asyncio.get_running_loop().time()
        if self._briefing is None or now_s >= self._brief_at_s:
            await self._brief(write_queue)
            self._brief_at_s = now_s + _BRIEF_EVERY_S
        if now_s >= self._check_old_at_s:
            listings = await write_queue.ask(lambda hub: hub.store.logs.listings())
            self._unchecked.update(listing.id for listing in listings)
            self._check_old_at_s = now_s + _CHECK_OLD_EVERY_S
        running = await write_queue.ask(lambda hub: running_logs(hub.store))
        running.update(listing.id for listing in (self._briefing.running if self._briefing else ()))
        running.update(self._briefing.centers if self._briefing else ())
        trouble = ""
        for log in (*sorted(running), *sorted(self._unchecked - running)[:1]):
            try:
                trouble = await self._relay(write_queue, log) or trouble
            except FirstwaveError as refusal:
                self._sessions.pop(log, None)
                if refusal.code == "unreachable":
                    raise
                self._unchecked.discard(log)
                trouble = refusal.message
        wanted = running | self._unchecked
        self._sessions = {log: session for log, session in self._sessions.items() if log in wanted}
        return trouble

    async def _brief(self, write_queue: WriteQueue) -> None:
        known = digest(codec.dumps(self._briefing)) if self._briefing else ""
        request = BriefRequest(address=self._own_address, known=known)
        try:
            briefed = await self._call(Briefed, "briefing", request)
        except FirstwaveError as refusal:
            if refusal.code != "not_admitted":
                raise
            await self._call(Credential, "enrolments", EnrolRequest(code=self._code))
            briefed = await self._call(Briefed, "briefing", request)
        if self._center_codes:
            await self._enrol_for_centers()
            briefed = await self._call(Briefed, "briefing", request)
        briefing = briefed.briefing or self._briefing
        if briefed.briefing and not briefed.briefing.enrolled and not self._warned:
            self._warned = True
            logger.warning(_NOT_A_PEER)
        if briefing:
            # Followed even when it is unchanged, since this server may have been restored.
            await write_queue.ask(lambda hub: self._follow(hub, briefing))
        self._briefing = briefing

    async def _enrol_for_centers(self) -> None:
        """A link that is refused must not hold up the incidents."""
        while self._center_codes:
            try:
                await self._call(Credential, "enrolments", EnrolRequest(code=self._center_codes[0]))
            except FirstwaveError as refusal:
                if refusal.code != "not_admitted":
                    raise
                logger.warning(f"A center's log is not relayed. {refusal.message}")
            del self._center_codes[0]

    def _follow(self, hub: Hub, briefing: Briefing) -> None:
        if follow(hub.store, briefing):
            hub.log_set.note_rights_changed()
        is_news = self._briefing is None or self._briefing.plan != briefing.plan
        if self._follows_plan and is_news and hub.plan != briefing.plan:
            hub.use_plan(briefing.plan)

    async def _relay(self, write_queue: WriteQueue, log: str) -> str:
        if log not in self._sessions:
            joining = await write_queue.ask(lambda hub: _join_request(hub, log))
            rights = (await self._call(Welcome, f"logs/{log}/join", joining)).rights
            self._sessions[log] = await write_queue.ask(
                lambda hub: _Session(RelayedCopy(hub.log_set, log, rights))
            )
        session, reply = self._sessions[log], None
        for _ in range(_TURNS_IN_A_ROW):
            request = await _take_turn(write_queue, session, reply)
            if request is None:
                while held := await write_queue.ask(session.held_page):
                    await self._call(SyncReply, f"logs/{log}/held", held)
                if not session.working_copy.unsent or session.conversation.trouble:
                    self._unchecked.discard(log)
                return session.conversation.trouble
            reply = await self._call(SyncReply, f"logs/{log}/sync", request)
        await _take_turn(write_queue, session, reply)
        self._wake.set()
        return ""

    async def _call(self, shape: type[T], path: str, request: object) -> T:
        return read_reply(shape, *await self._post(path, codec.dumps(request)))


async def _take_turn(
    write_queue: WriteQueue, session: _Session, reply: SyncReply | None
) -> SyncRequest | None:
    return await write_queue.ask(lambda hub: session.turn(reply))


def _join_request(hub: Hub, log: str) -> JoinRequest:
    if is_center(log):
        return JoinRequest()
    if (listing := hub.store.logs.listing(log)) is None:
        raise FirstwaveError("this server no longer has the incident", code="unknown_incident")
    opened = opening(hub.log_set.replica(log).fold)
    text = opened.text if opened else None
    return JoinRequest(opening=text, name=listing.name, drill=listing.drill)
