"""Forms that start from live figures, while those figures move."""

import pytest

from shared_models.hospitals.status import Status, set_status
from tests.support.scene import MEMORIAL
from tests.support.screen import TABLET


@pytest.fixture
def duty(county, crew):
    county.advance_to("13:00")
    crew.triage("101", "immediate")
    crew.sync()
    return county.open("agency", TABLET)


def ten_minutes_later(county, crew):
    county.advance(minutes=10)
    crew.triage("102", "immediate")
    crew.depart("Bus", MEMORIAL, minor=4)
    crew.vehicle_arrives("Bus", MEMORIAL)
    crew.sync()
    county.wait(5)


def test_a_situation_report_has_the_figures_of_when_it_is_issued(county, crew, duty):
    duty.tap("Situation report", "Issue a report")
    duty.type("Actions taken", "Called the region")
    assert "1 patient " in duty.value("Patients")
    ten_minutes_later(county, crew)
    assert "6 patients" in duty.value("Patients")
    duty.tap("Issue a report, now", "Version: 1")
    duty.sees("13:10", "6 patients", "sent 4 Minor; now 4 there", "Called the region")


@pytest.mark.parametrize(
    ("taps", "issued"),
    [(["Tap again"], "Patients: About 30"), (["Use the new", "Tap again"], "6 patients")],
)
def test_figures_that_were_typed_over_stay_and_are_questioned(county, crew, duty, taps, issued):
    duty.tap("Situation report", "Issue a report")
    duty.type("Patients", "About 30")
    ten_minutes_later(county, crew)
    duty.tap("Issue a report, now")
    duty.sees("NOT SAVED YET. Patients: the figures have changed since you typed over them.")
    duty.tap(*taps, "Version: 1")
    duty.sees(issued, "sent 4 Minor")


def test_a_report_issued_meanwhile_keeps_its_number(county, duty):
    other = county.open("agency", TABLET)
    for screen in (duty, other):
        screen.tap("Situation report", "Issue a report")
    for screen in (duty, other):
        screen.tap("Issue a report, now")
    duty.sees("Version: 2")


def test_a_status_report_and_a_log_of_resources_follow_too(county, crew, duty):
    desk = county.open("hospital_command", TABLET)
    desk.tap("Status report", "Send a report")
    duty.tap("Forms", "Log of Committed", "Log resources")
    ten_minutes_later(county, crew)
    desk.tap("Send a report, now")
    desk.sees("As of: 13:10", "Casualties received: 4")
    assert (duty.value("Time"), "1 vehicle" in duty.value("Committed")) == ("13:10", True)


def test_a_bed_answer_does_not_close_a_hospital_that_reopened_meanwhile(county, crew, duty):
    def become(status):
        crew.do(set_status(crew.fold, MEMORIAL, status, "Flood", 30))
        crew.sync()
        county.wait(5)

    become(Status.CLOSED)
    duty.tap("Start a drill poll", MEMORIAL)
    become(Status.OPEN)
    duty.type("Adult ICU: free", "3")
    duty.tap("Save")
    assert "Closed" not in duty.button(MEMORIAL).name
