import pytest

from shared_models.access.jobs import FACILITY, SCENE
from shared_models.destinations.advice import advise
from shared_models.destinations.options import Load
from shared_models.details import slots
from shared_models.hospitals.answers import open_poll
from shared_models.hospitals.door import (
    Disposition,
    come_in,
    dispose,
    inbound,
    transfer,
)
from shared_models.hospitals.polls import awaited_poll
from shared_models.incident.activation import Stage, declare
from shared_models.overview.census import census
from shared_models.overview.concerns import needing_attention
from shared_models.overview.notices import unacknowledged
from shared_models.overview.radio import departure_sentence
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area
from shared_models.patients.whereabouts import Place
from shared_models.transport.assignments import assign_destination
from shared_models.transport.corrections import redirect, withdraw_arrival
from shared_models.transport.vehicles import next_trip
from shared_models.triage.categories import Category, Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, PLAN, SUTTER, in_step, some


@pytest.fixture
def door(scene):
    return scene.enrol("hospital", SUTTER)


def scan(door, tag):
    return door.about(tag, lambda patient: come_in(door.fold, patient, SUTTER))


def burden(device, hospital=SUTTER):
    return some(device.sheet["hospitals"][hospital]["burden"])


def test_one_scan_brings_in_the_whole_vehicle(crew, door):
    for tag in ("A1", "A2"):
        crew.triage(tag, "delayed")
        crew.load(tag, "Medic 1")
    crew.depart("Medic 1", SUTTER)
    in_step(crew, door)
    assert len(inbound(door.fold, SUTTER)) == 1
    scanned = scan(door, "A2")
    assert (inbound(door.fold, SUTTER), some(door.sheet["places"])) == ((), {"at_facility": 2})
    door.undo(scanned)
    assert some(door.sheet["places"]) == {"in_transit": 2}


@pytest.mark.parametrize(
    ("answer", "at_sutter", "walk_ins", "total"),
    [("On an unlisted vehicle (20 not triaged)", 1, 0, 20), ("On their own", 1, 1, 20)],
)
def test_an_arrival_on_no_trip_is_a_possible_duplicate_until_settled(
    crew, door, answer, at_sutter, walk_ins, total
):
    crew.depart(None, None, unknown=20)
    in_step(crew, door)
    scan(door, "W1")
    door.about("W1", lambda patient: set_category(patient, Category.MINOR))
    door.about("W1", lambda patient: dispose(patient, SUTTER, Disposition.DISCHARGED))
    assert "Possible duplicate" in door.sheet["questions"][0]
    door.settle(answer)
    assert (burden(door), door.sheet["walk_ins"]["minor"]) == ({"minor": at_sutter}, walk_ins)
    assert (door.sheet["total"], door.sheet["questions"], door.patient("W1").place) == (
        total,
        [],
        Place.RELEASED,
    )


def test_a_transfer_counts_once_and_the_second_hospital_reads_only_from_then(scene, crew, door):
    memorial = scene.enrol("hospital", MEMORIAL)
    crew.triage("A1", "immediate")
    crew.note("A1", slots.NAME, name="Ada")
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", SUTTER)
    in_step(crew, door, memorial)
    assert (door.reads("A1", slots.NAME), memorial.working_copy.details) == ([{"name": "Ada"}], {})
    scan(door, "A1")
    sent = door.about(
        "A1",
        lambda patient: transfer(door.fold, door.author, patient, "CCT 3", MEMORIAL, air=False),
    )
    in_step(door, memorial)
    assert (burden(memorial), burden(memorial, MEMORIAL)) == ({}, {"immediate": 1})
    assert (memorial.sheet["transported"], memorial.reads("A1", slots.NAME)) == (
        1,
        [{"name": "Ada"}],
    )
    door.undo(sent)
    assert (burden(door), door.patient("A1").place) == ({"immediate": 1}, Place.AT_FACILITY)


def test_a_discharge_or_a_death_leaves_the_burden_and_a_wrong_discharge_can_be_put_right(
    crew, door
):
    crew.triage("A1", "immediate")
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", SUTTER)
    in_step(crew, door)
    scan(door, "A1")
    places = []
    for disposition in (Disposition.DISCHARGED, Disposition.ADMITTED, Disposition.DIED):
        door.about("A1", lambda patient, outcome=disposition: dispose(patient, SUTTER, outcome))
        places.append((door.patient("A1").place, burden(door)))
    assert places == [
        (state, {"immediate": 1}) for state in ("released", "at_facility", "at_facility")
    ]
    assert some(door.sheet["tracked"]) == {"deceased": 1}


def test_a_wrong_death_is_put_right_by_another_disposition(crew, door):
    crew.triage("A1", "delayed")
    in_step(crew, door)
    scan(door, "A1")
    for disposition in (Disposition.DIED, Disposition.ADMITTED):
        door.about("A1", lambda patient, outcome=disposition: dispose(patient, SUTTER, outcome))
    assert some(door.sheet["tracked"]) == {"delayed": 1}


