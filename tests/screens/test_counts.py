"""The figures on the board, the tablet and the treatment screen, against what happened."""

import pytest

from tests.support.scene import MEMORIAL, SUTTER, some
from tests.support.screen import DESKTOP, PHONE, TABLET


@pytest.fixture
def tablet(county, crew):
    for tag, category in (("110", "immediate"), ("111", "minor"), ("112", "minor")):
        crew.triage(tag, category)
    crew.triage("113", "deceased")
    crew.sync()
    return county.open("transportation", TABLET)


def send_a_bus(tablet):
    tablet.tap("Other departure")
    tablet.type("Vehicle", "Bus 2")
    tablet.type("Minor", "5")
    tablet.tap(SUTTER)


def test_a_bus_by_head_count_gives_a_range_until_someone_says_who_was_aboard(county, tablet):
    board = county.open("coordinating", DESKTOP)
    send_a_bus(tablet)
    tablet.sees("Who was aboard?", "Bus 2 is en route")
    board.sees("Total: 7 to 9", "Still on scene: 1 to 3", "In transit: 5", "Dead: 1")
    tablet.tap("111,")
    tablet.double_tap("1 was aboard")
    tablet.sees("Saved: aboard Bus 2: 111", "4 untagged", "Total 8", "2 still on scene")
    board.sees("Total: 8.", "Still on scene: 2", "In transit: 5", "Minor: 6.")
    tablet.tap("Undo")
    board.sees("Total: 7 to 9")


def test_the_question_can_be_put_off_and_is_then_answered_from_the_list(tablet):
    send_a_bus(tablet)
    tablet.tap("Ask me later")
    tablet.sees("Total 7 to 9", "1 to 3 still on scene")
    tablet.tap("1 to settle")
    tablet.sees("Still listed on scene: 111, 112.")
    tablet.tap("Choose who", "None of these")
    tablet.sees("Saved: aboard Bus 2: 5 untagged", "Nothing is in question.")
    assert (tablet.worksheet["total_range"], tablet.worksheet["still_on_scene"]) == ([9, 9], 3)


def test_one_who_is_loaded_elsewhere_while_being_picked_is_not_put_on_the_bus(tablet, crew):
    send_a_bus(tablet)
    tablet.tap("111,", "112,")
    crew.sync()
    crew.load("112", "Medic 1")
    crew.sync()
    tablet.tap("1 was aboard")
    assert tablet.worksheet["trips"][0]["tags"] == ["111"]


def aboard_with_a_head_count(tablet, crew):
    crew.load("110", "Medic 7")
    crew.sync()
    tablet.tap("Depart Medic 7", "Add a head count")
    assert tablet.value("Immediate") == "1"


def test_a_head_count_starts_from_the_tags_aboard(tablet, crew):
    aboard_with_a_head_count(tablet, crew)
    tablet.tap("One more Delayed", MEMORIAL)
    tablet.sees(f"Medic 7 is en route to {MEMORIAL} with 1 Immediate, 1 Delayed")
    assert some(tablet.worksheet["hospitals"][MEMORIAL]["sent"]) == {"immediate": 1, "delayed": 1}


def test_a_head_count_that_leaves_out_the_tags_is_questioned(tablet, crew):
    aboard_with_a_head_count(tablet, crew)
    tablet.type("Immediate", "")
    tablet.tap("One more Minor", MEMORIAL)
    tablet.sees("NOT SAVED YET", "This records 1 Immediate in all.")
    assert tablet.worksheet["trips"] == []


def test_an_areas_head_count_falls_on_the_screen_and_in_its_form(county, crew):
    for tag in ("1", "2"):
        crew.triage(tag, "immediate")
        crew.move(tag, "immediate")
    crew.sync()
    phone = county.open("treatment", PHONE)
    phone.tap("Head count")
    phone.type("Immediate", "6")
    phone.tap("Save head count")
    phone.sees("Immediate area, 6 here")
    crew.move("1", "delayed")
    crew.triage("2", "deceased")
    crew.sync()
    phone.sees("Immediate area, 4 here", "less 2 since", "Dead, and not yet moved (1)")
    phone.tap("Head count")
    assert phone.value("Immediate") == "4"


def test_a_head_count_that_arrives_while_the_form_is_open_is_not_lost(county, crew):
    leader = county.open("triage_leader", TABLET)
    leader.tap("Radioed count for Sector 1")
    leader.type("Minor", "4")
    crew.count("Sector 1", minor=9)
    crew.sync()
    county.wait()
    leader.tap("Save head count")
    leader.sees("Total 9")
    assert leader.worksheet["questions"][0].startswith("Sector 1. Two head counts differ.")
