"""Counts of those still here, and departures that say where they left from."""

import pytest

from paperwork.reports import transport as papers
from paperwork.reports.model import Source
from shared_models.counting.commands import count_those_here
from shared_models.counting.head_counts import Scope
from shared_models.destinations.advice import load_on
from shared_models.destinations.departing import depart_with
from shared_models.organisation.chart import set_groups
from shared_models.organisation.places import PlaceKind, give_to_group
from shared_models.overview.recount import Recount, place_to_count
from shared_models.overview.totals import totals
from shared_models.overview.waiting import (
    listed_twice,
    site_holding,
    untagged_waiting,
    waiting_by_sector,
)
from shared_models.patients.facts import Area
from shared_models.transport import corrections
from shared_models.transport.aboard import may_be_aboard
from shared_models.transport.radioed import Radioed, tags_typed
from shared_models.treatment.areas import count_area, receive
from shared_models.triage.categories import Counts
from shared_models.trips.trip import trips
from tests.support.scene import MEMORIAL, SUTTER, in_step, some


@pytest.fixture(autouse=True)
def two_sides(crew):
    crew.count("East", immediate=4, delayed=5, minor=12, deceased=2)
    crew.count("West", immediate=1, delayed=2, minor=3)


def departure(device, vehicle, sector=None, tags=(), **numbers):
    counted, said = Counts(**numbers), Radioed(sector, None, tags)
    return depart_with(
        device.fold, device.author, vehicle, MEMORIAL, load_on(None, counted), counted, said
    )


def leaves(device, *arguments, **options):
    return device.do(departure(device, *arguments, **options))


def count_here(device, sector, **numbers):
    scope = Scope.SECTOR if sector else Scope.SCENE
    return device.do(count_those_here(device.fold, scope, sector, Counts(**numbers)))


def waiting(device):
    by_sector = device.sheet["still_on_scene_by_sector"]
    return {sector: some(figures) for sector, figures in by_sector.items()}


def test_a_trip_that_is_corrected_or_taken_back_changes_the_count_that_saw_it(crew):
    leaves(crew, "Medic 1", "East", immediate=2)
    count_here(crew, "East", immediate=2, delayed=5, minor=12, deceased=2)
    assert crew.sheet["total"] == 29
    crew.do(corrections.amend(trips(crew.fold)["medic 1#1"], head_count=Counts(immediate=3)))
    assert (crew.sheet["total"], waiting(crew)["East"]["immediate"]) == (30, 2)
    crew.do(corrections.change_vehicle(crew.fold, trips(crew.fold)["medic 1#1"], "Medic 7"))
    assert crew.sheet["total"] == 30
    crew.do(corrections.withdraw_trip(crew.fold, trips(crew.fold)["medic 7#1"]))
    assert (crew.sheet["total"], waiting(crew)["East"]["immediate"]) == (27, 2)
    leaves(crew, "Medic 7", "East", immediate=2)
    assert (crew.sheet["total"], waiting(crew)["East"].get("immediate")) == (27, None)


def test_the_released_are_added_but_not_one_whose_release_was_a_mistake(crew):
    for tag in ("1", "2"):
        crew.triage(tag, "minor", "West")
        crew.move(tag, "released")
    count_here(crew, "West", immediate=1, delayed=2, minor=2)
    assert crew.sheet["total"] == 30
    crew.move("2", "minor")
    crew.move("2", "released")
    assert (crew.sheet["total"], waiting(crew)["West"]["minor"]) == (29, 1)


