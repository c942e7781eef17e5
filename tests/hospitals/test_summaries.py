"""What the boards say of each hospital's load."""

import pytest

from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import open_poll
from shared_models.hospitals.door import is_here
from shared_models.hospitals.loads import add_unplanned, hospital_names, load_at, trauma_centers
from shared_models.hospitals.polls import silent_hospitals
from shared_models.overview.census import census
from shared_models.plans.plan import Hospital
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, SUTTER


def test_capacity_is_unknown_once_a_category_with_no_stated_room_is_used(crew):
    crew.answer("Field hospital", immediate=(0, 2), delayed=(0, 1))
    crew.depart("Medic 1", "Field hospital", immediate=2, delayed=3)
    load = load_at(crew.fold, "Field hospital")
    assert (load.capacity, load.full_for) == (3, [Category.IMMEDIATE])
    assert [room.over_by for room in load.room.values()] == [0, 2, 0]
    crew.depart("Medic 2", "Field hospital", minor=1)
    assert load_at(crew.fold, "Field hospital").capacity is None


def test_a_hospital_is_silent_until_it_answers_the_poll(crew):
    crew.do(open_poll(crew.fold, (MEMORIAL, SUTTER)))
    assert load_at(crew.fold, SUTTER).latest_answer is None
    crew.answer(SUTTER, immediate=(0, 1))
    (latest,) = crew.answer(SUTTER, minor=(0, 1)).events
    assert [load.name for load in silent_hospitals(crew.fold)] == [MEMORIAL]
    assert load_at(crew.fold, SUTTER).latest_answer == latest


def test_only_a_hospital_that_the_plan_lacks_can_be_added(crew):
    with pytest.raises(FirstwaveError, match="plan already"):
        add_unplanned(crew.fold, Hospital(name=SUTTER.lower()))
    crew.do(add_unplanned(crew.fold, Hospital(name="Enloe", trauma_level=2)))
    assert hospital_names(crew.fold)[-1] == trauma_centers(crew.fold)[-1] == "Enloe"


def test_a_patient_is_inbound_until_they_are_here(crew):
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", SUTTER, minor=3)
    assert (census(crew.fold, SUTTER).coming.total, is_here(crew.patient("A1"), SUTTER)) == (
        3,
        False,
    )
    crew.arrive("A1", SUTTER)
    assert (census(crew.fold, SUTTER).coming.total, is_here(crew.patient("A1"), SUTTER)) == (
        2,
        True,
    )
