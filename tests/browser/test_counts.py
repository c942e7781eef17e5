"""Counting, transportation and the board, beside simulated devices."""

from tests.support.browser import DESKTOP, PHONE, TABLET
from tests.support.scene import MEMORIAL, some
from tests.support.servers import eventually


def test_triage(join, scene, crew):
    phone = join("triage", PHONE)
    phone.tap("Minor", "Minor", "Delayed")
    phone.sees("Saved: one Delayed, no tag")
    phone.tap("Undo")
    phone.sees("Delayed, 0 by me")

    phone.type("Tag number", "x")
    crew.triage("A1", "immediate")
    crew.sync()
    phone.sees("Are they the same people?")
    phone.page.keyboard.type("9")
    phone.tap("Deceased, Tag X9", "Deceased, Tap again")
    phone.sees("Saved: X9 is Deceased")
    phone.tap("Different people: 4")

    phone.tap("Sector 1, change")
    phone.type("Name (or", "Bus")
    phone.tap("Add a sector")
    phone.sees("Bus, change sector")
    phone.tap("Head count")
    phone.type("Minor", "many")
    phone.tap("Save head count")
    phone.sees("Minor must be a whole number")
    phone.type("Minor", "12")
    phone.tap("One more Immediate", "Save head count")
    eventually(lambda: scene.sheet["total"] == 17)
    assert some(scene.sheet["reported"]) == {"immediate": 2, "minor": 14, "deceased": 1}


def test_transportation(join, scene, crew):
    tablet = join("transportation", TABLET)
    tablet.tap("Worksheet", "Regional MCI support", "Positions")
    tablet.type("Triage Unit Leader", "Engine 7")
    tablet.tap("Save", "Close")
    tablet.type("Ambulance name", "Medic 1")
    tablet.tap("Attach", "Load Medic 1")
    tablet.type("Tag number", "paper 5")
    tablet.tap("Immediate", "Load this patient", "Depart Medic 1")
    tablet.tap("Kaiser Santa Rosa")
    tablet.sees("Medic 1 is en route to Kaiser Santa Rosa with 1 Immediate.")
    tablet.tap("Undo", "Depart Medic 1")
    tablet.tap(MEMORIAL)
    eventually(lambda: [trip["hospital"] for trip in scene.sheet["trips"]] == [MEMORIAL])
    assert scene.sheet["trips"][0]["tags"] == ["PAPER 5"]
    assert scene.sheet["positions"]["Triage Unit Leader"] == ["Engine 7"]

    assert scene.sheet["critical_actions"]["support_unit"]

    tablet.tap("Left by other means")
    tablet.type("How many", "1")
    tablet.tap("Save")
    tablet.page.get_by_role("button", name="In transit. 1 untagged").click()
    tablet.tap("Give the hospital", "Petaluma Valley", "It has arrived")
    eventually(lambda: scene.sheet["trips"][-1]["arrived"])
    assert scene.sheet["hospitals"]["Petaluma Valley"]["sent_total"] == 1

    tablet.tap(MEMORIAL)
    tablet.type("Minor", "6")
    tablet.tap("Send answer")
    tablet.sees("Remaining 1 Immediate, 3 Delayed, 6 Minor.")


def test_a_wall_screen_only_watches(join, scene, crew):
    wall = join("coordinating", DESKTOP)
    wall.sees("Watching")
    crew.depart("Medic 1", MEMORIAL, immediate=3)
    crew.sync()
    wall.sees("Remaining -1 Immediate, 3 Delayed, unknown Minor. Overloaded.")
    wall.sees("Live. Last report from the scene")
    assert wall.button(MEMORIAL).count() == 0
