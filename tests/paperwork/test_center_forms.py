import pypdfium2
import pytest

from shared_models.centers.activations import end_activation
from sync_server.storage.store import open_store
from tests.support.centers import Staff
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, SUTTER, Scene, in_step

AGENCY = (
    *("Duty Officers", "Assignment Matrix", "Location Checklists", "Sign-in and Action Sheet"),
    *("Log of Committed Resources", "Bed Poll (HAvBED)", "Situation Report", "Resource Requests"),
    *("MACS 420", "Job Action Sheets", "Demobilisation"),
    *(f"ICS {number} " for number in (201, 202, 203, 204, 205, 207, 211, 214, "215A", "215G")),
)
HOSPITAL = (
    *("Activity Log", "Section Personnel Time Sheet", "Procurement Summary Report"),
    *("Volunteer Staff Registration/Credentialing", "Facility System Status Report"),
    *("Resource Accounting Record", "Patient Tracking Sheet", "Action Plan"),
    *("Emergency Incident Message", "Liaison Officer's Status Report", "Job Action Sheets"),
)


def texts(paths):
    found = {}
    for path in paths:
        with pypdfium2.PdfDocument(path) as document:
            pages = (page.get_textpage().get_text_bounded() for page in document)
            found[path.stem] = " ".join(" ".join(pages).split())
    return found


def missing(titles, found):
    return [title for title in titles if not any(text.startswith(title) for text in found.values())]


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    with Scene(open_store(folder)) as scene:
        agency = Staff(scene, "operations", "EMS agency")
        memorial, sutter = (Staff(scene, "hospital", hospital) for hospital in (MEMORIAL, SUTTER))
        agency.enter("activation", level="Full", drill="")
        agency.enter("ics-202", objectives="Another, real emergency")
        agency.own.do(end_activation(agency.center.own))
        memorial.enter("volunteer-staff-registration", volunteer="Ann Lee", skills="Burn nurse")
        memorial.request(item="Ventilators", quantity="5")
        sutter.enter("action-plan", goals="Clear the east wing")
        sutter.own.do(end_activation(sutter.center.own))
        in_step(memorial, sutter, agency)
    return folder


def test_every_form_is_exported_and_each_hospitals_stay_apart(data, tmp_path):
    command("export", "--data", data, "--out", tmp_path)
    agency = texts(tmp_path.glob("agency/*"))
    memorial, sutter = (
        texts(tmp_path.glob(f"hospitals/{hospital}-*/*")) for hospital in ("sr", "sutter")
    )
    assert missing(AGENCY, agency) == missing(HOSPITAL, memorial) == missing(HOSPITAL, sutter) == []
    assert "SR Memorial 5 Ventilators" in agency["macs-420"]
    assert "5 Ventilators for SR Memorial" in agency["situation-report"]
    assert "real emergency" not in agency["ics-202"]
    assert "Clear the east wing" in sutter["action-plan"]
    assert "east wing" not in " ".join((*memorial.values(), *agency.values()))
    assert all("DRILL" in text for text in (*agency.values(), *memorial.values()))
    assert "Burn nurse" in memorial["volunteer-staff-registration"]
    assert "Ann Lee" not in memorial["volunteer-staff-registration"]
    command("export", "--data", data, "--out", tmp_path, "--with-identities")
    assert "Ann Lee" in texts(tmp_path.glob("hospitals/sr-*/vol*"))["volunteer-staff-registration"]


def test_every_form_prints_blank_with_its_labels_and_the_credit(tmp_path):
    command("forms", "--out", tmp_path)
    agency, hospital = texts(tmp_path.glob("agency-*")), texts(tmp_path.glob("hospital-command-*"))
    assert missing(AGENCY, agency) == missing(HOSPITAL, hospital) == []
    assert "Emergency department" in agency["agency-bed-poll"]
    assert hospital["hospital-command-job-action-sheets"].count("Mission:") == 49
    assert (
        "California Emergency Medical Services Authority"
        in hospital["hospital-command-action-plan"]
    )
