"""Messages, withdrawals, reports and reliefs, as people meet them."""

import pytest

from field_app.parts.freshness.contacts import ASK_EVERY_MS
from shared_models.access.jobs import Job, Where
from shared_models.incident.activation import Stage, declare
from shared_models.incident.devices import name_device
from shared_models.orders.audience import group_audiences
from shared_models.orders.given import OrderKind, give_all_clear, give_order, given_orders
from shared_models.orders.owed import withdrawals
from shared_models.organisation.chart import seat_named, set_groups
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.positions import assign
from shared_models.organisation.site import set_place
from shared_models.overview.briefing import briefing
from shared_models.overview.reports import sent_reports
from shared_models.transport.listings import VehicleKind
from shared_models.transport.staging import attach
from tests.screens.test_exporting import text_of
from tests.support.screen import BASE, DESKTOP, PHONE, TABLET
from tests.support.walk import at_every_size

LEADER = "Triage Unit Leader"


@pytest.fixture
def chief(county):
    return carried(county, "supervisor", "Battalion 3", TABLET)


def carried(county, job, name, size=PHONE):
    screen = county.open(job, size)
    screen.tap("Menu", "Your name")
    screen.type("Name or unit", name)
    screen.tap("Save")
    return screen


def meanwhile(device, command):
    device.sync()
    device.do(command(device.fold))
    device.sync()


def give(device, kind, text):
    meanwhile(device, lambda fold: give_order(fold, OrderKind(kind), text))


def test_every_job_at_the_scene_shows_a_message_and_no_other_does(county, scene, crew):
    give(crew, "message", "Use channel 4")
    screen = county.device(TABLET, scene.link(BASE, "supervisor"))
    for job in (job for job in Job if not job.is_center):
        screen.go(scene.log, job)
        assert screen.shows("Use channel 4") == (job.where is Where.SCENE), job


def test_a_withdrawal_takes_two_taps_and_its_roll_call_ends_in_an_all_clear(county, chief, crew):
    phone, away = carried(county, "triage", "Engine 1"), carried(county, "treatment", "Engine 2")
    meanwhile(crew, lambda fold: name_device(fold, crew.author.writer, "Old phone"))
    meanwhile(crew, lambda fold: assign(fold, LEADER, "Truck 5"))
    away.go_offline()
    chief.double_tap("Withdraw")
    assert not given_orders(chief.fold)
    chief.type("Why", "Gas leak. Go to the north gate")
    chief.double_tap("Withdraw everyone now")
    assert len(given_orders(chief.fold)) == 1
    phone.sees("WITHDRAW", "Gas leak. Go to the north gate")
    chief.sees(
        "Engine 1, On their device, not acknowledged",
        "Engine 2, Old phone, Truck 5.",
        "All stations from Battalion 3: Withdraw now. Gas leak. Go to the north gate. Report when",
    )
    rows = [name.split(",")[0] for name in chief.buttons()]

    county.wait(9)
    assert len(phone.host.told("siren")) >= 3
    phone.tap("Acknowledge")
    sirens = len(phone.host.told("siren"))
    chief.sees("1 of 5 acknowledged, 0 out")
    phone.tap("I am out")
    chief.tap("Truck 5")
    chief.sees("Saved: Truck 5 is out", "2 of 5 acknowledged, 2 out")
    chief.tap("Truck 5", "Engine 1")
    chief.sees("1 of 5 acknowledged, 1 out", "Engine 1 answered on their own device")
    assert [name.split(",")[0] for name in chief.buttons()] == rows

    county.advance(minutes=4)
    crew.sync()
    county.advance(seconds=ASK_EVERY_MS / 1000)
    chief.sees("silent, last heard 4 min ago", "so its app may be too old to show orders")
    assert chief.words().count("too old") == 1
    assert len(phone.host.told("siren")) == sirens
    away.go_online()
    away.sees("WITHDRAW")
    at_every_size(chief)
    chief.tap("All clear")
    assert withdrawals(chief.fold)
    chief.tap("Tap again")
    away.sees("Battalion 3: All clear.")
    away.lacks("WITHDRAW")
    phone.lacks("Withdraw now")


