"""Devices, handing over, linking, and the scene's position."""

import pytest

from shared_models.details import slots
from shared_models.incident.devices import name_device
from shared_models.incident.invitations import is_revoked
from shared_models.incident.location import Position, locate_scene, positions_given
from tests.support.scene import MEMORIAL, SUTTER, in_step, some
from tests.support.screen import BASE, TABLET

THERE = Position(38.5, -122.8)


@pytest.fixture
def chief(county):
    return county.open("transportation", TABLET)


@pytest.fixture
def engine(crew):
    crew.do(name_device(crew.fold, crew.author.writer, "Engine 1"))
    crew.sync()
    return crew


def test_a_removal_with_no_signal_does_not_claim_to_have_cut_anyone_off(chief, engine, scene):
    chief.tap("Menu", "Devices")
    chief.go_offline()
    chief.tap("Remove Engine 1")
    chief.sees("Engine 1 will be removed once the server has this")
    chief.tap("Undo")
    chief.go_online()
    chief.sees("All sent", "Remove Engine 1")
    engine.tally("minor")
    engine.sync()
    assert not is_revoked(engine.fold, engine.author.writer)
    assert scene.sheet["total"] == 1


def test_a_removed_phones_records_count_once_accepted_and_a_failure_says_so(county, chief, scene):
    phone = county.open("triage")
    phone.tap("Menu", "Your name")
    phone.type("Name or unit", "Engine 2")
    phone.tap("Save")
    phone.go_offline()
    phone.tap("Immediate")
    chief.tap("Menu", "Devices", "Remove Engine 2")
    phone.go_online()
    phone.sees("A supervisor has removed")
    chief.tap("Refresh", "Read 1 waiting")
    chief.go_offline()
    chief.tap("Accept 1 record")
    chief.sees("Not accepted")
    assert scene.sheet["total"] == 0
    chief.go_online()
    chief.tap("Accept 1 record")
    chief.sees("Accepted")
    assert scene.sheet["total"] == 1


def handed(phone, folder):
    phone.tap("Menu", "Sync with no signal")
    name, content = phone.download("Save as a file")
    (folder / name).write_bytes(content)
    return folder / name


def test_a_file_taken_twice_and_then_sent_by_its_writer_counts_once(county, chief, scene, tmp_path):
    phone = county.open("triage")
    phone.tap("Menu", "Sync with no signal", "Save as a file")
    phone.sees("Nothing is waiting here")
    phone.back()
    phone.back()
    phone.go_offline()
    phone.tap("Minor", "Minor", "Immediate", "Undo")
    file = handed(phone, tmp_path)
    chief.tap("Menu", "Sync with no signal")
    chief.choose_file("Open their file", file)
    chief.sees("Saved: 4 new entries")
    chief.choose_file("Open their file", file)
    chief.sees("Saved already")
    assert scene.sheet["total"] == 2
    phone.go_online()
    phone.sees("All sent")
    assert scene.sheet["total"] == 2


def test_another_incidents_file_and_a_spoiled_one_are_refused(county, chief, tmp_path):
    phone = county.open("triage", scene=county.new_scene("Mill fire"))
    phone.go_offline()
    phone.tap("Minor")
    file = handed(phone, tmp_path)
    chief.tap("Menu", "Sync with no signal")
    chief.choose_file("Open their file", file)
    chief.sees("which this device has not joined")
    file.write_bytes(file.read_bytes()[:-20])
    chief.choose_file("Open their file", file)
    assert (chief.app.receipt.failed, chief.worksheet["total"]) == (True, 0)


@pytest.fixture
def mill(county):
    other = county.new_scene("Mill fire")
    other.command.triage("M1", "immediate")
    other.command.sync()
    return other


def agency_tablet(county, scene):
    tablet = county.enrol("agency", "Battalion 1", TABLET)
    tablet.go(scene.log, "transportation")
    tablet.tap("Menu", "Link incidents")
    return tablet


def test_a_link_holds_though_another_device_has_linked_and_unlinked_before(county, scene, mill):
    first = agency_tablet(county, scene)
    first.double_tap("Link Mill fire")
    first.sees("Saved: linked with Mill fire")
    assert first.worksheet["total"] == scene.sheet["total"] == 1
    first.tap("Unlink Mill fire")
    first.sees("Saved: unlinked from Mill fire")
    assert scene.sheet["total"] == 0

    second = agency_tablet(county, scene)
    second.tap("Link Mill fire")
    second.sees("Saved: linked with Mill fire")
    assert second.worksheet["total"] == scene.sheet["total"] == 1