def test_a_departure_from_no_known_sector_gives_a_range_and_asks(crew):
    assert departure(crew, "Medic 1", immediate=1).cautions
    assert not departure(crew, "Medic 1", "", immediate=1).cautions
    leaves(crew, "Medic 1", immediate=1)
    assert crew.sheet["questions"] == []
    assert totals(crew.fold).shown.left_unknown_sector == Counts(immediate=1)
    count_here(crew, "East", immediate=3, delayed=5, minor=12, deceased=2)
    assert crew.sheet["total_range"] == [28, 29]
    answer = crew.settle("From East")
    assert (crew.sheet["total_range"], crew.sheet["questions"]) == ([29, 29], [])
    crew.undo(answer)
    count_here(crew, "West", immediate=1, delayed=2, minor=3)
    assert (crew.sheet["total_range"], crew.sheet["questions"]) == ([29, 29], [])
    assert [figures["immediate"] for figures in waiting(crew).values()] == [3, 1]


def test_a_count_of_the_whole_scene_adds_all_who_had_left(crew):
    leaves(crew, "Medic 1", "East", immediate=2)
    leaves(crew, "Medic 2", "", delayed=2)
    count_here(crew, "", immediate=3, delayed=5, minor=20, deceased=2)
    assert (crew.sheet["total"], crew.sheet["still_on_scene"]) == (34, 28)
    assert totals(crew.fold).shown.in_no_sector == Counts(minor=5)


def test_more_immediates_than_one_side_had_hide_none_of_the_other_sides(crew):
    leaves(crew, "Medic 1", "West", immediate=2)
    assert waiting(crew) == {
        "East": {"immediate": 4, "delayed": 5, "minor": 12},
        "West": {"delayed": 2, "minor": 2},
    }
    assert crew.sheet["still_on_scene_by_category"]["immediate"] == 4


def test_a_correction_by_the_first_release_does_not_lose_where_it_left_from(crew):
    leaves(crew, "Medic 1", "East", immediate=2)
    crew.do(corrections.amend(trips(crew.fold)["medic 1#1"], hospital=SUTTER, sector=None))
    assert [(trip["hospital"], trip["sector"]) for trip in crew.sheet["trips"]] == [
        (SUTTER, "East")
    ]


def test_the_first_release_reads_a_count_of_those_here_as_in_all(crew):
    leaves(crew, "Medic 1", "East", immediate=2)
    (counted,) = count_here(crew, "East", immediate=2, minor=1).events
    assert counted.fact.counts == Counts(immediate=4, minor=1)


def test_only_that_sides_tags_may_have_been_aboard(crew):
    crew.triage("1", "immediate", "East")
    crew.triage("2", "immediate", "West")
    leaves(crew, "Medic 1", "East", immediate=1)
    aboard = may_be_aboard(crew.fold, trips(crew.fold)["medic 1#1"])
    assert [patient.label for patient in aboard] == ["1"]


@pytest.mark.parametrize(
    ("numbers", "tracked", "east"),
    [
        ({"immediate": 2}, {"immediate": 2}, {"immediate": 2, "delayed": 5}),
        ({"immediate": 1, "delayed": 1}, {}, {"immediate": 3, "delayed": 4}),
    ],
)
def test_radioed_tags_take_a_category_only_where_the_count_leaves_one(crew, numbers, tracked, east):
    left = leaves(crew, "Medic 1", "East", ("71", "72"), **numbers)
    sheet = crew.sheet
    assert (sheet["total"], some(sheet["tracked"]), sheet["questions"]) == (29, tracked, [])
    assert (sorted(sheet["trips"][0]["tags"]), some(sheet["trips"][0]["load"])) == (
        ["71", "72"],
        numbers,
    )
    assert waiting(crew)["East"] == east | {"minor": 12}
    assert sheet["still_on_scene_by_category"]["minor"] == 15
    crew.undo(left)
    assert (crew.patient("71"), crew.sheet["still_on_scene"]) == (None, 27)


def test_a_radioed_tag_from_the_other_side_or_that_has_left_is_questioned(crew):
    crew.triage("1", "immediate", "West")
    assert "1 is Immediate: West" in departure(crew, "Medic 1", "East", ("1",)).cautions[0]
    assert not departure(crew, "Medic 1", "West", ("1",)).cautions
    leaves(crew, "Medic 1", "West", ("1",))
    assert "On Medic 1" in departure(crew, "Medic 2", "West", ("1",)).cautions[0]


