import itertools

import pytest

from shared_models.counting.commands import triage
from shared_models.patients.facts import Area
from shared_models.patients.whereabouts import Place
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, in_step, some


@pytest.fixture
def pair(scene):
    """Two devices that both know A1, and now lose their signal."""
    one, two = scene.join("Engine 1"), scene.join("Engine 2")
    one.triage("A1", "delayed")
    in_step(one, two)
    return one, two


@pytest.mark.parametrize(("urgent", "other"), list(itertools.combinations(Category, 2)))
def test_the_more_urgent_category_is_shown_until_someone_settles_it(pair, urgent, other):
    one, two = pair
    one.triage("A1", other)
    two.triage("A1", urgent)
    in_step(one, two)
    assert (some(one.sheet["tracked"]), one.sheet["conflicts"]) == ({urgent: 1}, ["A1"])
    one.settle(f"Keep {other.word}")
    assert (some(one.sheet["tracked"]), one.sheet["conflicts"]) == ({other: 1}, [])


def test_equal_categories_are_no_conflict(pair):
    for device in pair:
        device.triage("A1", "minor")
    in_step(*pair)
    assert pair[0].sheet["conflicts"] == []


def test_a_re_triage_wins_though_its_clock_says_that_it_came_first(pair):
    one, two = pair
    two.record(triage(two.fold, two.author, "A1", Category.MINOR, None), time_ms=0)
    in_step(two, one)
    assert (one.patient("A1").category, one.sheet["conflicts"]) == (Category.MINOR, [])


def test_two_phones_that_scan_one_tag_make_one_patient(pair):
    pair[0].triage(" b7\t", "minor")
    pair[1].triage("B7", "minor")
    in_step(*pair)
    assert some(pair[0].sheet["tracked"]) == {"delayed": 1, "minor": 1}


def test_leading_zeros_tell_tags_apart(crew):
    for tag in ("017", "17"):
        crew.triage(tag, "minor")
    assert crew.sheet["total"] == 2


def test_a_tag_found_in_two_sectors_is_flagged_and_counts_once_in_the_first(pair):
    one, two = pair
    two.triage("A1", "delayed", "Bus")
    assert two.sheet["conflicts"] == ["A1"]
    assert some(two.sheet["sectors"]["Bus"]["records"]) == {"delayed": 1}
    assert two.sheet["total"] == 1
    in_step(two, one)
    one.settle("One patient, found in Sector 1")
    assert (one.patient("A1").sectors, one.sheet["conflicts"]) == (("Sector 1",), [])


def test_the_furthest_along_is_where_a_patient_is_with_no_conflict(pair):
    one, two = pair
    one.move("A1", "delayed")
    two.load("A1", "Medic 1")
    two.depart("Medic 1", MEMORIAL)
    in_step(one, two)
    assert (one.patient("A1").place, one.sheet["conflicts"]) == (Place.IN_TRANSIT, [])


@pytest.mark.parametrize("ending", [Area.RELEASED, Area.MORGUE])
def test_care_beats_a_concurrent_release_or_morgue_as_a_conflict(pair, ending):
    one, two = pair
    one.move("A1", ending)
    two.move("A1", "immediate")
    in_step(one, two)
    assert (one.patient("A1").whereabouts.area, one.sheet["conflicts"]) == (Area.IMMEDIATE, ["A1"])
    one.settle(ending.label)
    assert (one.patient("A1").place, one.sheet["conflicts"]) == (Place(ending), [])


def test_undoing_a_move_puts_the_patient_back(crew):
    crew.triage("A1", "minor")
    crew.move("A1", "minor")
    crew.undo(crew.move("A1", "released"))
    assert crew.patient("A1").whereabouts.area is Area.MINOR
