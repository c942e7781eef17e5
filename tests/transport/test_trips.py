import pytest

from shared_models.patients.commands import move
from shared_models.patients.facts import Area
from shared_models.patients.whereabouts import Place
from shared_models.transport.commands import load, unload
from shared_models.transport.corrections import (
    change_vehicle,
    redirect,
    withdraw_arrival,
    withdraw_trip,
)
from shared_models.trips.trip import transport_log
from sync_server.system import now_ms
from tests.support.scene import MEMORIAL, SUTTER, in_step, some


def sent(device, hospital):
    return some(device.sheet["hospitals"][hospital]["sent"])


@pytest.fixture
def loaded(crew):
    crew.triage("A1", "immediate")
    crew.move("A1", "immediate")
    crew.load("A1", "Medic 1")
    return crew


def test_a_loaded_patient_is_on_scene_until_the_vehicle_leaves(loaded):
    assert (loaded.patient("A1").place, sent(loaded, MEMORIAL)) == (Place.ON_SCENE, {})
    loaded.depart("medic 1", MEMORIAL)
    assert loaded.patient("A1").place is Place.IN_TRANSIT
    assert sent(loaded, MEMORIAL) == {"immediate": 1}


@pytest.mark.parametrize(
    ("counted", "load"),
    [({"delayed": 1}, {"immediate": 1}), ({"delayed": 2}, {"immediate": 1, "delayed": 1})],
)
def test_a_load_has_the_larger_total_and_a_record_always_counts_in_it(loaded, counted, load):
    loaded.depart("Medic 1", MEMORIAL, **counted)
    assert sent(loaded, MEMORIAL) == load


def test_a_record_counts_in_the_category_that_it_had_on_joining_the_trip(loaded):
    loaded.depart("Medic 1", MEMORIAL)
    loaded.triage("A1", "deceased")
    assert sent(loaded, MEMORIAL) == {"immediate": 1}
    assert some(loaded.sheet["tracked"]) == {"deceased": 1}


def test_where_a_trip_arrives_overrides_where_it_was_sent(loaded):
    loaded.depart("Medic 1", MEMORIAL)
    loaded.vehicle_arrives("Medic 1", SUTTER)
    assert (sent(loaded, MEMORIAL), sent(loaded, SUTTER)) == ({}, {"immediate": 1})


def test_a_transfer_moves_the_patient_between_hospitals_and_counts_once_from_the_scene(loaded):
    loaded.depart("Medic 1", SUTTER)
    loaded.vehicle_arrives("Medic 1", SUTTER)
    loaded.load("A1", "Air 1")
    assert sent(loaded, SUTTER) == {"immediate": 1}
    loaded.depart("Air 1", MEMORIAL)
    assert (sent(loaded, SUTTER), sent(loaded, MEMORIAL)) == ({}, {"immediate": 1})
    assert loaded.sheet["transported"] == 1


def test_a_trip_with_no_vehicle_or_destination_still_counts(crew):
    crew.depart(None, None, unknown=20)
    assert (crew.sheet["total"], crew.sheet["still_on_scene"]) == (20, 0)


def test_a_vehicles_second_run_is_a_trip_of_its_own(crew):
    crew.depart("Medic 1", MEMORIAL, delayed=2)
    crew.depart("Medic 1", MEMORIAL, delayed=1)
    assert sent(crew, MEMORIAL) == {"delayed": 3}


def test_one_run_recorded_on_two_devices_counts_once(scene, crew):
    other = scene.join("Radio")
    for device in (crew, other):
        device.depart("Medic 1", MEMORIAL, delayed=2)
    in_step(crew, other)
    assert (sent(crew, MEMORIAL), crew.sheet["questions"]) == ({"delayed": 2}, [])


