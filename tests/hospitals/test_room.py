from shared_models.patients.commands import set_category
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, in_step, some


def remaining(device, hospital=MEMORIAL):
    return device.sheet["hospitals"][hospital]["remaining"]


def test_before_any_answer_room_is_the_first_wave_and_a_blank_is_unknown(crew):
    crew.depart("Medic 1", MEMORIAL, immediate=3, minor=1)
    assert remaining(crew) == {"immediate": -1, "delayed": 3, "minor": None}


def test_a_dash_in_the_first_wave_counts_from_zero(crew):
    crew.depart("Air 1", "UC Davis", delayed=1)
    assert remaining(crew, "UC Davis")["delayed"] == -1


def test_an_answer_that_did_not_know_who_was_on_the_way_is_reduced_by_them(crew):
    crew.depart("Medic 1", MEMORIAL, immediate=2)
    crew.answer(MEMORIAL, immediate=(0, 5))
    assert remaining(crew)["immediate"] == 3
    crew.answer(MEMORIAL, immediate=(2, 5))
    assert remaining(crew)["immediate"] == 5


def test_an_answer_leaves_the_categories_that_it_does_not_name(crew):
    crew.answer(MEMORIAL, immediate=(0, 7), minor=(0, 9))
    crew.answer(MEMORIAL, minor=(0, 1))
    assert remaining(crew) == {"immediate": 7, "delayed": 3, "minor": 1}


def test_of_concurrent_answers_the_lower_stands_in_each_category(scene, crew):
    other = scene.join("Radio")
    crew.answer(MEMORIAL, immediate=(0, 7), delayed=(0, 1))
    other.answer(MEMORIAL, immediate=(0, 4), delayed=(0, 6))
    in_step(crew, other)
    assert some(remaining(crew)) == {"immediate": 4, "delayed": 1}
    assert len(crew.sheet["questions"]) == 2


def test_a_walk_in_adds_to_the_burden_and_to_no_figure_of_the_scene(crew):
    crew.arrive("W1", MEMORIAL)
    crew.about("W1", lambda patient: set_category(patient, Category.DELAYED))
    hospital = crew.sheet["hospitals"][MEMORIAL]
    assert (some(hospital["sent"]), some(hospital["burden"])) == ({}, {"delayed": 1})
    assert (some(crew.sheet["walk_ins"]), crew.sheet["total"]) == ({"delayed": 1}, 0)


def test_a_walk_in_whose_record_from_the_scene_comes_late_is_tracked_instead(scene, crew):
    door = scene.join("Door")
    crew.triage("A1", "minor")
    door.arrive("A1", MEMORIAL)
    in_step(crew, door)
    assert (some(door.sheet["walk_ins"]), some(door.sheet["places"])) == ({}, {"at_facility": 1})
