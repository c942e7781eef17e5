"""The changes that a planner makes."""

from dataclasses import replace

from shared_models.plans import editing
from shared_models.plans.plan import Hospital, Level, protocol_for
from tests.support.scene import MEMORIAL, PLAN

NORTH, SOUTH = Hospital(name="North"), Hospital(name="South")
OURS = replace(PLAN, hospitals=(NORTH, SOUTH), sample=True)


def test_a_hospital_is_added_last_changed_in_place_moved_and_removed():
    east = Hospital(name="East")
    assert editing.with_hospital(OURS, None, east).hospitals == (NORTH, SOUTH, east)
    assert editing.with_hospital(OURS, NORTH, east).hospitals == (east, SOUTH)
    assert editing.with_hospital(OURS, NORTH, None).hospitals == (SOUTH,)
    assert editing.with_hospital_moved(OURS, SOUTH, -1).hospitals == (SOUTH, NORTH)
    assert editing.with_hospital_moved(OURS, NORTH, -1) == OURS


def test_a_table_updates_hospitals_in_place_and_retitles_only_a_sample_that_it_replaces():
    newer = Hospital(name="north", phone="555")
    table = replace(PLAN, title="Table", hospitals=(newer,))
    assert editing.with_table(OURS, table, adds=True) == replace(OURS, hospitals=(newer, SOUTH))
    assert editing.with_table(OURS, table, adds=False).title == "Table"
    assert editing.with_table(editing.adopted(OURS), table, adds=False).title == OURS.title


def test_levels_stay_lowest_first():
    low, high = Level(name="Low", from_patients=5), Level(name="High", from_patients=50)
    plan = editing.with_level(replace(OURS, levels=(high,)), None, low)
    assert plan.levels == (low, high)
    assert editing.with_level(plan, high, None).levels == (low,)


def test_typed_lists_lose_their_blanks():
    assert editing.names_typed(" Fire, ,Red  Cross") == ("Fire", "Red Cross")
    assert editing.lines_typed("Burn\n\nICU\nBurn") == ("Burn", "ICU")


def test_a_responders_own_protocol_overrides_the_plans():
    salt = replace(PLAN, adult_protocol="salt", child_protocol="salt")
    assert protocol_for(salt, child=True, preferred="start").key == "jumpstart"
    assert protocol_for(PLAN, child=True, preferred="salt").key == "salt"


def test_a_table_with_no_first_waves_keeps_those_that_were_entered():
    own = replace(PLAN, sample=False)
    table = replace(own, hospitals=(Hospital(name=MEMORIAL.upper(), trauma_level=1),))
    (taken,) = editing.with_table(own, table, adds=False).hospitals
    assert (taken.trauma_level, taken.first_wave) == (1, own.known_as(MEMORIAL).first_wave)
