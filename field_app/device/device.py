"""The device as a whole: its logs, their sync clients, and the other tabs of its browser."""

import asyncio
import functools
import operator
from collections.abc import Callable, Coroutine, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from field_app.device.enrolment import Enrolment
from field_app.device.holdings import HoldingsReporter
from field_app.device.identity import Identity
from field_app.device.local_log import LocalLog
from field_app.device.old_logs import OldLogs
from field_app.device.ports import Ports
from field_app.device.server import Server
from field_app.device.servers import Servers
from field_app.device.settings import Membership
from field_app.device.status import LinkStatus, Reach
from field_app.device.store import DeviceStore
from field_app.device.sync_client import SyncClient
from shared_models import codec
from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.access.roles import Role
from shared_models.access.standing_logs import is_center
from shared_models.corrections.undo import Recorded
from shared_models.errors import FirstwaveError
from shared_models.incident.linking import named_links
from shared_models.incident.opening import open_incident
from shared_models.log.action import Action
from shared_models.log.detail import Detail, read_detail
from shared_models.log.event import Event, entries_in, read_event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.overview.sources import is_believable, is_from_scene
from shared_models.plans.plan import Plan
from shared_models.sync.hand_over import HandOver
from shared_models.sync.log_set import LogSet
from shared_models.sync.replica import Replica, Stream
from shared_models.sync.working_copy import Changes

Mark = dict[str, int]

_SHELVE_EVERY_S = 20
_FOLLOW_UP_AFTER_S = 0.03
"""The screen answers a tap first."""


@dataclass(frozen=True, kw_only=True)
class _TabNews:
    """What another tab has just stored. With no log, it changed a setting."""

    log: str = ""
    events: tuple[str, ...] = ()
    details: tuple[str, ...] = ()
    unsaved: bool = False
    """The joining page could not store them."""


