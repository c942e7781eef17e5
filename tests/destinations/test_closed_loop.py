import itertools

import pytest

from tests.destinations.closed_loop import ADVICE, BASELINE, mean, outcomes, ratios
from tests.destinations.made_up_scene import SCENES, UNITS


@pytest.mark.parametrize("units", UNITS)
def test_the_advice_costs_little_time_against_the_closest_with_room_and_overloads_nobody(units):
    cases = list(itertools.product(SCENES, (20, 50), [units]))
    ours, theirs, closest = (outcomes(rule, cases, 4) for rule in (ADVICE, BASELINE, "Closest"))
    to_the_door, to_clear = ratios(ours, theirs)
    assert to_the_door <= 1.10
    assert to_clear <= 1.15
    assert mean(ours, "needless_overloads") == 0
    assert mean(closest, "needless_overloads") > 5
