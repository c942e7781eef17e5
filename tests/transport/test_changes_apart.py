"""Two devices that correct different things about one trip both have their way."""

import random
from dataclasses import replace

import pytest

from shared_models.access.jobs import FACILITY, SCENE
from shared_models.log.action import Action
from shared_models.log.event import ids
from shared_models.overview.conflicts import questions
from shared_models.overview.notices import unacknowledged
from shared_models.transport.assignments import assign_destination
from shared_models.transport.commands import trip_arrives
from shared_models.transport.corrections import (
    change_vehicle,
    correct,
    redirect,
    withdraw_arrival,
    withdraw_trip,
)
from shared_models.triage.categories import Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, SUTTER, in_step, some

PETALUMA = "Petaluma Valley"


@pytest.fixture
def facility(scene, crew):
    device = scene.enrol("coordinating", "Base")
    crew.depart("Medic 2", MEMORIAL, delayed=2)
    in_step(crew, device)
    return device


def trip(device):
    (only,) = transport_log(device.fold)
    return only


def divert(device, hospital, minutes=None):
    now = trip(device)
    return device.do(assign_destination(device.fold, now.id, now.vehicle, hospital, minutes))


def recount(device, delayed):
    now = trip(device)
    return device.do(correct(now, Counts(delayed=delayed), now.time_ms, now.minutes))


def choices(device):
    return sorted(
        choice.label for question in questions(device.fold) for choice in question.choices
    )


def outcome(*devices):
    in_step(*devices)
    (agreed,) = {
        (trip(device).vehicle, trip(device).hospital, trip(device).load.total) for device in devices
    }
    return (*agreed, choices(devices[0]))


@pytest.mark.parametrize("counted", [1, 3])
def test_a_diversion_and_a_corrected_load_are_both_kept(crew, facility, counted):
    divert(facility, SUTTER, 12)
    recount(crew, counted)
    assert outcome(crew, facility) == ("Medic 2", SUTTER, counted, [])
    assert trip(crew).minutes == 12
    sent = {name: hospital["sent"]["delayed"] for name, hospital in crew.sheet["hospitals"].items()}
    assert (sent[MEMORIAL], sent[SUTTER]) == (0, counted)


def test_so_are_those_that_the_first_release_wrote(crew, facility):
    def afresh(device, **changes):
        now = trip(device)
        said = replace(now.departure.fact, left_ms=now.time_ms, **changes)
        device.do(Action([replace(said, replaces=ids(now.progress.departures))]))

    afresh(facility, hospital=SUTTER, minutes=12)
    afresh(crew, head_count=Counts(delayed=1), minutes=5)
    assert outcome(crew, facility) == ("Medic 2", SUTTER, 1, [])
    assert trip(crew).minutes == 12


def test_a_later_time_is_kept_beside_a_diversion(crew, facility):
    later_ms = trip(crew).time_ms + 120_000
    crew.do(correct(trip(crew), Counts(delayed=2), later_ms, None))
    divert(facility, SUTTER)
    in_step(crew, facility)
    assert (trip(facility).time_ms, trip(facility).hospital) == (later_ms, SUTTER)


def test_changing_back_is_a_change(crew, facility):
    divert(facility, SUTTER)
    divert(facility, MEMORIAL)
    divert(crew, PETALUMA)
    assert outcome(crew, facility)[3] == [
        f"To {hospital}, 2 Delayed" for hospital in (PETALUMA, MEMORIAL)
    ]


def test_two_diversions_conflict_and_either_choice_keeps_a_third_devices_count(
    scene, crew, facility
):
    radio = scene.join("Radio")
    divert(facility, SUTTER)
    divert(radio, PETALUMA)
    recount(crew, 3)
    asked = [f"To {PETALUMA}, 3 Delayed", f"To {SUTTER}, 3 Delayed"]
    assert outcome(crew, facility, radio)[2:] == (3, asked)
    recount(crew, 1)
    assert choices(crew) == [text.replace("3", "1") for text in asked]
    crew.settle(f"To {SUTTER}, 1 Delayed")
    assert outcome(crew, facility, radio) == ("Medic 2", SUTTER, 1, [])


def test_either_change_can_be_undone_alone(crew, facility):
    diverted, recounted = divert(facility, SUTTER), recount(crew, 3)
    in_step(crew, facility)
    facility.undo(diverted)
    assert outcome(crew, facility) == ("Medic 2", MEMORIAL, 3, [])
    crew.undo(recounted)
    assert outcome(crew, facility) == ("Medic 2", MEMORIAL, 2, [])


def test_a_corrected_vehicle_takes_a_diversion_with_it(crew, facility):
    divert(facility, SUTTER)
    changed = crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    assert outcome(crew, facility) == ("Medic 7", SUTTER, 2, [])
    crew.undo(changed)
    assert outcome(crew, facility) == ("Medic 2", SUTTER, 2, [])
    crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    recount(facility, 3)
    assert outcome(crew, facility) == ("Medic 7", SUTTER, 3, [])
    crew.do(withdraw_trip(crew.fold, trip(crew)))
    assert transport_log(crew.fold) == ()


def test_a_run_given_to_two_vehicles_counts_once(crew, facility):
    crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    facility.do(change_vehicle(facility.fold, trip(facility), "Medic 8"))
    assert outcome(crew, facility)[1:3] == (MEMORIAL, 2)


