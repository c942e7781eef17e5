"""A device asks once who is using it."""

import pytest

from shared_models.incident.devices import device_name
from tests.support.screen import SMALLEST, TABLET
from tests.support.walk import at_every_size

ASKING = "Say who is using this device"


def test_triage_is_asked_after_its_first_record_and_taps_on_meanwhile(county, crew):
    phone = county.open("triage")
    phone.lacks(ASKING)
    phone.tap("Minor", "Minor")
    phone.sees(ASKING, "Who is using this device?", "Saved: one Minor")
    phone.tap("Give my name")
    phone.type("Name or unit", "Engine 9")
    phone.enter("Name or unit")
    phone.lacks(ASKING, "Who is using this device?")
    crew.sync()
    assert device_name(crew.fold, phone.app.author.writer) == "Engine 9"


@pytest.mark.parametrize("size", [SMALLEST, TABLET])
def test_it_does_not_ask_again_once_skipped(county, size):
    medic = county.open("treatment", size)
    medic.tap("New id")
    at_every_size(medic, depth=0)
    medic.tap(ASKING, "Skip")
    medic.reload()
    medic.tap("New id")
    medic.lacks(ASKING)
