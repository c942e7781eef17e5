"""Held records, and details that wait to be released."""

import pytest

from shared_models.details import slots
from shared_models.incident.activation import Stage, declare
from sync_server.sync import own_word
from tests.support.walk import at_every_size


@pytest.fixture
def chief(county):
    return county.open("supervisor")


@pytest.mark.opens("shell.held_records.HeldSheet")
def test_a_supervisor_reads_held_records_and_takes_only_those_shown(county, chief, scene, crew):
    silent = scene.join("No signal")

    def carry():
        crew.working_copy.take(event.text for event in silent.fold.events.values())
        crew.sync()

    silent.triage("A1", "immediate")
    carry()
    crew.do(declare(crew.fold, Stage.TERMINATED))
    crew.sync()
    county.advance(seconds=11)
    chief.tap("Show waiting records", "Read 4 waiting")
    chief.sees("A1: ", "Triaged Immediate", "Not every device may record these", "Terminated")
    at_every_size(chief)
    silent.tally("minor", sector="Bus")
    carry()
    chief.double_tap("Accept 3 records")
    chief.sees("Accepted")
    assert (scene.sheet["total"], scene.sheet["activation"]["stage"]) == (1, None)

    chief.tap("Set aside")
    chief.tap("Set aside")
    chief.sees("These were set aside")
    chief.tap("Close")
    chief.sees("Read 2 set aside")
    chief.tap("Close")
    chief.lacks("not counted until you accept")
    chief.tap("Menu", "Devices", "Read 2 set aside", "Accept 1 record")
    assert (scene.sheet["total"], scene.sheet["activation"]["stage"]) == (2, None)
    chief.tap("Accept anyway", "Tap again to accept")
    chief.sees("Nothing waits")
    assert scene.sheet["activation"]["stage"] == "terminated"


def test_a_triage_phone_is_not_offered_an_ending(county):
    phone = county.open("triage")
    phone.tap("Menu", "Transportation", "Menu", "Activation")
    phone.sees("Only command or the coordinating facility can cancel or terminate")
    phone.lacks("Cancel the MCI")


def test_command_releases_what_the_morgue_asks_for_on_its_own_word(
    county, chief, scene, crew, monkeypatch
):
    monkeypatch.setattr(own_word, "RECORDS_ON_OWN_WORD", 1)
    for tag in ("A1", "A2", "A3"):
        crew.triage(tag, "delayed")
        crew.note(tag, slots.NAME, name="Ada")
    crew.sync()
    morgue, colleague = county.open("morgue"), scene.join("Morgue", "morgue")
    for tag in ("A1", "A2", "A3"):
        colleague.triage(tag, "deceased")
    colleague.sync()
    county.advance(seconds=11)
    morgue.sees("Command has yet to release details of 2 patients")
    chief.tap("Show details to release")
    chief.sees("The morgue", "Waiting for you (2)", "Released (1)")
    at_every_size(chief)
    chief.go_offline()
    chief.tap("Refuse")
    chief.sees("Not refused")
    chief.go_online()
    chief.tap("Refuse")
    chief.sees("Refused (2)", "Refused. The morgue cannot read")
    chief.tap("Release after all", "Tap again to release")
    chief.sees("Released (3)", "Released. The morgue can now read")
    county.advance(seconds=11)
    assert len(morgue.app.details) == 3
    morgue.lacks("Command has yet to release")
