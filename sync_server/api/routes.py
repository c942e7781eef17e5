"""Version 1 of the HTTP API. Each route parses, asks the hub one thing, and replies."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Concatenate, ParamSpec

from fastapi import APIRouter, Depends, Path, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.requests import HTTPConnection

from shared_models.administration import Outcomes
from shared_models.plans.plan import Plan
from shared_models.sync.alerts import AlertsReport, HospitalAlerts, OwnAlerts
from shared_models.sync.messages import (
    Briefed,
    BriefRequest,
    Contacts,
    Credential,
    Directory,
    EnrolRequest,
    JoinRequest,
    Members,
    Neighbours,
    OrdersRequest,
    SceneDevices,
    SearchRequest,
    ShownOrders,
    Suggestions,
    SyncReply,
    SyncRequest,
    Welcome,
)
from shared_models.sync.reach import DutyCall, Holdings, Reached, Recipient
from shared_models.sync.waiting import Chosen, HeldPage, Readers, Ruling
from sync_server.access.credentials import device_of
from sync_server.api.problems import REFUSALS, json_reply, written_reply
from sync_server.notifications.addresses import outcomes_for
from sync_server.sync.hub import Hub
from sync_server.sync.orders import orders_for, scene_devices
from sync_server.sync.reach import duty_call, note_holdings, reach_of
from sync_server.sync.subscribing import hospital_alerts, queue_test, take_report
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import VERSION, now_ms

P = ParamSpec("P")
_bearer = HTTPBearer(auto_error=False, description="The device's own random token.")


async def _write_queue(connection: HTTPConnection) -> WriteQueue:
    write_queue: WriteQueue = connection.app.state.write_queue
    return write_queue


Queue = Annotated[WriteQueue, Depends(_write_queue)]


@dataclass(frozen=True)
class CallingDevice:
    device: str
    address: str
    write_queue: WriteQueue

    async def reply(
        self, work: Callable[Concatenate[Hub, str, P], object], *args: P.args, **kwargs: P.kwargs
    ) -> Response:
        """What `work(hub, device, ...)` gives on the hub's thread, as JSON."""
        answer = await self.write_queue.ask(
            lambda hub: work(hub, self.device, *args, **kwargs), device=self.device
        )
        return json_reply(answer)


async def _caller(
    given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)], http: HTTPConnection
) -> CallingDevice:
    device = device_of(given.credentials if given else None)
    write_queue: WriteQueue = http.app.state.write_queue
    write_queue.count_request(device)
    return CallingDevice(device, http.client.host if http.client else "", write_queue)


Caller = Annotated[CallingDevice, Depends(_caller)]
Id = Annotated[str, Path(pattern="^[0-9a-f]{32}$")]

router = APIRouter(prefix="/api/v1", responses=REFUSALS)
health_router = APIRouter()


@dataclass(frozen=True)
class Health:
    status: str
    version: str
    time_ms: int
    failed_ms: int | None = None
    """When the thread that stores records last failed, and was started afresh."""


@health_router.get("/health", response_model=Health, tags=["Server"])
@health_router.get("/api/v1/health", response_model=Health, tags=["Server"])
async def health(write_queue: Queue) -> Response:
    """Answers "ok" once a database transaction has gone through. Needs no credential."""
    await write_queue.check_health()
    return json_reply(Health("ok", VERSION, now_ms(), write_queue.failed_ms))


@router.post("/enrolments", response_model=Credential, tags=["Admission"])
async def enrol(caller: Caller, request: EnrolRequest) -> Response:
    """Give the caller's token the standing credential of an enrolment link."""
    return await caller.reply(Hub.enrol, request.code, caller.address)


@router.post("/enrolments/move", response_model=EnrolRequest, tags=["Admission"])
async def offer_move(caller: Caller) -> Response:
    """A code that moves the caller's credentials to the token that enrols with it, once."""
    return await caller.reply(Hub.offer_move)


@router.post("/briefing", response_model=Briefed, tags=["Sync"])
async def briefing(caller: Caller, request: BriefRequest) -> Response:
    """For a server that relays to this one: the plan, running incidents and enrolled devices."""
    return await caller.reply(Hub.brief, request)


@router.get("/incidents", response_model=Directory, tags=["Incidents"])
async def list_incidents(caller: Caller) -> Response:
    """The latest 100 incidents, for a standing credential. `live`, a WebSocket, pushes them."""
    return written_reply(await caller.write_queue.ask(lambda hub: hub.directory(caller.device)))


@router.get("/incidents/{incident}/worksheet", response_model=dict[str, Any], tags=["Incidents"])
async def worksheet(caller: Caller, incident: Id) -> Response:
    """Totals, sectors, trips and hospitals, as `firstwave worksheet --json` prints them."""
    device = caller.device
    sheet = await caller.write_queue.ask(lambda hub: hub.worksheet(device, incident), device=device)
    # Writing out a large one would hold up every other request.
    return await asyncio.to_thread(json_reply, sheet)


@router.get("/incidents/{incident}/others", response_model=Neighbours, tags=["Incidents"])
async def list_others(caller: Caller, incident: Id) -> Response:
    """The other incidents that are running, and what each has sent to each hospital."""
    return await caller.reply(Hub.neighbours, incident)


@router.get("/incidents/{incident}/duty-call", response_model=DutyCall, tags=["Incidents"])
async def show_duty_call(caller: Caller, incident: Id) -> Response:
    """Whether the agency's duty officer has been called, reached, and has confirmed."""
    return await caller.reply(duty_call, incident)


@router.get("/incidents/{incident}/scene-devices", response_model=SceneDevices, tags=["Incidents"])
async def list_scene_devices(caller: Caller, incident: Id) -> Response:
    """The devices that joined to work at the scene, for a roll call."""
    return await caller.reply(scene_devices, incident)


