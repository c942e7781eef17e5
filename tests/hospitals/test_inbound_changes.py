from dataclasses import replace

import pytest

from shared_models.access.jobs import FACILITY, SCENE
from shared_models.hospitals.inbound_changes import refusal_of
from shared_models.hospitals.status import Status, set_status
from shared_models.overview.concerns import needing_attention
from shared_models.overview.notices import acknowledge, unacknowledged
from shared_models.plans.plan import Level
from shared_models.transport import corrections
from shared_models.triage.categories import Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Scene, in_step


def told(device, party):
    return [notice.words for notice in unacknowledged(device.fold, party)]


def acknowledge_all(device, party):
    for notice in unacknowledged(device.fold, party):
        device.do(acknowledge(device.fold, notice.id, party))


def trip_of(device):
    return transport_log(device.fold)[-1]


@pytest.mark.parametrize(
    ("status", "state"), [(Status.CLOSED, "closed"), (Status.DIVERSION, "on diversion")]
)
def test_a_hospital_that_stops_with_a_trip_on_the_way_alerts_everyone(scene, crew, status, state):
    door = scene.enrol("hospital", MEMORIAL)
    door.do(set_status(door.fold, MEMORIAL, status, "Power cut"))
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    crew.depart("Medic 2", SUTTER, immediate=1)
    in_step(door, crew)
    words = f"{MEMORIAL} is {state}, and Medic 1 is on its way there"
    assert (told(crew, SCENE), told(crew, FACILITY), told(crew, SUTTER)) == ([words], [words], [])
    acknowledge_all(crew, SCENE)
    assert (told(crew, SCENE), told(crew, FACILITY)) == ([], [words])
    assert needing_attention(crew.fold, {}, 0)[0].names == (f"Medic 1: {MEMORIAL} is {state}",)
    crew.depart("Medic 3", MEMORIAL, minor=1)
    assert told(crew, SCENE) == [words.replace("Medic 1", "Medic 3")]


@pytest.mark.parametrize("ending", ["arrives", "is diverted", "reopens"])
def test_the_warning_lasts_only_while_the_trip_is_bound_for_a_closed_door(crew, ending):
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    crew.do(set_status(crew.fold, MEMORIAL, Status.CLOSED, "Fire"))
    assert refusal_of(crew.fold, trip_of(crew).id) == f"{MEMORIAL} is closed"
    if ending == "arrives":
        crew.vehicle_arrives("Medic 1", MEMORIAL)
    elif ending == "is diverted":
        crew.do(corrections.redirect(trip_of(crew), SUTTER))
    else:
        crew.do(set_status(crew.fold, MEMORIAL, Status.OPEN))
    assert (refusal_of(crew.fold, trip_of(crew).id), told(crew, SCENE)) == ("", [])


def test_a_diversion_that_the_level_cancels_alerts_nobody():
    plan = replace(PLAN, levels=(Level(name="MCI", cancels_diversion=True),))
    with Scene(plan=plan) as scene:
        tablet = scene.command
        tablet.depart("Medic 1", MEMORIAL, immediate=1)
        tablet.do(set_status(tablet.fold, MEMORIAL, Status.DIVERSION))
        assert told(tablet, SCENE) == []


def test_the_first_hospital_is_told_once_of_each_diversion(crew):
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    crew.do(corrections.redirect(trip_of(crew), SUTTER))
    gone = [f"Medic 1 is not coming: it is going to {SUTTER}"]
    assert (told(crew, MEMORIAL), told(crew, SUTTER)) == (gone, [])
    acknowledge_all(crew, MEMORIAL)
    crew.do(corrections.correct(trip_of(crew), Counts(immediate=2), trip_of(crew).time_ms, 9))
    assert told(crew, MEMORIAL) == []
    crew.do(corrections.redirect(trip_of(crew), MEMORIAL))
    crew.do(corrections.redirect(trip_of(crew), SUTTER))
    assert told(crew, MEMORIAL) == gone


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (
            lambda crew: crew.do(corrections.withdraw_trip(crew.fold, trip_of(crew))),
            "its departure was taken back",
        ),
        (lambda crew: crew.vehicle_arrives("Medic 1", SUTTER), f"it arrived at {SUTTER}"),
        (
            lambda crew: crew.do(corrections.change_vehicle(crew.fold, trip_of(crew), "Medic 7")),
            "its patients come on Medic 7",
        ),
    ],
)
def test_no_trip_leaves_a_hospitals_list_unannounced(crew, change, why):
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    assert told(crew, MEMORIAL) == []
    change(crew)
    assert told(crew, MEMORIAL) == [f"Medic 1 is not coming: {why}"]
