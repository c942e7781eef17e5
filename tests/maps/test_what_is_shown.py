import itertools
import math

import pytest

from shared_models.counting.commands import triage
from shared_models.details import slots
from shared_models.hospitals.status import Status, set_status
from shared_models.incident.location import Position, locate_scene, position_of
from shared_models.maps.geometry import View, framing, moved, scale_bar, way_to
from shared_models.maps.labels import free_boxes
from shared_models.maps.patients import FRESH_MS, Fix, patient_spots, with_fix
from shared_models.maps.region import region_of
from shared_models.maps.scene import not_on_the_map, place_spots, put_on_map, ways
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import add_place, close_place, place, where_is_site
from shared_models.plans.lengths import LengthUnit
from shared_models.transport.commands import depart
from shared_models.triage.categories import Category, Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Scene, in_step

SCENE = Position(38.41, -122.71)


@pytest.fixture
def scene():
    with Scene() as opened:
        opened.command.do(locate_scene(opened.command.fold, SCENE))
        opened.command.sync()
        yield opened


def find(device, tag, category, age_ms=0):
    found = triage(device.fold, device.author, tag, Category(category), "Sector 1")
    return device.do(with_fix(device.fold, device.author, found, Fix(SCENE, 9, 0), age_ms))


def seen_by(device):
    return [spot.title for spot in patient_spots(device.fold, device.working_copy.details)]


def put(device, title, east, north):
    things = (*not_on_the_map(device.fold), *place_spots(device.fold))
    (thing,) = (thing for thing in things if thing.title == title)
    return put_on_map(device.fold, thing, moved(SCENE, east, north))


def test_each_role_sees_only_the_patients_whose_position_it_may_read(scene):
    finder = scene.join("Engine 1")
    find(finder, "D", "delayed")
    find(finder, "I", "immediate")
    find(finder, "X", "deceased")
    finder.sync()
    shown = {
        role: seen_by(scene.join(role, role))
        for role in ("field", "command", "morgue", "reunification", "watch")
    }
    living = ["I", "D"]
    assert shown == {
        "field": living,
        "command": living,
        "morgue": ["X"],
        "reunification": [],
        "watch": [],
    }


def test_an_old_fix_is_not_used_and_an_undo_takes_the_position_with_the_patient(scene):
    phone = scene.command
    find(phone, "1", "minor", FRESH_MS + 1)
    phone.undo(find(phone, "2", "minor"))
    find(phone, "1", "delayed")
    assert (seen_by(phone), phone.sheet["total"]) == ([], 1)


def test_a_patient_leaves_the_map_for_treatment_and_a_body_stays_where_it_was_found(scene):
    phone = scene.command
    find(phone, "1", "immediate")
    (spot,) = patient_spots(phone.fold, phone.working_copy.details)
    assert (spot.accuracy_m, spot.note) == (9, "Immediate. Found here, within 30 ft")
    for tag, typed in (("2", "38.4, -122.7"), ("3", "by the bus"), ("4", "138, 12")):
        phone.triage(tag, "deceased")
        phone.note(tag, slots.PARTICULARS, position=typed)
        phone.move(tag, "morgue")
    phone.move("1", "immediate")
    (body,) = patient_spots(phone.fold, phone.working_copy.details)
    assert (body.title, body.position) == ("2", (38.4, -122.7))
    assert body.note == "Deceased. Found here. Now: Morgue"


def test_places_carry_their_counts_and_keep_their_words_until_they_are_moved_far(scene):
    chief = scene.command
    chief.count("Sector 1", immediate=2, minor=5)
    chief.do(
        place(chief.fold, "route_in", "From the north")
        + add_place(chief.fold, PlaceKind.HAZARD, "Fuel")
    )
    for title, east in (("Sector", 10), ("Hazard: Fuel", 20), ("Route in", 90), ("Route out", -90)):
        chief.do(put(chief, title, east, 0))
    figures = [(spot.title, spot.figures) for spot in place_spots(chief.fold)]
    assert figures[:2] == [("Hazard: Fuel", ""), ("Sector", "I:2 M:5")]
    assert where_is_site(chief.fold, "route_in") == "From the north"
    chief.do(place(chief.fold, "route_in", "By the farm"))
    assert [way_to(*arrow, LengthUnit.KILOMETRES) for arrow in ways(chief.fold)] == [
        "90 m west"
    ] * 2
    for east, words in ((130, "By the farm"), (190, "")):
        chief.do(put(chief, "Route in", east, 0))
        assert where_is_site(chief.fold, "route_in") == words
    assert put(chief, "Sector", 0, 9000).cautions == ("Sector would be 6 mi from the scene.",)
    assert put(chief, "The scene", 0, 9000).cautions[0].startswith("This moves the scene 6 mi")
    chief.do(close_place(chief.fold, PlaceKind.HAZARD, "Fuel"))
    assert place_spots(chief.fold)[0].title == "Sector"


