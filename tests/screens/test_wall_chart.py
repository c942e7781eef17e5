"""The wall's chart: the present at once, and the past soon after."""

from unittest import mock

from field_app.jobs.wall import screen as wall_screen
from tests.support.screen import DESKTOP


def test_a_late_record_changes_the_present_at_once_and_then_the_past(county):
    crew = county.scene.join("Engine 1")
    county.advance(minutes=1)
    crew.tally("minor", 3)
    county.advance(minutes=4)
    with mock.patch.object(wall_screen, "_chart", wraps=wall_screen._chart) as chart:
        wall = county.open("wall", DESKTOP)
        county.wait(1)
        assert len(chart.call_args.args[1]) > 15
        crew.sync()
        wall.sees("Still on scene: 3")
        assert {sample.on_scene for sample in chart.call_args.args[1][:-1]} == {0}
        county.wait(11)
        drawn = chart.call_args.args[1]
    assert drawn[-3].on_scene == 3
    assert drawn[0].on_scene == 0
