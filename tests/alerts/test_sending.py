"""From real server processes to a push service on loopback, which decrypts."""

import re
import time
from contextlib import closing
from pathlib import Path

from shared_models.access.links import read_link
from shared_models.details import slots
from shared_models.hospitals.answers import open_poll
from shared_models.incident.activation import Stage, declare
from tests.support.api import ask, enrolled, refusal, scene_on
from tests.support.push import PushService
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, SUTTER
from tests.support.servers import Server, eventually


def hospital(server, name, *where):
    printed = command("credentials", "enrol", "hospital", name, *where).stdout
    return enrolled(server, read_link(printed.split()[1]))


def subscribe(server, token, inbox):
    said = {"ability": "on", "subscription": inbox.subscription}
    return ask(server, "/api/v1/alerts", token, said)


def has_loaded_pywebpush(server):
    return "aiohttp" in Path(f"/proc/{server.pid}/maps").read_text()


def test_an_activation_is_pushed_while_another_service_hangs(push_service, tmp_path):
    options = ("--data", tmp_path, "--log-level", "debug", "--push-origin", push_service.origin)
    with (
        closing(PushService()) as hanging,
        closing(PushService()) as unlisted,
        Server("serve", *options, "--push-origin", hanging.origin) as server,
        scene_on(server, "Ada Example's crash") as scene,
    ):
        memorial, sutter = (
            hospital(server, name, "--data", tmp_path) for name in (MEMORIAL, SUTTER)
        )
        stuck, inbox = hanging.subscribe(), push_service.subscribe()
        assert refusal(subscribe(server, sutter, unlisted.subscribe())) == (400, "bad_input")
        subscribe(server, sutter, stuck)
        key = subscribe(server, memorial, inbox).json()["key"]
        assert not has_loaded_pywebpush(server)
        hanging.answers.clear()
        chief = scene.command
        chief.note("A1", slots.NAME, name="Ada Example")
        chief.do(declare(chief.fold, Stage.ACTIVATED, "MCI"))
        chief.sync()
        (push,) = eventually(lambda: stuck.tries and list(inbox.pushes))
        assert has_loaded_pywebpush(server)
        started_s = time.monotonic()
        chief.do(open_poll(chief.fold))
        chief.sync()
        eventually(lambda: inbox.pushes[1:])
        assert time.monotonic() - started_s < 8, "it waited for the service that hangs"
        stuck.status = 0
        hanging.answers.set()

        def board():
            return ask(server, f"/api/v1/incidents/{scene.log}/alerts", chief.token)

        eventually(lambda: board().json()["hospitals"][SUTTER].get("failure") == "unreachable")
        shown = board()
    assert shown.json()["hospitals"][MEMORIAL]["taken_ms"]
    assert push["title"] == "DRILL: MCI activated"
    assert re.fullmatch(r"This is a drill\. \d\d:\d\d\. See Firstwave\.", push["body"])
    assert (push["key"], push["urgency"]) == (key, "high")
    assert 1700 < push["ttl"] <= 1800
    assert (push["claims"]["aud"], push["claims"]["sub"]) == (
        push_service.origin,
        "https://127.0.0.1",
    )
    assert "An alert was not pushed: unreachable" in "".join(server.lines)
    everything = "".join((*server.lines, shown.text, *(each["text"] for each in inbox.pushes)))
    secrets = (*inbox.subscription.values(), stuck.endpoint[-32:], inbox.endpoint[-32:], memorial)
    assert [word for word in (*secrets, "Ada") if word in everything] == []


def test_processes_on_postgresql_share_one_key_and_push_once(cluster, push_service, tmp_path):
    where = ("--database", cluster.new_database())
    options = ("serve", "--data", tmp_path, *where, "--push-origin", push_service.origin)
    with Server(*options) as first, Server(*options) as second, scene_on(first) as scene:
        token, inbox = hospital(second, MEMORIAL, *where), push_service.subscribe()
        (key,) = {subscribe(server, token, inbox).json()["key"] for server in (second, first)}
        scene.command.do(declare(scene.command.fold, Stage.ALERT))
        scene.command.sync()
        eventually(lambda: inbox.pushes)
        first.kill()
        assert ask(second, "/api/v1/alerts/test", token, {}).json()["is_testing"]
        eventually(lambda: not subscribe(second, token, inbox).json().get("is_testing"))
        assert [line for line in (*first.lines, *second.lines) if " error " in line] == []
    assert {push["key"] for push in inbox.pushes} == {key}
    assert inbox.take() == ["DRILL: MCI alert", "Firstwave test"]
