"""A scene with more sectors than a screen builds at first."""

import pytest

from tests.support.screen import DESKTOP


@pytest.mark.parametrize("job", ["triage_leader", "supervisor", "coordinating"])
def test_the_last_sectors_are_a_tap_away(county, scene, job):
    crew = scene.join("Engine 1")
    for number in range(1, 15):
        crew.tally("minor", sector=f"Car {number:02}")
    crew.sync()
    screen = county.open(job, DESKTOP)
    screen.sees("Car 01")
    screen.lacks("Car 14: 1", "Car 14 reports 1")
    screen.tap("Show more (")
    screen.sees("Car 14 reports 1" if job == "triage_leader" else "Car 14: 1")
