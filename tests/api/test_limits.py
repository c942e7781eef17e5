import json
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import INVITATIONS_MAX, MESSAGE_BYTES_MAX
from sync_server.access import throttle
from sync_server.system import new_id
from tests.support.api import ask, frame, live, refusal, scene_on
from tests.support.servers import Server

HOSTILE = [
    b"[" * MESSAGE_BYTES_MAX,
    b'{"a":' * 40 + b"1" + b"}" * 40,
    b'{"events":[' + b"{}," * 1_300_000 + b"{}]}",
    b'{"fetch":{"a":' + b"9" * 4_000_000 + b"}}",
    b'"' + b"\\" * 4_000_000,
]


def test_json_past_a_limit_is_refused_in_bounded_memory_over_both_transports(server, scene, crew):
    process = psutil.Process(server.pid)
    before, path = process.memory_info().rss, f"/api/v1/logs/{scene.log}/sync"

    def send(content):
        status = ask(server, path, crew.token, content=content, timeout=60).status_code
        return status, process.memory_info().rss

    with ThreadPoolExecutor(5) as pool:
        statuses, sizes = zip(*pool.map(send, HOSTILE * 4), strict=True)
    assert set(statuses) <= {400, 413}
    assert max(sizes) - before < 150 * 2**20
    for content in HOSTILE:
        with live(server, scene.log, crew.token) as socket:
            socket.send(content.decode())
            assert frame(socket)["error"]["code"] in ("bad_input", "too_large")


def test_nesting_inside_an_event_rejects_only_that_event(server, scene, crew):
    body = {"events": ["[" * 33 + "]" * 33]}
    reply = ask(server, f"/api/v1/logs/{scene.log}/sync", crew.token, body).json()
    assert "over 32 levels" in json.dumps(reply["rejected"])


def test_a_device_that_asks_too_fast_is_slowed_and_no_other_is():
    rate = throttle.RequestRate()
    for _ in range(throttle.REQUESTS_AT_ONCE - 1):
        rate.take("eager", 0)
    with pytest.raises(FirstwaveError, match="100 requests a second"):
        [rate.take("eager", 0) for _ in range(2)]
    rate.take("calm", 0)
    rate.take("eager", 0.05)


def test_guessing_is_stopped_and_members_work_on(tmp_path):
    with Server("serve", "--data", tmp_path) as server, scene_on(server) as scene:
        crew, path = scene.join("Engine 1"), f"/api/v1/logs/{scene.log}/join"

        def guess(*secrets):
            return refusal(ask(server, path, new_id(), {"invitations": secrets}))

        stale = new_id()
        assert {guess(stale) for _ in range(throttle.GUESSES_MAX + 1)} == {(403, "not_admitted")}
        for _ in range(throttle.GUESSES_MAX // INVITATIONS_MAX):
            guess(*(new_id() for _ in range(INVITATIONS_MAX)))
        assert guess(new_id()) == guess(scene.invitations["field"]) == (429, "too_many")
        enrolling = ask(server, "/api/v1/enrolments", new_id(), {"code": new_id()})
        assert refusal(enrolling) == (429, "too_many")
        crew.join()
        crew.tally("minor")
        crew.sync()
        assert scene.sheet["total"] == 1


def test_guesses_are_forgotten_in_time_and_an_ipv6_subscriber_counts_as_one():
    guesses = throttle.Guesses()
    for number in range(throttle.GUESSES_MAX):
        guesses.note_wrong(f"2001:db8::{number:x}", [str(number)], 0)
    assert guesses.are_spent("2001:db8::ffff", 1)
    assert not guesses.are_spent("2001:db8:1::1", 1)
    assert not guesses.are_spent("2001:db8::1", throttle.GUESSES_FORGOTTEN_MS)
