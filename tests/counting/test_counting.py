import pytest

from shared_models.counting.sectors import add_sector, next_sector_name
from shared_models.errors import FirstwaveError
from shared_models.overview.totals import totals
from shared_models.triage.categories import Category, count_typed
from tests.support.scene import MEMORIAL, in_step, some


@pytest.fixture
def two_crews(scene):
    """One crew tallies 20 in Sector 1. Another, out of its reach, tags 15 there."""
    tallying, tagging = scene.join("Engine 1"), scene.join("Engine 2")
    tallying.tally("immediate", 5)
    tallying.tally("minor", 15)
    for number in range(15):
        tagging.triage(f"T{number}", "delayed")
    in_step(tallying, tagging)
    return tallying, tagging


def test_a_crew_that_tallies_and_a_crew_that_tags_get_the_range_and_the_question(scene, two_crews):
    for sheet in (scene.sheet, *(crew.sheet for crew in two_crews)):
        assert sheet["total"] == 20
        assert sheet["total_range"] == sheet["sectors"]["Sector 1"]["range"] == [20, 35]
        assert sheet["questions"] == [
            "Sector 1: 20 to 35. 20 were tallied and 15 tagged here. Are they the same people?"
        ]


@pytest.mark.parametrize(
    ("answer", "total", "reported"),
    [
        ("Same people: 20", 20, {"immediate": 5, "minor": 15}),
        ("Different people: 35", 35, {"immediate": 5, "delayed": 15, "minor": 15}),
    ],
)
def test_either_answer_gives_the_right_total(scene, two_crews, answer, total, reported):
    settled = two_crews[0].settle(answer)
    in_step(*two_crews)
    assert (scene.sheet["total"], some(scene.sheet["reported"])) == (total, reported)
    assert (scene.sheet["total_range"], scene.sheet["questions"]) == ([total, total], [])
    assert scene.sheet["not_yet_tagged"] == total - 15

    two_crews[0].undo(settled)
    assert two_crews[0].sheet["total_range"] == [20, 35]


def test_opposite_answers_leave_the_question_open_and_count_the_larger(scene, two_crews):
    two_crews[0].settle("Same people: 20")
    two_crews[1].settle("Different people: 35")
    in_step(*two_crews)
    assert (scene.sheet["total"], len(scene.sheet["questions"])) == (35, 1)


def test_one_device_that_tallies_and_then_tags_is_asked_too(crew):
    crew.tally("minor", 4)
    crew.tally("deceased")
    for number in range(5):
        crew.triage(f"A{number}", "delayed")
    assert (crew.sheet["total_range"], crew.sheet["still_on_scene_range"]) == ([5, 10], [5, 9])
    assert totals(crew.fold).category_range(Category.DECEASED) == (0, 1)
    crew.settle("Different people: 10")
    assert (crew.sheet["reported"]["deceased"], crew.sheet["still_on_scene"]) == (1, 9)


def test_a_sector_reports_the_largest_figure_and_on_a_tie_the_records(crew):
    crew.tally("minor", 2)
    assert some(crew.sheet["reported"]) == {"minor": 2}
    crew.count("Sector 1", delayed=2)
    assert some(crew.sheet["reported"]) == {"delayed": 2}
    crew.triage("A1", "immediate")
    crew.triage("A2", "expectant")
    assert some(crew.sheet["reported"]) == {"immediate": 1, "expectant": 1}


def test_sectors_are_added_and_a_larger_count_of_the_whole_scene_stands_instead(crew):
    crew.count("Sector 1", minor=4)
    crew.count("Bus", minor=5)
    crew.count(immediate=9)
    assert some(crew.sheet["reported"]) == {"minor": 9}
    crew.count(immediate=10)
    assert some(crew.sheet["reported"]) == {"immediate": 10}


def test_two_spellings_of_a_sector_are_one_sector(scene, crew):
    other = scene.join("Engine 2")
    crew.tally("minor", sector="North  lot")
    other.tally("minor", sector="north lot")
    in_step(crew, other)
    assert list(scene.sheet["sectors"]) == ["North lot", "Sector 1"]
    assert scene.sheet["total"] == 2


def test_a_later_head_count_replaces_an_earlier_and_undo_brings_that_back(crew):
    first = crew.count("Bus", minor=9)
    second = crew.count("Bus", minor=4)
    assert crew.sheet["total"] == 4
    crew.undo(second)
    assert crew.sheet["total"] == 9
    crew.undo(first)
    assert (crew.sheet["total"], list(crew.sheet["sectors"])) == (0, ["Sector 1"])


def test_of_two_concurrent_head_counts_the_larger_stands_until_settled(scene, crew):
    other = scene.join("Engine 2")
    crew.count("Bus", minor=9)
    other.count("Bus", minor=4)
    in_step(crew, other)
    assert other.sheet["total"] == 9
    other.settle("Keep 4 Minor")
    assert (other.sheet["total"], other.sheet["questions"]) == (4, [])


def test_still_on_scene_leaves_out_the_dead_and_all_who_left_tagged_or_not(crew):
    crew.count("Sector 1", immediate=4, minor=4, deceased=2)
    crew.triage("A1", "minor")
    crew.move("A1", "released")
    crew.depart("Medic 1", MEMORIAL, immediate=2)
    assert (crew.sheet["total"], crew.sheet["still_on_scene"]) == (10, 5)


@pytest.mark.parametrize("number", [-1, 100_000])
def test_an_impossible_head_count_is_refused(crew, number):
    with pytest.raises(FirstwaveError, match="from 0 to 99,999"):
        crew.count("Bus", minor=number)


def test_a_new_sector_is_offered_the_lowest_number_that_is_free(crew):
    for name in ("sector 2", "Sector 4"):
        crew.do(add_sector(crew.fold, name))
    assert next_sector_name(crew.fold) == "Sector 3"


def test_a_typed_count_is_blank_or_a_whole_number():
    assert [count_typed(typed, "Minor") for typed in (" ", "0", "1,000")] == [None, 0, 1000]
    with pytest.raises(FirstwaveError, match="Minor must be a whole number"):
        count_typed("-1", "Minor")
