import pytest

from shared_models.counting.commands import find
from shared_models.counting.own_entries import own_entries
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.hospitals.door import transfer
from shared_models.treatment.tourniquets import Limb, set_tourniquet
from tests.support.scene import MEMORIAL, SUTTER, in_step, some


def take_back_last(device):
    return device.take_back(*own_entries(device.fold, device.author.writer)[0].events)


def test_taps_are_taken_back_one_by_one_to_an_empty_scene(crew):
    crew.tally("minor", 2)
    crew.triage("A1", "delayed")
    crew.triage("A1", "immediate")
    take_back_last(crew)
    assert some(crew.sheet["tracked"]) == {"delayed": 1}
    take_back_last(crew)
    assert crew.patient("A1") is None
    take_back_last(crew)
    assert crew.sheet["total"] == 1
    take_back_last(crew)
    assert (crew.sheet["total"], own_entries(crew.fold, crew.author.writer)) == (0, ())


def test_a_record_that_someone_else_has_built_on_is_not_taken_back(scene, crew):
    other = scene.join("Treatment")
    crew.triage("A1", "delayed")
    in_step(crew, other)
    other.move("A1", "delayed")
    in_step(other, crew)
    with pytest.raises(FirstwaveError, match=r"What Treatment .* recorded since stands"):
        take_back_last(crew)


def test_a_withdrawal_that_did_not_see_the_patient_being_treated_loses_nobody(scene, crew):
    other = scene.join("Treatment")
    crew.triage("A1", "delayed")
    in_step(crew, other)
    other.move("A1", "delayed")
    take_back_last(crew)
    in_step(crew, other)
    assert some(scene.sheet["tracked"]) == {"delayed": 1}


def test_a_tag_that_was_taken_back_can_be_used_again(crew):
    crew.triage("A1", "deceased")
    take_back_last(crew)
    crew.triage("A1", "minor")
    assert (some(crew.sheet["tracked"]), crew.sheet["conflicts"]) == ({"minor": 1}, [])


def test_a_patient_who_has_left_is_not_taken_back_even_by_the_device_that_sent_them(crew):
    crew.triage("A1", "immediate")
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    with pytest.raises(FirstwaveError, match="On Medic 1 to SR Memorial"):
        take_back_last(crew)


def test_a_patient_with_a_tourniquet_is_listed_once_and_is_not_taken_back_whole(crew):
    crew.triage("A1", "delayed")
    crew.about("A1", lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, 1))
    crew.triage("A1", "immediate")
    assert len(own_entries(crew.fold, crew.author.writer)) == 1
    take_back_last(crew)
    with pytest.raises(FirstwaveError, match="recorded since stands"):
        take_back_last(crew)


def test_taking_back_can_itself_be_undone(crew):
    crew.tally("minor")
    crew.triage("A1", "immediate", "Bus")
    undone = [take_back_last(crew), take_back_last(crew)]
    assert crew.sheet["total"] == 0
    for action in undone:
        crew.undo(action)
    assert some(crew.sheet["reported"]) == {"immediate": 1, "minor": 1}


def test_a_scan_counts_the_patient_before_any_category_and_can_be_taken_back(crew):
    for _ in range(2):
        crew.do(find(crew.fold, crew.author, "A1", "Sector 1"))
    assert (crew.sheet["total"], crew.sheet["not_triaged"]["tracked"]) == (1, 1)
    take_back_last(crew)
    assert crew.sheet["total"] == 0


def test_an_undone_arrival_stays_undone_when_its_record_is_kept(scene, crew):
    crew.triage("105", "immediate")
    door, tablet = scene.enrol("hospital", MEMORIAL), scene.command
    slip = door.arrive("105", MEMORIAL)
    in_step(door, tablet)
    door.undo(slip)
    tablet.note("105", slots.NOTE, note="Burns")
    in_step(door, tablet, crew)
    assert (crew.sheet["total"], crew.sheet["still_on_scene"]) == (1, 1)


def test_an_undone_release_costs_a_patient_no_leg_of_their_journey(crew):
    crew.triage("105", "immediate")
    crew.arrive("105", MEMORIAL)
    slip = crew.move("105", "released")
    sent_on = transfer(crew.fold, crew.author, crew.patient("105"), "CCT 1", SUTTER, air=False)
    crew.undo(slip)
    crew.do(sent_on)
    assert [leg.hospital for leg in crew.patient("105").legs] == [MEMORIAL, SUTTER]
