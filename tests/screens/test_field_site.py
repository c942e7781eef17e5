"""A shelter is added at the scene, takes a bus at its door, and sends some on."""

import pytest

from shared_models.hospitals.field_sites import FieldSite, set_field_site
from shared_models.hospitals.status import FieldSiteKind
from shared_models.overview.notices import send_message
from shared_models.triage.categories import Category
from tests.support.scene import SUTTER
from tests.support.screen import TABLET
from tests.support.walk import at_every_size


@pytest.mark.opens("parts.door.field_sites._OneSiteSheet")
def test_the_tablet_adds_a_shelter_and_works_it_from_the_radio(county, crew):
    tablet = county.open("transportation", TABLET)
    tablet.tap("Menu", "Field sites and shelters", "Add one", "Shelter", "Add it")
    tablet.sees("Give it a name")
    tablet.type("Name", "Church hall")
    tablet.type("Room for Minor", "30")
    tablet.double_tap("Add it")
    tablet.sees("Saved: Church hall takes Minor")
    crew.sync()
    crew.depart("Bus 1", "Church hall", minor=12)
    crew.vehicle_arrives("Bus 1", "Church hall")
    crew.sync()
    tablet.tap("Church hall")
    at_every_size(tablet, depth=0)
    tablet.tap("Send on", SUTTER)
    tablet.sees("Tap those who are aboard, or count them.")
    tablet.type("Minor", "2")
    tablet.tap(SUTTER)
    tablet.sees("10 there, 2 transferred", "Room remaining: 20 Minor")


@pytest.mark.opens("parts.door.send_on.SendOnSheet")
def test_its_door_takes_a_vehicle_and_sends_on_tags_and_a_count(county, crew):
    gym = FieldSite(name="Gym", kind=FieldSiteKind.TREATMENT, room={Category.MINOR: None})
    crew.do(set_field_site(crew.fold, gym, is_new=True))
    crew.do(send_message("@facility", "@hospitals", "Report your beds"))
    crew.triage("A1", "minor")
    crew.load("A1", "Bus 1")
    crew.depart("Bus 1", "Gym", minor=5)
    crew.sync()
    door = county.open("field_site")
    door.tap("Gym")
    door.reload()
    door.lacks("Report your beds")
    door.scan("A1")
    door.sees("5 there")
    at_every_size(door, depth=0)
    door.tap("A1")
    door.lacks("Surgery")
    door.back()
    door.tap("Send on")
    door.scan("B9")
    door.sees("B9 is not listed at Gym")
    door.scan("A1")
    door.type("Vehicle", "Medic 4")
    door.type("Minor", "2")
    at_every_size(door, depth=0)
    door.double_tap(SUTTER)
    door.sees(f"Medic 4 is en route to {SUTTER} with 2 Minor", "3 there, 2 transferred")
    door.tap("Undo")
    door.sees("5 there")
