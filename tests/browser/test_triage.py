from shared_models.counting.commands import tally
from shared_models.details import slots
from shared_models.treatment.tourniquets import tourniquets
from shared_models.triage.categories import Category
from sync_server.system import now_ms
from tests.support.browser import PHONE
from tests.support.scene import some


def test_guided_start_takes_six_taps_at_most_and_has_back_and_an_override(offline, scene):
    phone = offline("triage")
    phone.type("Tag number", "A1")
    longest = (
        "Guided START",
        "Cannot walk",
        "Up to 30",
        "Pulse, and",
        "Follows",
        "Record Delayed",
    )
    phone.tap(*longest)
    phone.sees("Saved: A1 is Delayed")

    phone.type("Tag number", "C1")
    phone.tap("Guided", "Child", "Walks", "Back", "Cannot walk", "Not breathing", "Still not")
    phone.sees("JumpSTART: C1")
    phone.tap("No pulse")
    phone.sees("JumpSTART gave Deceased")
    phone.tap("Record Deceased")
    phone.lacks("Saved: C1")
    phone.tap("Override as Immediate")

    phone.type("Tag number", "X1")
    phone.tap("Guided", "Cannot walk", "Not breathing", "Still not", "Record Deceased", "Tap again")
    phone.sees("Saved: X1 is Deceased")

    phone.tap("Guided", "Use SALT", "Breathing", "Does neither", "Unlikely", "Record Expectant")
    phone.sees("Saved: one Expectant, no tag")
    phone.send()
    scene.command.sync()
    (triaged,) = (triage.fact for triage in scene.command.patient("C1").triages)
    assert (triaged.category, triaged.guided.result) == ("immediate", "deceased")
    assert some(scene.sheet["sectors"]["Sector 1"]["tallies"]) == {"expectant": 1}


def test_optional_details_history_merge_and_split(offline, scene, crew):
    crew.triage("MCI-0170", "minor")
    crew.sync()
    phone = offline("triage")
    phone.page.context.grant_permissions(["geolocation"])
    phone.page.context.set_geolocation({"latitude": 38.41, "longitude": -122.71, "accuracy": 8})
    phone.type("Tag number", "A1")
    phone.tap("Immediate", "A1", "Age, sex", "Child", "Female", "Contaminated", "Leg", "Save")
    phone.tap("Tourniquet", "Left leg", "Position")
    phone.sees("38.41000, -122.71000 (within 8 m)")
    phone.tap("Note")
    phone.type("Injuries and care", "Pinned under seat")
    phone.tap("Save", "Merge or split")
    phone.type("The other tag", "017")
    phone.tap("Merge MCI-0170")
    phone.sees("Triaged twice")
    phone.tap("Undo", "Merge or split")
    phone.type("The other tag", "017")
    phone.tap("Merge MCI-0170", "Merge or split", "Split off MCI-0170", "History")
    phone.sees("Split from another record")
    phone.sees("Pinned under seat")
    phone.tap("Close", "Close", "Find a patient")
    phone.type("Any part", "i01")
    phone.sees("MCI-0170, Minor")
    phone.lacks("A1, Immediate")
    phone.tap("Close")

    phone.send()
    scene.command.sync()
    assert scene.command.reads("A1", slots.INJURIES) == [{"sex": "Female", "injuries": "Leg"}]
    assert list(tourniquets(scene.command.patient("A1"))) == ["left_leg"]
    assert (some(scene.sheet["tracked"]), scene.sheet["conflicts"]) == (
        {"immediate": 1, "minor": 1},
        [],
    )


def test_a_double_tap_does_one_thing_except_that_it_tallies_two(join, scene):
    phone = join("triage", PHONE)
    phone.double_tap("Minor")
    phone.sees("Minor, 2 by me")
    phone.double_tap("Take back Tally")
    phone.type("Tag number", "A1")
    phone.double_tap("Deceased")
    phone.sees("Deceased, Tap again")
    phone.double_tap("Immediate")
    phone.tap("Head count", "One more Delayed")
    phone.double_tap("Save head count")
    phone.sees("Saved: Sector 1, head count of 1")
    for figure in ("Immediate, 1 by me", "Minor, 1 by me", "Deceased, 0 by me"):
        phone.sees(figure)


def test_the_triage_unit_leader(offline, scene, crew):
    crew.record(tally(crew.fold, "Bus", Category.MINOR), now_ms() - 20 * 60_000)
    scene.command.working_copy.take(event.text for event in crew.fold.events.values())
    scene.command.sync()
    phone = offline("triage_leader")
    phone.sees("Bus, Tallied: 1 Minor.")
    phone.sees("Heard ")
    phone.tap("Expected total")
    phone.type("People expected", "10")
    phone.tap("Save", "Radioed count for Bus")
    phone.type("Delayed", "6")
    phone.tap("Save head count", "Mark Bus searched")
    phone.sees("Total 6. 10 expected, 4 not yet found.")
    phone.sees("Sectors: 1 of 2 searched")
    phone.sees(", relayed")
    phone.send()
    assert (scene.sheet["expected_total"], scene.sheet["sectors"]["Bus"]["searched"]) == (10, True)
