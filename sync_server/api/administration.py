"""The administrator's routes. One that changes a setting answers with the whole overview."""

import asyncio
from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Depends, Path, Request, Response

from shared_models.access.roles import CredentialKind
from shared_models.administration import (
    AddressRequest,
    BackedUp,
    IssuedLink,
    LinkRequest,
    Overview,
    PlanChoice,
    Readings,
    RetentionRequest,
)
from shared_models.errors import FirstwaveError
from sync_server.access import credentials
from sync_server.administration.enrolling import issue_link
from sync_server.administration.overview import overview
from sync_server.administration.readings import latest_readings
from sync_server.api.problems import REFUSALS, json_reply
from sync_server.api.routes import Caller, Queue
from sync_server.notifications import addresses
from sync_server.plans import stored_plans
from sync_server.storage.backups import back_up_beside
from sync_server.sync.hub import Hub
from sync_server.sync.retention import set_retention
from sync_server.sync.write_queue import WriteQueue

ShortId = Annotated[str, Path(pattern="^[0-9a-f]{8}$")]

_READ_DETAILS_SHOWN = 2000


async def _require_administrator(caller: Caller) -> None:
    kinds = {CredentialKind.ADMINISTRATOR}
    await caller.write_queue.ask(
        lambda hub: credentials.require(hub.store, caller.device, kinds, "the administrator")
    )


router = APIRouter(
    prefix="/api/v1",
    responses=REFUSALS,
    tags=["Administration"],
    dependencies=[Depends(_require_administrator)],
)


async def _change(write_queue: WriteQueue, work: Callable[[Hub], object]) -> Response:
    def changed(hub: Hub) -> Overview:
        work(hub)
        return overview(hub.store)

    return json_reply(await write_queue.ask(changed))


@router.get("/admin", response_model=Overview)
async def show(write_queue: Queue) -> Response:
    """The steps of setting up, credentials, plans, retention, addresses and recent sendings."""
    return await _change(write_queue, lambda hub: None)


@router.post("/admin/links", response_model=IssuedLink)
async def make_link(write_queue: Queue, request: LinkRequest) -> Response:
    """An enrolment link. It is shown only this once."""
    return json_reply(await write_queue.ask(lambda hub: issue_link(hub.store, request)))


@router.post("/admin/credentials/{id}/revoke", response_model=Overview)
async def revoke(caller: Caller, write_queue: Queue, id: ShortId) -> Response:
    """Cut off a device at once, or cancel a link."""

    def work(hub: Hub) -> None:
        own = (
            credential
            for credential in hub.store.credentials.of_device(caller.device)
            if credential.id == id
        )
        if any(credential.kind is CredentialKind.ADMINISTRATOR for credential in own):
            raise FirstwaveError("That is this device. Revoke it from another, or on the server.")
        credentials.revoke(hub.store, id)
        hub.log_set.note_rights_changed()

    return await _change(write_queue, work)


@router.post("/admin/plan", response_model=Overview)
async def choose_plan(write_queue: Queue, choice: PlanChoice) -> Response:
    """Use one of the listed plans for new incidents."""

    def work(hub: Hub) -> None:
        listed = {(stored.name, stored.sample): stored for stored in stored_plans(hub.store)}
        if (plan := listed.get((choice.name, choice.sample))) is None:
            raise FirstwaveError("The server has no plan of that name.")
        hub.use_plan(plan)

    return await _change(write_queue, work)


@router.post("/admin/retention", response_model=Overview)
async def retain(write_queue: Queue, request: RetentionRequest) -> Response:
    """Erase the personal details of whatever has been quiet for this many days. 0 keeps them."""
    return await _change(
        write_queue, lambda hub: set_retention(hub.store, request.days, relays=bool(hub.upstream))
    )


@router.get("/admin/readings", response_model=Readings)
async def list_readings(request: Request) -> Response:
    """Who was given the latest 2,000 personal details."""
    found = await asyncio.to_thread(
        latest_readings, request.app.state.location, _READ_DETAILS_SHOWN
    )
    return json_reply(Readings(readings=tuple(found)))


@router.post("/admin/addresses", response_model=Overview)
async def add_address(write_queue: Queue, request: AddressRequest) -> Response:
    """Add an Apprise address. Its URL is never given back."""
    service = await addresses.service_of(request.url.strip())
    return await _change(
        write_queue, lambda hub: addresses.add_address(hub.store, request, service)
    )


@router.post("/admin/addresses/{id}/remove", response_model=Overview)
async def remove_address(write_queue: Queue, id: ShortId) -> Response:
    """What still waits for it is given up."""
    return await _change(write_queue, lambda hub: addresses.remove_address(hub.store, id))


@router.post("/admin/addresses/{id}/test", response_model=Overview)
async def test_address(write_queue: Queue, id: ShortId) -> Response:
    """Queue a test alert for one address."""
    return await _change(write_queue, lambda hub: addresses.queue_test(hub.store, id))


@router.post("/admin/backup", response_model=BackedUp)
async def back_up(request: Request) -> Response:
    """Write a checked backup into the server's data folder, in place of the last such."""
    path = await asyncio.to_thread(back_up_beside, request.app.state.location)
    return json_reply(BackedUp(path=str(path)))
