"""Version 1 of the HTTP API. Each route parses, asks the hub one thing, and replies."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Path, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.requests import HTTPConnection

from shared_models.administration import Outcomes
from shared_models.plans.plan import Plan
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
    SearchRequest,
    Suggestions,
    SyncReply,
    SyncRequest,
    Welcome,
)
from shared_models.sync.reach import DutyCall, Holdings, Reached, Recipient
from sync_server.access.credentials import device_of
from sync_server.api.problems import REFUSALS, json_reply
from sync_server.notifications.addresses import outcomes_for
from sync_server.sync.reach import duty_call, note_holdings, reach_of
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import VERSION, now_ms

_bearer = HTTPBearer(auto_error=False, description="The device's own random token.")


async def _write_queue(connection: HTTPConnection) -> WriteQueue:
    write_queue: WriteQueue = connection.app.state.write_queue
    return write_queue


Queue = Annotated[WriteQueue, Depends(_write_queue)]


async def _device(
    given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)], write_queue: Queue
) -> str:
    device = device_of(given.credentials if given else None)
    write_queue.count_request(device)
    return device


async def _address(connection: HTTPConnection) -> str:
    return connection.client.host if connection.client else ""


Caller = Annotated[str, Depends(_device)]
Address = Annotated[str, Depends(_address)]
Id = Annotated[str, Path(pattern="^[0-9a-f]{32}$")]

router = APIRouter(prefix="/api/v1", responses=REFUSALS)
health_router = APIRouter()


@dataclass(frozen=True)
class Health:
    status: str
    version: str
    time_ms: int


@health_router.get("/health", response_model=Health, tags=["Server"])
@health_router.get("/api/v1/health", response_model=Health, tags=["Server"])
async def health(write_queue: Queue) -> Response:
    """Answers "ok" once a database transaction has gone through. Needs no credential."""
    return json_reply(await write_queue.ask(lambda hub: Health("ok", VERSION, now_ms())))


@router.post("/enrolments", response_model=Credential, tags=["Admission"])
async def enrol(
    device: Caller, write_queue: Queue, address: Address, request: EnrolRequest
) -> Response:
    """Give the caller's token the standing credential of an enrolment link."""
    return json_reply(await write_queue.ask(lambda hub: hub.enrol(device, request.code, address)))


@router.post("/briefing", response_model=Briefed, tags=["Sync"])
async def briefing(device: Caller, write_queue: Queue, request: BriefRequest) -> Response:
    """For a server that relays to this one: the plan, running incidents and enrolled devices."""
    return json_reply(await write_queue.ask(lambda hub: hub.brief(device, request)))


@router.get("/incidents", response_model=Directory, tags=["Incidents"])
async def list_incidents(device: Caller, write_queue: Queue) -> Response:
    """The latest 100 incidents, for a standing credential."""
    return json_reply(await write_queue.ask(lambda hub: hub.directory(device)))


@router.get("/incidents/{incident}/worksheet", response_model=dict[str, Any], tags=["Incidents"])
async def worksheet(device: Caller, write_queue: Queue, incident: Id) -> Response:
    """Totals, sectors, trips and hospitals, as `firstwave worksheet --json` prints them."""
    return json_reply(await write_queue.ask(lambda hub: hub.worksheet(device, incident)))


@router.get("/incidents/{incident}/others", response_model=Neighbours, tags=["Incidents"])
async def list_others(device: Caller, write_queue: Queue, incident: Id) -> Response:
    """The other incidents that are running, and what each has sent to each hospital."""
    return json_reply(await write_queue.ask(lambda hub: hub.neighbours(device, incident)))


@router.get("/incidents/{incident}/duty-call", response_model=DutyCall, tags=["Incidents"])
async def show_duty_call(device: Caller, write_queue: Queue, incident: Id) -> Response:
    """Whether the agency's duty officer has been called, reached, and has confirmed."""
    return json_reply(await write_queue.ask(lambda hub: duty_call(hub, device, incident)))


