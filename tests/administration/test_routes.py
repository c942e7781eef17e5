import json

import pytest

from shared_models.access.links import read_link
from shared_models.details import slots
from sync_server.system import new_id
from tests.support.api import ask, enrolled, frame, live, refusal, scene_on
from tests.support.load import ids_in
from tests.support.scenarios import command
from tests.support.scene import in_step
from tests.support.servers import ROOT, eventually


@pytest.fixture(scope="module")
def admin(server):
    token = enrolled(server, read_link(server.link("Set up")))
    return lambda path="", body=None: ask(server, f"/api/v1/admin{path}", token, body, timeout=60)


def test_the_setup_link_makes_one_administrator(server, admin):
    again = {"code": read_link(server.link("Set up")).enrolment}
    assert refusal(ask(server, "/api/v1/enrolments", new_id(), again)) == (403, "not_admitted")
    (own,) = (
        credential
        for credential in admin().json()["credentials"]
        if credential["kind"] == "administrator"
    )
    assert "That is this device" in admin(f"/credentials/{own['id']}/revoke", {}).text


def test_each_step_is_done_when_the_thing_is_done_and_both_views_agree(webhook, server, admin):
    def done():
        steps = admin().json()["steps"]
        assert steps == json.loads(command("setup", "--data", server.data, "--json").stdout)
        return [step["key"] for step in steps if step["done"]]

    assert done() == []
    command("plan", "use", ROOT / "tests/plans/as-people-keep-it.csv", "--data", server.data)
    hospital = json.loads(command("plan", "show", "--data", server.data).stdout)["hospitals"][0][
        "name"
    ]
    for kind, name in (
        ("hospital", hospital.upper()),
        ("coordinating", "Base"),
        ("agency", "Tablet"),
    ):
        link = admin("/links", {"kind": kind, "name": name}).json()
        assert "warning" not in link
        enrolled(server, read_link(link["url"]))
    (address,) = admin("/addresses", {"name": "Desk", "url": webhook.url("desk")}).json()[
        "addresses"
    ]
    assert done() == ["plan", "hospitals", "tablets"]
    admin(f"/addresses/{address['id']}/test", {})
    eventually(lambda: admin().json()["outcomes"][0]["state"] == "sent")
    assert admin("/backup", {}).json() == {"path": str(server.data / "backup.db")}
    assert ids_in(server.data / "backup.db") == ids_in(server.data)
    assert done() == ["plan", "hospitals", "tablets", "alert", "backup"]
    assert webhook.SECRET not in admin().text
    assert "serve --public-url https://HOST" in command("setup", "--data", server.data).stdout
    plans = admin("/plan", {"name": "napa", "sample": True}).json()["plans"]
    assert [plan["name"] for plan in plans if plan["in_use"]] == ["napa"]
    assert (plans[0]["sample"], ask(server, "/site.json").json()["plan"]["name"]) == (False, "napa")


def test_revoking_cuts_off_a_live_device_and_its_readings_remain(server, admin):
    with scene_on(server) as scene:
        crew = scene.join("Engine 1")
        crew.note("A1", slots.NAME, name="Ada Example")
        in_step(crew, scene.command)
    (own,) = (
        credential
        for credential in admin().json()["credentials"]
        if (credential["name"], credential["state"]) == ("Agency device", "enrolled")
    )
    with live(server, scene.log, scene.command.token) as socket:
        socket.send("{}")
        frame(socket)
        admin(f"/credentials/{own['id']}/revoke", {})
        assert frame(socket)["error"]["code"] == "revoked"
    shown = admin("/readings")
    (reading,) = shown.json()["readings"]
    assert (reading["where"], reading["what"]) == ("Test crash", ["A1 identity"])
    assert reading["reader"] == "Agency device (agency), joined as command"
    assert "Ada" not in shown.text + command("readings", "--data", server.data).stdout


def test_retention_is_one_setting_for_the_app_and_the_command_line(server, admin):
    assert admin("/retention", {"days": 90}).json()["retain_days"] == 90
    assert "quiet for 90 days" in command("retention", "--data", server.data).stdout
    command("retention", 0, "--data", server.data)
    assert admin().json()["retain_days"] == 0
    assert refusal(admin("/retention", {"days": -1})) == (400, "bad_input")
