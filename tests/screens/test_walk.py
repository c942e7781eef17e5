"""Every job's screen, and every sheet behind it, at every size."""

import re

import pytest

from field_app.jobs.triage import screen as triage_screen
from field_app.parts.patients import guided
from field_app.ui.text import text
from shared_models.access.jobs import Job
from shared_models.hospitals.answers import open_poll
from shared_models.reunification.inquiries import inquire
from shared_models.treatment.supplies import Movement, log_supply
from tests.pictures import stage
from tests.support.centers import Staff
from tests.support.scene import MEMORIAL, in_step
from tests.support.servers import ROOT
from tests.support.walk import Walk, at_every_size


def fill(scene):
    """So that no list is empty, and the queue is long enough to be searched."""
    stage(scene)
    first, second = scene.join("Engine 1"), scene.join("Engine 2")
    desk = scene.join("Red tent", "reunification")
    for tag in ("B201", "B202", "B203"):
        first.triage(tag, "delayed")
    second.triage("B201", "minor")
    first.arrive("A101", MEMORIAL)
    first.depart("Medic 4", MEMORIAL, minor=2)
    first.do(open_poll(first.fold) + log_supply("Litters", next(iter(Movement)), 12, "Engine 1"))
    desk.do(inquire(desk.fold, desk.author, "1" * 32, {"name": "Jose Nunes"}))
    in_step(first, second, desk)
    hospital = Staff(scene, "hospital", MEMORIAL)
    hospital.request(item="Ventilators", quantity="4")
    hospital.sync()


def devices(county):
    """One at a time, since each would otherwise redraw at every step of the others."""
    for job in Job:
        screen = county.open(job)
        if job is Job.TRIAGE:
            screen.tap("Minor", "New id", "Delayed")
            screen.reload()
        yield job.label, screen
    yield "Start", county.device()
    yield "Administration", county.enrol("administrator", "Administrator")


def sheets_and_screens():
    app = ROOT / "field_app"
    return {
        ".".join((*path.relative_to(app).with_suffix("").parts, name))
        for path in app.rglob("*.py")
        for name in re.findall(
            r"^def (_?[A-Z]\w*(?:Sheet|Screen))\(", path.read_text(), re.MULTILINE
        )
    }


def opened_by_named_tests():
    """The `county` fixture fails a test that does not open what it is marked with."""
    tests = "".join(path.read_text() for path in (ROOT / "tests/screens").glob("test_*.py"))
    markers = re.findall(r"^@pytest\.mark\.opens\(([^)]*)\)", tests, re.MULTILINE)
    return set(re.findall(r'"(.+?)"', "".join(markers)))


def test_no_size_loses_an_action_and_no_sheet_goes_unopened(county, scene):
    fill(scene)
    walk = Walk()
    for title, screen in devices(county):
        walk.through(title, screen)
        screen.close()
    assert not walk.complaints, "\n".join(walk.complaints)
    unopened = sheets_and_screens() - walk.drawn - opened_by_named_tests()
    assert not unopened, f"Give each a test, marked with pytest.mark.opens: {sorted(unopened)}"


def test_the_walk_notices_an_action_that_only_small_screens_lose(county, monkeypatch):
    monkeypatch.setattr(triage_screen, "_more", lambda recorder, sector: text("More"))
    with pytest.raises(AssertionError) as failure:
        at_every_size(county.open("triage"), depth=1)
    assert "at 320x480 lacks 'Head count'" in str(failure.value)
    assert "at 1024x768" not in str(failure.value)


def test_the_walk_notices_a_sheet_that_is_too_high(county, monkeypatch):
    monkeypatch.setattr(guided, "_ANSWER_HEIGHT", 200)
    phone = county.open("triage")
    phone.tap("Guided")
    with pytest.raises(AssertionError, match=r"at 320x480 is \d+ high"):
        at_every_size(phone)
