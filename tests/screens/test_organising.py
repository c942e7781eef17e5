"""Positions, checklists, the site plan, and closing."""

import pytest

from shared_models.incident.activation import is_over
from shared_models.incident.closing import close, closings, late_events
from shared_models.incident.invitations import revoke
from shared_models.organisation.chart import group_count
from shared_models.organisation.positions import assign, holders
from shared_models.organisation.site import place, where_is_site
from tests.support.screen import TABLET

LEADER = "Triage Unit Leader"


@pytest.fixture
def chief(county):
    return county.open("supervisor", TABLET)


def meanwhile(device, command):
    device.sync()
    device.do(command(device.fold))
    device.sync()


def test_a_holder_who_came_while_the_form_was_open_is_named_and_kept(chief, crew):
    chief.tap(LEADER, "Assign")
    chief.type("Name or unit", "Engine 7")
    meanwhile(crew, lambda fold: assign(fold, LEADER, "Truck 2"))
    chief.double_tap("Assign")
    chief.sees(f"Saved: Engine 7 and Truck 2 are {LEADER}")
    chief.tap("Undo")
    assert holders(chief.fold, LEADER) == ("Truck 2",)

    chief.tap("Assign")
    meanwhile(crew, lambda fold: assign(fold, LEADER, "Medic 3"))
    chief.tap("Leave it unfilled")
    chief.sees(f"Saved: Medic 3 is {LEADER}")
    assert holders(chief.fold, LEADER) == ("Medic 3",)


def test_undoing_a_position_leaves_whoever_has_taken_it_since(chief, crew):
    chief.tap(LEADER, "Take this position")
    meanwhile(crew, lambda fold: assign(fold, LEADER, "Truck 2"))
    chief.tap("Undo")
    chief.sees("Not undone")
    assert holders(chief.fold, LEADER) == ("Truck 2",)


def test_a_double_tap_ticks_once_and_its_receipt_names_the_duty(chief):
    chief.tap("Medical Group Supervisor")
    chief.double_tap("Get a briefing")
    chief.sees("Saved: done. Get a briefing")
    assert not chief.button("Get a briefing").name.endswith("not done")
    chief.tap("Undo")
    assert chief.button("Get a briefing").name.endswith("not done")


def test_a_double_tap_adds_one_group_and_one_note(chief):
    chief.double_tap("Add a medical group")
    assert group_count(chief.fold) == 2
    chief.tap("Undo", LEADER, "Activity log", "Add a note", "Save")
    assert (group_count(chief.fold), chief.app.receipt.failed) == (1, True)
    chief.type("What happened", "Wind has turned")
    chief.double_tap("Save")
    assert chief.words().count("Wind has turned") == 1
    chief.tap("Undo")
    chief.lacks("Wind has turned")


def test_a_site_that_moved_while_its_form_was_open(chief, crew):
    meanwhile(crew, lambda fold: place(fold, "helispot", "North lot"))
    chief.tap("Helispot")
    meanwhile(crew, lambda fold: place(fold, "helispot", "Ball field"))
    chief.tap("Save")
    assert where_is_site(chief.fold, "helispot") == "Ball field"

    chief.tap("Helispot")
    meanwhile(crew, lambda fold: place(fold, "helispot", "Roof"))
    chief.type("Where", "Car park")
    chief.enter("Where")
    chief.sees("Saved: Helispot, Car park / Roof. Someone else changed it")


def test_closing_takes_two_meant_taps_and_undo_takes_back_the_termination_too(chief):
    chief.tap("Close out")
    chief.double_tap("Close the incident")
    chief.back()
    chief.tap("Close out", "Close the incident")
    assert not closings(chief.fold)
    chief.tap("Tap again")
    assert closings(chief.fold)
    chief.tap("Undo")
    assert (closings(chief.fold), is_over(chief.fold)) == ([], False)


def test_reopening_says_that_the_hospitals_still_see_it_as_over(chief, scene):
    meanwhile(scene.command, close)
    chief.tap("Closed", "Reopen")
    chief.sees("Saved: reopened. It stays terminated for the hospitals")
    assert (closings(chief.fold), is_over(chief.fold)) == ([], True)


def test_a_second_tap_that_lands_after_anothers_closing_leaves_late_records_late(
    chief, scene, crew
):
    chief.tap("Close out", "Close the incident")
    armed = chief.button("Tap again")
    chief.hear("touch", "down")
    meanwhile(scene.command, close)
    crew.tally("minor")
    crew.sync()
    chief.county.wait()
    chief.press(armed)
    chief.sees("Nothing had changed")
    assert len(late_events(chief.fold)) == 1


@pytest.mark.parametrize("item", ["Activation", "Polls", "Add a hospital", "Import patients"])
def test_the_supervisors_menu_has_what_the_manual_sends_them_to(chief, county, item):
    chief.tap("Menu", item)
    assert len(chief.app.sheets) == 2
    tagger = county.open("triage")
    tagger.tap("Menu")
    tagger.lacks(item)


def test_close_out_tells_of_records_that_come_to_wait_while_it_is_open(county, scene):
    chief, phone = county.open("supervisor"), county.open("triage")
    phone.go_offline()
    phone.tap("Minor")
    scene.command.do(revoke(scene.command.fold, phone.app.author.writer, ()))
    scene.command.sync()
    chief.tap("Close out")
    phone.go_online()
    chief.until(lambda: chief.app.status.to_accept)
    county.wait(2)
    assert chief.shows("1 record to accept")
