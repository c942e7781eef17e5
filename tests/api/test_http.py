import json

import pytest

from shared_models import codec
from shared_models.details import slots
from shared_models.incident.invitations import revoke
from shared_models.sync.messages import MESSAGE_BYTES_MAX
from sync_server.system import new_id
from tests.support.api import ask, refusal
from tests.support.scene import PLAN
from tests.support.servers import eventually


def routes_that_need_a_credential(server, log):
    """Read from the server's own description, so that a new route cannot be missed."""
    for path, methods in ask(server, "/openapi.json").json()["paths"].items():
        if not path.endswith("/health"):
            filled = path.format(log=log, incident=log, deliverer="c" * 32, id="c" * 8, event=log)
            yield filled, {"code": new_id(), **codec.encode(PLAN)} if "post" in methods else None


def test_health_needs_no_credential(server):
    assert ask(server, "/health").json()["status"] == "ok"


def test_a_missing_or_wrong_credential_gets_nothing_from_any_route(server, scene):
    routes = list(routes_that_need_a_credential(server, scene.log))
    assert len(routes) >= 8
    for path, body in routes:
        assert refusal(ask(server, path, None, body)) == (401, "no_credential"), path
        assert refusal(ask(server, path, new_id(), body)) == (403, "not_admitted"), path


def test_a_revoked_device_gets_nothing_from_any_route(server, scene, crew):
    scene.command.do(revoke(scene.command.fold, crew.author.writer, ()))
    scene.command.sync()
    for path, body in routes_that_need_a_credential(server, scene.log):
        reply = ask(server, path, crew.token, body)
        if path.endswith("/held"):
            assert set(reply.json()) == {"time_ms", "digest"}
            assert reply.json()["digest"] == ""
        else:
            assert reply.status_code == 403, path


@pytest.mark.parametrize(
    ("content", "status", "cause"),
    [
        (b"{", 400, "not valid JSON"),
        (b"\xff\xfe", 400, "JSON"),
        (b"[]", 400, "JSON object"),
        (b"[" * 200_000, 413, "over 100,000 values"),
        (b'{"events": [1]}', 400, "events.0"),
        (b'{"fetch": {"x": "y"}}', 400, "fetch.x"),
        (json.dumps({"want": ["x"] * 1001}).encode(), 413, "at most 1000"),
        (b" " * (MESSAGE_BYTES_MAX + 1), 413, "at most 4 MB"),
    ],
    ids=range(8),
)
def test_a_bad_request_names_the_cause_and_harms_no_other(
    server, scene, crew, content, status, cause
):
    reply = ask(server, f"/api/v1/logs/{scene.log}/sync", crew.token, content=content)
    assert reply.status_code == status
    assert cause in reply.json()["error"]["message"]
    crew.tally("minor")
    crew.sync()
    assert scene.sheet["total"] == 1


def test_an_oversized_request_with_no_stated_length_is_refused_too(server, scene, crew):
    chunks = (b" " * 2**20 for _ in range(5))
    reply = ask(server, f"/api/v1/logs/{scene.log}/sync", crew.token, content=chunks)
    assert refusal(reply) == (413, "too_large")


def test_one_bad_event_does_not_hold_up_the_others_in_its_page(server, scene, crew):
    crew.tally("minor")
    (good,) = (crew.fold.events[event_id] for event_id in crew.working_copy.unsent)
    foreign = good.text.replace(scene.log, "f" * 32)
    content = json.dumps({"events": ["nonsense", "\ud800", foreign, good.text]})
    reply = ask(server, f"/api/v1/logs/{scene.log}/sync", crew.token, content=content).json()
    assert (reply["stored"], len(reply["rejected"])) == ([good.id], 3)


def test_a_member_learns_when_even_an_idle_device_was_last_heard(server, scene, crew):
    def heard():
        return ask(server, f"/api/v1/logs/{scene.log}/contacts", crew.token).json()["heard_ms"]

    idle, wall = scene.join("Engine 2"), scene.join("Wall", "watch")
    first = heard()[idle.author.writer]
    eventually(lambda: idle.sync() or heard()[idle.author.writer] > first)
    assert wall.author.writer not in heard()


def test_command_is_told_unasked_of_records_that_wait_for_it(server, scene, crew):
    silent = scene.join("No signal")
    silent.tally("minor", 2)
    crew.working_copy.take(event.text for event in silent.fold.events.values())
    crew.sync()
    told = [
        ask(server, f"/api/v1/logs/{scene.log}/sync", device.token, {}).json()
        for device in (scene.command, crew)
    ]
    assert [reply.get("to_accept") for reply in told] == [2, None]


def test_an_unknown_address_or_incident_gets_the_same_shape_of_error(server, scene):
    token = scene.command.token
    assert refusal(ask(server, "/api/v1/nothing", token)) == (404, "not_found")
    assert refusal(ask(server, "/app/../../etc/passwd")) == (404, "not_found")
    unknown = ask(server, f"/api/v1/incidents/{'0' * 32}/worksheet", token)
    assert refusal(unknown) == (404, "unknown_incident")
    assert refusal(ask(server, "/api/v1/incidents/x'--/worksheet", token)) == (400, "bad_input")


def test_no_name_and_no_token_reaches_the_servers_output_or_its_tables(server, scene, crew):
    crew.note("A1", slots.NAME, name="Zenobia'); DROP TABLE events;--")
    crew.sync()
    ask(server, f"/api/v1/logs/{scene.log}/sync", crew.token, {"details": [["Zenobia"]]})
    scene.command.sync()
    assert scene.command.reads("A1", slots.NAME) == [{"name": "Zenobia'); DROP TABLE events;--"}]
    assert not any(word in line for line in server.lines for word in ("Zenobia", crew.token))
    assert not any(crew.token.encode() in path.read_bytes() for path in server.data.iterdir())
