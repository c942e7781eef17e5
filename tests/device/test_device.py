import asyncio
from contextlib import closing

import pytest

from field_app.device.ports import StorageFailed
from field_app.device.status import Reach
from shared_models.access.links import Link, read_link
from shared_models.access.roles import Role
from shared_models.counting.commands import tally
from shared_models.incident.invitations import revoke
from shared_models.overview.totals import totals
from shared_models.triage.categories import Category
from sync_server.system import now_ms
from tests.support.devices import MemoryStorage, running, until
from tests.support.network import Signal
from tests.support.scene import PLAN

pytestmark = pytest.mark.anyio


async def join(device, scene):
    invitation = scene.invitations[Role.FIELD]
    await device.take_link(Link(incident=scene.log, role=Role.FIELD, invitation=invitation))
    device.show(scene.log)


async def tap(device, log):
    await device.record(log, lambda fold: tally(fold, "Sector 1", Category.MINOR), "Triage")


def headline(device, log):
    return device.status(log).headline(device.identity.now_ms())


async def test_records_made_with_no_signal_outlast_a_restart_and_are_sent_unasked(scene, signal):
    storage = MemoryStorage()
    signal.cut()
    async with running(signal.port, storage) as phone:
        await join(phone, scene)
        await asyncio.gather(*(tap(phone, scene.log) for _ in range(3)))
        await until(lambda: headline(phone, scene.log) == "Offline, 3 waiting")
        assert phone.status(scene.log).advice() == "Sending needs the screen on."
    async with running(signal.port, storage) as phone:
        await tap(phone, scene.log)
        signal.restore()
        await until(lambda: not storage.tables["unsent"])
    assert scene.sheet["total"] == 4
    scene.command.sync()
    stream = scene.command.working_copy.replica.stream(phone.identity.author.writer)
    assert [event.number for event in stream.events] == [1, 2, 3, 4]


@pytest.mark.parametrize("websockets", [True, False])
async def test_news_goes_both_ways_with_or_without_websockets(server, scene, crew, websockets):
    with closing(Signal(server.port, websockets=websockets)) as signal:
        async with running(signal.port) as phone:
            await join(phone, scene)
            await tap(phone, scene.log)
            await until(lambda: headline(phone, scene.log) == "All sent to County, just now")
            crew.tally("immediate", 2)
            crew.sync()
            await until(lambda: totals(phone.local_log(scene.log).fold).total == 3)
    assert crew.sheet["total"] == 3


async def test_an_incident_opened_with_no_signal_reaches_the_county_once_enrolled(server, signal):
    signal.cut()
    async with running(signal.port) as tablet:
        log = await tablet.open_incident("Pile-up", PLAN, drill=False)
        tablet.show(log)
        await tap(tablet, log)
        signal.restore()
        await until(lambda: tablet.status(log).reach is Reach.UNKNOWN_INCIDENT)
        assert headline(tablet, log).startswith("The county cannot see this yet")
        await tablet.take_link(read_link(server.link("Open")))
        await until(lambda: tablet.status(log).all_sent)
        await until(
            lambda: "Pile-up" in [incident.name for incident in tablet.enrolment.incidents or ()]
        )


async def test_full_storage_is_reported_and_the_record_is_still_sent_and_later_saved(scene, signal):
    storage = MemoryStorage()
    async with running(signal.port, storage) as phone:
        await join(phone, scene)
        storage.full = True
        await tap(phone, scene.log)
        await tap(phone, scene.log)
        await until(lambda: phone.status(scene.log).all_sent)
        assert (phone.store.failing, scene.sheet["total"]) == (True, 2)
        storage.full = False
        await tap(phone, scene.log)
        assert (phone.store.failing, len(storage.tables["events"])) == (False, 4)


async def test_a_removed_phone_says_so_and_leaves_its_records_for_a_supervisor(scene, signal):
    async with running(signal.port) as phone:
        await join(phone, scene)
        await until(lambda: phone.status(scene.log).all_sent)
        signal.cut()
        await tap(phone, scene.log)
        scene.command.do(revoke(scene.command.fold, phone.identity.author.writer, ()))
        scene.command.sync()
        signal.restore()
        await until(lambda: "waits for a supervisor" in phone.status(scene.log).advice())
        assert (headline(phone, scene.log), scene.sheet["total"]) == ("Not admitted, 1 waiting", 0)


async def test_a_clock_wrong_by_days_is_corrected_from_the_server(scene, signal):
    async with running(signal.port, clock_error_ms=-3 * 86_400_000) as phone:
        await join(phone, scene)
        await until(lambda: phone.status(scene.log).all_sent)
        await tap(phone, scene.log)
        replica = phone.local_log(scene.log).working_copy.replica
        (event,) = replica.stream(phone.identity.author.writer).events
        assert abs(event.time_ms - now_ms()) < 600_000


@pytest.mark.parametrize("failing", [("update",), ("update", "read")])
async def test_storage_that_fails_at_the_start_does_not_cost_the_token(scene, signal, failing):
    async def fail(*arguments):
        raise StorageFailed

    storage = MemoryStorage()
    async with running(signal.port, storage) as phone:
        token = phone.identity.profile.token
    vars(storage).update(dict.fromkeys(failing, fail))
    async with running(signal.port, storage) as phone:
        for name in failing:
            delattr(storage, name)
        await join(phone, scene)
        await tap(phone, scene.log)
    assert token in storage.tables["settings"]["profile"]