@router.post("/incidents/{incident}/orders", response_model=ShownOrders, tags=["Incidents"])
async def list_orders(caller: Caller, incident: Id, request: OrdersRequest) -> Response:
    """The orders that the caller has yet to answer, in words, for a page that holds no log."""
    return await caller.reply(orders_for, incident, request)


@router.get("/incidents/{incident}/alerts", response_model=HospitalAlerts, tags=["Alerts"])
async def list_hospital_alerts(caller: Caller, incident: Id) -> Response:
    """What is known of whether each hospital can be alerted while its app is not in front."""
    return await caller.reply(hospital_alerts, incident)


@router.post("/alerts", response_model=OwnAlerts, tags=["Alerts"])
async def report_alerts(caller: Caller, report: AlertsReport) -> Response:
    """A device gives its Web Push subscription, or says why it has none."""
    return await caller.reply(take_report, report)


@router.post("/alerts/test", response_model=OwnAlerts, tags=["Alerts"])
async def send_test_alert(caller: Caller) -> Response:
    """Queues a test for the caller's own subscription."""
    return await caller.reply(queue_test)


@router.post("/incidents/{incident}/search", response_model=Suggestions, tags=["Incidents"])
async def search(caller: Caller, incident: Id, request: SearchRequest) -> Response:
    """For reunification: the ten likeliest patients, living or dead. Each one shown is recorded."""
    return await caller.reply(Hub.search, incident, request)


@router.post("/plan", response_model=Plan, tags=["Incidents"])
async def set_plan(caller: Caller, plan: Plan, replaces: str | None = None) -> Response:
    """Set the plan for new incidents. Those that are open keep their own.

    With `replaces`, it is refused if the agency has a plan of its own with any other id.
    """
    return await caller.reply(Hub.set_plan, plan, replaces)


@router.post("/logs/{log}/join", response_model=Welcome, tags=["Admission"])
async def join(caller: Caller, log: Id, request: JoinRequest) -> Response:
    """Present invitations. With a standing credential, this also adopts a new incident."""
    return await caller.reply(Hub.join, log, request, caller.address)


@router.post("/logs/{log}/sync", response_model=SyncReply, tags=["Sync"])
async def sync(caller: Caller, log: Id, request: SyncRequest) -> Response:
    """One turn of the sync protocol. The WebSocket at `live` takes the same turns, and pushes."""
    return json_reply(await caller.write_queue.sync(caller.device, log, request))


@router.post("/logs/{log}/held", response_model=SyncReply, tags=["Sync"])
async def leave_records(caller: Caller, log: Id, request: SyncRequest) -> Response:
    """A revoked device leaves its unsent events and details for a supervisor."""
    return await caller.reply(Hub.deposit, log, request)


@router.get("/logs/{log}/contacts", response_model=Contacts, tags=["Sync"])
async def list_contacts(caller: Caller, log: Id) -> Response:
    """When each device that can record last reached this server."""
    return await caller.reply(Hub.contacts, log)


@router.post("/logs/{log}/holdings", response_model=Recipient, tags=["Sync"])
async def report_holdings(caller: Caller, log: Id, request: Holdings) -> Response:
    """A device says how much of each stream it has, so that others can see who has been told."""
    return await caller.reply(note_holdings, log, request)


@router.get("/logs/{log}/events/{event}/reach", response_model=Reached, tags=["Sync"])
async def show_reach(caller: Caller, log: Id, event: Id) -> Response:
    """The parties whose devices have an event, and those to whom its notification has gone."""
    return await caller.reply(reach_of, log, event)


@router.get("/logs/{log}/notifications", response_model=Outcomes, tags=["Incidents"])
async def list_outcomes(caller: Caller, log: Id) -> Response:
    """What became of this log's latest 100 notifications."""
    return await caller.reply(outcomes_for, log)


@router.get("/logs/{log}/devices", response_model=Members, tags=["Admission"])
async def list_devices(caller: Caller, log: Id) -> Response:
    """The devices that have joined, for command."""
    return await caller.reply(Hub.members, log)


@router.get("/logs/{log}/devices/{deliverer}/waiting", response_model=HeldPage, tags=["Admission"])
async def list_waiting(caller: Caller, log: Id, deliverer: Id) -> Response:
    """A page of what one device has waiting, for command to read."""
    return await caller.reply(Hub.held, log, deliverer)


@router.post("/logs/{log}/devices/{deliverer}/accept", response_model=Members, tags=["Admission"])
async def accept_records(
    caller: Caller, log: Id, deliverer: Id, chosen: Chosen | None = None
) -> Response:
    """Command accepts into the log the chosen records of one device, or all that wait."""
    return await caller.reply(Hub.accept, log, deliverer, chosen.ids if chosen else None)


@router.post(
    "/logs/{log}/devices/{deliverer}/set-aside", response_model=Members, tags=["Admission"]
)
async def set_records_aside(caller: Caller, log: Id, deliverer: Id, chosen: Chosen) -> Response:
    """They stop waiting, and can still be accepted."""
    return await caller.reply(Hub.set_aside, log, deliverer, chosen.ids)


@router.get("/logs/{log}/releases", response_model=Readers, tags=["Admission"])
async def list_releases(caller: Caller, log: Id) -> Response:
    """For command: whose details each reader has asked for on its own record alone."""
    return await caller.reply(Hub.readers, log)


@router.post("/logs/{log}/releases/rule", response_model=Readers, tags=["Admission"])
async def rule_on_release(caller: Caller, log: Id, ruling: Ruling) -> Response:
    """Command releases those details, or refuses them."""
    return await caller.reply(Hub.rule_on_release, log, ruling)
