import pytest

from shared_models.details import slots
from shared_models.hospitals.door import Disposition, come_in, dispose, inbound, transfer
from shared_models.patients.commands import set_category
from shared_models.patients.whereabouts import Place
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, SUTTER, in_step, some


@pytest.fixture
def door(scene):
    return scene.enrol("hospital", SUTTER)


def scan(door, tag):
    return door.about(tag, lambda each: come_in(door.fold, each, SUTTER))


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
    door.about("W1", lambda each: set_category(each, Category.MINOR))
    door.about("W1", lambda each: dispose(each, SUTTER, Disposition.DISCHARGED))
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
    assert (door.reads("A1", slots.NAME), memorial.holding.details) == ([{"name": "Ada"}], {})
    scan(door, "A1")
    sent = door.about(
        "A1", lambda each: transfer(door.fold, door.author, each, "CCT 3", MEMORIAL, air=False)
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
    for each in (Disposition.DISCHARGED, Disposition.ADMITTED, Disposition.DIED):
        door.about("A1", lambda patient, each=each: dispose(patient, SUTTER, each))
        places.append((door.patient("A1").place, burden(door)))
    assert places == [
        (each, {"immediate": 1}) for each in ("released", "at_facility", "at_facility")
    ]
    assert some(door.sheet["tracked"]) == {"deceased": 1}
