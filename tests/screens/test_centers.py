"""The agency and a hospital's command, each with two devices on the same forms."""

import pytest

from field_app.parts.centers.view import center_of, county_of
from shared_models.agency.beds import bed_polls
from shared_models.agency.requests import requests_of
from shared_models.centers.activations import endings
from shared_models.centers.state import activation_of
from shared_models.hospital_command.messages import messages_of
from shared_models.hospitals.status import Status, set_status
from shared_models.organisation.positions import holder_of
from tests.support.scene import MEMORIAL
from tests.support.screen import TABLET


@pytest.fixture
def duty(county):
    return county.open("agency", TABLET)


@pytest.fixture
def desk(county):
    return county.open("hospital_command", TABLET)


@pytest.fixture
def second(county):
    return county.open("hospital_command", TABLET)


def fill(screen, **typed):
    for label, text in typed.items():
        screen.type(label, text)


def test_two_taps_start_one_bed_poll_and_a_third_another(duty):
    duty.tap("Start a drill poll", "Poll again")
    duty.sees("NOT SAVED YET. Hospitals are still answering")
    assert len(bed_polls(county_of(duty.app))) == 1
    duty.tap("Poll again")
    assert len(bed_polls(county_of(duty.app))) == 2


def test_undo_leaves_a_bed_poll_that_a_hospital_has_answered(duty, desk):
    duty.tap("Start a drill poll")
    desk.tap("Answer$")
    desk.type("Adult ICU: free", "3")
    desk.double_tap("Save")
    duty.sees("3 beds free")
    duty.tap("Undo")
    duty.sees("Not undone", "1 of 18 answered")


def test_more_free_beds_than_staffed_ones_are_questioned(duty):
    duty.tap("Start a drill poll", MEMORIAL)
    duty.type("Adult ICU: free", "30")
    duty.type("Adult ICU: staffed", "12")
    duty.tap("Save")
    duty.sees("Adult ICU: free is 30, but Adult ICU: staffed is only 12.")
    duty.tap("Tap again")
    duty.sees("30 beds free")


def test_a_phoned_answer_neither_reopens_a_hospital_nor_hides_its_own_figure(duty, desk):
    duty.tap("Start a drill poll", MEMORIAL)
    desk.tap("Answer$", "Closed")
    desk.type("Adult ICU: free", "1")
    desk.tap("Save")
    duty.type("Adult ICU: free", "4")
    duty.tap("Save")
    duty.sees("Someone else changed it")
    row = duty.button(MEMORIAL).name
    assert all(word in row for word in ("1 bed free", "Closed", "To settle"))
    duty.tap(MEMORIAL)
    duty.sees("different values for: Adult ICU: free.")
    duty.type("Adult ICU: free", "4")
    duty.tap("Save")
    assert "To settle" not in duty.button(MEMORIAL).name


@pytest.fixture
def request_made(desk):
    desk.tap("New request")
    fill(desk, Item="Ventilators", Quantity="10")
    desk.double_tap("Send the request")


def only_request(screen):
    (request,) = requests_of(center_of(screen.app))
    return request


@pytest.mark.usefixtures("request_made")
def test_more_than_was_asked_for_is_questioned_and_the_receipt_says_how_it_stands(duty):
    duty.tap("10 Ventilators", "Fill$")
    duty.type("Filled, in all", "60")
    duty.tap("Fill, now")
    duty.sees("NOT SAVED YET. Filled, in all is 60, but Quantity Requested is only 10.")
    duty.type("Filled, in all", "6")
    duty.tap("Tap again")
    duty.sees("Saved: 10 Ventilators: filled 6 of 10, 4 on back-order")
    duty.tap("Delivered$")
    duty.type("Delivered, in all", "7")
    duty.tap("Delivered, now")
    duty.sees("Delivered, in all is 7, but Filled, in all is only 6.")


@pytest.mark.usefixtures("request_made")
def test_an_approval_does_not_hide_a_cancellation_that_came_meanwhile(duty, desk):
    duty.tap("10 Ventilators", "Approve$")
    desk.tap("10 Ventilators", "Cancel")
    desk.press(desk.nodes("button")[-1])
    duty.tap("Approve, now", "Tap again")
    duty.sees("Someone else changed it", "on different devices")
    assert {stage.value for stage in only_request(desk).stages} == {"approved", "cancelled"}


@pytest.mark.usefixtures("request_made")
def test_a_request_that_is_approved_is_not_undone(duty, desk):
    duty.tap("10 Ventilators", "Approve$", "Approve, now")
    desk.tap("Undo")
    desk.sees("Not undone", "10 Ventilators, Approved")


@pytest.mark.usefixtures("request_made")
def test_a_request_that_was_undone_under_an_open_form_comes_back_whole(duty, desk):
    duty.tap("10 Ventilators", "Approve$")
    desk.tap("Undo")
    duty.tap("Approve, now")
    duty.sees("It had been taken back, and is here again")
    desk.sees("10 Ventilators, Approved")


@pytest.fixture
def logged(desk, second):
    """Both have the same line of the activity log open."""
    desk.tap("Activity Log", "Add")
    fill(desk, Incident="Power failed", Action="Generator on")
    desk.tap("Save", "Power failed")
    second.tap("Activity Log", "Power failed")


