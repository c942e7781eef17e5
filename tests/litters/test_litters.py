"""The litter teams' queue."""

import pytest

from shared_models.errors import FirstwaveError
from shared_models.litters.commands import deliver, find_none_left, give_up, go_for
from shared_models.litters.queue import carries, no_longer_to_carry
from shared_models.organisation.chart import set_groups
from shared_models.organisation.places import FIRST_SITE, PlaceKind, give_to_group
from shared_models.organisation.site import add_place, close_place
from shared_models.patients.wording import where_is
from tests.support.scene import MEMORIAL, in_step

SITE = PlaceKind.TREATMENT_SITE


def queue(device):
    return [
        carry.patient.label if carry.patient else f"{carry.number} {carry.category}"
        for carry in carries(device.fold)
    ]


def first(device, command, *more):
    return command(device.fold, device.author.writer, carries(device.fold)[0].key, *more)


def test_the_most_urgent_come_first_tagged_or_not_and_the_dead_and_the_received_never(crew):
    for tag, category in (("1", "delayed"), ("2", "deceased"), ("3", "immediate"), ("4", "minor")):
        crew.triage(tag, category)
    crew.move("4", "minor")
    crew.count("South", immediate=2, deceased=1)
    assert queue(crew) == ["3", "2 immediate", "1"]
    crew.do(first(crew, go_for))
    assert queue(crew) == ["2 immediate", "3", "1"]


def test_two_teams_that_went_out_of_reach_both_learn_of_it(scene, crew):
    other = scene.join("Engine 2")
    crew.triage("1", "immediate")
    in_step(crew, other)
    crew.do(first(crew, go_for))
    other.do(first(other, go_for))
    in_step(crew, other)
    assert carries(crew.fold)[0].is_doubled
    other.do(first(other, give_up))
    assert not carries(other.fold)[0].is_doubled
    assert "went for 1 already" in first(other, go_for).cautions[0]


def test_as_many_teams_may_go_for_the_untagged_as_there_are(scene, crew):
    crew.count("Sector 1", immediate=2)
    for team in (crew, scene.command):
        in_step(crew, team)
        assert not first(team, go_for).cautions
        team.do(first(team, go_for))
    scene.command.sync()
    assert first(scene.join("Engine 3"), go_for).cautions


def test_carrying_the_untagged_changes_no_total_and_a_departure_hides_nobody(crew):
    crew.count("Sector 1", immediate=5)
    crew.do(first(crew, go_for))
    crew.do(first(crew, deliver, ""))
    second = crew.do(first(crew, deliver, ""))
    assert (queue(crew), crew.sheet["still_on_scene"]) == (["3 immediate"], 5)
    assert carries(crew.fold)[0].claims == ()
    crew.depart("Medic 1", MEMORIAL, immediate=2)
    assert queue(crew) == ["3 immediate"]
    crew.undo(second)
    crew.depart("Medic 2", MEMORIAL, immediate=1)
    assert queue(crew) == ["2 immediate"]


def test_none_left_said_by_two_teams_hides_nobody_who_is_found_later(scene, crew):
    crew.tally("minor", 4)
    in_step(crew, scene.command)
    for team in (crew, scene.command):
        team.do(first(team, find_none_left))
    in_step(crew, scene.command)
    assert queue(crew) == []
    crew.tally("minor")
    assert queue(crew) == ["1 minor"]


def test_those_known_only_from_a_count_of_the_whole_scene_are_listed(crew):
    crew.count(delayed=2)
    crew.do(first(crew, deliver, ""))
    assert queue(crew) == ["1 delayed"]


def test_each_goes_to_their_own_groups_site_and_on_from_one_that_closes(crew):
    crew.do(set_groups(crew.fold, 2))
    crew.do(add_place(crew.fold, SITE, "South lot", group=2))
    crew.triage("1", "delayed", "South")
    crew.do(give_to_group(crew.fold, PlaceKind.SECTOR, "South", 2))
    crew.do(first(crew, go_for))
    crew.do(first(crew, deliver, FIRST_SITE))
    assert (where_is(crew.patient("1")), queue(crew)) == ("Delayed area, South lot", [])
    crew.do(close_place(crew.fold, SITE, "South lot"))
    crew.do(first(crew, deliver, "South lot"))
    assert (where_is(crew.patient("1")), queue(crew)) == ("Delayed area", [])


def test_a_patient_who_has_been_loaded_is_not_delivered_off_the_vehicle(crew):
    crew.triage("1", "immediate")
    crew.do(first(crew, go_for))
    crew.load("1", "Medic 1")
    assert no_longer_to_carry(crew.fold, crew.author.writer).label == "1"
    with pytest.raises(FirstwaveError, match="Loaded on Medic 1"):
        deliver(crew.fold, crew.author.writer, crew.patient("1").id, "")