def test_diverting_a_run_that_two_devices_recorded_keeps_the_only_head_count(scene, crew):
    radio = scene.join("Radio")
    for number in range(6):
        crew.depart(f"Medic {number}", MEMORIAL)
        radio.depart(f"Medic {number}", None, minor=3)
    in_step(crew, radio)
    for run in transport_log(crew.fold):
        crew.do(redirect(run, SUTTER))
    assert crew.sheet["hospitals"][SUTTER]["sent"]["minor"] == 18


@pytest.mark.parametrize("seed", range(25))
def test_each_field_ends_as_the_one_device_that_changes_it_last_left_it(
    scene, crew, facility, seed
):
    chance, radio = random.Random(seed), scene.join("Radio")
    vehicle, hospital, counted = "Medic 2", MEMORIAL, 2
    for _ in range(12):
        device = chance.choice((crew, facility, radio))
        if chance.random() < 0.4:
            device.sync()
        elif device is facility:
            divert(device, hospital := chance.choice((MEMORIAL, SUTTER, PETALUMA)))
        elif device is crew:
            recount(device, counted := chance.randint(1, 3))
        else:
            vehicle = chance.choice(("Medic 2", "Medic 7", "Medic 8"))
            device.do(change_vehicle(device.fold, trip(device), vehicle))
    assert outcome(crew, facility, radio) == (vehicle, hospital, counted, [])


def test_who_was_not_aboard_stays_answered_when_the_vehicle_is_corrected(crew):
    crew.triage("101", "delayed")
    crew.depart("Medic 2", MEMORIAL, delayed=2)
    crew.settle("None of these")
    crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    assert choices(crew) == []


def arrives(device):
    now = trip(device)
    return device.do(trip_arrives(device.fold, now.id, now.vehicle, MEMORIAL))


def states(device):
    return [
        (trip["vehicle"], trip["hospital"], trip["load_total"], trip["arrived"])
        for trip in device.sheet["trips"]
    ]


def test_an_arrival_follows_its_run_to_the_corrected_vehicle(crew, facility):
    crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    arrives(facility)
    in_step(crew, facility)
    assert states(crew) == states(facility) == [("Medic 7", MEMORIAL, 2, True)]
    assert crew.sheet["vehicles"] == {"Medic 7": "arrived"}
    crew.do(withdraw_arrival(trip(crew)))
    assert states(crew) == [("Medic 7", MEMORIAL, 2, False)]


def test_an_arrival_does_not_land_on_the_first_vehicles_next_run(crew, facility):
    crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    crew.depart("Medic 2", SUTTER, immediate=1)
    arrives(facility)
    in_step(crew, facility)
    assert states(crew) == [("Medic 7", MEMORIAL, 2, True), ("Medic 2", SUTTER, 1, False)]


def test_an_arrival_follows_its_run_back_when_the_correction_is_undone(crew, facility):
    corrected = crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    in_step(crew, facility)
    crew.undo(corrected)
    arrives(facility)
    in_step(crew, facility)
    assert states(crew) == [("Medic 2", MEMORIAL, 2, True)]


def test_a_patient_found_to_have_been_aboard_follows_the_run(crew, facility):
    crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    facility.arrive("101", MEMORIAL)
    facility.settle("On Medic 2 (2 Delayed)")
    in_step(crew, facility)
    assert [rider.patient.label for rider in trip(crew).riders] == ["101"]
    assert (crew.sheet["total"], crew.sheet["vehicles"]) == (2, {"Medic 7": "departed"})
    assert some(crew.sheet["hospitals"][MEMORIAL]["burden"]) == {"delayed": 2}


def told(device, party):
    return [notice.words for notice in unacknowledged(device.fold, party)]


@pytest.mark.parametrize("was_heard", [False, True])
def test_a_diversion_is_still_to_be_passed_on_once_the_vehicle_is_corrected(
    crew, facility, was_heard
):
    divert(facility, SUTTER)
    if was_heard:
        in_step(crew, facility)
    crew.do(change_vehicle(crew.fold, trip(crew), "Medic 7"))
    in_step(crew, facility)
    assert told(crew, MEMORIAL) == [
        f"Medic 2 is not coming: its patients go to {SUTTER} on Medic 7"
    ]
    crew.depart("Medic 2", PETALUMA, minor=1)
    assert (told(crew, SCENE), told(crew, FACILITY)) == ([f"Divert Medic 7 to {SUTTER}"], [])


def test_a_diversion_of_a_run_that_never_left_says_nothing_of_the_next(crew, facility):
    divert(facility, SUTTER)
    in_step(crew, facility)
    crew.do(withdraw_trip(crew.fold, trip(crew)))
    crew.depart("Medic 2", PETALUMA, minor=1)
    assert (told(crew, SCENE), told(crew, FACILITY)) == ([], [])


def test_a_trip_says_that_someone_aboard_has_died(crew, facility):
    crew.triage("201", "immediate")
    in_step(crew, facility)
    facility.triage("201", "deceased")
    crew.load("201", "Medic 9")
    crew.depart("Medic 9", SUTTER)
    in_step(crew, facility)
    assert [run.worsened for run in transport_log(crew.fold)] == ["", "201 now Deceased"]
