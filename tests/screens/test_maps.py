"""Placing things by tapping, and finding a patient."""

import pytest

from shared_models.details import slots
from shared_models.incident.location import Position, locate_scene, scene_position
from shared_models.maps.geometry import moved
from shared_models.maps.scene import place_spots
from tests.support.scene import MEMORIAL
from tests.support.screen import DESKTOP, TABLET
from tests.support.walk import at_every_size

SCENE = Position(38.41, -122.71)


@pytest.fixture
def located(crew):
    crew.do(locate_scene(crew.fold, SCENE))
    crew.sync()
    return crew


def placed(screen):
    spots = place_spots(screen.fold)
    return {spot.title: round(SCENE.km_to(spot.position) * 1000) for spot in spots}


@pytest.mark.opens("parts.maps.scene.SceneMapSheet")
def test_command_places_moves_and_undoes_by_tapping(county, located):
    chief = county.open("supervisor", TABLET)
    chief.tap("Menu", "Map of the scene", "Place Helispot")
    chief.sees("Tap the map where it is: Helispot", "North is up")
    for _ in range(2):
        chief.tap_map(moved(SCENE, 200, 0))
    chief.tap("Move Helispot")
    chief.tap_map(moved(SCENE, 0, 9000))
    chief.sees("Helispot would be 6 mi from the scene.")
    assert placed(chief) == {"Helispot": 200, "The scene": 0}
    chief.tap_map(moved(SCENE, 0, 9020))
    assert placed(chief)["Helispot"] == pytest.approx(9020, abs=15)
    chief.tap("Undo", "Add a hazard")
    chief.type("What it is", "Power line")
    chief.tap("Add the hazard")
    chief.tap_map(moved(SCENE, 30, 0))
    assert placed(chief) == {"Hazard: Power line": 30, "Helispot": 200, "The scene": 0}
    at_every_size(chief)


def test_with_no_position_at_all_the_map_offers_this_devices(county):
    chief = county.open("supervisor")
    chief.tap("Menu", "Map of the scene", "This device is at the scene")
    chief.sees("No position was found")
    chief.host.answers["position"] = "38.41 -122.71 12"
    chief.tap("This device is at the scene")
    chief.sees("North is up")
    assert scene_position(chief.fold) == SCENE


def test_triage_never_waits_for_a_position_and_a_litter_team_is_led_to_one(county, located):
    phone = county.open("triage")
    phone.host.answers["position"] = "38.41 -122.71 12"
    phone.tap("Menu", "Positions of patients", "Turn it on", "Close", "Close")
    assert phone.host.told("follow")[-1] == "on"
    phone.type("Tag number", "A1")
    phone.tap("Delayed")
    phone.hear("fix", "38.411 -122.71 6")
    phone.scan("A2")
    phone.tap("Immediate")
    phone.sees("Immediate, 1 by me", "Delayed, 1 by me")

    team = county.open("litter")
    team.host.answers["position"] = "38.41 -122.71 5"
    team.tap("Find them on the map", "Where am I", "A2, Immediate")
    team.sees("365 ft north of you. Immediate. Found here, within 20 ft")
    team.lacks("A1, Delayed", "Add to the map")
    team.tap("Open A2")
    team.sees("Where found, on the map")
    phone.tap("Menu", "Treatment")
    assert phone.host.told("follow")[-1] == ""


def test_the_morgue_is_shown_where_a_body_was_found(county, located):
    located.triage("X1", "deceased")
    located.note("X1", slots.POSITION, position="38.41050, -122.71000 (within 8 m)")
    located.move("X1", "morgue")
    located.sync()
    morgue = county.open("morgue")
    morgue.tap("X1", "Where found, on the map")
    morgue.sees("Deceased. Found here, within 26 ft. Now: Morgue")


def test_the_facility_and_the_wall_see_room_and_trips(county, located):
    located.depart("Medic 1", MEMORIAL, immediate=1)
    located.sync()
    county.open("wall", DESKTOP).sees("The region: 1 trip on the way")
    board = county.open("coordinating", TABLET)
    board.tap("Map$")
    board.sees(f"1 Immediate to {MEMORIAL}. No ETA", "Room: 1 Immediate, 3 Delayed")
