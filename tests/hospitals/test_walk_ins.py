import pytest

from shared_models.counting.head_counts import Scope, count_heads
from shared_models.hospitals.door import transfer
from shared_models.triage.categories import Counts
from tests.support.scene import MEMORIAL, SUTTER, some


@pytest.fixture(autouse=True)
def three_minor(crew):
    crew.do(count_heads(crew.fold, Scope.WALK_INS, MEMORIAL, Counts(minor=3)))


def burdens(device):
    hospitals = device.sheet["hospitals"].items()
    return {name: some(figures["burden"]) for name, figures in hospitals if figures["burden_total"]}


def test_one_who_is_tagged_and_transferred_takes_one_place(crew):
    crew.arrive("W1", MEMORIAL)
    crew.triage("W1", "minor", None)
    crew.do(transfer(crew.fold, crew.author, crew.patient("W1"), "Medic 1", SUTTER, air=False))
    assert burdens(crew) == {MEMORIAL: {"minor": 2}, SUTTER: {"minor": 1}}
    assert some(crew.sheet["walk_ins"]) == {"minor": 3}


def test_one_who_turns_up_at_a_second_door_takes_one_place(crew):
    crew.arrive("W1", MEMORIAL)
    crew.triage("W1", "minor", None)
    crew.arrive("W1", SUTTER)
    assert burdens(crew) == {MEMORIAL: {"minor": 2}, SUTTER: {"minor": 1}}


def test_records_with_no_category_free_no_room(crew):
    for tag in ("W1", "W2", "W3"):
        crew.arrive(tag, MEMORIAL)
    assert burdens(crew) == {MEMORIAL: {"minor": 3}}


def test_an_immediate_among_them_counts_as_one(crew):
    crew.arrive("W1", MEMORIAL)
    crew.triage("W1", "immediate", None)
    assert burdens(crew) == {MEMORIAL: {"immediate": 1, "minor": 2}}
