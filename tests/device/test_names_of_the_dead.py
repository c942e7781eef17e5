"""Who gets the identity of the dead: on the wire, in each device's storage and in the log."""

import asyncio
import json
from contextlib import AsyncExitStack
from dataclasses import dataclass, field

import pytest

from shared_models.access.links import Link, read_link
from shared_models.access.roles import INVITED_ROLES
from shared_models.details import slots
from shared_models.morgue.commands import receive
from shared_models.sync.messages import SyncRequest
from tests.support.api import ask
from tests.support.devices import MemoryStorage, running, until
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, SUTTER

FOUND_DEAD, NAMED_ALIVE = "Zenobia Quarrington", "Ysolde Pemberwick"
ENROLLED = {
    "agency": "agency",
    "coordinating": "coordinating",
    MEMORIAL: "hospital",
    SUTTER: "hospital",
}


@dataclass
class Watched:
    storage: MemoryStorage = field(default_factory=MemoryStorage)
    heard: list = field(default_factory=list)
    device: object = None


async def everyone(stack, server, scene):
    links = {
        role.value: Link(incident=scene.log, role=role, invitation=scene.invitations[role])
        for role in INVITED_ROLES
    }
    for name, kind in ENROLLED.items():
        printed = command("credentials", "enrol", kind, name, "--data", server.data).stdout
        links[name] = Link(incident=scene.log, enrolment=read_link(printed.split()[1]).enrolment)
    devices = {name: Watched() for name in links}
    for name, watched in devices.items():
        app = running(server.port, watched.storage, heard=watched.heard)
        watched.device = await stack.enter_async_context(app)
        await watched.device.take_link(links[name])
        watched.device.show(scene.log)
    return devices


async def settle(devices, scene, writer):
    """Until each device holds the whole log, and has asked for every detail, allowed or not."""
    writer.sync()

    async def one(device):
        copy = device.local_log(scene.log).working_copy
        await until(lambda: copy.replica.digest == writer.working_copy.replica.digest)
        await until(lambda: device.status(scene.log).all_sent and not any(copy.wanted()))
        await device.server.sync(scene.log, SyncRequest(want=tuple(writer.working_copy.details)))

    await asyncio.gather(*(one(running.device) for running in devices.values()))


def on_the_wire(devices, name):
    return {key for key, device in devices.items() if name in "".join(device.heard)}


def in_storage(devices, name):
    return {key for key, device in devices.items() if name in json.dumps(device.storage.tables)}


@pytest.mark.anyio
async def test_no_role_beyond_the_table_gets_the_identity_of_the_dead(server, scene, crew):
    async with AsyncExitStack() as stack:
        devices = await everyone(stack, server, scene)
        crew.about("X1", receive)
        crew.note("X1", slots.NAME, name=FOUND_DEAD)
        crew.triage("A1", "immediate")
        crew.note("A1", slots.NAME, name=NAMED_ALIVE)
        crew.load("A1", "Medic 1")
        crew.depart("Medic 1", MEMORIAL)
        await settle(devices, scene, crew)
        assert on_the_wire(devices, FOUND_DEAD) == {"morgue", "reunification"}
        assert in_storage(devices, FOUND_DEAD) == {"morgue"}
        assert in_storage(devices, NAMED_ALIVE) == {"command", "agency", "coordinating", MEMORIAL}

        for device in devices.values():
            device.heard.clear()
        crew.triage("A1", "deceased")
        await settle(devices, scene, crew)
        latecomers = await everyone(stack, server, scene)
        await settle(latecomers, scene, crew)
        for some in (devices, latecomers):
            assert on_the_wire(some, NAMED_ALIVE) == {"morgue", "reunification", MEMORIAL}
            assert in_storage(some, NAMED_ALIVE) == {"morgue", MEMORIAL}

    elsewhere = (
        *server.lines,
        *(event.text for event in crew.fold.events.values()),
        ask(server, f"/api/v1/incidents/{scene.log}/worksheet", scene.command.token).text,
        command("worksheet", "--data", server.data).stdout,
    )
    assert not any(name in text for text in elsewhere for name in (FOUND_DEAD, NAMED_ALIVE))