@pytest.mark.usefixtures("logged")
def test_edits_of_different_fields_merge_and_of_one_field_conflict(desk, second):
    fill(second, Action="Generator on at 12")
    second.tap("Save")
    fill(desk, Incident="Power failed in the west wing")
    desk.tap("Save")
    desk.lacks("Someone else", "To settle")
    desk.sees("west wing", "on at 12")

    for device, action in ((desk, "Torches"), (second, "Candles")):
        device.tap("Power failed")
        fill(device, Action=action)
    second.tap("Save")
    desk.tap("Save")
    desk.sees("Someone else changed it", "To settle", "Torches", "Candles")


@pytest.mark.usefixtures("logged")
def test_saving_an_entry_that_was_taken_back_meanwhile_keeps_all_of_it(desk, second):
    second.tap("Take this entry back")
    fill(desk, Action="Torches")
    desk.tap("Save")
    desk.sees("It had been taken back, and is here again")
    for device in (desk, second):
        assert "Torches" in device.button("Power failed").name
        device.lacks("To settle")


@pytest.mark.usefixtures("logged")
def test_taking_back_an_entry_that_was_changed_meanwhile_says_that_it_stays(desk, second):
    fill(second, Action="Torches")
    second.tap("Save")
    desk.tap("Take this entry back")
    desk.sees("Saved: the entry stays", "Torches")


def stand_down(screen):
    screen.tap("Stand down", "End the activation", "Tap again")


def test_a_form_saved_after_the_stand_down_does_not_activate_again(desk, second):
    desk.tap("Activate", "Save", "Change")
    stand_down(second)
    desk.type("Incident or event", "Bus crash")
    desk.tap("Save")
    desk.sees("in the activation that has ended", "Not activated")
    desk.tap("Forms", "Earlier activations")
    desk.sees("Bus crash, Ended")


def test_a_stand_down_cannot_end_the_next_activation(desk, second):
    desk.tap("Activate", "Save", "Stand down")
    desk.double_tap("End the activation")
    assert activation_of(desk.fold)
    stand_down(second)
    second.tap("Activate", "Save")
    desk.sees("has been ended already")
    assert desk.buttons() == ["Close"]
    assert (len(endings(desk.fold)), bool(activation_of(desk.fold))) == (1, True)


def test_undo_of_a_stand_down_brings_the_activation_back(desk):
    desk.tap("Night-shift start")
    desk.type("Labor Pool", "Lee")
    desk.double_tap("Save")
    stand_down(desk)
    desk.sees("0 of 49")
    desk.tap("Undo")
    desk.sees("Command is open", "1 of 49")


def test_two_night_shift_starts_keep_each_others_names(desk, second):
    for device, name in ((desk, "Lee"), (second, "Kim")):
        device.tap("Night-shift start")
        device.type("Labor Pool", name)
    second.type("Triage Unit", "Ali")
    second.tap("Save")
    desk.tap("Save")
    assert holder_of(desk.fold, "Labor Pool Unit Leader") == "Kim and Lee"
    assert holder_of(desk.fold, "Triage Unit Leader") == "Ali"


def test_a_message_is_sent_once_and_stays_once_it_is_received(desk, second):
    desk.tap("New message")
    fill(desk, To="Labor Pool Unit Leader", Message="Send two porters")
    desk.double_tap("Send, now")
    desk.sees("Not yet received by Labor Pool")
    second.double_tap("Received")
    desk.tap("Undo")
    desk.sees("Not undone", "received by")
    (message,) = messages_of(center_of(desk.app))
    assert (message.receipts, message.awaited_by) == (1, "")


def test_undo_brings_a_duty_call_back_on_every_device(county, duty, crew):
    other = county.open("agency", TABLET)
    crew.count(immediate=12)
    crew.sync()
    duty.tap("Confirm")
    other.lacks("Primary duty officer: Test crash")
    duty.tap("Undo")
    other.sees("Primary duty officer: Test crash")


def test_a_status_report_is_shown_as_of_when_its_figures_were_taken(county, crew):
    county.advance_to("13:00")
    crew.tally("minor")
    crew.sync()
    command, board = county.open("hospital_command", TABLET), county.open("coordinating", TABLET)
    command.sees("0 received")
    command.tap("Status report", "Send a report")
    county.advance(minutes=5)
    command.tap("Send a report, now")
    board.sees(f"{MEMORIAL}, 13:05")


def test_a_closed_hospitals_answer_and_report_start_from_its_being_closed(county, crew):
    crew.do(set_status(crew.fold, MEMORIAL, Status.CLOSED, "Power"))
    crew.sync()
    agency, command = county.open("agency", TABLET), county.open("hospital_command", TABLET)
    command.sees("0 received")
    command.tap("Status report", "Send a report")
    assert command.value("Room for Immediate") == "0"
    command.back()
    command.back()
    agency.tap("Start a")
    command.tap("Answer")
    command.sees("Closed, Facility Status, selected")


def test_a_real_activation_says_that_it_leaves_out_a_drill(county, crew):
    crew.tally("minor")
    crew.sync()
    command = county.open("hospital_command", TABLET)
    command.sees("0 received")
    command.tap("Activate", "This is a drill", "Save")
    command.sees("A drill is not counted")