def test_tags_are_parted_by_commas_or_spaces(crew):
    crew.triage("paper 5", "minor", "West")
    assert tags_typed(crew.fold, " 101 102,paper 5; a7,, 101") == ("101", "102", "PAPER 5", "A7")


def test_a_preview_leaves_no_trace(crew):
    leaves(crew, "Medic 1", "East", immediate=2)
    before = crew.sheet
    assert Recount("Ditch", Counts(minor=3)).total_after(crew.fold) == (32, 32)
    assert Recount("East", Counts(minor=3), is_of_here=True).total_after(crew.fold) == (11, 11)
    assert crew.sheet == before


def test_the_place_to_count_is_never_a_guess(scene, crew):
    in_step(crew, scene.command)
    assert place_to_count(crew.fold, crew.author.writer, "Sector 1") == "West"
    assert place_to_count(crew.fold, scene.command.author.writer, "Sector 1") is None


def test_a_radioed_tag_that_has_got_worse_does_not_displace_an_immediate(crew):
    crew.triage("1", "delayed", "East")
    action = departure(crew, "Medic 1", "East", ("1",), immediate=2)
    assert action.cautions == ("1 is Delayed: East. By this head count they are Immediate.",)
    crew.do(action)
    assert some(crew.sheet["hospitals"][MEMORIAL]["sent"]) == {"immediate": 2}


def test_a_load_larger_than_its_side_had_hides_no_immediate_of_the_other(crew):
    leaves(crew, "Bus 1", "West", immediate=3, delayed=2, minor=3)
    assert some(crew.sheet["still_on_scene_by_category"]) == {
        "immediate": 4,
        "delayed": 5,
        "minor": 10,
    }


def test_the_paperwork_says_where_from_and_who_is_left(crew):
    leaves(crew, "Medic 1", "East", immediate=2)
    count_here(crew, "East", immediate=2, minor=1)
    source = Source(fold=crew.fold, local_time=str, now_ms=0)
    (table,) = (part for part in papers.worksheet(source).parts if "by sector" in part.title)
    assert [row[:5] for row in table.rows] == [["East", 2, 0, 1, 3], ["West", 1, 2, 3, 6]]
    assert table.rows[0][5].endswith("2 Immediate, 1 Minor still here")
    assert papers.transport(source).parts[0].rows[0][2] == "East"


def tagged_at_east_lot(crew, *tags):
    for tag in tags:
        crew.about(tag, lambda patient: receive(patient, Area.IMMEDIATE, "East lot"))


def test_those_first_tagged_at_a_groups_site_are_from_its_one_sector(crew):
    crew.do(set_groups(crew.fold, 2) + give_to_group(crew.fold, PlaceKind.SECTOR, "East", 2))
    crew.do(give_to_group(crew.fold, PlaceKind.TREATMENT_SITE, "East lot", 2))
    crew.do(count_area(crew.fold, Area.IMMEDIATE, "East lot", 4))
    tagged_at_east_lot(crew, "E1", "E2", "E3")
    reds = [group for group in untagged_waiting(crew.fold) if group.category == "immediate"]
    assert {group.sector: (group.number, site_holding(crew.fold, group)) for group in reds} == {
        "East": (1, "East lot"),
        "West": (1, None),
    }
    for tag in ("E1", "E2", "E3"):
        crew.load(tag, "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    assert [str(row.total) for row in waiting_by_sector(crew.fold)] == ["18", "6"]
    count_here(crew, "East", immediate=1, delayed=5, minor=12, deceased=2)
    assert (crew.sheet["total_range"], crew.sheet["questions"]) == ([29, 29], [])


def test_tags_of_no_known_sector_are_said_to_be_among_those_by_count(crew):
    tagged_at_east_lot(crew, "E1", "E2")
    assert (crew.sheet["still_on_scene"], listed_twice(crew.fold)) == (27, 2)
