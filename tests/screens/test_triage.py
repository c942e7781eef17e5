"""Triage and the Triage Unit Leader, worked in a hurry."""

import pytest

from shared_models.counting.search import expect, expected_totals, searched
from shared_models.incident.linking import set_link
from tests.support.scene import some
from tests.support.screen import TABLET


@pytest.fixture
def phone(county):
    return county.open("triage")


def triage(phone, tag, *taps):
    phone.type("Tag number", tag)
    phone.tap(*taps)


def tallies(phone):
    return some(phone.worksheet["sectors"]["Sector 1"]["tallies"])


def test_a_double_tap_tallies_twice_and_triages_once(phone):
    phone.double_tap("Minor")
    phone.type("Tag number", "101")
    phone.double_tap("Immediate")
    phone.sees("Saved: 101 is Immediate", "Minor, 2 by me", "Immediate, 1 by me")
    assert (tallies(phone), some(phone.worksheet["tracked"])) == ({"minor": 2}, {"immediate": 1})
    phone.double_tap("Undo")
    phone.sees("Undone. 101 is no longer recorded.")
    phone.tap("Delayed, Tag 101")
    assert (tallies(phone), some(phone.worksheet["tracked"])) == ({"minor": 2}, {"delayed": 1})


def test_undo_never_lowers_what_another_phone_gave(county, phone):
    other = county.open("triage")
    triage(phone, "017", "Minor")
    triage(phone, "017", "Delayed")
    triage(other, "017", "Immediate")
    phone.tap("Undo")
    phone.sees("Not undone.", "017 is Immediate")
    assert phone.patient("017").category == "immediate"


def test_nor_when_that_phone_was_offline(county, phone):
    other = county.open("triage")
    triage(phone, "017", "Delayed")
    other.go_offline()
    triage(other, "017", "Immediate")
    phone.tap("Undo")
    other.go_online()
    phone.until(lambda: phone.patient("017"))
    assert (phone.patient("017").category, phone.patient("017").conflicts) == ("immediate", ())


def test_in_a_linked_incident_undoing_a_tally_takes_back_that_tally(county, scene, phone):
    other = county.new_scene("The same crash")
    crew = other.join("Engine 9")
    crew.tally("immediate", 3)
    crew.sync()
    for one, another in ((scene, other), (other, scene)):
        one.command.do(set_link(one.command.fold, another.log, linked=True))
        one.command.sync()
    phone.until(lambda: tallies(phone) == {"immediate": 3})
    triage(phone, "101", "Immediate")
    phone.tap("Minor", "Undo")
    phone.sees('Undone. Took back "one Minor')
    assert (tallies(phone), phone.patient("101").category) == ({"immediate": 3}, "immediate")


def test_a_retriage_from_another_sector_says_what_stands(phone, crew):
    crew.triage("101", "immediate", "Bus")
    crew.sync()
    triage(phone, "101", "Deceased", "Deceased")
    phone.sees(
        "Saved: 101 stays Immediate. It was found in Bus and Sector 1. Deceased is to settle"
    )
    assert phone.patient("101").category == "immediate"
    phone.tap("Undo")
    assert phone.patient("101").conflicts == ()


@pytest.mark.parametrize("going_on", ["type", "scan", "tally"])
def test_a_death_that_got_no_second_tap_is_not_passed_over(phone, going_on):
    triage(phone, "101", "Minor")
    triage(phone, "102", "Deceased")
    phone.sees("NOT SAVED YET. This marks 102 dead.", "Deceased, Tap again")
    phone.lacks("Saved: 101")
    if going_on == "scan":
        phone.scan("103")
    else:
        triage(phone, "103" if going_on == "type" else "", "Minor")
    phone.sees("102 was NOT SAVED as Deceased")
    assert phone.patient("102") is None


def test_one_patients_question_confirms_no_others_death(phone):
    triage(phone, "102", "Deceased")
    triage(phone, "103", "Deceased")
    assert phone.worksheet["total"] == 0
    phone.tap("Deceased, Tap again")
    assert phone.patient("103").dead


def test_each_scan_counts_and_skip_goes_back_to_tallies(phone):
    phone.scan("303")
    phone.scan("304")
    phone.tap("Delayed")
    phone.scan("304")
    phone.sees("304 is Delayed: Sector 1. Tap a category to re-triage.")
    phone.tap("Skip", "Minor")
    assert [phone.patient(tag).category for tag in ("303", "304")] == [None, "delayed"]
    assert tallies(phone) == {"minor": 1}


def test_take_back_outlasts_a_reload_and_can_be_undone(phone):
    phone.tap("Immediate")
    triage(phone, "101", "Minor")
    phone.reload()
    phone.tap("Take back Tally", "Take back 101")
    assert phone.worksheet["total"] == 0
    phone.tap("Undo")
    assert (phone.patient("101").category, tallies(phone)) == ("minor", {})


def test_a_guided_walk_can_go_back_and_be_overridden(phone):
    triage(phone, "101", "Guided")
    phone.tap("Cannot walk", "Back", "Walks", "Override as Delayed")
    phone.sees("Saved: 101 is Delayed")
    assert phone.patient("101").triages[0].fact.guided.result == "minor"


def test_a_guided_walk_replaces_no_category_that_came_meanwhile(phone, crew):
    triage(phone, "101", "Delayed")
    triage(phone, "101", "Guided", "Walks")
    crew.sync()
    crew.triage("101", "immediate")
    crew.sync()
    phone.double_tap("Record Minor")
    phone.sees("101 stays Immediate")
    assert (phone.patient("101").conflicts, tallies(phone)) == (("category",), {})


def test_undoing_a_new_sector_goes_back_to_the_one_before(phone):
    phone.tap("Sector 1, change sector", "Add a sector")
    phone.sees("Saved: you are in Sector 2")
    phone.tap("Undo", "Minor")
    assert tallies(phone) == {"minor": 1}
    assert list(phone.worksheet["sectors"]) == ["Sector 1"]


def test_the_leaders_marks_and_expected_total(county, crew):
    tablet = county.open("triage_leader", TABLET)
    tablet.double_tap("Mark Sector 1 searched")
    assert searched(tablet.fold, "Sector 1")
    tablet.tap("Undo")
    tablet.sees("0 of 1 searched")
    tablet.tap("Expected total")
    tablet.type("People expected", "4o")
    tablet.tap("Save")
    tablet.sees("must be a whole number")
    crew.do(expect(crew.fold, 52))
    crew.sync()
    tablet.type("People expected", "40")
    tablet.tap("Save")
    tablet.sees("so both are kept")
    assert sorted(expected_totals(tablet.fold)) == [40, 52]


def test_a_tap_that_needs_a_second_buzzes_and_one_that_is_saved_does_not(county):
    phone = county.open("triage")
    phone.type("Tag number", "101")
    phone.tap("Minor")
    assert not phone.host.told("buzz")
    phone.type("Tag number", "102")
    phone.tap("Deceased", "Deceased, Tap again")
    assert len(phone.host.told("buzz")) == 1


def test_one_tap_each_on_two_deaths_takes_back_neither(county):
    phone = county.open("triage")
    for tag in ("101", "102"):
        phone.type("Tag number", tag)
        phone.tap("Deceased", "Deceased, Tap again")
    phone.tap("Take back 101", "Take back 102")
    assert phone.worksheet["tracked"]["deceased"] == 2
    phone.tap("Take back 102")
    assert (phone.patient("101").dead, phone.patient("102")) == (True, None)
