"""Emptying a nursing home."""

import pytest

from shared_models.evacuation.roll import roll
from shared_models.hospitals.field_sites import FieldSite, set_field_site
from shared_models.hospitals.status import FieldSiteKind
from shared_models.overview.demand import demand
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, SUTTER
from tests.support.screen import TABLET
from tests.support.servers import ROOT


@pytest.fixture
def tablet(county, chief):
    gym = FieldSite(name="School gym", kind=FieldSiteKind.SHELTER, room={Category.MINOR: 3})
    chief.do(set_field_site(chief.fold, gym, is_new=True))
    chief.sync()
    opened = county.open("transportation", TABLET)
    opened.tap("Menu", "Evacuation", "Import a list")
    opened.choose_file("Choose a file", ROOT / "tests/importing/residents.csv")
    opened.sees("6 new patients and 0 new trips", '"Unit" is passed over')
    opened.tap("Hoyer lift", "Stretcher$", "Import$")
    return opened


def send(tablet, number, vehicle, destination):
    tablet.tap(f"Send {number}")
    tablet.type("Vehicle", vehicle)
    tablet.tap(destination)


@pytest.mark.opens("parts.transport.evacuation._SendSheet")
def test_every_resident_is_sent_as_they_must_travel_and_accounted_for(tablet):
    tablet.sees("Accounted for: 0 of 6.", "Still here: Walks (2)", "Still here: Stretcher (2)")
    assert demand(tablet.fold).needed == 4
    tablet.tap("Choose all: Still here: Walks", "Cy Muestra")
    send(tablet, 3, "Bus 1", "School gym")
    tablet.sees("3 people left on Bus 1 for School gym", "3 still here, 3 on the way")

    tablet.type("Find a name", "5")
    tablet.lacks("Di Placeholder")
    tablet.tap("Ed Model")
    send(tablet, 1, "Bus 2", "School gym")
    tablet.sees("1 needs ALS, and Bus 2 is", "is a shelter", "This makes 4 for 3 places")
    tablet.type("Vehicle", "Medic 1")
    tablet.tap(MEMORIAL)

    tablet.tap("Choose all: Still here: Stretcher")
    send(tablet, 2, "BLS 4", MEMORIAL)
    tablet.tap("Undo", "Choose all: Still here: Stretcher", "Open Flo Proef", "Close$", "Send 2")
    tablet.type("Vehicle", "BLS 4")
    tablet.double_tap(SUTTER)
    tablet.sees("Accounted for: 0 of 6.", "6 on the way")
    tablet.tap("Confirm: Bus 1", "Confirm: Medic 1")
    tablet.sees("Accounted for: 4 of 6.")
    tablet.tap("Confirm: BLS 4")
    tablet.sees("All accounted for: 6 of 6.")
    sheet = tablet.worksheet
    assert (sheet["total"], sheet["transported"], sheet["still_on_scene"]) == (6, 6, 0)
    assert roll(tablet.fold).sent_to() == {"School gym": 3, MEMORIAL: 1, SUTTER: 2}


def test_someone_whom_another_device_has_sent_is_not_sent_twice(county, tablet):
    other = county.open("transportation", TABLET)
    other.tap("Evacuation roll", "Ada Example")
    tablet.tap("Choose all: Still here: Walks", "Send 2")
    send(other, 1, "Van 1", MEMORIAL)
    tablet.type("Vehicle", "Bus 1")
    tablet.tap("School gym")
    tablet.sees("has just been loaded, or has left")
    tablet.tap("Close$")
    send(tablet, 1, "Bus 1", "School gym")
    assert roll(tablet.fold).sent_to() == {MEMORIAL: 1, "School gym": 1}


def test_a_head_count_is_never_taken_for_a_resident_who_is_safe(tablet, crew):
    crew.count(None, minor=8)
    crew.sync()
    tablet.sees("2 more are known only by a count")
