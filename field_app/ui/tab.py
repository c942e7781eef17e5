"""The log that one browser tab shows, as this device holds it and may use it."""

from collections.abc import Callable

from field_app.device.alerts import Alerts
from field_app.device.device import Device
from field_app.device.local_log import LocalLog
from field_app.device.settings import Membership, Profile
from field_app.device.status import LinkStatus
from field_app.ui.host import Host
from field_app.ui.viewport import Viewport
from shared_models.access.roles import Rights
from shared_models.clock import TimeWritten, time_written
from shared_models.incident.devices import source_of
from shared_models.incident.opening import opening, plan_of
from shared_models.log.action import Author
from shared_models.log.detail import Detail
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.maps.patients import Fix
from shared_models.plans.plan import Hospital
from shared_models.sync.messages import Neighbour


class Tab(Viewport):
    def __init__(self, device: Device, host: Host, width: float, height: float) -> None:
        super().__init__(host, width, height)
        self.device, self.identity = device, device.identity
        self.alerts = Alerts(device.servers, device.identity, host)
        self.seen_incidents: set[str] | None = None
        self.dismissed_incidents: set[str] = set()
        self.dismissed_shortfalls: set[str] = set()
        self.fix: Fix | None = None
        """The latest, while the page is following this device's position."""
        self.others: tuple[Neighbour, ...] = ()
        """The other incidents that are running, as the server last gave them."""

    @property
    def log(self) -> str:
        """Blank on the start screen."""
        return self.device.shown

    @property
    def local_log(self) -> LocalLog:
        return self.device.local_log(self.log)

    @property
    def fold(self) -> Fold:
        return self.local_log.fold

    def fold_of(self, log: str) -> Fold:
        return self.device.local_log(log).fold

    @property
    def details(self) -> dict[str, Detail]:
        return self.device.details(self.log)

    @property
    def author(self) -> Author:
        return self.identity.author

    @property
    def profile(self) -> Profile:
        return self.identity.profile

    @property
    def membership(self) -> Membership:
        return self.identity.membership(self.log)

    @property
    def rights(self) -> Rights:
        return self.identity.rights(self.log)

    @property
    def only_watches(self) -> bool:
        return self.rights.only_watches

    @property
    def own_hospitals(self) -> list[Hospital]:
        """Those for which this device is enrolled, with nothing but their names."""
        return [held.hospital for held in self.profile.credentials if held.hospital]

    @property
    def status(self) -> LinkStatus:
        return self.device.status(self.log)

    @property
    def incident_name(self) -> str:
        opened = opening(self.fold)
        return opened.fact.name if opened else self.membership.name or "Incident"

    @property
    def is_drill(self) -> bool:
        opened = opening(self.fold)
        return opened.fact.drill if opened else self.membership.drill

    def now_ms(self) -> int:
        return self.identity.now_ms()

    def clock(self, time_ms: int) -> str:
        """24-hour, in the incident's time zone."""
        plan = plan_of(self.fold) or self.profile.plan
        return self.host.local_time(time_ms, plan.time_zone if plan else "")[-5:]

    def when_and_who(self, event: Event[Fact]) -> str:
        return f"{self.clock(event.time_ms)} by {source_of(self.fold, event)}"

    def time_typed(self, typed: str) -> TimeWritten:
        now_ms = self.now_ms()
        return time_written(typed, now_ms, self.clock(now_ms))

    async def remember(self, change: Callable[[Membership], Membership]) -> None:
        """Keeps a choice that this device has made for the incident on screen."""
        await self.identity.change_membership(self.log, change)
        self.redraw()
