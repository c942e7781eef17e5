import pytest

from tests.destinations.chatsworth import run


@pytest.mark.parametrize("seed", range(3))
def test_the_advice_brings_93_percent_of_immediates_to_trauma_centers_with_no_needless_overload(
    seed,
):
    result = run("Follow the advice", seed)
    assert (result.transported, result.immediates, result.by_air) == (98, 57, 34)
    assert result.to_trauma_centers / result.immediates >= 0.93
    assert result.needless_overloads == 0


@pytest.mark.parametrize("strategy", ["Always the closest", "Always the closest trauma center"])
def test_the_measure_sees_the_overload_that_a_simple_rule_causes(strategy):
    assert run(strategy).needless_overloads > 20