def test_two_accounts_of_a_run_can_be_told_apart_as_two_runs(scene, crew):
    other = scene.join("Radio")
    crew.depart("Medic 1", MEMORIAL, delayed=2)
    other.depart("Medic 1", SUTTER, minor=3)
    in_step(crew, other)
    assert crew.sheet["transported"] == 3
    crew.settle("Two separate runs")
    assert (sent(crew, MEMORIAL), sent(crew, SUTTER)) == ({"delayed": 2}, {"minor": 3})


def test_a_patient_put_on_two_trips_counts_once_until_settled(scene, crew):
    other = scene.join("Radio")
    crew.triage("A1", "delayed")
    in_step(crew, other)
    for device, vehicle, hospital in ((crew, "Medic 1", MEMORIAL), (other, "Medic 2", SUTTER)):
        device.load("A1", vehicle)
        device.depart(vehicle, hospital)
    in_step(crew, other)
    assert (crew.sheet["transported"], crew.sheet["conflicts"]) == (1, ["A1"])
    crew.settle("On Medic 2")
    assert (sent(crew, MEMORIAL), sent(crew, SUTTER)) == ({}, {"delayed": 1})


def test_undoing_a_departure_leaves_the_patient_aboard_on_the_scene(loaded):
    loaded.undo(loaded.depart("Medic 1", MEMORIAL))
    assert (loaded.sheet["trips"], loaded.patient("A1").place) == ([], Place.ON_SCENE)
    loaded.depart("Medic 1", SUTTER)
    assert sent(loaded, SUTTER) == {"immediate": 1}


def test_unloading_returns_a_patient_to_their_area(loaded):
    loaded.about("A1", unload)
    assert loaded.patient("A1").whereabouts.area is Area.IMMEDIATE


def test_a_trip_to_an_unknown_hospital_can_be_given_one_and_an_arrival_taken_back(crew):
    crew.depart("Medic 1", None, delayed=2)
    given = crew.do(redirect(transport_log(crew.fold)[0], MEMORIAL))
    assert (sent(crew, MEMORIAL), crew.sheet["questions"]) == ({"delayed": 2}, [])
    crew.vehicle_arrives("Medic 1", SUTTER)
    crew.do(withdraw_arrival(transport_log(crew.fold)[0]))
    assert sent(crew, MEMORIAL) == {"delayed": 2}
    crew.undo(given)
    assert (sent(crew, MEMORIAL), crew.sheet["transported"]) == ({}, 2)


def test_no_clock_decides_where_unloading_returns_a_patient(loaded):
    def at(minutes, command):
        loaded.record(command(loaded.patient("A1")), now_ms() + minutes * 60_000)

    at(0, unload)
    at(60, lambda patient: move(patient, Area.DELAYED))
    at(-60, lambda patient: move(patient, Area.MINOR))
    at(-120, lambda patient: load(loaded.fold, patient, "Medic 1"))
    at(-180, unload)
    assert loaded.patient("A1").whereabouts.area is Area.MINOR


def test_a_patient_once_put_back_on_a_trip_can_still_be_unloaded_from_it(loaded):
    loaded.depart("Medic 1", MEMORIAL)
    loaded.load("A1", "Medic 2")
    loaded.about("A1", unload)
    loaded.do(withdraw_trip(loaded.fold, transport_log(loaded.fold)[0]))
    loaded.about("A1", unload)
    assert loaded.patient("A1").whereabouts.area is Area.IMMEDIATE


@pytest.mark.parametrize("ending", [Area.RELEASED, Area.MORGUE])
def test_correcting_a_trips_vehicle_leaves_what_has_become_of_its_patients(loaded, ending):
    loaded.depart("Medic 1", MEMORIAL)
    loaded.vehicle_arrives("Medic 1", MEMORIAL)
    loaded.move("A1", ending)
    loaded.do(change_vehicle(loaded.fold, transport_log(loaded.fold)[0], "Medic 7"))
    assert (loaded.patient("A1").whereabouts.area, loaded.sheet["questions"]) == (ending, [])
    assert [(trip["vehicle"], trip["tags"]) for trip in loaded.sheet["trips"]] == [
        ("Medic 7", ["A1"])
    ]