@pytest.mark.parametrize("sent_to", [MEMORIAL, None])
def test_a_vehicle_not_expected_here_arrives_with_its_last_patient(crew, door, sent_to):
    for tag in ("A1", "A2"):
        crew.triage(tag, "delayed")
        crew.load(tag, "Medic 1")
    if sent_to:
        crew.depart("Medic 1", sent_to)
    in_step(crew, door)
    scan(door, "A1")
    assert [trip.still_aboard.total for trip in inbound(door.fold, MEMORIAL)] == (
        [1] if sent_to else []
    )
    assert door.patient("A2").place is not Place.AT_FACILITY
    scan(door, "A2")
    assert (door.sheet["transported"], burden(door)) == (2, {"delayed": 2})
    assert [trip.hospital for trip in transport_log(door.fold)] == [SUTTER]


def test_two_transfers_on_one_vehicle_are_one_trip(door):
    for tag in ("W1", "W2"):
        scan(door, tag)
        door.about(
            tag,
            lambda patient: transfer(door.fold, door.author, patient, "CCT 3", MEMORIAL, air=False),
        )
    assert [len(trip.riders) for trip in transport_log(door.fold)] == [2]


def test_a_vehicle_sent_against_its_assignment_is_news_for_the_facility_alone(crew):
    crew.do(assign_destination(crew.fold, next_trip(crew.fold, "Medic 1"), "Medic 1", MEMORIAL))
    assert [len(unacknowledged(crew.fold, party)) for party in (SCENE, FACILITY)] == [1, 0]
    crew.depart("Medic 1", SUTTER, minor=1)
    assert [len(unacknowledged(crew.fold, party)) for party in (SCENE, FACILITY)] == [0, 1]


def test_a_rider_who_is_now_more_urgent_is_named_until_they_arrive(crew):
    crew.triage("A1", "delayed")
    crew.load("A1", "Bus 1")
    crew.depart("Bus 1", MEMORIAL, delayed=6)
    crew.triage("A1", "immediate")
    (concern,) = (
        concern for concern in needing_attention(crew.fold, {}, 0) if concern.key == "worsened"
    )
    assert concern.names == ("Bus 1: A1 now Immediate",)
    assert census(crew.fold, MEMORIAL).came == 0
    crew.vehicle_arrives("Bus 1", MEMORIAL)
    assert [concern.key for concern in needing_attention(crew.fold, {}, 0)] == []
    assert census(crew.fold, MEMORIAL).came == 6


def test_nobody_is_asked_to_answer_a_poll_once_the_incident_is_over(crew):
    crew.do(open_poll(crew.fold))
    assert awaited_poll(crew.fold, MEMORIAL)
    crew.do(declare(crew.fold, Stage.TERMINATED))
    assert (awaited_poll(crew.fold, MEMORIAL), needing_attention(crew.fold, {}, 0)) == (None, [])


def test_where_single_places_are_left_the_advice_is_to_split_the_load(crew):
    for hospital in PLAN.hospitals:
        crew.answer(hospital.name, immediate=(0, 1))
    warnings = advise(crew.fold, Load(counts=Counts(immediate=2))).first.warnings
    assert "No one hospital has room for all 2: split the load if you can" in warnings


def test_someone_who_was_sent_on_is_not_inbound_when_their_vehicles_arrival_is_taken_back(crew):
    for tag, category in (("101", "immediate"), ("102", "delayed")):
        crew.triage(tag, category)
        crew.load(tag, "Medic 1")
    crew.triage("102", "immediate")
    crew.depart("Medic 1", MEMORIAL)
    assert departure_sentence(transport_log(crew.fold)[0]).endswith("102 now Immediate.")
    crew.vehicle_arrives("Medic 1", MEMORIAL)
    (trip,) = transport_log(crew.fold)
    assert departure_sentence(trip).startswith(f"Medic 1 has arrived at {MEMORIAL}")
    crew.do(transfer(crew.fold, crew.author, crew.patient("101"), "CCT 1", SUTTER, air=False))
    crew.do(withdraw_arrival(trip))
    assert (census(crew.fold, MEMORIAL).coming.total, census(crew.fold, SUTTER).coming.total) == (
        1,
        1,
    )


def test_a_trip_names_whoever_came_through_another_door(crew):
    crew.triage("101", "immediate")
    crew.load("101", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.arrive("101", MEMORIAL)
    assert transport_log(crew.fold)[0].elsewhere == ""
    crew.do(redirect(transport_log(crew.fold)[0], SUTTER))
    assert transport_log(crew.fold)[0].elsewhere == f"101 is recorded at {MEMORIAL}"


def test_releasing_someone_who_has_left_is_questioned_and_marked_on_the_trip(crew):
    crew.triage("102", "delayed")
    crew.load("102", "Medic 2")
    crew.depart("Medic 2", MEMORIAL)
    release = move(crew.patient("102"), Area.RELEASED)
    assert len(release.cautions) == 1
    crew.do(release)
    assert transport_log(crew.fold)[0].remarks == "102 is recorded as released"
