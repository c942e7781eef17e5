"""Sending what is proposed, and seeing what more units would gain."""

import pytest

from shared_models.incident.location import Position, locate_scene
from shared_models.patients.traits import Trait, set_trait
from shared_models.transport.listings import VehicleKind
from shared_models.transport.staging import attach
from tests.support.scene import MEMORIAL
from tests.support.screen import PHONE, TABLET

FIRST = f"Next: Medic 1 takes 1 Immediate (101) to {MEMORIAL}"


@pytest.fixture
def waiting(crew):
    crew.do(locate_scene(crew.fold, Position(38.44, -122.71)))
    crew.triage("101", "immediate")
    crew.count("Sector 2", immediate=1, delayed=12)
    for number in (1, 2, 3):
        crew.do(attach(crew.fold, f"Medic {number}", VehicleKind.ALS))
    crew.sync()
    return crew


@pytest.mark.opens("jobs.transportation.next_up.NextSheet")
def test_one_tap_loads_and_sends_and_a_double_tap_sends_no_second_unit(county, waiting):
    tablet = county.open("transportation", TABLET)
    tablet.sees("About 4 min (1 mi), back in 23 min")
    tablet.tap("All next departures")
    tablet.sees("with 3 ambulances here", "Medic 3 takes 2 Delayed by count from Sector 2")
    tablet.double_tap(FIRST)
    tablet.sees(f"Medic 1 is en route to {MEMORIAL} with 1 Immediate. ETA 4 minutes.")
    assert (tablet.worksheet["transported"], tablet.worksheet["total"]) == (1, 14)
    tablet.tap("Undo")
    tablet.sees(FIRST)
    assert tablet.worksheet["transported"] == 0


def test_a_phone_has_them_too_and_a_request_says_what_it_gains(county, waiting):
    phone = county.open("transportation", PHONE)
    phone.tap(FIRST, "Request")
    phone.type("How many", "4")
    phone.sees("With 4 more,", "min sooner.")
    phone.type("Minutes away", "600")
    phone.sees("With 4 more, no sooner.")


def test_a_hospital_is_asked_about_decontamination_once_anyone_is_contaminated(county, waiting):
    tablet = county.open("transportation", TABLET)
    tablet.tap(MEMORIAL)
    tablet.lacks("Decon open")
    waiting.about("101", lambda patient: set_trait(patient, Trait.CONTAMINATION, "contaminated"))
    waiting.sync()
    tablet.tap("Decon full", "Close", FIRST)
    tablet.sees("101 is contaminated", "Decontamination full")
    assert tablet.worksheet["transported"] == 0
    tablet.tap(FIRST)
    tablet.sees("with 1 Immediate (1 contaminated)")
