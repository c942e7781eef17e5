"""Each job's screen, with the rest of the scene played by simulated devices."""

from shared_models.details.detail import Sort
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
    phone.type("New sector", "Bus")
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


def test_treatment(join, scene, crew):
    crew.triage("A1", "delayed")
    crew.sync()
    phone = join("treatment", PHONE)
    phone.tap("Delayed area", "Receive A1")
    phone.type("Tag number", "new2")
    phone.tap("Receive into")
    phone.sees("Delayed area, 2 here")
    phone.tap("Head count")
    phone.type("Delayed", "5")
    phone.tap("Save head count")
    phone.sees("Delayed area, 5 here")
    phone.tap("A1", "Re-triage as Immediate")
    eventually(lambda: some(scene.sheet["tracked"]) == {"immediate": 1, "delayed": 1})


def test_morgue(join, scene, crew):
    crew.triage("X1", "deceased", "Bus")
    crew.sync()
    phone = join("morgue", PHONE)
    phone.tap("Receive X1")
    phone.type("Personal effects", "Watch <b>&")
    phone.type("Name", "Ada Example")
    phone.tap("Receive into the morgue")
    phone.sees("Choose how the name is known.")
    phone.tap("A document", "Receive into the morgue")
    phone.sees("from Bus")
    phone.sees("All sent")

    relief = scene.join("Relief", "morgue")
    assert relief.reads("X1", Sort.MORGUE) == [{"location": "Bus", "effects": "Watch <b>&"}]
    assert relief.reads("X1", Sort.IDENTITY)[0]["name"] == "Ada Example"
    scene.command.sync()
    assert (scene.command.sheet["places"]["morgue"], scene.command.holding.details) == (1, {})


def test_transportation(join, scene, crew):
    tablet = join("transportation", TABLET)
    tablet.tap("Positions")
    tablet.type("Triage Unit Leader", "Engine 7")
    tablet.tap("Save")
    tablet.type("Ambulance name", "Medic 1")
    tablet.tap("Attach", "Load Medic 1")
    tablet.type("Tag number", "paper 5")
    tablet.tap("Immediate", "Load this patient", "Depart Medic 1", "Kaiser Santa Rosa")
    tablet.sees("Medic 1 left for Kaiser Santa Rosa with 1 Immediate")
    tablet.tap("Undo", "Depart Medic 1", MEMORIAL)
    eventually(lambda: [each["hospital"] for each in scene.sheet["trips"]] == [MEMORIAL])
    assert scene.sheet["trips"][0]["tags"] == ["PAPER 5"]
    assert scene.sheet["positions"]["Triage Unit Leader"] == ["Engine 7"]

    tablet.tap("Hospitals", MEMORIAL)
    tablet.type("Minor", "6")
    tablet.tap("Save answer")
    tablet.sees("Remaining 1 Immediate, 3 Delayed, 6 Minor.")


def test_a_wall_screen_only_watches(join, scene, crew):
    wall = join("coordinating", DESKTOP)
    wall.sees("Watching")
    crew.depart("Medic 1", MEMORIAL, immediate=3)
    crew.sync()
    wall.sees("Remaining -1 Immediate, 3 Delayed, unknown Minor. Overloaded.")
    wall.sees("Live. Last report")
    assert wall.button(MEMORIAL).count() == 0
