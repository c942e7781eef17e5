from shared_models.counting.search import expect, mark_searched
from tests.support.scene import in_step


def test_reopening_a_sector_stands_against_marking_it_searched_concurrently(scene, crew):
    other = scene.join("Engine 2")
    crew.do(mark_searched(crew.fold, "Bus", done=True))
    in_step(crew, other)
    assert other.sheet["sectors"]["Bus"]["searched"]
    crew.do(mark_searched(crew.fold, "Bus", done=False))
    other.do(mark_searched(other.fold, "Bus", done=True))
    in_step(crew, other)
    assert not other.sheet["sectors"]["Bus"]["searched"]


def test_an_expected_total_stands_beside_ours_and_the_larger_of_two_is_shown(scene, crew):
    other = scene.join("Engine 2")
    crew.tally("minor")
    crew.do(expect(crew.fold, 40))
    other.do(expect(other.fold, 44))
    in_step(crew, other)
    assert (crew.sheet["total"], crew.sheet["expected_total"]) == (1, 44)
    crew.settle("Expect 40")
    assert (crew.sheet["expected_total"], crew.sheet["questions"]) == (40, [])
