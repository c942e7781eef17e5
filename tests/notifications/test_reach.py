"""Who has been told, by a real server, a hospital's real device and a webhook on loopback."""

import pytest

from shared_models.access.jobs import Job
from shared_models.access.roles import Role
from shared_models.centers.circumstances import note_circumstance
from shared_models.incident.activation import Stage, declaration, declare
from shared_models.plans.plan import HAZARDOUS
from sync_server.sync.reach import duty_call
from tests.support.api import ask, enrolled, enrolment_link, scene_on
from tests.support.devices import running, until
from tests.support.scene import MEMORIAL, SUTTER
from tests.support.servers import Server, eventually, firstwave


@pytest.fixture
def anyio_backend():
    return "asyncio"


@pytest.fixture
def server(tmp_path, webhook):
    with Server("serve", "--data", tmp_path, "--plan", "sonoma") as started:
        started.data = tmp_path
        yield started


def add_address(server, webhook, name, *options):
    firstwave(
        "notify",
        "add",
        name,
        "--url",
        webhook.url(name),
        "--drills",
        *options,
        "--data",
        server.data,
    )


def reach_of(server, scene, event):
    path = f"/api/v1/logs/{scene.log}/events/{event.id}/reach"
    return ask(server, path, scene.command.token).json()


def declared(scene, stage):
    scene.command.do(declare(scene.command.fold, stage))
    scene.command.sync()
    return declaration(scene.command.fold)


@pytest.mark.anyio
async def test_told_means_that_a_device_has_it_or_a_service_took_it(server, webhook):
    add_address(server, webhook, "Pager", "--hospital", SUTTER)
    add_address(server, webhook, "Dispatch")
    webhook.status = 503
    with scene_on(server) as scene:
        alert = declared(scene, Stage.ALERT)
        eventually(lambda: reach_of(server, scene, alert) == {"unsent": ["Dispatch", "Pager"]})
        webhook.status = 200
        notified = {"notified": [SUTTER], "copied": ["Dispatch"]}
        eventually(lambda: reach_of(server, scene, alert) == notified)
        assert sorted(post["to"] for post in webhook.posts) == ["Dispatch", "Pager"]

        async with running(server.port) as door:
            await door.take_link(enrolment_link(server, "hospital", MEMORIAL))
            await until(lambda: door.identity.profile.credentials)
            assert reach_of(server, scene, alert) == notified
            door.show(scene.log)
            await until(lambda: reach_of(server, scene, alert).get("devices") == [MEMORIAL])
        assert "devices" not in reach_of(server, scene, declared(scene, Stage.CANCELLED))
        assert reach_of(server, scene, alert)["devices"] == [MEMORIAL]


def test_a_device_speaks_only_for_its_own_party_and_of_what_exists(server):
    with scene_on(server) as scene:
        everything = {"through": {scene.command.author.writer: 10**6}, "job": Job.TRANSPORTATION}
        door = enrolled(server, enrolment_link(server, "hospital", MEMORIAL))
        watcher = scene.join("Wall", Role.WATCH).token
        alert = declared(scene, Stage.ALERT)
        for token in (door, watcher):
            assert ask(server, f"/api/v1/logs/{scene.log}/holdings", token, everything).is_success
        assert reach_of(server, scene, alert) == {"devices": [MEMORIAL]}
        assert reach_of(server, scene, declared(scene, Stage.CANCELLED)) == {}


def test_the_duty_call_says_when_its_pager_went(server, webhook):
    add_address(server, webhook, "Pager", "--duty", "primary")
    with scene_on(server) as scene:
        crew, path = scene.join("Engine 1"), f"/api/v1/incidents/{scene.log}/duty-call"
        assert ask(server, path, crew.token).json() == {}
        crew.do(note_circumstance(crew.fold, HAZARDOUS, holds=True))
        crew.sync()
        eventually(
            lambda: ask(server, path, crew.token).json().get("reached") == {"notified": ["@agency"]}
        )
        assert [post["to"] for post in webhook.posts] == ["Pager"]


def test_only_command_and_the_facility_are_given_the_duty_officers_number(scene, crew, agency):
    agency.enter("duty-officers", "Primary", name="Lee Park", phone="555-0100")
    agency.sync()

    def officers(device):
        return scene.client.ask(
            lambda hub: duty_call(hub, device.author.writer, scene.log)
        ).officers

    assert officers(scene.command) == ("Lee Park, 555-0100",)
    assert officers(crew) == officers(scene.enrol("hospital", MEMORIAL)) == ()
