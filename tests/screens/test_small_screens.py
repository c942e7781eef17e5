"""What a small or turned screen must still offer, and that it records."""

import flet as ft
import pytest

from shared_models.treatment.dispatch import is_ready
from tests.support.controls import shown
from tests.support.screen import PHONE, SIDEWAYS, SMALLEST, TABLET

SMALL = [SMALLEST, (375, 553), SIDEWAYS, (480, 320)]


@pytest.mark.parametrize("size", SMALL)
def test_triage_keeps_its_sector_head_count_and_take_back_under_more(county, size):
    phone = county.open("triage", size)
    phone.tap("Minor", "Delayed", "More: Sector 1", "Take back Tally", "Head count")
    phone.type("Immediate", "3")
    phone.tap("Save")
    phone.sees("Sector 1: 1 tallied", "head count 3")
    phone.tap("New id")
    phone.sees("awaiting a category")


@pytest.mark.parametrize("job", ["triage", "treatment"])
@pytest.mark.parametrize(
    ("size", "height_left"), [(PHONE, 400), (SMALLEST, 250), (SIDEWAYS, 150), (TABLET, 380)]
)
def test_a_keyboard_leaves_the_tag_field_in_place(county, job, size, height_left):
    phone = county.open(job, size)
    phone.type("Tag number", "10")
    field = phone.field("Tag number").control
    phone.resize((size[0], height_left))
    assert phone.field("Tag number").control._i == field._i
    assert phone.value("Tag number") == "10"


def test_a_patient_who_is_due_a_recheck_can_be_marked_ready(county, crew):
    crew.triage("101", "immediate")
    crew.move("101", "immediate")
    crew.sync()
    county.advance(minutes=20)
    phone = county.open("treatment")
    phone.tap("101")
    phone.sees("Re-checked: still Immediate")
    phone.tap("Mark ready for transport")
    assert is_ready(phone.patient("101"))


def test_a_phone_opens_the_patient_chosen_in_the_queue(county, crew):
    for tag in range(101, 113):
        crew.triage(str(tag), "delayed")
    crew.sync()
    phone = county.open("transportation")
    phone.type("Find a tag", "112")
    phone.lacks("111, Delayed")
    phone.tap("112", "Open 112")
    phone.sees("Re-triage")


@pytest.mark.parametrize("size", SMALL)
@pytest.mark.parametrize(
    "taps", [["Invite"], ["Menu", "Sync with no signal", "Also all", "Show as codes"]]
)
def test_a_code_to_scan_is_large_and_fits_the_screen(county, size, taps):
    phone = county.open("triage", size)
    phone.tap("Minor", *taps)
    (code,) = (control for control in shown(phone.root) if isinstance(control, ft.Image))
    assert 220 <= code.height <= min(size[0] - 32, size[1] - 90)
