"""The server's HTTP API, as typed calls. Each raises `Unreachable`, or the server's refusal."""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from field_app.device.identity import Identity
from field_app.device.ports import Network, Socket, Unreachable
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import Plan
from shared_models.sync.alerts import AlertsReport, HospitalAlerts, OwnAlerts
from shared_models.sync.messages import (
    Contacts,
    Credential,
    Directory,
    EnrolRequest,
    Hello,
    JoinRequest,
    Members,
    Neighbours,
    SceneDevices,
    SearchRequest,
    Suggestions,
    SyncReply,
    SyncRequest,
    Welcome,
    read_reply,
)
from shared_models.sync.reach import DutyCall, Holdings, Reached, Recipient
from shared_models.sync.waiting import Chosen, HeldPage, Readers, Ruling

T = TypeVar("T")

_PATIENCE_S = 8
_PAGE_PATIENCE_S = 30
_SLOWEST_BYTES_PER_S = 4000


def patience_s(request: object, text: str) -> float:
    """Short, so that a dead link is soon noticed, but long enough for a page on a weak one."""
    expects_page = isinstance(request, SyncRequest) and any(
        (request.fetch, request.want, request.summary)
    )
    return (_PAGE_PATIENCE_S if expects_page else _PATIENCE_S) + len(text) / _SLOWEST_BYTES_PER_S


class Server:
    def __init__(self, network: Network, identity: Identity, address: str = "") -> None:
        """With no address, it is the server from which the app came."""
        self.address = address
        self._api = f"{address}/api/v1/" if address else "api/v1/"
        self._network = network
        self._identity = identity

    async def enrol(self, code: str) -> Credential:
        return await self.call(Credential, "enrolments", EnrolRequest(code=code))

    async def directory(self) -> Directory:
        return await self.call(Directory, "incidents")

    async def join(self, log: str, request: JoinRequest) -> Welcome:
        return await self.call(Welcome, f"logs/{log}/join", request)

    async def sync(self, log: str, request: SyncRequest) -> SyncReply:
        return await self.call(SyncReply, f"logs/{log}/sync", request)

    async def leave_records(self, log: str, request: SyncRequest) -> SyncReply:
        return await self.call(SyncReply, f"logs/{log}/held", request)

    async def contacts(self, log: str) -> Contacts:
        return await self.call(Contacts, f"logs/{log}/contacts")

    async def scene_devices(self, log: str) -> SceneDevices:
        return await self.call(SceneDevices, f"incidents/{log}/scene-devices")

    async def report_holdings(self, log: str, holdings: Holdings) -> Recipient:
        return await self.call(Recipient, f"logs/{log}/holdings", holdings)

    async def reach(self, log: str, event: str) -> Reached:
        return await self.call(Reached, f"logs/{log}/events/{event}/reach")

    async def duty_call(self, log: str) -> DutyCall:
        return await self.call(DutyCall, f"incidents/{log}/duty-call")

    async def others(self, log: str) -> Neighbours:
        return await self.call(Neighbours, f"incidents/{log}/others")

    async def report_alerts(self, report: AlertsReport) -> OwnAlerts:
        return await self.call(OwnAlerts, "alerts", report)

    async def test_alerts(self) -> OwnAlerts:
        return await self.call(OwnAlerts, "alerts/test", {})

    async def hospital_alerts(self, log: str) -> HospitalAlerts:
        return await self.call(HospitalAlerts, f"incidents/{log}/alerts")

    async def search(self, log: str, request: SearchRequest) -> Suggestions:
        return await self.call(Suggestions, f"incidents/{log}/search", request)

    async def set_plan(self, plan: Plan, replaces: str) -> Plan:
        return await self.call(Plan, f"plan?replaces={replaces}", plan)

    async def members(self, log: str) -> Members:
        return await self.call(Members, f"logs/{log}/devices")

    async def held(self, log: str, device: str) -> HeldPage:
        return await self.call(HeldPage, f"logs/{log}/devices/{device}/waiting")

    async def accept(self, log: str, device: str, chosen: Chosen) -> Members:
        return await self.call(Members, f"logs/{log}/devices/{device}/accept", chosen)

    async def set_aside(self, log: str, device: str, chosen: Chosen) -> Members:
        return await self.call(Members, f"logs/{log}/devices/{device}/set-aside", chosen)

    async def readers(self, log: str) -> Readers:
        return await self.call(Readers, f"logs/{log}/releases")

    async def rule_on_release(self, log: str, ruling: Ruling) -> Readers:
        return await self.call(Readers, f"logs/{log}/releases/rule", ruling)

    async def connect(self, log: str, hear: Callable[[str | None], None]) -> Socket:
        return await self._open_socket(f"logs/{log}/live", hear)

    async def watch_directory(self, hear: Callable[[str | None], None]) -> Socket:
        return await self._open_socket("incidents/live", hear)

    async def _open_socket(self, path: str, hear: Callable[[str | None], None]) -> Socket:
        try:
            async with asyncio.timeout(_PATIENCE_S / 2):
                socket = await self._network.connect(self._api + path, hear)
        except TimeoutError:
            raise Unreachable from None
        socket.send(codec.dumps(Hello(token=self._identity.profile.token)))
        return socket

    async def call(self, shape: type[T], path: str, request: object = None) -> T:
        """A GET, or a POST of `request`, for the screens that alone use a route."""
        body = None if request is None else codec.dumps(request)
        try:
            async with asyncio.timeout(patience_s(request, body or "")):
                status, text = await self._network.call(
                    self._api + path, self._identity.profile.token, body
                )
            return read_reply(shape, status, text)
        except TimeoutError:
            raise Unreachable from None
        except FirstwaveError as refusal:
            if refusal.code == "unreachable":
                raise Unreachable from None
            raise