class Device:
    def __init__(self, ports: Ports) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self.on_status: Callable[[], None] = lambda: None
        self.on_fault: Callable[[BaseException], None] = lambda error: None
        """A log could not be loaded, or its sending has died."""
        self.store = DeviceStore(ports.storage)
        self.identity = Identity(ports, self.store, self._settings_changed)
        self.servers = Servers(ports, self.identity)
        self.enrolment = Enrolment(self.servers, self.identity, self._enrolment_changed)
        self.old_logs = OldLogs(
            self.store, self.identity, self.servers, self._is_in_use, self._forget
        )
        self.shown = ""
        """The log on this tab's screen."""
        self.followed: tuple[str, ...] = ()
        """The logs from which that screen also draws."""
        self._ports = ports
        self._reporter = HoldingsReporter(self.servers, self.identity, self._live_logs)
        self._log_set = LogSet()
        self._local_logs: dict[str, LocalLog] = {}
        self._sync_clients: dict[str, tuple[SyncClient, asyncio.Task[None]]] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._credentials: object = ()
        self._current: set[str] = set()
        """The logs whose figures were live when last drawn."""

    @property
    def server(self) -> Server:
        """The one that last answered for the log on screen."""
        return self.servers.in_order(self.identity.membership(self.shown).server_address)[0]

    async def start(self) -> None:
        await self.identity.load()
        self._credentials = self.identity.profile.credentials
        self.spawn(self.enrolment.run())
        self.spawn(self._reporter.run())
        for log in sorted(await self.store.logs_with("unsent")):
            self.local_log(log)
        self.spawn(self.old_logs.run())
        self.spawn(self._keep_shelving())

    async def stop(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def local_log(self, log: str) -> LocalLog:
        if log not in self._local_logs:
            self._local_logs[log] = LocalLog(log, self._log_set, self.store, self.identity)
            self._spawn_vital(self._load(self._local_logs[log]))
        return self._local_logs[log]

    def status(self, log: str) -> LinkStatus:
        """That of the log on screen also counts what waits in those that it draws on."""
        status = self._sync_clients[log][0].status if log in self._sync_clients else LinkStatus()
        others = (other for other in self.followed if other != log == self.shown)
        return replace(status, waiting=status.waiting + sum(map(self.waiting, others)))

    def ask_now(self, log: str) -> None:
        if log in self._sync_clients:
            self._sync_clients[log][0].ask_now()

    def is_live(self, log: str) -> bool:
        return log in self._sync_clients and self._sync_clients[log][0].status.is_current

    def is_loaded(self, log: str) -> bool:
        return self.local_log(log).loaded.is_set()

    def linked(self, log: str) -> list[str]:
        return self._log_set.linked(log)

    def details(self, log: str) -> dict[str, Detail]:
        """Those that this device holds, of a log and any linked to it. Copy it to keep it."""
        holdings = (self.local_log(linked).working_copy for linked in self._log_set.linked(log))
        return functools.reduce(operator.or_, (copy.shown_details() for copy in holdings))

    def last_news_ms(self, log: str) -> int | None:
        """When another device last recorded anything."""
        writer, streams = self.identity.author.writer, self._streams(log)
        return self._latest_ms(stream.events[-1] for other, stream in streams if other != writer)

    def last_scene_report_ms(self, log: str) -> int | None:
        """When anyone at the scene, on this device or another, last recorded anything."""
        fold = self._log_set.incident(log)
        return self._latest_ms(
            next((event for event in reversed(stream.events) if is_from_scene(fold, event)), None)
            for _, stream in self._streams(log)
        )

    def last_records(self, log: str) -> dict[str, Event[Fact]]:
        """The latest record of each device that has made any."""
        return {writer: stream.events[-1] for writer, stream in self._streams(log)}

    def _streams(self, log: str) -> Iterator[tuple[str, Stream]]:
        for linked in self._log_set.linked(log):
            streams = self._log_set.replica(linked).streams.items()
            yield from ((writer, stream) for writer, stream in streams if stream.events)

    def _latest_ms(self, events: Iterable[Event[Fact] | None]) -> int | None:
        now_ms, times = self.identity.now_ms(), (event.time_ms for event in events if event)
        return max((time_ms for time_ms in times if is_believable(time_ms, now_ms)), default=None)

    def waiting(self, log: str) -> int:
        return self._local_logs[log].working_copy.waiting if log in self._local_logs else 0

    def mark(self) -> Mark:
        """How much of each log this device holds, for `heard_since`."""
        return {log: self._count(log) for log in self._log_set.replicas}

    def heard_since(self, mark: Mark) -> set[str]:
        """The ids of other devices' events that have come since."""
        writer, heard = self.identity.author.writer, set[str]()
        for log, replica in self._log_set.replicas.items():
            events = replica.fold.events
            latest = islice(reversed(events.values()), max(self._count(log) - mark.get(log, 0), 0))
            heard.update(event.id for event in latest if event.writer != writer)
        return heard

    def _count(self, log: str) -> int:
        shelved = self._local_logs[log].shelved if log in self._local_logs else 0
        return len(self._log_set.replica(log).fold.events) + shelved

    def show(self, log: str) -> None:
        self.shown = log
        self._run_sync_clients()

    def follow(self, logs: tuple[str, ...]) -> None:
        if logs != self.followed:
            self.followed = logs
            self._run_sync_clients()
            self.on_change()

    async def take_link(self, link: Link, address: str = "") -> None:
        if link.enrolment:
            await self.enrolment.add_code(link.enrolment, address)
        if link.incident:
            before = self.identity.membership(link.incident).presents
            await self.identity.change_membership(
                link.incident, lambda membership: membership.with_link(link)
            )
            if link.invitation not in before and link.incident in self._sync_clients:
                self._sync_clients[link.incident][0].reconnect()

    async def open_incident(self, name: str, plan: Plan, *, drill: bool) -> str:
        stamp = self.identity.stamp("Opened the incident")
        event, secrets = open_incident(stamp, self._ports.new_id, name=name, drill=drill, plan=plan)

        def as_opener(membership: Membership) -> Membership:
            for role, secret in secrets.items():
                membership = membership.offering(role, secret)
            named = replace(membership, name=event.fact.name, drill=drill)
            return named.presenting(Role.COMMAND, secrets[Role.COMMAND])

        await self.store.append(event.id, lambda last: [event])
        await self.identity.change_membership(event.id, as_opener)
        self.local_log(event.id).working_copy.keep_own([event])
        return event.id

    async def record(self, log: str, decide: Callable[[Fold], Action], position: str) -> Recorded:
        """Returns once the action is on disk, or `store.failing` says that it is not."""
        if self.identity.rights(log).only_watches:
            raise FirstwaveError("This device may only watch. Ask a supervisor for another code.")
        recorded, changes = await self.local_log(log).record(decide, position)
        self._announce(log, changes)
        return recorded

    async def take_hand_over(self, hand_over: HandOver) -> int:
        """Another device's records, to count here and to send on. Returns how many were new."""
        if hand_over.log not in self.identity.memberships:
            raise FirstwaveError(
                f"These records are of {hand_over.name}, which this device has not joined. "
                "Scan its code first."
            )
        if not self.identity.rights(hand_over.log).may_write:
            raise FirstwaveError("This device may only watch, so it could not send these on.")
        changes = await self.local_log(hand_over.log).carry(hand_over)
        self._announce(hand_over.log, changes)
        return entries_in(changes.events)

    def _announce(self, log: str, changes: Changes) -> None:
        if changes:
            events = tuple(event.text for event in changes.events)
            details = tuple(detail.text for detail in changes.details)
            self._ports.tell_tabs(codec.dumps(_TabNews(log=log, events=events, details=details)))
            self._recorded(log)

    async def hear_tab(self, text: str) -> None:
        news = codec.loads(_TabNews, text)
        if news.log:
            changes = Changes([*map(read_event, news.events)], [*map(read_detail, news.details)])
            self.local_log(news.log).working_copy.keep_own(changes.events, changes.details)
            if news.unsaved:
                await self.store.apply(news.log, changes, as_unsent=True)
            self._recorded(news.log)
        else:
            await self.identity.load()
            self.on_change()

    def signal_changed(self, *, present: bool) -> None:
        self.enrolment.nudge()
        for sync_client, _ in self._sync_clients.values():
            if present:
                sync_client.nudge()
            else:
                sync_client.reconnect()

    def _recorded(self, log: str) -> None:
        self.spawn(self._follow_up(log))
        self.on_change()
        self.on_status()

    async def _follow_up(self, log: str) -> None:
        await asyncio.sleep(_FOLLOW_UP_AFTER_S)
        self._run_sync_clients()
        if log in self._sync_clients:
            self._sync_clients[log][0].nudge()
        local_log = self.local_log(log)
        shelf = local_log.shelf
        await local_log.mind_shelf()
        if await local_log.drop_unreadable() or local_log.shelf is not shelf:
            self.on_change()

    async def _load(self, local_log: LocalLog) -> None:
        await local_log.load()
        self._synced(Changes())
        self.on_change()

    def _is_in_use(self, log: str) -> bool:
        return log in self._sync_clients or (log in self._local_logs and not self.is_loaded(log))

    def _forget(self, log: str) -> None:
        self._local_logs.pop(log, None)
        self._log_set.forget(log)

    async def _keep_shelving(self) -> None:
        while True:
            await asyncio.sleep(_SHELVE_EVERY_S)
            clients = {
                log: client for log, (client, _) in self._sync_clients.items() if is_center(log)
            }
            if clients and all(client.is_in_step for client in clients.values()):
                # A phone at the scene starts with none of the centers' code.
                from field_app.device.shelving import tidy

                if await tidy([*map(self.local_log, clients)], self.identity.now_ms()):
                    self.on_change()

    def _run_sync_clients(self) -> None:
        """A sync client for each log shown or followed, its links, and any with records unsent."""
        needed = {
            log for log, local_log in self._local_logs.items() if local_log.working_copy.unsent
        }
        for wanted in filter(None, (self.shown, *self.followed)):
            for log in self._log_set.linked(wanted):
                needed |= {log, *named_links(self._log_set.replica(log).fold)}
        for log in sorted(needed - set(self._sync_clients)):
            sync_client = SyncClient(self.local_log(log), self.servers, self.identity, self._synced)
            self._sync_clients[log] = (sync_client, self._spawn_vital(sync_client.run()))
        for log in sorted(set(self._sync_clients) - needed):
            self._sync_clients.pop(log)[1].cancel()

    def _live_logs(self) -> Iterator[tuple[Replica, Job | None]]:
        shown = self._log_set.linked(self.shown) if self.shown else []
        job = self.identity.membership(self.shown).job
        for log, (sync_client, _) in self._sync_clients.items():
            if sync_client.status.reach is Reach.LIVE:
                yield self._log_set.replica(log), job if log in shown else None

    def _synced(self, changes: Changes) -> None:
        self._run_sync_clients()
        self._reporter.nudge()
        was_current, self._current = self._current, set(filter(self.is_live, self._sync_clients))
        if changes.events or changes.details or changes.dropped or was_current != self._current:
            self.on_change()
        self.on_status()

    def _settings_changed(self) -> None:
        self._ports.tell_tabs(codec.dumps(_TabNews()))
        self._reporter.nudge()
        self.on_change()

    def _enrolment_changed(self) -> None:
        if self._credentials != self.identity.profile.credentials:
            self._credentials = self.identity.profile.credentials
            for sync_client, _ in self._sync_clients.values():
                sync_client.reconnect()
        self.on_change()

    def _spawn_vital(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        def ended(task: asyncio.Task[None]) -> None:
            if not task.cancelled() and (error := task.exception()):
                self.on_fault(error)
                raise error

        task = self.spawn(work)
        task.add_done_callback(ended)
        return task

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task
