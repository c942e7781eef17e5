"""Two desks that answer the same families."""

import pytest

from shared_models.details import slots
from shared_models.reunification.inquiries import asked_in, inquiries
from tests.support.scene import in_step


@pytest.fixture
def desk(county, crew):
    for tag, name in (("A1", "José Núñez"), ("A2", "Josef Nunez")):
        crew.triage(tag, "delayed")
        crew.note(tag, slots.NAME, name=name)
    crew.sync()
    phone = county.open("reunification")
    phone.tap("New inquiry")
    phone.type("Name of", "Jose Nunes")
    phone.type("How to reach", "555 0100")
    phone.double_tap("Save")
    return phone


@pytest.fixture
def other(county, desk):
    phone = county.open("reunification")
    phone.tap("Jose Nunes")
    return phone


def asked(phone):
    (inquiry,) = inquiries(phone.fold)
    return asked_in(inquiry.versions, phone.app.details)


def test_corrections_of_different_fields_are_both_kept(desk, other):
    desk.tap("Edit")
    other.tap("Edit")
    other.type("How to reach", "555 0199")
    other.tap("Save")
    desk.type("Description", "Red jacket")
    desk.tap("Save")
    desk.sees("with what someone else changed")
    both = {"name": "Jose Nunes", "description": "Red jacket", "contact": "555 0199"}
    assert asked(desk) == asked(other) == both
    desk.tap("Undo")
    assert asked(other) == {"name": "Jose Nunes", "contact": "555 0199"}


@pytest.mark.parametrize(
    ("typed", "kept"), [("555 0100", "555 0199"), ("555 0111", "555 0199 / 555 0111")]
)
def test_a_correction_of_the_same_field_is_not_replaced(desk, other, typed, kept):
    desk.tap("Edit")
    other.tap("Edit")
    other.type("How to reach", "555 0199")
    other.tap("Save")
    desk.type("How to reach", typed)
    desk.tap("Save")
    assert asked(desk)["contact"] == kept


def test_two_different_matches_stay_open_until_one_is_chosen(desk, other):
    other.sees("Josef Nunez")
    other.go_offline()
    other.tap("Confirm A2")
    desk.double_tap("Confirm A1")
    desk.sees("Saved: confirmed as A1")
    other.go_online()
    desk.back()
    desk.sees("Open (1)", "Two matches")
    desk.tap("Jose Nunes", "Confirm A1")
    other.back()
    other.sees("Confirmed (1)", "Open (0)")


def test_an_inquiry_that_another_desk_has_confirmed_is_not_undone(desk, other):
    desk.back()
    other.tap("Confirm A1")
    desk.tap("Undo")
    desk.sees("Not undone", "Confirmed (1)")


def test_an_inquiry_with_no_signal_is_saved_and_says_why_nothing_is_suggested(county):
    phone = county.open("reunification")
    phone.go_offline()
    phone.tap("New inquiry", "Save")
    phone.sees("Give a name or a description")
    phone.type("Description", "Boy in a red jacket")
    phone.tap("Save")
    phone.sees("Searching needs the server")
    assert asked(phone) == {"description": "Boy in a red jacket"}


@pytest.mark.parametrize("named", [0, 1])
def test_a_match_on_a_shared_tag_warns_and_follows_the_name_in_a_split(county, scene, named):
    phones = [scene.join("North"), scene.join("South")]
    phones[0].triage("417", "minor", "North")
    phones[1].triage("417", "deceased", "South")
    phones[named].note("417", slots.NAME, name="Quillon Farthingale", source="document")
    in_step(*phones)
    desk = county.open("reunification")
    desk.tap("New inquiry")
    desk.type("Name of", "Quillon Farthingale")
    desk.tap("Save", "Confirm 417")
    desk.sees("Two people may share this tag")
    phones[0].settle("Different patients")
    phones[0].sync()
    desk.sees(("Minor \N{MIDDLE DOT} North", "Deceased \N{MIDDLE DOT} South")[named])
    desk.lacks("Two people may share this tag")
