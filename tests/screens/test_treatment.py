"""The treatment areas and the dispatch queue, worked in a hurry."""

import pytest

from shared_models.counting.commands import find
from shared_models.details import slots
from shared_models.details.notes import readable_values
from shared_models.treatment.dispatch import is_ready, ready_queue
from shared_models.treatment.tourniquets import Limb, set_tourniquet, tourniquets
from tests.support.scene import MEMORIAL
from tests.support.screen import TABLET


@pytest.fixture
def phone(county, crew):
    county.advance_to("13:12")
    crew.triage("101", "immediate")
    crew.triage("1702", "minor")
    crew.triage("X", "expectant")
    crew.do(find(crew.fold, crew.author, "205", "Sector 1"))
    crew.sync()
    return county.open("treatment")


@pytest.fixture
def sheet(phone):
    """On the sheet of 101, who is in the Immediate area."""
    phone.tap("Receive 101", "101,")
    return phone


def reads(phone, slot):
    return readable_values(phone.patient("101"), slot, phone.app.details)


def applied(phone):
    return {limb: phone.app.clock(at) for limb, at in tourniquets(phone.patient("101")).items()}


@pytest.mark.parametrize("way", ["scan", "row"])
def test_receiving_an_untriaged_patient_says_the_category_that_it_records(phone, way):
    phone.tap("Minor area")
    phone.scan("205") if way == "scan" else phone.tap("Receive 205")
    phone.sees("Saved: 205 is in the Minor area (Minor). Was not triaged, so recorded as Minor")
    assert phone.patient("205").category == "minor"
    phone.tap("Undo")
    phone.sees("Undone. 205 is not triaged: Sector 1.")


def test_a_patient_of_another_category_keeps_it(phone):
    phone.tap("Minor area")
    phone.scan("101")
    phone.sees("Saved: 101 is in the Minor area (Immediate)", "Belongs in the Immediate area")
    phone.double_tap("Move 101")
    phone.sees("Saved: 101 is in the Immediate area (Immediate)")
    phone.tap("Undo")
    assert phone.patient("101").whereabouts.area == "minor"


def test_part_of_a_tag_makes_a_new_patient_only_when_asked_to(phone):
    phone.tap("Minor area")
    phone.type("Tag number", "170")
    phone.tap("Receive into")
    phone.sees("Nobody has the tag 170, but it is part of another.")
    phone.tap("1702,")
    phone.sees("Saved: 1702 is in the Minor area")
    assert phone.worksheet["total"] == 4
    phone.type("Tag number", "170")
    phone.enter("Tag number")
    phone.tap("170 is a new tag")
    phone.sees("Saved: 170 is in the Minor area (Minor). New tag, so recorded as Minor")
    assert phone.worksheet["total"] == 5


def test_a_double_tap_on_receive_or_new_id_makes_one_patient(phone):
    phone.type("Tag number", "999")
    phone.double_tap("Receive into")
    phone.double_tap("New id")
    phone.sees("on tape", "Immediate area, 2 here")
    phone.tap("Undo")
    assert phone.worksheet["total"] == 5


