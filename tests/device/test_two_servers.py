"""A laptop at the scene and the county's server, both real processes."""

from contextlib import closing

import pytest

from shared_models.access.links import Link
from shared_models.access.roles import Role
from shared_models.counting.commands import tally
from shared_models.details import slots
from shared_models.sync.hand_over import pack, unpack
from shared_models.triage.categories import Category
from sync_server.drills.http_client import HttpClient
from sync_server.storage.store import open_store
from tests.support.api import ask, scene_on
from tests.support.devices import running, until
from tests.support.network import Signal
from tests.support.scenarios import command
from tests.support.scene import Responder
from tests.support.servers import Server, eventually


@pytest.fixture(scope="module")
def laptop(server, tmp_path_factory):
    with closing(Signal(server.port)) as uplink:
        printed = command("credentials", "enrol", "peer", "Van", "--data", server.data).stdout
        link = f"http://127.0.0.1:{uplink.port}/#{printed.split('#')[1].split()[0]}"
        data = tmp_path_factory.mktemp("laptop")
        with Server("serve", "--data", data, "--name", "Van", "--upstream", link) as started:
            started.uplink, started.data, started.upstream = uplink, data, link
            yield started


def comes_down(laptop, scene):
    """The county's own tablet is known at the laptop too."""
    path, asked = f"/api/v1/logs/{scene.log}/sync", {"summary": True}
    eventually(lambda: ask(laptop, path, scene.command.token, asked).json().get("streams"))


def test_records_and_details_cross_both_ways_once_the_uplink_is_back(laptop, scene):
    county_morgue = scene.join("Coroner", Role.MORGUE)
    comes_down(laptop, scene)
    with closing(HttpClient(laptop.url)) as client:
        local = Responder(client, "Morgue")
        local.scan(scene.log, scene.invitations[Role.MORGUE])
        laptop.uplink.cut()
        for device, tag in ((local, "L1"), (county_morgue, "C1")):
            device.sync()
            device.triage(tag, "deceased")
            device.note(tag, slots.NAME, name=f"Name of {tag}")
            device.sync()
        path = f"/api/v1/logs/{scene.log}/sync"
        eventually(lambda: ask(laptop, path, local.token, {}).json().get("relay_trouble"))
        assert scene.sheet["total"] == local.sheet["total"] == 1
        laptop.uplink.restore()
        for device in (local, county_morgue):
            eventually(
                lambda receiver=device: receiver.sync() or len(receiver.working_copy.details) == 2
            )
        assert local.reads("C1", slots.NAME) == [{"name": "Name of C1"}]
        assert county_morgue.reads("L1", slots.NAME) == [{"name": "Name of L1"}]
        assert local.sheet == scene.sheet


def test_an_incident_opened_at_the_laptop_with_no_uplink_reaches_the_county(server, laptop, scene):
    laptop.uplink.cut()
    with scene_on(laptop, "Canyon") as canyon:
        canyon.command.tally("immediate", 2)
        canyon.command.sync()
    laptop.uplink.restore()
    path = f"/api/v1/incidents/{canyon.log}/worksheet"
    eventually(lambda: ask(server, path, scene.command.token).json().get("total") == 2)


@pytest.mark.anyio
async def test_one_app_uses_whichever_server_answers(laptop, scene, signal):
    comes_down(laptop, scene)
    invitation = scene.invitations[Role.FIELD]
    async with running(signal.port) as phone:
        await phone.servers.add(laptop.url)
        await phone.take_link(Link(incident=scene.log, role=Role.FIELD, invitation=invitation))
        phone.show(scene.log)
        await until(lambda: phone.status(scene.log).server == "County")
        signal.cut()
        await phone.record(scene.log, lambda fold: tally(fold, "Bus", Category.MINOR), "Triage")
        await until(lambda: phone.status(scene.log).all_sent)
        assert phone.status(scene.log).server == "Van"
    eventually(lambda: scene.sheet["total"] == 1)


def test_a_link_that_enrols_nobody_is_refused(tmp_path, scene):
    result = command(
        "serve", "--data", tmp_path, "--upstream", scene.link("http://127.0.0.1", "triage")
    )
    assert "credentials enrol peer" in result.output


def test_command_at_the_county_sees_the_laptops_devices_and_what_waits_there(server, laptop, scene):
    comes_down(laptop, scene)
    silent, path = scene.join("No signal"), f"/api/v1/logs/{scene.log}/devices"
    silent.note("A1", slots.NAME, name="Ada")
    with closing(HttpClient(laptop.url)) as client:
        carrier = Responder(client, "Engine 2")
        carrier.scan(scene.log, scene.invitations[Role.FIELD])
        carrier.sync()
        carrier.tally("minor")
        unpack(
            pack(silent.working_copy, "Crash", everything=False, photos=True), carrier.working_copy
        )
        carrier.sync()

    def members(key):
        return [
            member
            for member in ask(server, path, scene.command.token).json()["members"]
            if member.get(key)
        ]

    (van,) = eventually(lambda: members("waiting"))
    assert [member["device"] for member in members("elsewhere")] == [carrier.author.writer]
    named = {member["device"]: member["enrolled_as"] for member in members("enrolled_as")}
    assert named[scene.command.author.writer] == ["Agency device"]
    assert silent.author.writer not in named
    ask(server, f"{path}/{van['device']}/accept", scene.command.token, {})
    scene.command.sync()
    assert scene.command.reads("A1", slots.NAME) == [{"name": "Ada"}]


def test_the_laptop_revokes_a_county_device_which_can_then_be_enrolled_afresh(
    server, laptop, scene
):
    def is_admitted():
        return ask(laptop, "/api/v1/incidents", scene.command.token).is_success

    eventually(is_admitted)
    with closing(open_store(laptop.data)) as store:
        (copied,) = store.credentials.of_device(scene.command.author.writer)
    assert command("credentials", "revoke", copied.id, "--data", laptop.data).exit_code == 0
    assert not is_admitted()
    printed = command("credentials", "enrol", "agency", copied.name, "--data", server.data).stdout
    scene.client.enrol(scene.command.token, printed.split("#e=")[1].split()[0])
    eventually(is_admitted)


def test_a_laptop_takes_no_retention_period(laptop, tmp_path):
    options = ("--upstream", laptop.upstream, "--retain-days", 1)
    assert "would erase the county's" in command("serve", "--data", tmp_path, *options).output