@pytest.mark.opens("parts.orders.roll_call.RollCallSheet")
def test_a_giver_with_no_signal_is_told_that_nobody_has_it(county):
    phone = county.open("triage")
    phone.go_offline()
    phone.tap("Menu", "Withdraw")
    phone.sees("Give the order on the radio too")
    phone.tap("Withdraw everyone now")
    phone.sees("Not sent: this device is out of reach", "Read on the radio")
    assert not phone.host.told("siren")


def test_a_withdrawal_loses_nothing_typed_scanned_or_awaiting_a_second_tap(county, crew):
    phone, tablet = county.open("triage"), county.open("transportation", TABLET)
    phone.tap("Scan")
    phone.scan("A1")
    phone.tap("Deceased")
    tablet.tap("Messages")
    tablet.type("Message", "Half a sent")
    give(crew, "withdraw", "Gas leak")
    phone.sees("WITHDRAW")
    assert (phone.buttons(), phone.host.told("scanner")[-1]) == ([], "paused")
    tablet.back()
    at_every_size(tablet)
    for screen in (phone, tablet):
        screen.tap("Acknowledge")
    assert (tablet.value("Message"), phone.host.told("scanner")[-1]) == ("Half a sent", "on")
    phone.tap("Deceased, Tap again")
    assert phone.patient("A1").dead


@pytest.mark.parametrize("size", [PHONE, TABLET])
def test_no_screen_loses_what_is_typed_when_banners_take_its_height(county, scene, crew, size):
    for number in range(12):
        crew.triage(f"A{number}", "delayed")
    give(crew, "message", "Use channel 4")
    screen = county.device(size, scene.link(BASE, "supervisor"))
    for job in (job for job in Job if job.where is Where.SCENE):
        screen.app.orders_height = 0
        screen.go(scene.log, job)
        for label in list(screen.fields())[:1]:
            screen.type(label, "A1")
            screen.app.orders_height = 200
            screen.redraw()
            county.wait()
            assert "A1" in [node.control.value for node in screen.nodes("field")], job


def test_a_message_shows_over_a_sheet_and_leaves_the_last_taps_undo(county, crew):
    phone = county.open("triage")
    phone.tap("Minor", "Head count")
    phone.type("Delayed", "7")
    for words in ("Use channel 4", "Lights are coming"):
        give(crew, "message", words)
    phone.sees("Use channel 4 (1 more)")
    phone.until(lambda: phone.host.told("chime"))
    phone.double_tap("Acknowledge")
    phone.sees("Lights are coming")
    phone.tap("Acknowledge")
    assert phone.value("Delayed") == "7"
    phone.tap("Close", "Undo")
    assert phone.worksheet["total"] == 0


@pytest.mark.opens("parts.orders.banners._UnreadSheet")
def test_a_late_joiner_reads_what_stands_together(county, crew):
    for number in range(3):
        give(crew, "message", f"Order {number}")
    phone = county.open("triage")
    phone.tap("Read all")
    phone.sees("Order 2")
    at_every_size(phone)
    phone.tap("Acknowledge all")
    phone.reload()
    phone.lacks("Order")


def test_one_sheet_writes_to_a_position_a_unit_and_the_facility(county, chief, crew):
    meanwhile(crew, lambda fold: attach(fold, "Medic 1", VehicleKind.ALS))
    leader, phone = carried(county, "triage_leader", "Engine 7"), county.open("triage")
    board = county.open("coordinating", DESKTOP)
    chief.tap("Messages", "Send$")
    chief.sees("Type the message first")
    chief.type("Message", "Count, please")
    chief.tap("To a group", LEADER)
    chief.double_tap("Send$")
    leader.sees(f"Battalion 3 to {LEADER}: Count, please")
    phone.lacks("Count, please")
    leader.tap("Acknowledge")
    chief.sees("1 of 1 acknowledged")

    chief.tap(f"To {LEADER}")
    chief.tap("Medic 1")
    chief.type("Message", "Come up")
    chief.enter("Message")
    chief.sees("Not reached by the app: Medic 1.", "Medic 1 from Battalion 3: Come up.")
    chief.tap("Come up", "End it", "Close", "To the facility")
    chief.lacks("Not reached by the app")
    chief.type("Message", "Bridge is out")
    chief.tap("Send$")
    board.sees("Scene: Bridge is out")
    at_every_size(chief, depth=1)


