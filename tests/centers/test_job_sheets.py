import re

import pytest

from shared_models.agency import sheets as agency
from shared_models.centers.job_sheet import TIERS
from shared_models.hospital_command import sheets as hospital
from tests.support.reference import REFERENCE, needs_reference

SOURCES = (
    "hospital-incident-command.txt",
    "ems-operations-center-manual.txt",
    "ems-staff-responsibilities.txt",
)
EVERY_SHEET = (*hospital.SHEETS, *agency.SHEETS)
CHECKLISTS = (*agency.LOCATION_DUTIES.values(), agency.DEMOBILISATION)


def tasks(sheet):
    return [task for tier in TIERS for task in sheet.tasks(tier)]


def superiors(sheets):
    return {sheet.title: sheet.superior for sheet in sheets}


def words(text):
    return " ".join(re.findall(r"[a-z0-9]+", text.lower().replace("&", " and ")))


def runs_of_six(text):
    """A position's title counts as one word, since titles are meant to match."""
    plain = words(text)
    for title in sorted((words(sheet.title) for sheet in EVERY_SHEET), key=len, reverse=True):
        plain = re.sub(rf"\b{title}\b", title.replace(" ", "_"), plain)
    found = plain.split()
    return {" ".join(found[start : start + 6]) for start in range(len(found) - 5)}


def test_a_hospital_has_49_distinct_positions():
    assert len(hospital.SHEETS) == len(superiors(hospital.SHEETS)) == 49


def test_hospital_positions_report_as_heics_has_them():
    expected = {
        "Emergency Incident Commander": "",
        "Safety and Security Officer": "Emergency Incident Commander",
        "Finance Section Chief": "Emergency Incident Commander",
        "Nutritional Supply Unit Leader": "Logistics Section Chief",
        "Damage Assessment and Control Officer": "Facility Unit Leader",
        "Situation-Status Unit Leader": "Planning Section Chief",
        "Medical Staff Unit Leader": "Planning Section Chief",
        "Patient Tracking Officer": "Nursing Unit Leader",
        "Claims Unit Leader": "Finance Section Chief",
        "Medical Staff Director": "Operations Section Chief",
        "In-Patient Areas Supervisor": "Medical Care Director",
        "Maternal-Child Unit Leader": "In-Patient Areas Supervisor",
        "Out Patient Services Unit Leader": "In-Patient Areas Supervisor",
        "Delayed Treatment Unit Leader": "Treatment Areas Supervisor",
        "Morgue Unit Leader": "Treatment Areas Supervisor",
        "Cardiopulmonary Unit Leader": "Ancillary Services Director",
        "Dependent Care Unit Leader": "Human Services Director",
    }
    found = superiors(hospital.SHEETS)
    assert {title: found[title] for title in expected} == expected


def test_the_agency_s_units_report_to_operations_except_sit_stat():
    assert superiors(agency.SHEETS) == {
        "DOC Director": "",
        "Duty Officer": "DOC Director",
        "Operations Section Coordinator": "DOC Director",
        "Planning Section Coordinator": "DOC Director",
        "Logistics Section Coordinator": "DOC Director",
        "Finance Section Coordinator": "DOC Director",
        "Medical Transport Unit": "Operations Section Coordinator",
        "Hospital Support Unit": "Operations Section Coordinator",
        "Emergency Medical Dispatch Unit": "Operations Section Coordinator",
        "Patient Distribution Unit": "Operations Section Coordinator",
        "FTS Support Unit": "Operations Section Coordinator",
        "Sit/Stat Unit": "Planning Section Coordinator",
    }


@pytest.mark.parametrize("sheets", [hospital.SHEETS, agency.SHEETS], ids=["hospital", "agency"])
def test_every_position_but_the_head_comes_after_its_superior(sheets):
    assert sheets[0].superior == ""
    for place, sheet in enumerate(sheets[1:], start=1):
        assert sheet.superior in superiors(sheets[:place]), sheet.title


def test_every_sheet_has_a_mission_and_tasks_in_each_tier_with_no_repeats():
    for sheet in EVERY_SHEET:
        assert sheet.mission, sheet.title
        assert all(sheet.tasks(tier) for tier in TIERS), sheet.title
        assert len(set(tasks(sheet))) == len(tasks(sheet)), sheet.title


def test_the_four_locations_and_the_closing_have_checklists_with_no_repeats():
    assert list(agency.LOCATION_DUTIES) == [
        "Emergency Operations Center",
        "Incident Site Command Post",
        "Communications Center",
        "Disaster Control Facility",
    ]
    for items in CHECKLISTS:
        assert len(set(items)) == len(items) > 0


def test_the_credit_names_the_authority_that_owns_heics():
    assert "State of California Emergency Medical Services Authority" in hospital.CREDIT


@needs_reference
@pytest.mark.parametrize("name", SOURCES)
def test_no_six_words_in_a_row_come_from_a_source(name):
    theirs = runs_of_six((REFERENCE / "sources" / name).read_text("utf-8", errors="replace"))
    ours = [line for sheet in EVERY_SHEET for line in (sheet.mission, *tasks(sheet))]
    ours += [item for items in CHECKLISTS for item in items]
    assert theirs
    assert {run for line in ours for run in runs_of_six(line)} & theirs == set()
