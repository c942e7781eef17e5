"""Turning alerts on, through the real server to a push service on loopback. The page is a fake."""

import pytest

from field_app.parts.alerts import keeping
from shared_models.hospitals.answers import open_poll
from shared_models.incident.activation import Stage, declare
from shared_models.orders.given import OrderKind, give_order
from sync_server.access.push_services import PushServices
from tests.support.county import Network
from tests.support.push import PushPage
from tests.support.scene import MEMORIAL, SUTTER
from tests.support.screen import DESKTOP
from tests.support.walk import at_every_size

OFFER = "No alerts while this app is not in front."


@pytest.fixture
def page_of(county, push_service, monkeypatch):
    monkeypatch.setattr(keeping, "_CHECK_EVERY_S", 3)
    county.hub.push_services = PushServices([push_service.origin])

    def give_page(screen, barrier=None):
        page = PushPage(screen, push_service, barrier)
        until_checked(county)
        return page

    return give_page


def until_checked(county):
    county.wait(5)


def turn_on(screen):
    screen.tap("Alerts on this device", "Turn alerts on")
    screen.sees("The test was sent.")


@pytest.mark.opens("parts.alerts.own.AlertsSheet", "parts.alerts.hospitals.HospitalAlertsSheet")
def test_a_hospital_turns_alerts_on_and_off_and_the_facility_sees_it(county, chief, page_of):
    door = county.open("hospital")
    page = page_of(door)
    board = county.open("coordinating", DESKTOP)

    def row(hospital, words):
        board.until(lambda: board.button(hospital).name.endswith(words), words)

    row(MEMORIAL, "Alerts off")
    row(SUTTER, "Alerts unknown")
    door.sees(OFFER)
    turn_on(door)
    door.sees("Alerts are on", "The push service took the last one")
    at_every_size(door, depth=0)
    assert page.inbox.take() == ["Firstwave test"]
    row(MEMORIAL, "Alerts on")
    door.back()
    door.lacks(OFFER)
    chief.do(open_poll(chief.fold))
    chief.sync()
    assert door.until(page.inbox.take) == ["DRILL: Poll 1"]
    board.tap("Who is silent")
    board.sees("Alerts on")
    board.back()
    door.tap("Menu", "Alerts$", "Turn alerts off")
    assert page.inbox is None
    assert not county.store.alerts.has_subscriptions()
    board.tap("Menu", "Hospitals' alerts")
    board.sees(f"{MEMORIAL}: alerts off. They are not turned on.", "None of its devices has told")


@pytest.mark.parametrize(
    ("barrier", "told", "on_the_board"),
    [
        ("refused", "Notifications from Firstwave are blocked.", "Its browser blocks them"),
        ("needs_install", "Add to Home Screen", "does not have the app on the Home Screen"),
        ("insecure", "Alerts need HTTPS", "did not come over HTTPS"),
    ],
)
def test_a_device_that_cannot_be_alerted_says_why_at_both_ends(
    county, page_of, barrier, told, on_the_board
):
    door = county.enrol("hospital", MEMORIAL)
    page_of(door, barrier)
    door.tap("Alerts on this device")
    door.sees("This device cannot be alerted", told)
    assert door.buttons() == ["Close"]
    board = county.open("coordinating")
    board.tap("Menu", "Hospitals' alerts")
    board.sees(on_the_board)


def test_a_server_that_cannot_get_through_is_owned_up_to(county, chief, page_of):
    door = county.enrol("hospital", MEMORIAL)
    page = page_of(door)
    turn_on(door)
    door.tap("Send a test")
    door.sees("A test has just been sent.")
    county.wait(10)
    page.inbox.status = 0
    door.tap("Send a test")
    door.sees("The test did not get through.", "Alerts are failing", "It may have no internet.")
    door.back()
    door.sees("Alerts are not working.")
    county.open("coordinating", DESKTOP).sees("Alerts failing")


def test_a_subscription_that_either_side_has_lost_is_made_again(county, chief, page_of):
    door = county.enrol("hospital", MEMORIAL)
    page = page_of(door)
    turn_on(door)
    door.back()

    def forget_all(hub):
        hub.store.database.run("DELETE FROM subscribers")
        hub.store.database.run("DELETE FROM settings WHERE key IN ('push_key', 'push_public_key')")

    def is_gone():
        page.inbox.status = 410
        chief.do(open_poll(chief.fold))
        chief.sync()

    losses = (
        lambda: county.scene.client.ask(
            lambda hub: hub.store.alerts.remove(door.app.author.writer)
        ),
        lambda: county.scene.client.ask(forget_all),
        lambda: setattr(page, "inbox", None),
        is_gone,
    )
    for lose, stage in zip(losses, (Stage.ALERT, Stage.ACTIVATED) * 2, strict=True):
        lose()
        county.wait(3)
        until_checked(county)
        page.inbox.take()
        chief.do(declare(chief.fold, stage))
        chief.sync()
        assert door.until(lambda: page.inbox.pushes)[0]["key"] == page.key
    page.inbox, page.setback = None, "no_service"
    until_checked(county)
    door.sees("Alerts are not working.")


def test_a_phone_at_the_scene_turns_them_on_from_its_menu(county, chief, page_of):
    phone = county.open("triage")
    page = page_of(phone)
    phone.lacks(OFFER)
    assert county.store.alerts.subscriber(phone.app.author.writer) is None
    phone.go_offline()
    phone.tap("Menu", "Alerts$", "Turn alerts on")
    phone.sees("an order to withdraw", "The server is out of reach. Turning alerts on needs it.")
    phone.go_online()
    page.setback = "not_allowed"
    phone.tap("Turn alerts on")
    phone.sees("Alerts were not allowed")
    page.setback = None
    phone.tap("Turn alerts on")
    phone.sees("The test was sent.")
    page.inbox.take()
    chief.do(give_order(chief.fold, OrderKind.WITHDRAW, ""))
    chief.sync()
    assert phone.until(page.inbox.take) == ["DRILL: WITHDRAW NOW"]


def test_the_offer_fits_every_size_and_once_declined_stays_within_reach(county, page_of):
    officer = county.enrol("operations", "Duty officer")
    page_of(officer)
    officer.go("")
    officer.sees(OFFER)
    at_every_size(officer, depth=0)
    officer.tap("Do without alerts")
    officer.lacks(OFFER)
    officer.tap("Alerts: off")
    officer.sees("a call to the duty officer")


def test_a_server_of_the_first_release_is_said_to_have_none(county, page_of, monkeypatch):
    call = Network.call

    async def without_the_routes(network, path, token, body):
        return await call(network, path.replace("alerts", "unheard-of"), token, body)

    monkeypatch.setattr(Network, "call", without_the_routes)
    board = county.open("coordinating", DESKTOP)
    page_of(board)
    board.lacks("Alerts unknown")
    board.tap("Alerts on this device")
    board.sees("The server's version cannot send alerts.")
