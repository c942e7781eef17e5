"""Who is alerted to what. The whole server runs in this process, and posts to loopback."""

from contextlib import closing

import pytest

from shared_models import codec
from shared_models.access.jobs import Job
from shared_models.access.roles import CredentialKind
from shared_models.agency.beds import start_poll
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import open_poll
from shared_models.incident.activation import Stage, declare
from shared_models.incident.invitations import revoke
from shared_models.orders.answers import acknowledge_orders
from shared_models.orders.audience import EVERYONE, Audience
from shared_models.orders.given import OrderKind, give_order, given_orders
from shared_models.organisation.chart import set_groups
from shared_models.organisation.places import PlaceKind, give_to_group
from shared_models.sync.alerts import AlertsReport, Failure, Subscription
from sync_server.access import credentials
from sync_server.access.push_services import PushServices
from sync_server.storage.backups import back_up, restore
from sync_server.storage.store import DataLocation
from sync_server.sync.subscribing import queue_test, take_report
from tests.support.scene import MEMORIAL, PLAN, SUTTER

WITHDRAW = "DRILL: WITHDRAW NOW"


def report(scene, device, inbox, job=None, **place):
    station = job and {"log": scene.log, "job": job, **place}
    said = {"ability": "on", "subscription": inbox.subscription, "station": station}
    parsed = codec.decode(AlertsReport, said)
    return scene.client.ask(lambda hub: take_report(hub, device.author.writer, parsed))


@pytest.fixture
def subscribe(scene, push_service):
    def inbox_of(device, job=None, **place):
        inbox = push_service.subscribe()
        report(scene, device, inbox, job, **place)
        return inbox

    return inbox_of


@pytest.fixture
def does(county):
    """A device records and sends something, and the server has time to act on it."""

    def do(device, action):
        device.do(action)
        device.sync()
        county.wait(3)

    return do


def withdrawal(device, audience=EVERYONE, text=""):
    return give_order(device.fold, OrderKind.WITHDRAW, text, audience)


def test_each_goes_once_to_the_enrolled_devices_whom_it_concerns(
    county, scene, crew, agency, subscribe, does
):
    inboxes = {
        MEMORIAL: subscribe(scene.enrol("hospital", MEMORIAL)),
        SUTTER: subscribe(scene.enrol("hospital", SUTTER)),
        "facility": subscribe(scene.enrol("coordinating", "Base")),
        "duty": subscribe(scene.enrol("operations", "Duty officer")),
        "crew": subscribe(scene.join("Engine 2"), Job.TRIAGE),
    }

    def told():
        return {name: titles for name, inbox in inboxes.items() if (titles := inbox.take())}

    does(crew, declare(crew.fold, Stage.ACTIVATED, "MCI"))
    assert told() == {name: ["DRILL: MCI activated"] for name in (MEMORIAL, SUTTER, "facility")}
    does(crew, open_poll(crew.fold, (SUTTER,)))
    assert told() == {SUTTER: ["DRILL: Poll 1"]}
    does(agency.county, start_poll(agency.county.fold, agency.author, PLAN, drill=False))
    assert told() == {MEMORIAL: ["Bed poll"], SUTTER: ["Bed poll"]}
    crew.tally("minor", 10)
    crew.sync()
    county.wait(5)
    assert "patient" not in inboxes["duty"].pushes[0]["text"]
    assert told() == {"duty": ["DRILL: Primary duty officer"]}
    county.advance(minutes=6)
    assert told() == {"duty": ["DRILL: Secondary duty officer"]}


def test_a_withdrawal_goes_to_the_devices_that_are_owed_it(scene, chief, subscribe, does):
    chief.tally("minor", sector="Bus")
    does(chief, set_groups(chief.fold, 2) + give_to_group(chief.fold, PlaceKind.SECTOR, "Bus", 2))
    at_bus = subscribe(scene.join("Engine 1"), Job.TRIAGE, sector="Bus")
    elsewhere = subscribe(scene.join("Engine 2"), Job.TRIAGE)
    afar, giver = subscribe(scene.join("Shelter"), Job.FIELD_SITE), subscribe(chief, Job.SUPERVISOR)
    does(chief, withdrawal(chief, Audience(group=2)))
    assert (at_bus.take(), elsewhere.take()) == ([WITHDRAW], [])
    does(chief, give_order(chief.fold, OrderKind.MESSAGE, "Lunch"))
    does(chief, withdrawal(chief, text="Leave Ada Example"))
    assert "Ada" not in at_bus.pushes[0]["text"]
    told = [inbox.take() for inbox in (at_bus, elsewhere, afar, giver)]
    assert told == [[WITHDRAW], [WITHDRAW], [], []]


