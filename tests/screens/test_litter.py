"""The litter team's screen."""

import pytest

from tests.support.walk import at_every_size


@pytest.fixture
def team(county, crew):
    crew.triage("A1", "delayed")
    crew.triage("A2", "immediate")
    crew.count("South", immediate=2)
    crew.sync()
    return county.open("litter")


@pytest.mark.opens("jobs.litter.carrying.UntaggedSheet")
def test_a_team_delivers_by_a_tap_or_a_scan_and_can_undo_it(team):
    team.sees("To carry (4)", "Sector 1 to Immediate area")
    team.tap("Go A2")
    at_every_size(team, depth=0)
    team.double_tap("Delivered A2")
    team.sees("Saved: A2 is in the Immediate area", "Tap Go")
    team.tap("Undo")
    team.button("Leave to others A2")
    team.scan("A1")
    team.sees("Saved: A1 is in the Delayed area")
    team.tap("Go 2 Immediate")
    team.double_tap("Delivered 1 of 2 Immediate")
    team.sees("one Immediate with no tag is in the Immediate area. 1 more in South")
    team.tap("1 Immediate", "None is left there")
    team.sees("To carry (0)")
    assert team.worksheet["still_on_scene"] == 4


def test_a_second_team_is_told_before_it_goes_or_as_soon_as_it_is_in_reach(county, team):
    other = county.open("litter")
    other.tap("Menu", "Your name or unit")
    other.type("Name or unit", "Truck 4")
    other.tap("Save", "Go A2")
    team.sees("Truck 4 went")
    team.tap("Go A2")
    team.sees("NOT SAVED YET. Truck 4 went for A2 already.")

    team.go_offline()
    team.sees("say on the radio for whom you go")
    team.tap("Go A1")
    other.tap("Go A1")
    team.go_online()
    team.sees("Truck 4 went too")
    other.until(lambda: other.host.told("chime"))
    other.tap("Delivered A1")
    team.sees("No longer to be carried. A1 is Delayed: Delayed area.")


def test_treatment_sees_who_is_being_brought(county, team):
    team.tap("Go A2")
    county.open("treatment").sees("to bring", "With no tag, still to be brought: 2 in South.")
