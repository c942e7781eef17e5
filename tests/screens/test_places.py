"""Named places: adding, moving and closing them."""

import pytest

from shared_models.organisation.chart import set_groups
from shared_models.organisation.places import PlaceKind, group_of, place_names
from shared_models.organisation.site import place_named, set_place
from tests.support.screen import TABLET


@pytest.fixture
def chief(county):
    return county.open("supervisor", TABLET)


def test_a_hazard_is_added_moved_cleared_and_brought_back(chief):
    chief.tap("Add a place", "Hazard", "Add the hazard")
    chief.sees("Say what the hazard is.")
    chief.type("What it is", "Gas leak")
    chief.type("Where", "Under car 3")
    chief.host.answers["position"] = "38.44 -122.71 12"
    chief.tap("Use this device's position")
    chief.double_tap("Add the hazard")
    chief.sees("Saved: Hazard: Gas leak, Under car 3", "38.44, -122.71")
    assert not chief.app.sheets

    chief.tap("Gas leak")
    chief.type("Latitude", "north")
    chief.tap("Save")
    chief.sees("Write latitude and longitude")
    chief.tap("It is cleared")
    chief.sees("Saved: Hazard: Gas leak, cleared")
    chief.tap("Gas leak", "It is back")
    leak = place_named(chief.fold, PlaceKind.HAZARD, "Gas leak")
    assert (leak.is_closed, leak.where, leak.position) == (False, "Under car 3", (38.44, -122.71))


def test_a_second_place_takes_the_next_number_and_a_group_and_undo_takes_both_back(chief, crew):
    crew.do(set_groups(crew.fold, 2))
    crew.sync()
    chief.tap("Add a place", "Loading area", "Group 2", "Add the loading area")
    chief.sees("Saved: Loading area 2, group 2", "Loading area 1")
    assert group_of(chief.fold, PlaceKind.LOADING_AREA, "Loading area 2") == 2
    chief.tap("Undo")
    assert place_names(chief.fold, PlaceKind.LOADING_AREA) == ("Loading area 1",)


def test_adding_a_name_that_is_taken_asks_before_it_moves_that_place(chief, crew):
    crew.do(set_place(crew.fold, PlaceKind.HELISPOT, "North", "Ball field"))
    crew.sync()
    chief.tap("Add a place", "Helispot")
    chief.type("Name", "north")
    chief.type("Where", "Car park")
    chief.tap("Add the helispot")
    chief.sees("North is there already: Ball field. This moves it.")
    chief.tap("Tap again")
    assert place_named(chief.fold, PlaceKind.HELISPOT, "North").where == "Car park"


def test_closing_a_site_that_has_patients_asks_twice(chief, crew):
    crew.triage("A1", "delayed")
    crew.move("A1", "delayed")
    crew.sync()
    chief.tap("Treatment site", "No longer used")
    chief.sees("Treatment site 1 still has 1 person")
    chief.tap("Tap again")
    chief.sees("Saved: Treatment site, closed")
