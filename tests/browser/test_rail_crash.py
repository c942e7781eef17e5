"""A rail crash with 45 patients, worked from start to end. East is known only from the radio."""

from collections import Counter

from tests.support.browser import PHONE, TABLET
from tests.support.scene import MEMORIAL, SUTTER, some
from tests.support.servers import eventually

KAISER = "Kaiser Santa Rosa"
LIVING = ("Immediate", "Delayed", "Minor")
EAST = {"Immediate": 4, "Delayed": 5, "Minor": 12, "Deceased": 2}
WEST = {"Immediate": 3, "Delayed": 4, "Minor": 14, "Deceased": 1}


class Truth:
    """Who is really where. It knows nothing of the app."""

    def __init__(self, tablet):
        self.tablet = tablet
        self.sides = {}
        self.sent = Counter()

    def leave(self, side, hospital, **aboard):
        self.sides[side] -= Counter(aboard)
        self.sent[hospital] += sum(aboard.values())
        self.is_shown()

    def is_shown(self):
        everyone = sum(self.sides.values(), Counter())
        lines = {"Still on scene": everyone} | (self.sides if len(self.sides) > 1 else {})
        for label, people in lines.items():
            living = ", ".join(f"{people[category]} {category}" for category in LIVING)
            self.tablet.sees(f"{label}: {self.living(people)}. {living}.")
        self.tablet.sees(f"Total {everyone.total() + self.sent.total()} ·")
        self.tablet.sees(f"Waiting ({self.living(everyone)})")

    def living(self, people):
        return sum(people[category] for category in LIVING)


def type_numbers(tablet, numbers):
    for category, number in numbers.items():
        tablet.type(category, str(number))


def tags_of(category):
    return [f"{category[:3].upper()}{number}" for number in range(1, WEST[category] + 1)]


def test_every_figure_on_the_tablet_is_the_true_one(join, scene):
    tablet, west, crew = join("transportation", TABLET), join("triage", PHONE), join("crew", PHONE)
    truth = Truth(tablet)
    both_sides_are_counted(tablet, west, truth)
    units_come(tablet, crew)
    the_first_leave(tablet, west, crew, truth)
    gas_leaks(tablet, west, crew)
    relief = join("transportation", TABLET)
    relief_takes_over(tablet, relief)
    truth.tablet = relief
    truth.is_shown()
    the_rest_leave(relief, truth)

    eventually(lambda: scene.sheet["transported"] == 42)
    sheet = scene.sheet
    assert (sheet["total_range"], sheet["still_on_scene_range"]) == ([45, 45], [0, 0])
    assert some({name: row["sent_total"] for name, row in sheet["hospitals"].items()}) == truth.sent
    assert sheet["questions"] == []


def both_sides_are_counted(tablet, west, truth):
    tablet.tap("Head count", "New sector")
    tablet.type("The sector's name", "East")
    type_numbers(tablet, EAST)
    tablet.sees("It will be 23.")
    tablet.tap("Save head count")
    truth.sides["East"] = Counter(EAST)
    truth.is_shown()

    west.tap("Sector 1, change")
    west.type("Name (or", "West")
    west.tap("Add a sector")
    for tag in tags_of("Immediate") + tags_of("Delayed") + tags_of("Minor"):
        west.type("Tag number", tag)
        west.tap(next(category for category in LIVING if category.upper().startswith(tag[:3])))
    west.type("Tag number", "DEC1")
    west.tap("Deceased", "Deceased, Tap again")
    truth.sides["West"] = Counter(WEST)
    truth.is_shown()


def units_come(tablet, crew):
    """7 Immediates, 9 Delayed and 26 Minor need 7, 5 and 7 ambulances."""
    tablet.tap("Request")
    tablet.type("How many", "4")
    tablet.tap("Record the request")
    tablet.sees("19 more needed")
    crew.type("Call sign", "Medic 1")
    crew.tap("Check in")
    for name in ("Medic 2", "Medic 3"):
        tablet.type("Ambulance name", name)
        tablet.tap("Attach")
    tablet.sees("16 more needed")
    tablet.sees("1 coming")


def the_first_leave(tablet, west, crew, truth):
    tablet.tap("IMM1,", "IMM2,", "Load Medic 1")
    crew.sees("IMM1")
    crew.tap("Departed", MEMORIAL)
    truth.leave("West", MEMORIAL, Immediate=2)

    tablet.tap("4 by count, Immediate", "One more Immediate", "Medic 2$", SUTTER)
    truth.leave("East", SUTTER, Immediate=2)
    tablet.tap("Depart Medic 3", "From East", "One more Delayed", "One more Delayed", KAISER)
    truth.leave("East", KAISER, Delayed=2)

    # One of East's Delayed has got worse.
    truth.sides["East"] = Counter(Immediate=3, Delayed=2, Minor=12, Deceased=2)
    tablet.tap("Head count")
    type_numbers(tablet, {category: truth.sides["East"][category] for category in LIVING})
    tablet.sees("In all. Total 41")
    tablet.tap("Still here. Total 45")
    truth.is_shown()

    west.type("Tag number", "DEL1")
    west.tap("Immediate")
    tablet.sees("DEL1 is now Immediate (was Delayed")
    truth.sides["West"].update(Immediate=1, Delayed=-1)
    truth.is_shown()


def gas_leaks(tablet, west, crew):
    crew.tap("Arrived", "Available again")
    tablet.tap("Withdraw")
    tablet.type("Why", "Gas leak")
    tablet.tap("Withdraw everyone now")
    for phone in (west, crew):
        phone.sees("WITHDRAW")
        phone.tap("Acknowledge", "I am out")
    tablet.sees("2 out")
    tablet.tap("All clear", "Tap again")
    west.sees("All clear")


def relief_takes_over(tablet, relief):
    tablet.tap("Close$", "Menu", "Positions", "Patient Transportation", "Take this position")
    relief.tap("Menu", "Positions", "Patient Transportation", "Take this position")
    relief.sees("36 still on scene")
    relief.tap(*["Close$"] * 4)
    tablet.sees("relieved")


def the_rest_leave(tablet, truth):
    def departs(vehicle, side, hospital, tags=(), **aboard):
        tablet.tap("Other departure", f"From {side}")
        tablet.type("Vehicle", vehicle)
        type_numbers(tablet, aboard)
        if tags:
            tablet.type("Tags heard", " ".join(tags))
        tablet.tap(hospital)
        truth.leave(side, hospital, **aboard)

    departs("Medic 4", "East", MEMORIAL, ["E1", "E2", "E3"], Immediate=3)
    departs("Medic 5", "West", SUTTER, ["IMM3", "DEL1"], Immediate=2)
    departs("Bus 1", "East", KAISER, Delayed=2, Minor=12)
    departs("Bus 2", "West", KAISER, tags_of("Delayed")[1:] + tags_of("Minor"), Delayed=3, Minor=14)
    tablet.sees("No more needed")
