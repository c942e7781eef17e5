from dataclasses import replace

import pytest

from shared_models.administration import AddressRequest, Audience
from shared_models.agency.beds import start_poll
from shared_models.hospitals.answers import open_poll
from shared_models.incident.activation import Stage, declare
from shared_models.overview.notices import acknowledge, unacknowledged
from sync_server.notifications.addresses import add_address
from sync_server.notifications.sending import claim
from sync_server.sync.duty import call_officers
from sync_server.sync.notifying import queue_notifications
from sync_server.system import now_ms
from tests.support.scene import MEMORIAL, PLAN, SUTTER
from tests.support.stored import every_event

ADDRESSES = {
    "all": {},
    "real only": {"drills": False},
    MEMORIAL: {"audience": Audience.HOSPITAL, "hospital": "sr memorial"},
    SUTTER: {"audience": Audience.HOSPITAL, "hospital": SUTTER},
    "primary": {"audience": Audience.PRIMARY},
    "secondary": {"audience": Audience.SECONDARY},
}


@pytest.fixture
def queued(scene):
    """Who is newly told what, once a device has sent all that it holds."""
    for name, more in ADDRESSES.items():
        request = AddressRequest(name=name, url="json://127.0.0.1", **{"drills": True, **more})
        add_address(scene.store, request, "JSON")
    seen = set()

    def after(device, later_s=0):
        device.sync()
        at_ms = now_ms() + later_s * 1000
        scene.client.ask(lambda hub: call_officers(hub.log_set, at_ms))
        every = every_event(scene.store)
        scene.client.ask(lambda hub: queue_notifications(hub.log_set, every, at_ms))
        told = {}
        for notification in reversed(scene.store.notifications.latest(100)):
            if (notification.cause, notification.address) not in seen:
                seen.add((notification.cause, notification.address))
                told.setdefault(notification.title, []).append(notification.name)
        return told

    return after


def test_each_goes_once_to_those_whom_it_concerns(crew, agency, queued):
    hospitals = ["all", MEMORIAL, SUTTER]
    crew.do(declare(crew.fold, Stage.ALERT))
    assert queued(crew) == {"DRILL: MCI alert: Test crash": hospitals}
    crew.do(open_poll(crew.fold, (SUTTER,)))
    assert queued(crew) == {"DRILL: Poll 1: Test crash": ["all", SUTTER]}
    crew.tally("minor", 10)
    assert queued(crew) == {"DRILL: Primary duty officer: Test crash": ["all", "primary"]}
    assert queued(crew, 301) == {"DRILL: Secondary duty officer: Test crash": ["all", "secondary"]}
    polled = agency.county.do(start_poll(agency.county.fold, agency.author, PLAN, drill=False))
    assert queued(agency) == {"Bed poll": ["all", "real only", MEMORIAL, SUTTER]}
    agency.county.undo(polled)
    assert queued(agency) == {}


def test_what_was_overtaken_before_it_came_or_is_long_past_wakes_nobody(chief, queued):
    chief.do(declare(chief.fold, Stage.ALERT))
    chief.do(open_poll(chief.fold, ()))
    chief.do(declare(chief.fold, Stage.CANCELLED))
    assert list(queued(chief)) == ["DRILL: MCI cancelled: Test crash"]
    chief.do(declare(chief.fold, Stage.ALERT))
    assert queued(chief, 13 * 3600) == {}


def waiting(scene, at_ms):
    return {notification.title for notification in scene.store.notifications.due(at_ms, 100)}


def test_a_retry_cannot_arrive_after_what_overtook_it(scene, chief, queued):
    chief.do(declare(chief.fold, Stage.ACTIVATED, "Ada Example is dead") + open_poll(chief.fold))
    queued(chief)
    claims = claim(scene.store, scene.store.notifications.due(now_ms(), 100), now_ms())
    assert not any("Ada" in notification.body for notification, _ in claims)
    chief.do(declare(chief.fold, Stage.CANCELLED))
    queued(chief)
    for notification, _ in claims:
        scene.store.notifications.note_attempt(replace(notification, failure="Out of reach"))
    assert waiting(scene, now_ms() + 3_600_000) == {"DRILL: MCI cancelled: Test crash"}
    next_day_ms = now_ms() + 86_400_000
    assert claim(scene.store, scene.store.notifications.due(next_day_ms, 100), next_day_ms) == []
    assert waiting(scene, next_day_ms) == set()


def test_one_poll_from_two_devices_is_told_once_and_a_flood_is_slowed(scene, crew, queued):
    for device in (crew, scene.command):
        device.do(open_poll(device.fold))
    assert (len(queued(crew)), queued(scene.command)) == (1, {})
    for _ in range(30):
        crew.do(open_poll(crew.fold))
    queued(crew)
    assert waiting(scene, now_ms()) == set()
    assert waiting(scene, now_ms() + 61_000) == {"DRILL: Poll 31: Test crash"}


def test_an_undone_declaration_is_corrected_to_all_who_were_told(scene, chief, queued):
    def news():
        (title,) = queued(chief)
        (notice,) = unacknowledged(chief.fold, MEMORIAL)
        chief.do(acknowledge(chief.fold, notice.id, MEMORIAL))
        return title.removeprefix("DRILL: MCI ").removesuffix(": Test crash"), notice.words

    for _ in range(2):
        alert = chief.do(declare(chief.fold, Stage.ALERT))
        assert news() == ("alert", "Alert")
        ended = chief.do(declare(chief.fold, Stage.CANCELLED))
        assert news() == ("cancelled", "Cancelled")
        chief.undo(ended)
        assert news() == ("alert", "Correction. Alert")
        assert "This corrects the last declaration." in scene.store.notifications.latest(1)[0].body
        chief.undo(alert)
        assert news() == ("declaration withdrawn", "Declaration withdrawn")
        assert waiting(scene, now_ms() + 61_000) == {"DRILL: MCI declaration withdrawn: Test crash"}


def test_a_poll_that_was_undone_before_it_came_wakes_nobody(crew, queued):
    crew.undo(crew.do(open_poll(crew.fold)))
    assert queued(crew) == {}


def test_a_poll_that_follows_one_taken_back_is_sent_though_it_has_its_number(crew, queued):
    slip = crew.do(open_poll(crew.fold))
    assert list(queued(crew)) == ["DRILL: Poll 1: Test crash"]
    crew.undo(slip)
    crew.do(open_poll(crew.fold))
    assert list(queued(crew)) == ["DRILL: Poll 1: Test crash"]
