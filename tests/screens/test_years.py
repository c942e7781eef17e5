"""What a device keeps, and reads at its start, as the years pass."""

import pytest

from field_app.device.local_log import LocalLog
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG
from shared_models.agency.beds import answer_form, latest_poll, start_poll
from shared_models.agency.requests import REQUEST, RequestStage, requests_in
from shared_models.centers.activations import end_activation
from shared_models.centers.editing import Edit
from shared_models.centers.entries import fill
from shared_models.corrections.erasure import erase
from shared_models.details import slots
from shared_models.details.notes import Erased
from shared_models.incident.closing import close
from shared_models.log.action import Action
from tests.support.centers import Staff
from tests.support.scene import MEMORIAL, PLAN
from tests.support.screen import TABLET
from tests.support.walk import at_every_size

DAY = 24 * 60


def stored(screen, log, table="events"):
    return [key for key in screen.storage.tables[table] if key.startswith(log)]


def start_again(county, screen, *, days=0):
    county.loop.move_wall_clock(days * DAY * 60)
    screen.reload()
    county.wait(35)


@pytest.fixture
def reads(monkeypatch):
    logs, load = [], LocalLog.load
    monkeypatch.setattr(LocalLog, "load", lambda local: logs.append(local.log) or load(local))
    return logs


@pytest.fixture
def left(county, crew):
    """A supervisor's phone, back on the start screen, with a patient's name."""
    crew.triage("A1", "delayed")
    crew.note("A1", slots.NAME, name="Ann Lee")
    crew.sync()
    phone = county.open("supervisor")
    phone.until(lambda: stored(phone, county.scene.log, "details"))
    phone.go("")
    return phone


def close_out(scene):
    scene.command.sync()
    scene.command.do(close(scene.command.fold))
    scene.command.sync()


def test_an_old_incident_is_read_again_only_when_it_has_changed(county, scene, left, reads):
    start_again(county, left)
    reads.clear()
    start_again(county, left)
    assert reads == []
    scene.command.sync()
    scene.command.do(erase(scene.command.fold, scene.command.patient("A1")))
    scene.command.sync()
    start_again(county, left)
    assert stored(left, scene.log, "details") == []


def test_a_closed_incident_goes_after_thirty_days_and_only_with_a_signal(county, scene, left):
    close_out(scene)
    start_again(county, left, days=29)
    left.go_offline()
    start_again(county, left, days=2)
    assert stored(left, scene.log)
    left.go_online()
    start_again(county, left)
    assert stored(left, scene.log) == stored(left, scene.log, "details") == []
    left.lacks("Incidents", "Remove old")


@pytest.mark.opens("shell.stored.StoredSheet")
def test_an_incident_is_removed_on_request_once_it_has_ended_and_all_is_sent(county, scene):
    phone = county.open("triage")
    phone.go_offline()
    phone.tap("Minor")
    phone.go("")
    phone.tap("Remove old incidents")
    at_every_size(phone, depth=0)
    phone.tap("Incident", "Incident")
    phone.sees("Not removed: it has records that wait to be sent")
    phone.go_online()
    phone.until(lambda: not phone.storage.tables["unsent"])
    phone.tap("Incident", "Incident")
    phone.sees("Not removed: this incident has not ended.")
    close_out(scene)
    phone.tap("Incident", "Incident")
    phone.sees("Incident is removed from this device.")
    assert (stored(phone, scene.log), scene.sheet["total"]) == ([], 1)


@pytest.fixture
def staff(county, scene):
    """The agency, after four activations that each had a poll, a request and a note."""
    staff = Staff(scene, "operations", "EMS agency")
    for number in range(4):
        staff.enter("activation", level="Full", name=f"Fire {number}")
        staff.enter("sign-in-and-action-sheet", at=2, action=f"Rang {number}")
        staff.county.do(start_poll(staff.county.fold, staff.author, PLAN, drill=True))
        poll = latest_poll(staff.county.fold)
        form = answer_form(staff.county.fold, poll, PLAN.known_as(MEMORIAL))
        staffed = {"staffed burn": "8"} if number == 0 else {}
        staff.save(Edit(form, poll.entry_id(MEMORIAL)), **{"free burn": "1", **staffed})
        staff.request(item=f"Cots {number}", quantity="2")
        staff.step(RequestStage.CANCELLED)
        staff.own.do(end_activation(staff.center.own))
        staff.sync()
        county.loop.move_wall_clock(5 * DAY * 60)
    return staff


@pytest.fixture
def duty(county, staff):
    screen = county.open("agency", TABLET)
    start_again(county, screen)
    screen.reload()
    return screen


def in_memory(screen, log):
    return len(screen.app.device.local_log(log).own_fold.events)


def test_a_start_reads_none_of_the_old_activations_and_the_next_goes_on_from_them(staff, duty):
    assert (in_memory(duty, AGENCY_LOG), in_memory(duty, COUNTY_LOG)) == (1, 4)
    assert len(stored(duty, COUNTY_LOG)) == len(staff.county.fold.events) == 16
    duty.tap("Activate", "Full", "This is a drill", "Save", "Start a drill poll", MEMORIAL)
    assert duty.value("Burn: staffed") == "8"
    duty.back()
    staff.sync()
    assert latest_poll(staff.county.fold).opened_ms > duty.county.now_ms() - 60_000
    duty.go_offline()
    duty.tap("Forms", "Earlier activations", "Fire 0")
    duty.sees("Cots 0")
    duty.lacks("Cots 1")
    assert in_memory(duty, COUNTY_LOG) == 5


def test_a_shelved_request_that_is_taken_up_again_comes_back_whole(county, staff, duty):
    first = requests_in([staff.county.fold])[-1].entry
    reopened = fill(
        staff.county.fold, staff.author, REQUEST.slot(first.id), {"stage": "approved"}, {}
    )
    staff.county.do(reopened)
    staff.sync()
    duty.sees("2 Cots 0, Approved")
    start_again(county, duty)
    duty.reload()
    duty.sees("2 Cots 0, Approved")
    assert in_memory(duty, COUNTY_LOG) == 7


def test_an_erasure_reaches_the_shelf(staff, duty):
    assert len(stored(duty, f"{AGENCY_LOG}/shelf/", "details")) == 4
    staff.own.do(Action([Erased(details=tuple(staff.own.working_copy.details))]))
    staff.sync()
    duty.until(lambda: not stored(duty, AGENCY_LOG, "details"))