def test_a_withdrawal_that_is_answered_or_lifted_is_not_sent(county, chief, crew, subscribe, does):
    inbox = subscribe(crew, Job.TRIAGE)
    chief.do(withdrawal(chief))
    # As if the crew had it by a hand-over, and command carried its answer.
    answer = acknowledge_orders(chief.fold, crew.author.writer, given_orders(chief.fold))
    chief.working_copy.keep_own(crew.do(answer).events)
    chief.sync()
    county.wait(3)
    assert inbox.tries == 0
    inbox.status = 503
    does(chief, withdrawal(chief))
    inbox.status = 201
    does(chief, give_order(chief.fold, OrderKind.ALL_CLEAR, ""))
    county.wait(20)
    assert (inbox.tries, inbox.take()) == (1, [])


@pytest.mark.parametrize(("minutes", "alerts"), [(29, 1), (31, 0)])
def test_what_comes_late_wakes_nobody(county, scene, chief, crew, subscribe, minutes, alerts):
    inboxes = subscribe(scene.enrol("hospital", MEMORIAL)), subscribe(crew, Job.TRIAGE)
    chief.do(declare(chief.fold, Stage.ALERT) + withdrawal(chief))
    county.advance(minutes=minutes)
    chief.sync()
    county.wait(3)
    assert [inbox.tries for inbox in inboxes] == [alerts, alerts]


def test_what_a_service_could_not_take_is_tried_again_unless_overtaken(
    county, scene, chief, subscribe, does
):
    inbox = subscribe(scene.enrol("hospital", MEMORIAL))
    inbox.status = 0
    does(chief, declare(chief.fold, Stage.ALERT) + open_poll(chief.fold))
    does(chief, declare(chief.fold, Stage.CANCELLED))
    inbox.status = 201
    county.wait(60)
    assert 1700 < inbox.pushes[0]["ttl"] < 1800
    assert inbox.take() == ["DRILL: MCI cancelled"]
    inbox.status = 429
    does(chief, declare(chief.fold, Stage.ALERT))
    inbox.status = 201
    county.loop.move_wall_clock(30 * 60)
    county.wait(20)
    assert inbox.take() == []


@pytest.mark.parametrize(
    ("status", "failure", "tries"),
    [(404, Failure.GONE, 1), (410, Failure.GONE, 1), (403, "rejected", 2), (307, "rejected", 2)],
)
def test_a_refusal_is_final_and_a_subscription_that_has_gone_is_dropped(
    county, scene, chief, push_service, does, status, failure, tries
):
    hospital, inbox = scene.enrol("hospital", MEMORIAL), push_service.subscribe()
    inbox.status = status
    for stage in (Stage.ALERT, Stage.CANCELLED):
        report(scene, hospital, inbox)
        does(chief, declare(chief.fold, stage))
        county.wait(10)
    assert report(scene, hospital, inbox).device.failure == failure
    assert (inbox.tries, push_service.strays) == (tries, [])
    kept = county.store.alerts.subscriber(hospital.author.writer)
    assert bool(kept.endpoint or kept.auth) == (failure is not Failure.GONE)
    assert report(scene, hospital, push_service.subscribe()).device.is_working


def test_a_revoked_device_gets_not_even_what_was_waiting(
    county, scene, chief, crew, subscribe, does
):
    hospital = scene.enrol("hospital", MEMORIAL)
    inboxes = subscribe(hospital), subscribe(crew, Job.TRIAGE)
    for inbox in inboxes:
        inbox.status = 503
    does(chief, declare(chief.fold, Stage.ALERT) + withdrawal(chief))
    (enrolled,) = county.store.credentials.of_device(hospital.author.writer)
    scene.client.ask(lambda hub: credentials.revoke(hub.store, enrolled.id))
    chief.do(revoke(chief.fold, crew.author.writer, ()))
    does(chief, declare(chief.fold, Stage.ACTIVATED, "MCI") + withdrawal(chief))
    county.wait(20)
    assert [inbox.tries for inbox in inboxes] == [1, 1]
    for device in (hospital, crew):
        with pytest.raises(FirstwaveError, match=r"revoked|removed"):
            scene.client.ask(lambda hub, own=device.author.writer: queue_test(hub, own))


def test_only_an_enrolled_device_stays_subscribed_while_it_lies_closed(
    county, scene, crew, subscribe
):
    hospital, revoked = scene.enrol("hospital", MEMORIAL), scene.enrol("hospital", SUTTER)
    devices = (hospital, crew, revoked)
    for device in devices:
        subscribe(device, Job.TRIAGE)
    (enrolled,) = county.store.credentials.of_device(revoked.author.writer)
    scene.client.ask(lambda hub: credentials.revoke(hub.store, enrolled.id))

    def kept():
        return [bool(county.store.alerts.subscriber(device.author.writer)) for device in devices]

    county.advance(minutes=61)
    assert kept() == [True, True, False]
    county.advance(minutes=30 * 24 * 60)
    assert kept() == [True, False, False]


