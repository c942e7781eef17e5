"""Each of a center's activations stands alone."""

import pypdfium2
import pytest

from shared_models.incident.activation import Stage, declare
from tests.support.scene import MEMORIAL
from tests.support.screen import TABLET
from tests.support.walk import at_every_size


@pytest.fixture
def duty(county):
    return county.open("agency", TABLET)


@pytest.fixture
def desk(county):
    return county.open("hospital_command", TABLET)


def stand_down(screen):
    screen.tap("Stand down", "End the activation", "Tap again")


def ask_for_ventilators(desk):
    desk.tap("New request")
    desk.type("Item", "Ventilators")
    desk.type("Quantity", "10")
    desk.tap("Send the request")


def send(desk, to, message, *taps):
    desk.tap("New message")
    desk.type("To", to)
    desk.type("Message", message)
    desk.tap(*taps, "Send, now")


def test_a_second_activation_has_neither_the_firsts_poll_nor_its_shortages(duty, desk):
    duty.tap("Activate", "Partial", "Save", "Start a drill poll", "Sutter")
    duty.type("Adult ICU: free", "1")
    duty.tap("Save")
    desk.tap("Status report", "Send a report")
    desk.type("Shortages", "O negative")
    desk.tap("Send a report, now")
    duty.sees("Short of: O negative")
    duty.tap("Situation report", "Issue a report")
    assert "1 bed free" in duty.value("Beds")
    duty.back()
    duty.back()
    stand_down(duty)
    duty.tap("Activate", "Full", "Save")
    duty.lacks("O negative", "1 bed free")
    duty.tap("Situation report", "Issue a report")
    assert duty.value("Beds") == "No bed poll has been taken."


def test_a_stand_down_stops_its_poll_and_an_undo_asks_again(duty, desk):
    duty.tap("Activate", "Partial", "Save", "Start a drill poll")
    desk.sees("Bed poll from the EMS agency")
    stand_down(duty)
    desk.until(lambda: not desk.shows("Bed poll from the EMS agency"))
    duty.tap("Undo")
    desk.sees("Bed poll from the EMS agency")


@pytest.mark.opens("parts.centers.incidents.IncidentsSheet")
def test_an_incident_that_ends_after_the_stand_down_is_the_next_ones_only_by_choice(scene, desk):
    desk.sees("0 received")
    desk.tap("Activate", "Save")
    stand_down(desk)
    scene.command.do(declare(scene.command.fold, Stage.TERMINATED))
    scene.command.sync()
    desk.tap("Activate", "This is a drill", "Save")
    desk.sees("No incident is running")
    desk.tap("Incidents: none")
    at_every_size(desk)
    desk.tap("Test crash")
    desk.sees("Saved: Test crash is counted")
    desk.back()
    desk.sees("0 received")
    desk.tap("Incidents: 1", "Test crash")
    desk.back()
    desk.lacks("0 received")


def test_an_incident_that_runs_on_into_the_next_activation_stays_in_it(scene, desk):
    desk.sees("0 received")
    desk.tap("Activate", "Save")
    stand_down(desk)
    desk.tap("Activate", "Save")
    scene.command.do(declare(scene.command.fold, Stage.TERMINATED))
    scene.command.sync()
    desk.sees("0 received", "Incidents: 1")


def test_a_loan_outlasts_the_stand_down_until_it_is_released(duty, desk):
    desk.tap("Activate", "Save")
    ask_for_ventilators(desk)
    desk.tap("10 Ventilators", "Delivered$", "Delivered, now")
    desk.back()
    desk.tap("Stand down")
    desk.sees("1 delivery not yet released")
    desk.tap("End the activation", "Tap again", "10 Ventilators", "Release$", "Release, now")
    duty.sees("10 Ventilators, Released")


def test_filling_a_request_that_was_cancelled_meanwhile_is_questioned(duty, desk):
    ask_for_ventilators(desk)
    duty.tap("10 Ventilators", "Fill$")
    desk.tap("10 Ventilators", "Cancel", "Cancel, now")
    duty.tap("Fill, now")
    duty.sees("NOT SAVED YET. This request has been cancelled")
    desk.sees("10 Ventilators: Cancelled")


def test_a_report_has_the_present_levels_and_prints_alone(duty):
    duty.tap("Activate", "Partial", "Level I,", "Save", "Situation report", "Issue a report")
    duty.type("Actions taken", "Cache opened")
    duty.tap("Issue a report, now")
    duty.back()
    duty.tap("Change", "Full", "Level II,", "Save", "Situation report", "Issue a report")
    duty.tap("Issue a report, now", "Version: 2")
    duty.sees("Operations center: Full", "Impact level: Level II", "Cache opened")
    duty.tap("Print this one", "Continue")
    with pypdfium2.PdfDocument(duty.download("Make the PDF")[1]) as document:
        printed = " ".join(page.get_textpage().get_text_bounded() for page in document)
    assert ("Full" in printed, "partial" in printed.lower()) == (True, False)


def test_a_period_that_ends_before_it_begins_is_questioned(duty):
    duty.tap("Activate", "Partial", "Save", "Notifications and periods", "Start a period")
    duty.type("To", "2020-01-01 06:00")
    duty.tap("Save")
    duty.sees("NOT SAVED YET. That ends before it begins.")


def test_an_urgent_message_chimes_at_the_door(county, desk):
    door = county.open("hospital", TABLET, name=MEMORIAL)
    send(desk, "Anyone", "Tea is up")
    chimes = len(door.host.told("chime"))
    send(desk, "Anyone", "Lock the doors", "Urgent-Top")
    door.sees("Urgent-Top for Anyone: Lock the doors")
    door.lacks("more)")
    door.until(lambda: len(door.host.told("chime")) > chimes)
    door.tap("Open$", "Mark as received")
    desk.lacks("Urgent, Not yet received")


def test_every_forward_alerts(county, desk):
    other = county.open("hospital_command", TABLET)
    send(desk, "Porters", "Two trolleys")
    for holder, label, to in ((other, "", "Stores"), (desk, "Then: ", "Wards")):
        holder.tap("Open$", "Comment or forward")
        holder.type(f"{label}Forward To", to)
        holder.tap("Save")
        holder.back()
    other.sees("for Wards: Two trolleys")
    other.tap("Received")
    desk.lacks("Not yet received")


def test_a_long_message_must_be_opened_before_it_is_received(county, desk):
    other = county.open("hospital_command", TABLET)
    send(desk, "Anyone", "Move the ward. " * 20 + "\nBut not bed 4.")
    other.sees("Open it to read it all")
    assert "Received" not in other.buttons()
    other.tap("Open$")
    other.sees("But not bed 4.")


@pytest.mark.opens("parts.centers.earlier.EarlierSheet")
def test_a_later_change_leaves_an_earlier_activations_print_as_it_was(crew, duty, desk):
    def reviewed():
        duty.tap("Forms", "Earlier activations")
        duty.sees("Test crash, Ended")
        at_every_size(duty, depth=0)
        duty.tap("Test crash")
        duty.sees("Ventilators")
        words = [name for name in duty.buttons() if name.endswith("kept")]
        for _ in range(3):
            duty.back()
        return words

    duty.sees("Test crash")
    duty.tap("Activate", "Partial", "Save")
    ask_for_ventilators(desk)
    stand_down(duty)
    before = reviewed()
    duty.tap("10 Ventilators", "Fill$")
    duty.type("Supplier", "Napa cache")
    duty.tap("Fill, now")
    duty.back()
    assert reviewed() == before
