"""The export sheets: what they show before a file is made, and what is in that file."""

import io
import zipfile

import pypdfium2
import pytest

from paperwork.exports.archive import ARCHIVE_NAME
from shared_models.details import slots
from shared_models.organisation.site import place
from shared_models.treatment.supplies import Movement, log_supply
from tests.support.screen import DESKTOP, SIDEWAYS, SMALLEST

SITE, ITEM = "Oak Park, by the white van", "Insulin for Zenobia"


def text_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        pages = (page.get_textpage().get_text_bounded() for page in document)
        return " ".join(" ".join(pages).split())


def files_from(screen):
    with zipfile.ZipFile(io.BytesIO(screen.download("Make the file")[1])) as saved:
        return {name: saved.read(name) for name in saved.namelist()}


@pytest.fixture
def chief(county, crew):
    crew.triage("017", "delayed")
    crew.note("017", slots.NAME, name="Park White")
    crew.do(place(crew.fold, "helispot", SITE) + log_supply(ITEM, Movement.RECEIVED, 5))
    crew.sync()
    return county.open("supervisor")


@pytest.mark.parametrize("size", [SMALLEST, SIDEWAYS])
def test_typed_text_is_shown_first_and_one_can_be_left_out_with_the_archive(chief, size):
    chief.resize(size)
    chief.tap("Menu", "Records", "Export everything")
    chief.sees(f"{SITE}, Site plan, kept", f"{ITEM}, Supplies, kept", "Incident, Test crash")
    chief.lacks("Make the file")
    chief.tap(ITEM, "Continue")
    chief.sees("1 kept, 1 left out", "The archive holds the whole log")
    assert ARCHIVE_NAME in files_from(chief)
    chief.tap("With the archive")
    chief.lacks("The archive holds")
    files = files_from(chief)
    assert ARCHIVE_NAME not in files
    assert SITE in text_of(files["organisation.pdf"])
    assert "left out] 0 5 0 5" in text_of(files["supply-log.pdf"])
    assert not any(
        "Zenobia" in text_of(file) for name, file in files.items() if name.endswith(".pdf")
    )
    assert "Park White" not in text_of(files["patient-list.pdf"])


def test_text_that_comes_after_the_list_was_read_does_not_leave_unseen(chief, crew):
    chief.tap("Menu", "Records", "Supply log", "Leave all out", "Continue")
    crew.do(log_supply("Blankets", Movement.DISTRIBUTED, 1, "Mr Yarrow"))
    crew.sync()
    chief.tap("Make the PDF")
    chief.sees("No file was made", "Mr Yarrow, Supplies, kept", f"{ITEM}, Supplies, left out")
    chief.lacks(SITE)
    assert chief.host.told("download") == []
    chief.tap("Mr Yarrow", "Continue")
    printed = text_of(chief.download("Make the PDF")[1])
    assert "Blankets" in printed
    assert "Yarrow" not in printed


def test_a_document_with_no_typed_text_needs_no_reading(chief):
    chief.tap("Menu", "Records", "Patient list", "Add patients' names")
    assert "Park White" in text_of(chief.download("Make the PDF")[1])


def test_forwarded_records_keep_the_activity_logs_notes(chief):
    chief.tap(
        "Positions",
        "Medical Group Supervisor",
        "Take this position",
        "Got it",
        "Activity log",
        "Add a note",
    )
    chief.type("What happened", "Wind has turned")
    chief.tap("Save", "Close$", "Forward records")
    chief.sees("Wind has turned, Activity note, kept")
    chief.tap("Continue")
    assert "Note: Wind has turned" in text_of(files_from(chief)["activity-logs.pdf"])


def test_a_centers_form_shows_its_typed_text_too(county, agency):
    agency.enter("activation", level="Full")
    agency.enter("ics-202", objectives="Find Zenobia", weather="Dry")
    agency.sync()
    desk = county.open("agency", DESKTOP)
    desk.tap("Forms", "ICS 202", "Print or save", "Find Zenobia", "Continue")
    printed = text_of(desk.download("Make the PDF")[1])
    assert "Dry" in printed
    assert "Zenobia" not in printed