def test_a_flood_is_gathered_and_hides_nothing_that_matters(
    county, scene, chief, crew, subscribe, does
):
    hospital = subscribe(scene.enrol("hospital", MEMORIAL))
    phone = subscribe(scene.join("Engine 2"), Job.TRIAGE)
    for _ in range(25):
        crew.do(open_poll(crew.fold))
        crew.sync()
        county.wait(1.2)
    assert 8 <= len(hospital.take()) <= 9
    does(chief, withdrawal(chief))
    assert phone.take() == [WITHDRAW]
    crew.do(declare(crew.fold, Stage.ALERT) + withdrawal(crew))
    for number in range(30):
        crew.do(open_poll(crew.fold) + withdrawal(crew, Audience(vehicle=f"Medic {number}")))
    crew.sync()
    county.wait(35)
    assert {"DRILL: MCI alert", "DRILL: Poll 55"} <= set(hospital.take())
    assert phone.take() == [WITHDRAW]


def test_tests_are_rationed_by_device_and_by_incident(county, scene, subscribe, monkeypatch):
    monkeypatch.setattr("sync_server.sync.subscribing._TESTS_A_MINUTE", 2)
    phones = [scene.join(f"Engine {number}") for number in range(3)]
    devices = [*phones, scene.enrol("hospital", MEMORIAL)]
    inboxes = [subscribe(device, Job.TRIAGE) for device in devices]

    def is_taken(device):
        try:
            return scene.client.ask(lambda hub: queue_test(hub, device.author.writer)).is_testing
        except FirstwaveError as refusal:
            return refusal.code

    asked = [is_taken(device) for device in (phones[0], *devices)]
    assert asked == [True, "too_many", True, "too_many", True]
    county.wait(3)
    assert [inbox.tries for inbox in inboxes] == [1, 1, 0, 1]


def test_one_browser_under_two_tokens_is_alerted_once(scene, chief, push_service, does):
    inbox = push_service.subscribe()
    for _ in range(2):
        report(scene, scene.enrol("hospital", MEMORIAL), inbox)
    does(chief, declare(chief.fold, Stage.ALERT))
    assert inbox.tries == 1


def test_a_service_that_is_taken_off_the_list_is_called_no_more(
    county, scene, chief, subscribe, does
):
    inbox = subscribe(scene.enrol("hospital", MEMORIAL))
    county.hub.push_services = PushServices()
    does(chief, declare(chief.fold, Stage.ALERT))
    assert inbox.tries == 0


def test_a_restore_keeps_the_key_and_the_subscriptions_and_repeats_no_alert(
    county, scene, chief, push_service, does, tmp_path
):
    location, backup = DataLocation(tmp_path / "data"), tmp_path / "backup.db"
    back_up(location, backup)
    hospital, inbox = scene.enrol("hospital", MEMORIAL), push_service.subscribe()
    key = report(scene, hospital, inbox).key
    does(chief, declare(chief.fold, Stage.ALERT))
    assert inbox.take() == ["DRILL: MCI alert"]
    restore(backup, location)
    county.wait()
    chief.sync()
    county.wait(3)
    assert len(county.hub.log_set.incident(scene.log).events) == len(chief.fold.events)
    assert inbox.take() == []
    does(chief, open_poll(chief.fold))
    assert [(push["title"], push["key"]) for push in inbox.pushes] == [("DRILL: Poll 1", key)]


def test_a_backup_carries_the_key_to_another_machine_and_nothing_that_was_waiting(
    county, scene, chief, subscribe, does, tmp_path
):
    inbox = subscribe(scene.enrol("hospital", MEMORIAL))
    inbox.status = 503
    does(chief, declare(chief.fold, Stage.ALERT))
    back_up(DataLocation(tmp_path / "data"), tmp_path / "backup.db")
    restore(tmp_path / "backup.db", other := DataLocation(tmp_path / "other"))
    with closing(other.open()) as store:
        assert store.setting("push_key") == county.store.setting("push_key") is not None
        (kept,) = store.alerts.enrolled_as(CredentialKind.HOSPITAL)
        assert kept.endpoint == inbox.endpoint
        assert [each.alerts.has_due(2**60) for each in (county.store, store)] == [True, False]


def test_keys_that_are_no_point_on_the_curve_harm_nothing(
    scene, chief, push_service, subscribe, does
):
    hospital, bad = scene.enrol("hospital", SUTTER), push_service.subscribe()
    given = Subscription(**bad.subscription | {"p256dh": "B" + "A" * 86})
    said = codec.decode(AlertsReport, {"ability": "on", "subscription": codec.encode(given)})
    scene.client.ask(lambda hub: take_report(hub, hospital.author.writer, said))
    good = subscribe(scene.enrol("hospital", MEMORIAL))
    does(chief, declare(chief.fold, Stage.ALERT))
    known = scene.client.ask(lambda hub: take_report(hub, hospital.author.writer, said))
    assert (known.device.failure, bad.tries, good.tries) == (Failure.REJECTED, 0, 1)