def test_a_hazard_announces_itself_and_its_author_sees_whom_to_call(county, chief, crew):
    meanwhile(crew, lambda fold: assign(fold, LEADER, "Truck 5"))
    phone = county.open("triage")
    chief.tap("Add a place", "Hazard")
    chief.type("What it is", "Gas leak")
    chief.tap("Add the hazard")
    phone.sees("Hazard: Gas leak")
    chief.tap("Who has it")
    chief.sees(f"Truck 5, {LEADER}", "Hazard: Gas leak. Acknowledge.")
    chief.tap("Close")
    chief.lacks("Announced")


@pytest.mark.opens("parts.orders.reports.SentReportSheet")
def test_a_report_falls_due_reaches_the_facility_and_a_hospital_and_prints(county, chief, crew):
    crew.count(immediate=2)
    meanwhile(crew, lambda fold: declare(fold, Stage.ACTIVATED, "MCI"))
    board, door = county.open("coordinating", DESKTOP), county.open("hospital", DESKTOP)
    door.tap("Acknowledge")
    chief.lacks("A report is due")
    county.advance(minutes=16)
    chief.tap("Report$")
    chief.type("Type of incident", "Rail crash")
    crew.count(immediate=3)
    crew.sync()
    chief.sees("3 patients")
    chief.double_tap("Send the report")
    assert len(sent_reports(chief.fold)) == 1
    for screen in (board, door):
        screen.sees("METHANE report. Major incident: Declared, MCI.", "3 patients")
    chief.sees("The coordinating facility has it.", "Reached 1 of 18 hospitals")
    at_every_size(chief, depth=0)
    chief.tap("Print", "Continue")
    _, pdf = chief.download("Make the PDF")
    assert "Type of incident Rail crash." in text_of(pdf)

    chief.tap("Close", "Close")
    chief.lacks("A report is due")
    county.advance(minutes=16)
    chief.tap("Report$", "Size-up")
    assert chief.value("What happened") == "Rail crash"
    chief.tap("I gave it on the radio")
    chief.lacks("A report is due")


def test_a_relief_is_briefed_and_the_one_relieved_is_told(county, chief, crew):
    crew.count(immediate=2, minor=3)
    meanwhile(crew, lambda fold: set_place(fold, PlaceKind.HAZARD, "Gas leak", "car 3"))
    give(crew, "message", "Use channel 4")
    chief.tap("Acknowledge", "Acknowledge", "Medical Group Supervisor", "Take this position")
    chief.tap("Got it")
    relief = carried(county, "supervisor", "Battalion 9")
    chief.go_offline()
    relief.tap("Positions", "Medical Group Supervisor")
    relief.double_tap("Take this position")
    relief.sees(
        "Hazards: Gas leak, car 3.",
        "Use channel 4",
        "Patients: 5 patients: 2 Immediate, 3 Minor.",
        "Units: 3 ambulances needed in all.",
        "Unsettled: 2 Immediates waiting.",
        "Battalion 3 is relieved, and the app has not told them",
    )
    at_every_size(relief)
    chief.go_online()
    chief.sees("You are relieved as Medical Group Supervisor. Battalion 9 holds it now.")
    relief.sees("Battalion 3 is relieved, and their device has it")


def test_someone_who_is_given_a_position_is_offered_its_briefing(county, chief):
    phone = carried(county, "triage", "Engine 7")
    chief.tap(LEADER, "Assign", "Engine 7")
    phone.sees(f"You are now {LEADER}.")
    phone.tap("Briefing", "Got it")
    phone.lacks("You are now")


def test_a_briefing_gives_no_all_clear_beside_a_withdrawal_that_stands(county, crew):
    meanwhile(crew, lambda fold: set_groups(fold, 2))
    second = group_audiences(crew.fold)[1]
    meanwhile(crew, lambda fold: give_order(fold, OrderKind.WITHDRAW, "Gas", second))
    give(crew, "withdraw", "Fire")
    fire = next(order for order in withdrawals(crew.fold) if "Fire" in order.words)
    meanwhile(crew, lambda fold: give_all_clear(fold, fire))
    seat = seat_named(crew.fold, LEADER)
    (order,) = briefing(crew.fold, seat, {}, county.now_ms(), str)["Orders"]
    assert order.endswith("Withdraw now. Gas")
