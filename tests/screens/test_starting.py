"""The start screen, the menu, invitations and printed tags."""

import pytest

from shared_models.access.jobs import Job
from shared_models.access.links import read_link
from shared_models.incident.devices import device_name
from shared_models.incident.opening import is_drill
from shared_models.patients.tags import is_ours
from tests.support.camera import printed_tags
from tests.support.screen import BASE, TABLET


def invitation(screen, job):
    screen.tap("Invite", job, "Copy link")
    screen.back()
    return screen.host.told("copy")[-1]


@pytest.mark.parametrize(("key", "drill"), [("Drill", True), ("Real incident", False)])
def test_a_double_tap_opens_one_incident_and_it_outlasts_a_reload(county, key, drill):
    phone = county.device(offline=True)
    phone.tap("Open an incident")
    phone.back()
    assert not phone.app.identity.memberships
    phone.tap("Open an incident")
    phone.sees("This device is not enrolled")
    phone.type("Name or place", "Mill fire")
    phone.double_tap(key)
    phone.tap("Minor")
    phone.reload()
    assert (len(phone.app.identity.memberships), is_drill(phone.fold)) == (1, drill)
    phone.tap("Menu", "All incidents")
    phone.sees("Mill fire", "waiting to be sent")
    phone.tap("Mill fire")
    phone.sees("Minor, 1 by me")


@pytest.mark.parametrize("typed", ["", "hello", f"{BASE}#i=12"])
def test_what_is_no_link_joins_nothing_and_a_link_then_does(county, scene, typed):
    phone = county.device()
    phone.type("Link", typed)
    phone.tap("Join")
    assert phone.app.receipt.failed
    assert not phone.app.identity.memberships
    phone.type("Link", f" {scene.link(BASE, 'treatment')} ")
    phone.enter("Link")
    phone.sees("Test crash. Treatment", "All sent")


def test_a_name_is_given_only_by_save_and_reaches_the_others(county, crew):
    phone = county.open("triage")
    phone.tap("Menu", "Your name")
    phone.type("Name or unit", "Engine 9")
    phone.back()
    phone.tap("Your name")
    assert phone.value("Name or unit") == ""
    phone.type("Name or unit", "Engine 8")
    phone.double_tap("Save")
    phone.sees("This device is now Engine 8.")
    crew.sync()
    assert device_name(crew.fold, phone.app.author.writer) == "Engine 8"


def test_a_receipts_undo_does_not_follow_to_another_job_or_incident(county):
    phone = county.open("triage")
    phone.tap("Minor", "Menu", "Treatment$")
    assert "Undo" not in phone.buttons()
    phone.reload()
    assert phone.app.job is Job.TREATMENT


def test_a_crew_passes_on_only_its_own_role_and_a_watcher_records_nothing(county):
    phone = county.open("triage")
    phone.tap("Invite")
    assert not {"Morgue", "Transportation", "Reunification"} & set(phone.buttons())
    wall = county.device(TABLET, invitation(county.open("supervisor"), "Watch only"))
    wall.tap("Menu")
    assert not {"Close out", "Sync with no signal", "Devices", "Positions"} & set(wall.buttons())


def test_a_removed_devices_code_admits_nobody_and_a_new_one_does(county, scene):
    chief, phone = county.open("supervisor", TABLET), county.open("triage")
    phone.tap("Menu", "Your name")
    phone.type("Name or unit", "Stranger")
    phone.tap("Save")
    chief.tap("Menu", "Devices")
    chief.double_tap("Remove Stranger")
    chief.sees("Saved: Stranger is removed", "Restore Stranger")
    phone.sees("A supervisor has removed this device")
    chief.back()
    chief.back()
    fresh = invitation(chief, "Triage, selected")
    assert read_link(fresh).invitation != read_link(scene.link(BASE, "triage")).invitation
    county.device(link=fresh).sees("All sent")
    late = county.open("triage")
    late.tap("Minor")
    late.lacks("All sent")
    assert scene.sheet["total"] == 0


def test_a_server_is_added_once_and_removed(county):
    phone = county.device()
    phone.tap("Servers", "Add this server")
    assert phone.app.receipt.failed
    for _ in range(2):
        phone.type("Another server", "laptop.test")
        phone.enter("Another server")
    (address,) = phone.app.identity.profile.servers
    phone.tap(f"Remove {address}")
    assert phone.app.identity.profile.servers == ()


@pytest.mark.parametrize("typed", ["", "0", "601", "many"])
def test_a_wrong_number_of_tags_is_refused_and_the_refusal_leaves_with_its_sheet(county, typed):
    phone = county.device()
    phone.tap("Print tags")
    phone.type("How many", typed)
    phone.tap("Make the PDF")
    assert (phone.app.receipt.failed, phone.host.told("download")) == (True, [])
    phone.back()
    assert phone.app.receipt is None


def test_a_double_tap_makes_one_file_and_no_two_files_share_an_id(county, tmp_path):
    phone = county.device(offline=True)
    phone.tap("Print tags")
    phone.type("How many", "2")
    phone.double_tap("Make the PDF")
    assert len(phone.host.told("download")) == 1
    ids = []
    for _ in range(2):
        name, content = phone.download("Make the PDF")
        phone.sees(f"{name} is in your downloads")
        (tmp_path / name).write_bytes(content)
        ids += printed_tags(tmp_path / name)
    assert len(set(filter(is_ours, ids))) == 4
