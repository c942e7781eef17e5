"""The tablet, with one side of the scene known only from the radio."""

import pytest

from tests.support.scene import MEMORIAL, some
from tests.support.screen import PHONE, TABLET
from tests.support.walk import at_every_size


@pytest.fixture
def tablet(county, crew):
    crew.count("East", immediate=4, delayed=5, minor=12, deceased=2)
    for tag, category in (("1", "immediate"), ("2", "delayed"), ("3", "minor")):
        crew.triage(tag, category, "West")
    crew.sync()
    screen = county.open("transportation", TABLET)
    screen.type("Ambulance name", "Medic 1")
    screen.enter("Ambulance name")
    return screen


@pytest.fixture
def taps(tablet, monkeypatch):
    """The name of each button that is pressed from now on."""
    pressed, press = [], tablet.press
    monkeypatch.setattr(
        tablet, "press", lambda button: (pressed.append(button.name), press(button))
    )
    return pressed


def two_reds_leave(tablet):
    tablet.tap("Depart Medic 1", "From East", "One more Immediate", "One more Immediate", MEMORIAL)


def type_counts(screen, **numbers):
    for category, number in numbers.items():
        screen.type(category.capitalize(), str(number))


@pytest.mark.parametrize("size", [TABLET, PHONE])
def test_who_is_still_on_scene_comes_first_tagged_or_not(county, tablet, size):
    tablet.resize(size)
    county.advance(minutes=24)
    tablet.sees(
        "Still on scene: 24. 5 Immediate, 6 Delayed, 13 Minor. Longest Immediate wait: 24 min.",
        "Waiting (24)",
    )
    rows = [
        name.partition(",")[0] for name in tablet.buttons() if " · " in name and name[0].isdigit()
    ]
    assert rows == ["1", "4 by count", "2", "5 by count", "3", "12 by count"]
    if size == PHONE:
        tablet.tap("More")
    tablet.sees("East: 21. 4 Immediate, 5 Delayed, 12 Minor.", "West: 3. 1 Immediate, 1 Delayed")


def test_a_radioed_departure_takes_five_taps_and_asks_about_no_tag_of_the_other_side(tablet, taps):
    two_reds_leave(tablet)
    tablet.sees("Medic 1 is en route to SR Memorial with 2 Immediate", "East: 19. 2 Immediate")
    tablet.lacks("Who was aboard?")
    assert len(taps) == 5


def test_from_the_queue_it_takes_four_and_takes_tags(tablet, taps):
    tablet.tap("4 by count", "One more Immediate", "Medic 1")
    tablet.type("Tags heard", "71 72")
    tablet.tap(MEMORIAL)
    tablet.sees("with 2 Immediate", "2 by count, Immediate · East")
    (trip,) = tablet.worksheet["trips"]
    assert (trip["vehicle"], trip["sector"], sorted(trip["tags"])) == (
        "Medic 1",
        "East",
        ["71", "72"],
    )
    assert len(taps) == 4


def test_a_count_of_those_left_takes_three_taps_and_keeps_the_total(tablet, taps):
    two_reds_leave(tablet)
    taps.clear()
    tablet.tap("Head count")
    tablet.sees("Head count: where?")
    type_counts(tablet, immediate=2, delayed=5, minor=12)
    tablet.tap("East")
    tablet.sees("The total is now 26.", "In all. Total 24", "Still here. Total 26")
    tablet.tap("Still here")
    tablet.sees("Saved: East, head count of 21 still here. Total 26, 22 on scene")
    assert len(taps) == 3
    tablet.tap("Head count")
    tablet.sees("Head count: East", "2 Immediate, 5 Delayed, 12 Minor, 2 Deceased still here")
    at_every_size(tablet)


def test_a_count_in_all_that_lowers_the_total_asks_and_a_blank_one_is_refused(tablet):
    two_reds_leave(tablet)
    tablet.tap("Head count", "East", "Still here")
    tablet.sees("Enter a number for at least one category")
    type_counts(tablet, immediate=2, delayed=5, minor=12)
    tablet.tap("In all")
    tablet.sees("NOT SAVED YET. This lowers the total from 26 to 24.")
    tablet.tap("In all: tap again")
    assert tablet.worksheet["total"] == 24
    tablet.tap("Undo")
    assert tablet.worksheet["total"] == 26


def test_a_new_sector_is_counted_where_it_is_needed_and_the_whole_scene_never_silently(tablet):
    tablet.tap("Head count", "One more Minor", "Save head count")
    tablet.sees("Say which place was counted")
    tablet.tap("New sector")
    tablet.type("The sector's name", "Embankment")
    tablet.sees("The total is now 26. It will be 27.")
    tablet.double_tap("Save head count")
    assert some(tablet.worksheet["sectors"]["Embankment"]["reported"]) == {"minor": 1}
    tablet.tap("Head count", "Whole scene")
    type_counts(tablet, minor=30)
    tablet.tap("Save head count", "Head count")
    tablet.sees("Head count: Whole scene", "This is everyone, in every sector.")


@pytest.mark.opens("parts.transport.trip._OriginSheet")
def test_a_departure_that_does_not_say_where_from_asks_and_can_be_placed_later(tablet):
    tablet.tap("Left by other means")
    tablet.type("How many", "3")
    tablet.tap("Save")
    tablet.sees("NOT SAVED YET. It does not say where it left from.")
    tablet.tap("Not known", "Tap again", "Ask me later")
    tablet.sees("Less 3 who left or died in no known sector", "East: 18 to 21.", "West: 0 to 3.")
    tablet.press(next(node for node in tablet.nodes("button") if "3 untagged" in node.name))
    tablet.tap("Where from")
    at_every_size(tablet)
    tablet.tap("From East", "Save")
    tablet.sees("left from East", "Left East at")
    tablet.back()
    tablet.sees("East: 18. 4 Immediate, 5 Delayed, 9 Minor.")
    assert tablet.worksheet["questions"] == []


def test_an_upgrade_stands_out_and_chimes_once(county, crew, tablet):
    chimes = len(tablet.host.told("chime"))
    crew.triage("2", "immediate", "West")
    crew.sync()
    county.advance(minutes=2, seconds=5)
    crew.triage("2", "immediate", "West")
    crew.triage("1", "delayed", "West")
    crew.sync()
    county.wait(3)
    tablet.sees("2 is now Immediate (was Delayed, 2 min ago).", "Worse: was Delayed, 2 min ago")
    tablet.lacks("1 is now")
    assert len(tablet.host.told("chime")) == chimes + 1


def test_an_upgrade_that_is_undone_is_no_longer_marked(crew, tablet):
    raised = crew.triage("3", "immediate", "West")
    crew.sync()
    tablet.sees("Worse: was Minor")
    crew.undo(raised)
    crew.sync()
    tablet.lacks("Worse", "is now")
