import io
import zipfile

import pypdfium2

from shared_models.details import slots
from tests.support.browser import PHONE, TABLET
from tests.support.scene import MEMORIAL
from tests.support.servers import eventually


def text_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return " ".join(page.get_textpage().get_text_bounded() for page in document)


def test_a_supervisor_organises_closes_and_exports_with_no_server(offline, scene, crew):
    crew.triage("A1", "immediate")
    crew.note("A1", slots.NAME, name="王秀英 محمد")
    crew.depart("Medic 1", MEMORIAL, minor=2)
    crew.sync()
    tablet = offline("supervisor")
    tablet.resize(TABLET)
    tablet.sees("1 Immediate waiting")
    tablet.tap("Medical Group Supervisor", "Take this position", "Got it", "Get a briefing")
    tablet.tap("Activity log", "Add a note")
    tablet.type("What happened", "Wind has turned")
    tablet.tap("Save")
    tablet.sees("Done: Get a briefing")
    tablet.tap("Close$", "Close$", "Close out")
    tablet.sees("1 trip has not arrived")
    tablet.tap("Close anyway", "Tap again to close", "Records", "Look back", "Start")
    tablet.sees("0 minutes in")
    tablet.tap("Close$", "Export everything")
    tablet.sees("Wind has turned, Activity note, kept")
    tablet.tap("Continue", "Add patients' names")
    with zipfile.ZipFile(io.BytesIO(tablet.download("Make the file").read_bytes())) as saved:
        assert "Medic 1 Scene SR Memorial 0 0 2 0 2" in text_of(saved.read("transport-log.pdf"))
        assert "王秀英" in text_of(saved.read("patient-list.pdf"))
        assert "Wind has turned" in text_of(saved.read("activity-logs.pdf"))
        assert {"tables.xlsx", "fhir.json", "incident.firstwave"} < set(saved.namelist())
    crew.tally("minor")
    crew.sync()
    tablet.tap("Close$", "Close$", "Close$")
    tablet.send()
    tablet.sees("1 late record")


def test_an_inquiry_is_confirmed_and_supplies_are_logged(join, scene, crew):
    crew.triage("A1", "delayed")
    crew.note("A1", slots.NAME, name="José Núñez")
    crew.sync()
    phone = join("reunification", PHONE)
    phone.tap("New inquiry")
    phone.type("Name of", "Jose Nunes")
    phone.tap("Save")
    phone.sees("José Núñez")
    phone.tap("Confirm A1", "Close")
    phone.sees("Confirmed (1)")
    assert "Núñez" not in phone.stored()
    phone.tap("Menu", "Medical supply", "Receive", "Litters")
    phone.type("How many", "6")
    phone.tap("Save")
    phone.sees("6 on hand")
    eventually(lambda: scene.sheet["supplies"].get("Litters", {}).get("on_hand") == 6)