@router.post("/incidents/{incident}/search", response_model=Suggestions, tags=["Incidents"])
async def search(
    device: Caller, write_queue: Queue, incident: Id, request: SearchRequest
) -> Response:
    """For reunification: the ten likeliest patients, living or dead. Each one shown is recorded."""
    return json_reply(await write_queue.ask(lambda hub: hub.search(device, incident, request)))


@router.post("/plan", response_model=Plan, tags=["Incidents"])
async def set_plan(device: Caller, write_queue: Queue, plan: Plan) -> Response:
    """Set the plan for new incidents. Those that are open keep their own."""
    return json_reply(await write_queue.ask(lambda hub: hub.set_plan(device, plan)))


@router.post("/logs/{log}/join", response_model=Welcome, tags=["Admission"])
async def join(
    device: Caller, write_queue: Queue, log: Id, address: Address, request: JoinRequest
) -> Response:
    """Present invitations. With a standing credential, this also adopts a new incident."""
    return json_reply(await write_queue.ask(lambda hub: hub.join(device, log, request, address)))


@router.post("/logs/{log}/sync", response_model=SyncReply, tags=["Sync"])
async def sync(device: Caller, write_queue: Queue, log: Id, request: SyncRequest) -> Response:
    """One turn of the sync protocol. The WebSocket at `live` takes the same turns, and pushes."""
    return json_reply(await write_queue.sync(device, log, request))


@router.post("/logs/{log}/held", response_model=SyncReply, tags=["Sync"])
async def leave_records(
    device: Caller, write_queue: Queue, log: Id, request: SyncRequest
) -> Response:
    """A revoked device leaves its unsent events and details for a supervisor."""
    return json_reply(await write_queue.ask(lambda hub: hub.deposit(device, log, request)))


@router.get("/logs/{log}/contacts", response_model=Contacts, tags=["Sync"])
async def list_contacts(device: Caller, write_queue: Queue, log: Id) -> Response:
    """When each device that can record last reached this server."""
    return json_reply(await write_queue.ask(lambda hub: hub.contacts(device, log)))


@router.post("/logs/{log}/holdings", response_model=Recipient, tags=["Sync"])
async def report_holdings(
    device: Caller, write_queue: Queue, log: Id, request: Holdings
) -> Response:
    """A device says how much of each stream it has, so that others can see who has been told."""
    return json_reply(await write_queue.ask(lambda hub: note_holdings(hub, device, log, request)))


@router.get("/logs/{log}/events/{event}/reach", response_model=Reached, tags=["Sync"])
async def show_reach(device: Caller, write_queue: Queue, log: Id, event: Id) -> Response:
    """The parties whose devices have an event, and those to whom its notification has gone."""
    return json_reply(await write_queue.ask(lambda hub: reach_of(hub, device, log, event)))


@router.get("/logs/{log}/notifications", response_model=Outcomes, tags=["Incidents"])
async def list_outcomes(device: Caller, write_queue: Queue, log: Id) -> Response:
    """What became of this log's latest 100 notifications."""
    return json_reply(await write_queue.ask(lambda hub: outcomes_for(hub, device, log)))


@router.get("/logs/{log}/devices", response_model=Members, tags=["Admission"])
async def list_devices(device: Caller, write_queue: Queue, log: Id) -> Response:
    """The devices that have joined, for command."""
    return json_reply(await write_queue.ask(lambda hub: hub.members(device, log)))


@router.post("/logs/{log}/devices/{deliverer}/accept", response_model=Members, tags=["Admission"])
async def accept_records(device: Caller, write_queue: Queue, log: Id, deliverer: Id) -> Response:
    """Command accepts into the log all that one device has waiting."""
    return json_reply(await write_queue.ask(lambda hub: hub.accept(device, log, deliverer)))
