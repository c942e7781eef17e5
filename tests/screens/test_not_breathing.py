"""An incident whose plan has Ten Second Triage."""

from dataclasses import replace

import pytest

from shared_models.exercises.cards import deal
from shared_models.reunification.inquiries import before_telling
from tests.support.county import County
from tests.support.scene import PLAN, some
from tests.support.screen import DESKTOP, TABLET

NHS = replace(PLAN, adult_protocol="tst", child_protocol="tst")


@pytest.fixture
def county(tmp_path):
    with County(tmp_path / "data", NHS) as running:
        yield running


def test_not_breathing_is_in_the_total_is_not_dead_and_awaits_a_re_check(county):
    phone = county.open("triage")
    assert not any(name.startswith("Deceased") for name in phone.buttons())
    phone.type("Tag number", "A1")
    phone.tap("Guided TST", "Two or older", "Cannot walk", "No severe", "Not talking")
    phone.tap("Not breathing", "Record Not breathing", "Minor", "Undo")
    phone.type("Tag number", "A2")
    phone.tap("Not breathing")
    sheet = phone.worksheet
    assert (sheet["total"], sheet["still_on_scene"]) == (2, 2)
    assert (some(sheet["tracked"]), some(sheet["places"])) == (
        {"not_breathing": 2},
        {"on_scene": 2},
    )
    assert "Tell the family nothing" in before_telling(phone.patient("A1"))
    county.open("coordinating", DESKTOP).sees("Not breathing: 2.", "Deceased: 0.")
    county.open("transportation", TABLET).sees("A1, Not breathing")

    leader = county.open("triage_leader")
    leader.sees("Not breathing, to be re-checked (2)")
    leader.tap("A1", "Re-triage as Immediate", "Close$", "A2", "Re-triage as Deceased")
    leader.tap("Deceased: tap again", "Close$")
    leader.lacks("to be re-checked")
    assert some(leader.worksheet["tracked"]) == {"immediate": 1, "deceased": 1}


def test_a_clinician_changes_to_mitt_and_has_the_deceased_key(county):
    phone = county.open("triage")
    phone.tap("Guided TST", "Use MITT", "No catastrophic", "Walks", "Record Minor")
    assert {"Guided MITT", "Deceased, 0 by me"} <= set(phone.buttons())


def test_choosing_it_for_adults_chooses_it_for_children(county):
    tablet = county.enrol("agency", "Battalion 1", TABLET)
    tablet.tap("Plan", "Protocols and rules", "START$")
    assert "JumpSTART, selected" in tablet.buttons()
    tablet.tap("MITT$")
    assert tablet.buttons().count("MITT, selected") == 2


@pytest.mark.parametrize(("protocol", "gravest"), [("tst", "not_breathing"), ("mitt", "deceased")])
def test_an_exercises_cards_are_keyed_by_the_plans_protocol(protocol, gravest):
    cards = deal(1, 100, replace(PLAN, adult_protocol=protocol, child_protocol=protocol))
    assert {card.category for card in cards} == {"immediate", "delayed", "minor", gravest}