def test_two_devices_that_place_one_thing_apart_are_both_told_until_it_is_moved(scene):
    chief, other = scene.command, scene.join("Other", "command")
    chief.do(put(chief, "Helispot", 100, 0))
    other.do(put(other, "Helispot", -100, 0))
    in_step(chief, other)
    assert place_spots(chief.fold) == place_spots(other.fold)
    assert place_spots(chief.fold)[0].note == "Two devices put it in different spots"
    chief.do(put(chief, "Helispot", 100, 0))
    assert not place_spots(chief.fold)[0].is_alarming


def test_the_region_has_each_hospitals_room_and_a_trip_as_far_as_its_time_has_run(scene):
    chief = scene.command
    chief.do(depart(chief.fold, chief.author, "Medic 1", MEMORIAL, Counts(immediate=3), minutes=10))
    chief.depart("Medic 2", "Somewhere else", minor=1)
    chief.do(set_status(chief.fold, SUTTER, Status.CLOSED, "No power"))
    left_ms = transport_log(chief.fold)[0].time_ms
    region = region_of(chief.fold, left_ms + 3 * 60_000)
    spots = {spot.title: spot for spot in region.spots}
    assert (spots[MEMORIAL].figures, spots[SUTTER].figures) == ("I:-1 D:3", "Closed")
    assert spots["Medic 1"].note == f"3 Immediate to {MEMORIAL}. Due in 7 min"
    whole = SCENE.km_to(position_of(PLAN.hospital_named(MEMORIAL)))
    assert SCENE.km_to(spots["Medic 1"].position) == pytest.approx(0.3 * whole, 0.01)
    assert (region.unplaced, region.trips_left_out) == (["Somewhere else"], 1)
    assert spots["UC Davis"].position not in region.frame
    chief.vehicle_arrives("Medic 1", MEMORIAL)
    assert region_of(chief.fold, left_ms).arrows == []


def test_the_scale_is_true_and_a_frame_holds_all_that_it_is_given():
    east = moved(SCENE, 100, 0)
    assert SCENE.km_to(east) == pytest.approx(0.1, 0.002)
    assert View(SCENE, 17).dot(east)[0] * View(SCENE, 17).metres_a_dot == pytest.approx(100, 0.002)
    assert scale_bar(240, LengthUnit.KILOMETRES) == (200, "200 m")
    assert scale_bar(240, LengthUnit.MILES) == (pytest.approx(152.4), "500 ft")
    assert scale_bar(9000, LengthUnit.MILES) == (pytest.approx(8046.72), "5 mi")
    corners = [SCENE, moved(SCENE, 900, -200)]
    view = framing(corners, (300, 500), 18)
    assert all(150 / 2**0.25 < abs(view.dot(corner)[0]) <= 150 for corner in corners)
    assert framing([SCENE], (300, 500), 18).zoom == 18
    assert math.isfinite(framing([Position(90, 0), SCENE], (300, 500), 18).centre.latitude)


def test_labels_never_overlap_and_one_with_no_room_is_left_out():
    boxes = list(free_boxes([(0, 0)] * 12, [(60, 10)] * 12, 5))
    placed = [box for box in boxes if box]
    assert 4 <= len(placed) < len(boxes)
    for one, other in itertools.combinations([*placed, (-5, -5, 5, 5)], 2):
        assert any(min(one[at + 2], other[at + 2]) <= max(one[at], other[at]) for at in (0, 1))
