import pytest

from shared_models.corrections.deleting import delete
from shared_models.incident.devices import name_device
from tests.support.scene import in_step
from tests.support.walk import at_every_size


@pytest.fixture
def engine(crew):
    crew.do(name_device(crew.fold, crew.author.writer, "Engine 1"))
    crew.tally("immediate")
    crew.tally("delayed")
    crew.triage("A1", "minor")
    crew.sync()
    return crew


@pytest.mark.opens(
    "parts.devices.entries.DeviceEntriesSheet",
    "parts.devices.voiding.VoidSheet",
    "parts.devices.voiding.PutBackSheet",
)
def test_command_previews_a_voiding_makes_it_once_and_puts_it_back(county, engine, scene):
    chief = county.open("supervisor")
    chief.tap("Menu", "Devices", "Entries: Engine 1")
    at_every_size(chief)
    chief.tap("Tallied one Delayed")
    chief.sees("Total: 2 to 3 becomes 1", "No longer listed: A1", "unless you remove it")
    at_every_size(chief)
    engine.tally("minor")
    engine.sync()
    chief.sees("It has recorded 1 more since you chose")
    chief.double_tap("Void 2 entries")
    chief.sees("Saved: voided 2 entries of Engine 1. The total is 2", "Sector 1 (voided)")
    chief.tap("Undo")
    chief.sees("Undone")
    chief.lacks("(voided)")

    chief.tap("Void all its entries", "Void 4 entries")
    chief.until(lambda: scene.sheet["total"] == 0)
    chief.tap("Put back")
    chief.sees("Total: 0 becomes 3", "Listed again: A1")
    at_every_size(chief)
    chief.tap("Put them back")
    chief.until(lambda: scene.sheet["total"] == 3)


def test_voiding_needs_no_signal_and_the_list_of_devices_keeps_itself_fresh(county, engine, scene):
    chief = county.open("supervisor")
    chief.go_offline()
    chief.tap("Menu", "Devices", "Entries: Engine 1", "Void all", "Void 3 entries")
    chief.back()
    chief.go_online()
    late = scene.join("Triage")
    late.do(name_device(late.fold, late.author.writer, "Engine 9"))
    late.sync()
    county.wait(6)
    chief.sees("Remove Engine 9", "Entries, some voided")
    assert scene.sheet["total"] == 0


def test_the_receipts_give_the_total_as_a_range_while_it_is_one(county, engine, scene):
    scene.command.tally("immediate", 2, "Bus")
    scene.command.triage("B1", "minor", "Bus")
    scene.command.sync()
    chief = county.open("supervisor")
    chief.tap("Menu", "Devices", "Entries: Engine 1", "Void all", "Void 3 entries")
    chief.sees("The total is 2 to 3")
    chief.tap("Put back", "Put them back")
    chief.sees("The total is 4 to 6")


def test_the_voided_phone_is_told(county, scene):
    phone, chief = county.open("triage"), county.open("supervisor")
    phone.tap("Menu", "Your name")
    phone.type("Name or unit", "Engine 2")
    phone.tap("Save")
    phone.tap("Minor", "Minor")
    chief.tap("Menu", "Devices", "Entries: Engine 2", "Void all", "Void 2")
    phone.sees("Command has voided")


def test_many_deletions_lead_command_to_the_device_that_made_them(county, engine, scene):
    for number in range(10):
        scene.command.triage(f"B{number}", "minor", "Bus")
    in_step(scene.command, engine)
    for number in range(10):
        engine.do(delete(engine.fold, engine.patient(f"B{number}")))
    engine.sync()
    chief = county.open("supervisor")
    chief.tap("2 to settle")
    chief.sees("deleted, merged or taken back 10")
    chief.tap("See its entries", "Void all")
    chief.sees("Listed again: B0, B1")
