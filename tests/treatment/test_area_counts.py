import pytest

from shared_models.organisation.places import FIRST_SITE
from shared_models.patients.facts import Area
from shared_models.treatment.areas import count_area
from shared_models.treatment.dispatch import is_ready, mark_ready
from tests.support.scene import in_step

TAGS = ("1", "2", "3", "4")


@pytest.fixture(autouse=True)
def six_counted_of_whom_four_tagged(crew):
    for tag in TAGS:
        crew.triage(tag, "immediate")
        crew.move(tag, "immediate")
    crew.do(count_area(crew.fold, Area.IMMEDIATE, FIRST_SITE, 6))


def figures(device):
    return [area["reported"] for area in device.sheet["treatment_areas"].values()]


def test_the_count_falls_as_they_move_and_returns_with_undo(crew):
    moves = [crew.move(tag, "delayed") for tag in TAGS]
    assert figures(crew) == [2, 4, 0]
    crew.undo(moves[-1])
    assert figures(crew) == [3, 3, 0]


def test_one_who_dies_leaves_the_count_and_is_not_ready(crew):
    crew.do(mark_ready(crew.patient("1"), ready=True))
    crew.triage("1", "deceased")
    assert crew.sheet["treatment_areas"]["immediate"] == {
        "records": 3,
        "head_count": 5,
        "reported": 5,
    }
    assert not is_ready(crew.patient("1"))


def test_it_falls_for_a_loading_that_another_device_recorded(scene, crew):
    in_step(crew)
    tablet = scene.join("Transportation")
    tablet.load("1", "Medic 1")
    in_step(crew, tablet)
    assert figures(crew) == [5, 0, 0]


def test_one_who_comes_and_goes_after_the_count_takes_nobody_from_it(crew):
    crew.move("9", "immediate")
    crew.move("9", "minor")
    assert figures(crew) == [6, 0, 1]
