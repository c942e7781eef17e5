"""A patient's sheet, the forms and corrections behind it, and Find."""

import pytest

from shared_models.details import slots
from shared_models.details.notes import readable_values
from shared_models.patients.traits import Trait, set_trait, trait_values
from tests.support.scene import MEMORIAL


@pytest.fixture
def phone(county, crew):
    """A supervisor's, on the sheet of 101."""
    crew.triage("101", "delayed")
    crew.triage("102", "minor")
    crew.triage("501", "deceased")
    crew.sync()
    opened = county.open("supervisor")
    opened.scan("101")
    return opened


def reads(phone, slot, tag="101"):
    return readable_values(phone.patient(tag), slot, phone.app.details)


def test_each_move_and_retriage_says_what_resulted_and_can_be_undone(phone):
    for tap, receipt in (
        ("Re-triage as Immediate", "101 is Immediate (was Delayed)"),
        ("Minor area", "101 is in the Minor area (Delayed)"),
        ("Refused care", "101 is now: Refused care (Delayed)"),
    ):
        phone.double_tap(tap)
        phone.sees(f"Saved: {receipt}")
        phone.tap("Undo")
        phone.sees("Undone. 101 is Delayed: Sector 1.")


def test_a_move_takes_someone_off_a_trip_only_on_a_second_tap_of_the_same_key(phone, crew):
    crew.load("101", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.sync()
    phone.double_tap("Delayed area")
    phone.sees("This takes them off that trip.")
    phone.tap("Minor area")
    assert phone.patient("101").place == "in_transit"
    phone.tap("Minor area", "Undo")
    phone.sees("Undone. 101 is Delayed: On Medic 1")


def test_a_death_left_unconfirmed_is_said_when_the_sheet_closes(phone):
    phone.tap("Re-triage as Deceased")
    phone.back()
    phone.sees("Not saved: that needed a second tap.")
    phone.scan("101")
    phone.tap("Re-triage as Deceased")
    assert not phone.patient("101").dead


def test_a_guided_walk_replaces_no_category_that_came_meanwhile(phone, crew):
    phone.tap("Guided triage", "Walks")
    crew.triage("101", "immediate")
    crew.sync()
    phone.tap("Record Minor")
    phone.sees("101 stays Immediate")


def test_about_keeps_what_came_while_it_was_open(phone, crew):
    phone.tap("Age, sex", "Decontaminated", "Head")
    crew.about("101", lambda patient: set_trait(patient, Trait.CONTAMINATION, "contaminated"))
    crew.about("101", lambda patient: set_trait(patient, Trait.AGE_GROUP, "child"))
    crew.note("101", slots.INJURIES, injuries="Leg")
    crew.sync()
    phone.tap("Save")
    patient = phone.patient("101")
    assert trait_values(patient, Trait.CONTAMINATION) == ["contaminated", "decontaminated"]
    assert trait_values(patient, Trait.AGE_GROUP) == ["child"]
    assert reads(phone, slots.INJURIES) == [{"injuries": "Leg"}, {"injuries": "Head"}]


@pytest.mark.parametrize(
    ("form", "label", "slot", "key"),
    [("Note", "Injuries", slots.NOTE, "note"), ("Description", "Sex", slots.DESCRIPTION, "text")],
)
def test_a_note_keeps_what_came_while_it_was_open(phone, crew, form, label, slot, key):
    phone.tap(form, "Save")
    phone.sees("Nothing had changed.")
    phone.tap(form)
    phone.type(label, "Mine")
    crew.note("101", slot, **{key: "Theirs"})
    crew.sync()
    assert phone.value(label) == "Mine"
    phone.double_tap("Save")
    assert reads(phone, slot) == [{key: "Theirs"}, {key: "Mine"}]


def test_a_name_needs_its_source_and_can_be_taken_back_later(phone):
    phone.tap("Name")
    phone.type("Name", "Ada Example")
    phone.tap("Save")
    phone.sees("Choose how the name is known.")
    phone.tap("A document", "Save")
    phone.sees("Ada Example (a document, not confirmed)")
    phone.tap("History", "Take back: Name")
    phone.lacks("Ada Example")
    assert reads(phone, slots.NAME) == []


def test_an_erasure_takes_two_meant_taps_and_offers_no_undo(phone, crew):
    crew.note("101", slots.NAME, name="Ada Example", source="patient")
    crew.sync()
    phone.tap("Merge or split")
    phone.double_tap("Erase name")
    assert reads(phone, slots.NAME)
    phone.tap("Tap again")
    phone.sees("Saved: details of 101 erased")
    phone.lacks("Ada Example", "Undo")


def test_a_refused_position_or_a_cancelled_photo_records_nothing(phone):
    before = len(phone.fold.events)
    phone.host.answers["position"] = "refused"
    phone.tap("Photo", "Position")
    phone.sees("Location is not allowed")
    assert len(phone.fold.events) == before
    phone.host.answers["position"] = "38.44 -122.71 8"
    phone.tap("Position")
    phone.sees("Saved: position 38.44000, -122.71000 (within 8 m)")


def test_a_merge_is_undone_or_split_again(phone):
    phone.tap("Merge or split")
    phone.scan("102")
    assert phone.worksheet["total"] == 3
    phone.double_tap("Merge 102")
    assert phone.worksheet["total"] == 2
    phone.tap("Undo")
    assert phone.worksheet["total"] == 3
    phone.tap("Merge or split")
    phone.scan("102")
    phone.tap("Merge 102", "Merge or split", "Split off 102")
    assert [phone.patient(tag).category for tag in ("101", "102")] == ["delayed", "minor"]


def test_merging_the_living_with_the_dead_asks_twice(phone):
    phone.tap("Merge or split")
    phone.type("The other tag", "501")
    phone.tap("Merge 501")
    phone.sees("NOT SAVED YET. 101 is Delayed: Sector 1. 501 is Deceased")
    assert phone.worksheet["total"] == 3


def test_a_deleted_patient_is_listed_and_restored_whole(county, phone):
    phone.tap("Delayed area", "Tourniquet", "Left arm", "Merge or split")
    phone.double_tap("There is no such patient")
    assert phone.patient("101")
    phone.tap("There is no such patient")
    phone.sees("Saved: 101 is deleted")
    assert phone.worksheet["total"] == 2

    other = county.open("treatment")
    other.tap("Find")
    other.sees("Deleted, and in no count (1)")
    other.double_tap("Restore 101")
    other.sees("Saved: 101 restored (Delayed, Delayed area)")
    other.lacks("Deleted, and")
    phone.sees("Tourniquet, left arm")
    other.tap("Undo")
    assert phone.worksheet["total"] == 2
    other.tap("Restore 101")
    assert phone.worksheet["total"] == 3


def test_a_merged_patient_is_restored_with_both_tags(phone):
    phone.tap("Merge or split")
    phone.scan("102")
    phone.tap("Merge 102", "Merge or split", "There is no such", "There is no such", "Close")
    phone.tap("Find")
    phone.sees("Deleted, and in no count (1)")
    phone.tap("Restore 101")
    assert phone.patient("102").tags == ("101", "102")


def test_find_makes_nobody_of_an_unknown_tag(phone):
    phone.back()
    phone.tap("Find")
    phone.scan("999")
    phone.sees("No tag on this device holds that.")
    phone.type("Any part", "02")
    phone.tap("102,")
    phone.sees("Re-triage")
    assert phone.worksheet["total"] == 3


def test_the_history_takes_back_only_what_still_stands(phone, crew):
    phone.tap("Re-triage as Minor", "History")
    crew.sync()
    crew.triage("101", "immediate")
    crew.sync()
    assert "Take back: Triaged Minor" not in phone.buttons()
    phone.tap("Take back: Tagged 101")
    phone.sees("Not undone.")
    phone.tap("Take back: Triaged Immediate")
    phone.sees("Undone. 101 is Minor", "Triaged Immediate (undone)")


def test_the_history_takes_back_a_departure_only_on_a_second_tap(phone, crew):
    crew.load("101", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.sync()
    phone.tap("History")
    phone.double_tap("Take back: Medic 1 left")
    assert phone.patient("101").place == "in_transit"
    phone.tap("Take back: Medic 1 left")
    phone.sees("101 is Delayed: Loaded on Medic 1.")


def test_undoing_a_deletion_says_where_the_patient_is(phone):
    phone.tap("Merge or split", "There is no such", "There is no such", "Undo")
    phone.sees("Undone. 101 is Delayed: Sector 1.")


def test_an_import_is_previewed_and_undone_whole(county, phone, tmp_path):
    (tmp_path / "log.csv").write_text("Tag,Category\n101,Minor\n201,Immediate\n202,Minor\n")
    phone = county.open("transportation")
    phone.tap("Menu", "Import patients")
    phone.choose_file("Choose a file", tmp_path / "log.csv")
    phone.sees("2 new patients")
    phone.double_tap("Import$")
    assert (phone.worksheet["total"], phone.patient("101").category) == (5, "delayed")
    phone.tap("Undo")
    assert phone.worksheet["total"] == 3