def test_a_scan_brings_back_nobody_who_has_left_or_died(phone, crew):
    crew.load("101", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.triage("1702", "deceased")
    crew.sync()
    before = len(phone.fold.events)
    for tag, state in (("101", "On Medic 1"), ("1702", "Deceased")):
        phone.scan(tag)
        phone.sees(state, "History")
        phone.back()
    assert len(phone.fold.events) == before


def test_a_stray_scan_at_dispatch_says_that_it_made_a_patient(county, phone):
    dispatch = county.open("dispatch")
    dispatch.scan("999")
    dispatch.sees("History", "Saved: 999, a new patient")
    dispatch.tap("Undo")
    assert dispatch.worksheet["total"] == 4


def test_on_a_tablet_a_scan_goes_by_category_and_gives_none(county, phone):
    tablet = county.open("treatment", TABLET)
    tablet.scan("1702")
    tablet.sees("Saved: 1702 is in the Minor area (Minor)")
    tablet.scan("205")
    assert tablet.patient("205").category is None


def test_the_receipt_for_many_names_those_who_were_not_moved(phone):
    phone.tap("Select many")
    for tag in ("101", "X", "205"):
        phone.scan(tag)
    phone.tap("Move or mark 3", "Each to their own area")
    phone.sees("Saved: 1 patient moved to their areas. No area is theirs, so not moved: X, 205")


def test_the_receipt_for_many_leaves_out_one_who_left_and_says_who_was_triaged(phone, crew):
    phone.tap("Select many")
    for tag in ("101", "1702", "205"):
        phone.scan(tag)
    phone.tap("Move or mark 3")
    crew.load("101", "Medic 1")
    crew.sync()
    phone.double_tap("Delayed area")
    phone.sees("2 patients moved to the Delayed area. 1 not triaged, so recorded as Delayed")
    assert phone.patient("101").legs
    phone.tap("Undo")
    assert (phone.patient("205").category, phone.patient("1702").whereabouts.area) == (
        None,
        "found",
    )


@pytest.mark.parametrize(("typed", "meant"), [("105", "13:05"), ("1250", "12:50"), ("", "13:12")])
def test_a_tourniquets_time_is_read_as_it_was_meant(sheet, typed, meant):
    sheet.tap("Tourniquet")
    sheet.type("Time", typed)
    sheet.double_tap("Left arm")
    sheet.sees(f"Saved: 101, left arm: tourniquet on since {meant}")
    assert applied(sheet) == {Limb.LEFT_ARM: meant}
    sheet.tap("History")
    sheet.sees(f"Tourniquet on: left arm, applied {meant}")


def test_a_time_ahead_is_questioned_and_is_never_yesterdays(county, sheet):
    sheet.tap("Tourniquet")
    sheet.type("Time", "1330")
    sheet.tap("Left arm")
    sheet.sees("NOT SAVED YET. 13:30 is still to come.")
    sheet.tap("Right arm")
    assert applied(sheet) == {}
    sheet.tap("Right arm: tap again")
    (at_ms,) = tourniquets(sheet.patient("101")).values()
    assert 0 < at_ms - county.now_ms() < 19 * 60_000


def test_tapping_a_limb_corrects_its_time_and_never_takes_it_off(sheet):
    sheet.tap("Tourniquet", "Left leg", "Tourniquet", "Left leg: on since 13:12")
    sheet.sees("To correct that, first type the time.")
    sheet.type("Time", "1255")
    sheet.tap("Left leg: correct the time")
    assert applied(sheet) == {Limb.LEFT_LEG: "12:55"}
    sheet.tap("Tourniquet", "Take off: left leg")
    assert applied(sheet) == {}
    sheet.tap("Undo")
    assert applied(sheet) == {Limb.LEFT_LEG: "12:55"}


def test_a_tourniquet_recorded_while_the_sheet_was_open_keeps_its_earlier_time(county, sheet, crew):
    sheet.tap("Tourniquet")
    earlier_ms = county.now_ms() - 30 * 60_000
    crew.about("101", lambda patient: set_tourniquet(patient, Limb.LEFT_ARM, earlier_ms))
    crew.sync()
    sheet.tap("Left arm")
    sheet.sees("tourniquet on since 12:42")
    assert applied(sheet) == {Limb.LEFT_ARM: "12:42"}


def test_an_unlikely_pressure_is_questioned_and_may_be_kept(sheet):
    sheet.tap("Vital signs")
    sheet.type("Blood pressure", "80/920")
    sheet.double_tap("Save")
    sheet.sees("Check a blood pressure of 80/920")
    sheet.type("Blood pressure", "80/902")
    sheet.tap("Tap again")
    assert reads(sheet, slots.VITALS) == []
    sheet.tap("Tap again")
    assert reads(sheet, slots.VITALS) == [{"pressure": "80/902"}]


def test_a_refusal_goes_with_its_form_and_an_unanswered_question_is_said(sheet):
    sheet.tap("Vital signs", "Save")
    sheet.sees("Enter at least one vital sign.")
    sheet.back()
    sheet.back()
    sheet.lacks("Enter at least one")
    sheet.tap("101,", "Vital signs")
    sheet.type("Pulse", "800")
    sheet.tap("Save")
    sheet.back()
    sheet.sees("Not saved: that needed a second tap.")


def test_care_is_taken_back_later_from_the_history_on_any_device(county, sheet):
    for pulse in ("88", "188"):
        sheet.tap("Vital signs")
        sheet.type("Pulse", pulse)
        sheet.tap("Save")
    sheet.tap("Treatment$", "Chest seal", "Tourniquet", "Left arm", "Mark ready")
    county.advance(minutes=5)
    other = county.open("treatment")
    other.tap("101,", "History")
    for entry in ("Vital signs", "Treatment", "Tourniquet on", "Ready for transport"):
        other.tap(f"Take back: {entry}")
    other.sees("Vital signs recorded (undone)", "Took back: Vital signs recorded")
    assert reads(sheet, slots.VITALS) == [{"pulse": "88"}]
    assert (reads(sheet, slots.TREATMENT), applied(sheet)) == ([], {})
    assert not is_ready(sheet.patient("101"))
    sheet.lacks("Pulse 188", "Chest seal")


def test_taking_back_the_wrong_vital_signs_can_be_undone(county, sheet):
    sheet.tap("Vital signs")
    sheet.type("Pulse", "88")
    sheet.tap("Save", "History", "Take back: Vital signs")
    county.advance(seconds=30)
    sheet.tap("Undo")
    assert reads(sheet, slots.VITALS) == [{"pulse": "88"}]
    sheet.sees("Pulse 88")
    assert reads(county.open("treatment"), slots.VITALS) == [{"pulse": "88"}]


def test_a_recheck_is_one_tap(county, sheet):
    county.advance(minutes=30)
    sheet.tap("Re-checked: still Immediate")
    sheet.sees("Saved: 101 is Immediate")
    sheet.lacks("Re-checked")


def test_the_dispatch_queue_through_slips(county, phone, crew):
    desk = county.open("dispatch")

    def queue():
        return [patient.label for patient in ready_queue(desk.fold)]

    desk.double_tap("Ready 101")
    desk.scan("1702")
    assert queue() == ["101", "1702"]
    desk.type("Find a tag", "20")
    desk.enter("Find a tag")
    assert (queue(), desk.worksheet["total"]) == (["101", "1702"], 4)
    desk.type("Find a tag", "")
    desk.tap("Next 1702")
    assert queue() == ["1702", "101"]
    desk.tap("Undo")
    assert queue() == ["101", "1702"]
    crew.triage("101", "deceased")
    crew.sync()
    desk.sees("Ready, in order (1)")


def test_a_tourniquet_timed_by_a_fast_clock_is_not_shown_as_new(county, sheet, crew):
    ahead_ms = county.now_ms() + 30 * 60_000
    crew.about("101", lambda patient: set_tourniquet(patient, Limb.LEFT_ARM, ahead_ms))
    crew.sync()
    sheet.sees("still to come: check the time")
