"""Moving an enrolment from a browser's tab to the installed app, through the API."""

from contextlib import closing
from types import SimpleNamespace

import pytest

from shared_models.access.links import read_link
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import BriefRequest
from sync_server.access import moving
from sync_server.access.credentials import device_of, revoke, standing_credentials
from sync_server.administration.enrolling import listed_credentials
from sync_server.storage.store import Store, open_store
from sync_server.sync.briefing import follow
from sync_server.system import new_id, now_ms
from tests.support.api import ask, enrolled, enrolment_link, refusal, scene_on
from tests.support.scene import MEMORIAL, Responder
from tests.support.servers import Server


def offer(server, token):
    return ask(server, "/api/v1/enrolments/move", token, {})


def take(server, token, offered):
    return ask(server, "/api/v1/enrolments", token, offered.json())


def incidents(server, token):
    return ask(server, "/api/v1/incidents", token)


@pytest.fixture
def tab(server):
    return enrolled(server, enrolment_link(server, "hospital", MEMORIAL))


def test_an_enrolment_moves_once(server, tab):
    first, spare = offer(server, tab), offer(server, tab)
    assert incidents(server, tab).is_success
    installed = new_id()
    for _ in range(2):
        assert take(server, installed, first).json() == {"kind": "hospital", "name": MEMORIAL}
    assert incidents(server, installed).is_success
    assert refusal(incidents(server, tab)) == (403, "revoked")
    for token, offered in ((new_id(), first), (new_id(), spare), (tab, first)):
        assert refusal(take(server, token, offered)) == (403, "not_admitted")
    assert refusal(offer(server, tab)) == (403, "not_admitted")
    assert refusal(offer(server, installed)) == (403, "not_allowed")


def test_what_the_tab_had_not_sent_waits_for_a_supervisor(server):
    with scene_on(server) as scene:
        desk = Responder(scene.client, "Desk")
        scene.client.enrol(desk.token, enrolment_link(server, "agency", "Unit 4").enrolment)
        desk.scan(scene.log)
        desk.sync()
        desk.tally("minor")
        assert take(server, new_id(), offer(server, desk.token)).is_success
        left = {"events": [desk.fold.events[key].text for key in desk.working_copy.unsent]}
        log = f"/api/v1/logs/{scene.log}"
        assert refusal(ask(server, f"{log}/sync", desk.token, left)) == (403, "revoked")
        assert ask(server, f"{log}/held", desk.token, left).is_success
        members = ask(server, f"{log}/devices", scene.command.token).json()["members"]
    waiting = {member["device"]: member["waiting"] for member in members}
    assert waiting[desk.author.writer] == len(left["events"]) > 0


@pytest.mark.parametrize("has_moved", [False, True])
def test_revoking_a_credential_stops_its_link_and_follows_its_move(server, tab, has_moved):
    offered, installed = offer(server, tab), new_id()
    with closing(open_store(server.data)) as store:
        (credential,) = store.credentials.of_device(device_of(tab))
        assert [each.state for each in listed_credentials(store) if each.id == credential.id] == [
            "enrolled"
        ]
        if has_moved:
            assert take(server, installed, offered).is_success
        revoke(store, credential.id)
    assert refusal(take(server, installed, offered)) == (403, "not_admitted")
    assert incidents(server, installed).status_code == 403
    assert refusal(offer(server, tab)) == (403, "not_admitted")


def test_a_device_gets_only_so_many_links(server, tab):
    assert [offer(server, tab).status_code for _ in range(11)] == [200] * 10 + [403]


def test_a_restart_leaves_the_first_administrator_who_was_about_to_move(tmp_path):
    with Server("serve", "--data", tmp_path) as server:
        tab = enrolled(server, read_link(server.link("Set up")))
        offered = offer(server, tab)
    with Server("serve", "--data", tmp_path) as server:
        assert take(server, installed := new_id(), offered).is_success
        assert ask(server, "/api/v1/admin", installed).is_success


@pytest.fixture
def move(scene):
    desk, installed = scene.enrol("hospital", MEMORIAL).author.writer, new_id()
    code = scene.client.ask(lambda hub: hub.offer_move(desk)).code
    return SimpleNamespace(
        old=desk, new=device_of(installed), take=lambda: scene.client.enrol(installed, code)
    )


def test_a_link_lasts_an_hour(move, monkeypatch):
    monkeypatch.setattr(moving, "now_ms", lambda: now_ms() + 61 * 60_000)
    with pytest.raises(FirstwaveError, match="expired"):
        move.take()
    monkeypatch.setattr(moving, "now_ms", lambda: now_ms() + 59 * 60_000)
    assert move.take().name == MEMORIAL


def test_a_laptop_learns_of_a_move_and_makes_none_of_the_county_s(scene, move):
    van = scene.enrol("peer", "Van").author.writer

    def briefing():
        return scene.client.ask(lambda hub: hub.brief(van, BriefRequest())).briefing

    with closing(Store()) as laptop:
        follow(laptop, briefing())
        with pytest.raises(FirstwaveError, match="Only the server that enrolled"):
            moving.offer_move(laptop, move.old)
        move.take()
        assert follow(laptop, briefing())
        assert [held.name for held in standing_credentials(laptop, move.new)] == [MEMORIAL]
        with pytest.raises(FirstwaveError, match="revoked"):
            standing_credentials(laptop, move.old)