def test_a_link_that_did_not_hold_is_offered_again(county, scene, mill):
    first = agency_tablet(county, scene)
    first.tap("Link Mill fire", "Unlink Mill fire")
    second = agency_tablet(county, scene)
    second.go_offline()
    second.tap("Link Mill fire")
    second.go_online()
    second.tap("Link Mill fire")
    assert second.worksheet["total"] == scene.sheet["total"] == 1


def test_a_crew_joins_the_incident_that_it_scans_from_another(county, mill):
    phone = county.open("triage")
    phone.tap("Minor")
    phone.hear("link", mill.link(BASE, "triage"))
    phone.sees("Mill fire. Triage", "Minor, 0 by me")


def test_an_unlikely_position_is_questioned_and_back_does_not_save_it(chief):
    chief.tap("Menu", "Scene's position")
    chief.type("Latitude", "north")
    chief.enter("Latitude")
    chief.sees("Write latitude and longitude")
    chief.type("Latitude", "38.41, 122.71")
    chief.double_tap("Save")
    chief.sees("mi from the nearest hospital", "Tap again to confirm")
    chief.back()
    chief.sees("Not saved")
    assert positions_given(chief.fold) == []
    chief.tap("Scene's position")
    chief.type("Latitude", "38.41 -122.71")
    chief.tap("Save")
    chief.sees("Saved: the scene is at 38.41, -122.71")
    chief.tap("Undo")
    assert positions_given(chief.fold) == []


def test_a_position_that_came_while_the_form_was_open_is_not_lost(chief, crew):
    chief.tap("Menu", "Scene's position")
    crew.do(locate_scene(crew.fold, THERE))
    crew.sync()
    chief.tap("Save")
    chief.sees("Nothing had changed")
    assert positions_given(chief.fold) == [THERE]

    chief.tap("Scene's position")
    crew.do(locate_scene(crew.fold, Position(38.6, -122.9)))
    crew.sync()
    chief.type("Latitude", "38.41, -122.71")
    chief.tap("Save")
    used = positions_given(chief.fold)[0]
    chief.sees(f"the scene is at {used.latitude}, ", "Someone else changed it")
    chief.tap("Scene's position")
    chief.sees("Different positions were given", "38.6, -122.9", "38.41, -122.71")
    chief.tap("Save")
    assert positions_given(chief.fold) == [used]


def retriage(tablet, log):
    tablet.go(log, "triage")
    tablet.type("Tag number", "M1")
    tablet.tap("Immediate")


def divert(tablet, log):
    (row,) = (name for name in tablet.buttons() if "Medic 1 to" in name)
    tablet.tap(row.strip(), "Divert", SUTTER)


def send_off(tablet, log):
    tablet.type("Ambulance name", "Medic 2")
    tablet.tap("Attach", "M1,", "Load Medic 2", "Depart Medic 2", SUTTER)


@pytest.mark.parametrize(
    ("work", "tracked", "waiting", "trips"),
    [
        (retriage, "immediate", 1, [(MEMORIAL, 1)]),
        (divert, "delayed", 1, [(SUTTER, 1)]),
        (send_off, "delayed", 0, [(MEMORIAL, 1), (SUTTER, 1)]),
    ],
)
def test_unlinking_gives_each_incident_its_own(county, scene, crew, work, tracked, waiting, trips):
    mill = county.new_scene("Mill fire")
    mill.command.count("Sector 1", delayed=2)
    mill.command.triage("M1", "delayed")
    mill.command.depart("Medic 1", MEMORIAL, delayed=1)
    mill.command.settle("None of these")
    crew.tally("immediate", sector="Bus")
    in_step(crew)
    in_step(mill.command)
    tablet = agency_tablet(county, scene)
    tablet.tap("Link Mill fire")
    tablet.go(scene.log, "transportation")
    work(tablet, scene.log)
    tablet.go(scene.log, "supervisor")
    tablet.scan("M1")
    tablet.tap("Note")
    tablet.type("Injuries", "Burns")
    tablet.tap("Save")
    tablet.go(scene.log, "transportation")
    tablet.tap("Menu", "Link incidents", "Unlink Mill fire")
    tablet.sees("Saved: unlinked from Mill fire", "All sent")
    assert (scene.sheet["total"], scene.sheet["still_on_scene"], scene.sheet["trips"]) == (1, 1, [])
    assert (some(mill.sheet["tracked"]), mill.sheet["still_on_scene"]) == ({tracked: 1}, waiting)
    assert sorted((trip["hospital"], trip["load_total"]) for trip in mill.sheet["trips"]) == trips
    mill.command.sync()
    assert mill.command.reads("M1", slots.NOTE) == [{"note": "Burns"}]
