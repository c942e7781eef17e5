"""The Medical Supply Coordinator's screen."""

import pytest

from shared_models.treatment.supplies import supply_log
from tests.support.screen import SMALLEST


@pytest.fixture
def phone(county, crew):
    crew.triage("017", "delayed")
    crew.triage("170", "minor")
    crew.sync()
    return county.open("supply", SMALLEST)


def test_a_thousand_may_be_typed_with_its_comma(phone):
    phone.tap("Receive", "Blankets")
    phone.type("How many", "1,5")
    phone.tap("Save")
    phone.sees("How many must be a whole number")
    phone.type("How many", "1,000")
    phone.tap("Save")
    phone.sees("Saved: received 1000 Blankets", "1000 on hand")


def test_what_a_patient_is_given_is_linked_to_their_record_and_shown_by_tag(phone):
    phone.tap("Give out", "Oxygen")
    phone.type("How many", "2")
    phone.type("Or to a unit", "Zenobia")
    phone.tap("To a patient")
    phone.type("Tag", "01")
    phone.lacks("170")
    phone.tap("017", "Save")
    phone.sees("Saved: distributed 2 Oxygen to patient 017", "Distributed 2 Oxygen to patient 017")
    (entry,) = supply_log(phone.fold)
    assert (entry.fact.patient, entry.fact.party) == (phone.patient("017").id, "")


def test_a_scan_chooses_the_patient_and_an_unknown_tag_makes_none(phone):
    phone.tap("Give out", "Oxygen", "To a patient")
    phone.scan("999")
    phone.sees("knows no patient with the tag 999")
    phone.scan("170")
    phone.sees("170, Minor")
    phone.tap("Not to 170")
    phone.type("How many", "1")
    phone.tap("Save")
    assert [event.fact.patient for event in supply_log(phone.fold)] == [None]
    assert phone.worksheet["total"] == 2


def test_a_patient_is_not_kept_on_an_entry_that_becomes_a_receipt(phone):
    phone.tap("Give out", "Oxygen", "To a patient", "017", "Receive")
    phone.type("How many", "1")
    phone.tap("Save")
    assert [event.fact.patient for event in supply_log(phone.fold)] == [None]


def test_a_refusal_does_not_outlive_its_form(phone):
    phone.tap("Receive", "Save")
    phone.sees("Give the item, and how many.")
    phone.back()
    phone.lacks("Give the item")
    phone.tap("Request")
    phone.lacks("Give the item")


def test_a_double_tap_logs_once_and_an_entry_is_taken_back_later(phone):
    for count in ("10", "100"):
        phone.tap("Receive", "Litters")
        phone.type("How many", count)
        phone.double_tap("Save")
    phone.sees("110 on hand")
    phone.reload()
    phone.double_tap("Take back Litters")
    phone.sees('Undone. Took back "Received 100 Litters', "10 on hand")
    phone.tap("Undo")
    phone.sees("110 on hand")


def test_an_entry_that_another_phone_took_back_too_is_not_said_to_be_restored(county, phone):
    other = county.open("supply")
    phone.tap("Receive", "Litters")
    phone.type("How many", "4")
    phone.tap("Save")
    other.go_offline()
    for screen in (phone, other):
        screen.tap("Take back Litters")
    other.go_online()
    county.advance(seconds=5)
    other.tap("Undo")
    other.sees("Not undone.", "took it back too.", "Nothing is logged yet")
    phone.tap("Undo")
    phone.sees("Undone: taking back Received 4 Litters", "4 on hand")
