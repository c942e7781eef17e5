"""Screens, responders and the server on one incident."""

import pytest

from field_app.jobs.triage import screen as triage_screen
from shared_models.access.jobs import Job
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL
from tests.support.screen import SMALLEST, TABLET


def test_a_patient_triaged_offline_reaches_the_others_when_the_signal_returns(county, crew):
    phone, tablet = county.open("triage"), county.open("transportation", TABLET)
    crew.triage("101", "delayed")
    crew.sync()
    tablet.sees("101, Delayed")

    phone.go_offline()
    phone.type("Tag number", "102")
    phone.tap("Immediate")
    phone.sees("Saved: 102", "Offline, 1 waiting")
    tablet.lacks("102, Immediate")

    phone.reload()
    assert phone.patient("102").category is Category.IMMEDIATE
    phone.go_online()
    phone.sees("All sent")
    tablet.sees("102, Immediate", "Waiting (2)")
    crew.sync()
    assert crew.sheet == tablet.worksheet


@pytest.mark.parametrize("job", Job)
def test_each_job_opens_with_its_own_admission(county, job):
    screen = county.open(job, TABLET)
    screen.sees("All sent", "Watching" if job is Job.WALL else job.label)


def test_a_sheet_hides_the_screen_until_back_closes_it(county):
    phone = county.open("triage")
    phone.tap("Menu")
    assert "New id" not in phone.buttons()
    phone.back()
    assert "New id" in phone.buttons()


def test_each_device_is_laid_out_for_its_own_size(county, crew):
    phone, tablet = county.open("treatment", SMALLEST), county.open("treatment", TABLET)
    crew.move("101", "immediate")
    crew.sync()
    assert "Immediate area, 1 here, selected" in phone.buttons()
    assert "New id into the Minor area" in tablet.buttons()
    tablet.resize(SMALLEST)
    assert tablet.buttons() == phone.buttons()


def test_time_passes_for_every_device(county, crew):
    county.advance_to("13:12")
    crew.move("101", "immediate")
    crew.sync()
    phone = county.open("treatment", clock_error_ms=3_600_000)
    county.advance(minutes=27)
    phone.sees("here 27 min")
    assert phone.app.clock(county.now_ms()) == "13:39"


def test_a_hospital_hears_of_a_departure(county, crew):
    door = county.open("hospital", TABLET)
    crew.depart("Medic 2", MEMORIAL, immediate=2)
    crew.sync()
    door.sees("Medic 2")


def test_a_fault_in_drawing_fails_the_test(county, monkeypatch):
    monkeypatch.setattr(triage_screen, "sector_named", None)
    with pytest.raises(AssertionError, match="Could not draw TriageScreen"):
        county.open("triage")
    monkeypatch.undo()
