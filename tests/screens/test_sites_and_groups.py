"""Several treatment sites, morgues and loading areas, and the medical groups that own them."""

import pytest

from paperwork.reports import care, command
from paperwork.reports.model import Source
from shared_models.morgue.commands import receive
from shared_models.organisation.chart import set_groups
from shared_models.organisation.loading_areas import loading_area_for
from shared_models.organisation.places import FIRST_SITE, PlaceKind, group_of
from shared_models.organisation.positions import assign
from shared_models.organisation.site import add_place
from shared_models.patients.commands import move
from shared_models.patients.facts import Area
from shared_models.patients.wording import where_is
from shared_models.treatment.dispatch import mark_ready, ready_queue
from tests.support.screen import TABLET
from tests.support.walk import at_every_size

SOUTH = "South lot"


@pytest.fixture
def two_groups(crew):
    crew.do(set_groups(crew.fold, 2))
    crew.do(add_place(crew.fold, PlaceKind.SECTOR, "South", group=2))
    crew.do(add_place(crew.fold, PlaceKind.TREATMENT_SITE, SOUTH, "Feed store", group=2))
    crew.triage("N1", "immediate")
    crew.triage("S1", "immediate", "South")
    crew.count("South", immediate=3, minor=4)
    crew.sync()


def turn(device, *starts):
    """They are shown in this order."""
    lines = [node.name for node in device.nodes()]
    found = [
        next(at for at, line in enumerate(lines) if line.startswith(start)) for start in starts
    ]
    return found == sorted(found)


def test_a_site_is_added_from_the_treatment_screen_and_remembered(county):
    medic = county.open("treatment")
    medic.lacks("Treatment site")
    medic.tap("Menu", "Treatment site", "Add a treatment site", "Add the treatment site", "Undo")
    medic.back()
    medic.lacks("change the treatment site")
    medic.tap("Menu", "Treatment site", "Add a treatment site")
    medic.type("Name", SOUTH)
    medic.enter("Name")
    medic.reload()
    medic.scan("A1")
    medic.sees("At South lot", "A1 is in the Immediate area, South lot")


def test_a_device_that_has_chosen_no_site_is_asked_and_lists_its_own_first(county, two_groups):
    medic = county.open("treatment")
    assert turn(medic, "N1", "S1")
    medic.tap("At Treatment site 1?", SOUTH)
    assert turn(medic, "At South lot, change", "S1", "N1")
    at_every_size(medic, depth=0)


@pytest.mark.parametrize("size", [(360, 740), TABLET])
def test_a_scan_takes_a_patient_from_another_site(county, crew, two_groups, size):
    crew.move("N1", "immediate")
    crew.sync()
    medic = county.open("treatment", size)
    medic.tap("At Treatment site 1?", SOUTH)
    medic.scan("N1")
    assert where_is(medic.patient("N1")) == "Immediate area, South lot"


def test_the_sheet_moves_to_the_sectors_site_and_between_sites(county, crew, two_groups):
    chief = county.open("supervisor")
    chief.scan("S1")
    chief.tap("Delayed area")
    assert where_is(chief.patient("S1")) == "Delayed area, South lot"
    chief.tap(FIRST_SITE)
    assert where_is(chief.patient("S1")) == "Delayed area"
    logs = care.treatment(Source(fold=chief.fold, local_time=str, now_ms=0)).parts
    assert [log.title for log in logs if log.rows] == [
        f"Delayed area, {SOUTH}",
        f"Delayed area, {FIRST_SITE}",
    ]


def test_many_are_moved_to_another_site_at_once(county, crew, two_groups):
    medic = county.open("treatment")
    medic.tap("Select many", "All: Still to be brought", "Move or mark 2", f"To {SOUTH}")
    medic.sees("2 patients at South lot")
    assert medic.worksheet["treatment_sites"][SOUTH]["immediate"]["records"] == 2


def test_a_radioed_count_must_name_its_site_and_leaves_a_blank_area_be(county, two_groups):
    tablet = county.open("transportation", TABLET)
    tablet.tap("Menu", "Count in treatment")
    tablet.type("Minor", "4")
    tablet.tap("Save head count")
    tablet.sees("Say which site was counted.")
    tablet.tap(SOUTH, "Save head count", "Count in treatment", SOUTH)
    tablet.type("Immediate", "2")
    tablet.tap("Save head count")
    tablet.sees("Saved: South lot has 2 Immediate, 4 Minor")
    assert tablet.worksheet["treatment_sites"][FIRST_SITE]["minor"]["head_count"] is None


def test_dispatch_orders_its_own_site_and_says_where_it_loads(county, crew, two_groups):
    crew.triage("S2", "delayed", "South")
    for tag, site in (("N1", ""), ("S1", SOUTH), ("S2", SOUTH)):
        crew.about(
            tag,
            lambda who, site=site: (
                move(who, Area(who.category), site) + mark_ready(who, ready=True)
            ),
        )
    crew.do(add_place(crew.fold, PlaceKind.LOADING_AREA, "Gate", "Mill Road", group=2))
    crew.sync()
    manager = county.open("dispatch")
    manager.tap("At Treatment site 1?", SOUTH, "Next S2")
    manager.sees("Ready, in order (2)", "For other sites (1)", "Load at Gate, Mill Road")
    assert [patient.label for patient in ready_queue(manager.fold)] == ["N1", "S2", "S1"]
    manager.tap("Load at Gate", "Loading area 1")
    assert loading_area_for(manager.fold, SOUTH).name == "Loading area 1"


@pytest.mark.opens("parts.organisation.groups.GroupsSheet")
def test_a_supervisor_sees_their_own_group_first_and_the_branch_sees_all(county, crew, two_groups):
    chief = county.open("supervisor")
    assert turn(chief, "Still on scene: 8", "Group 1: Sector 1: 1", "Group 2: South: 7")
    crew.do(assign(crew.fold, "Medical Group Supervisor 2", "Battalion 4", chief.app.author.writer))
    crew.sync()
    assert turn(chief, "Still on scene: 8", "Group 2", "Group 1")
    chief.tap("Medical groups")
    chief.sees("Whole scene: 8", "Group 2: 7 still on scene. 0 in treatment", "Battalion 4")
    at_every_size(chief, depth=0)
    assert chief.worksheet["medical_groups"]["2"]["still_on_scene"]["immediate"] == 3
    printed = command.organisation(Source(fold=chief.fold, local_time=str, now_ms=0)).parts[-1]
    assert printed.rows[1] == ("Group 2", "Battalion 4", "South", SOUTH, 7, 0)


def test_a_triage_leader_chooses_a_group_and_adds_sectors_to_it(county, two_groups):
    leader = county.open("triage_leader")
    assert turn(leader, "Sector 1 reports", "South reports")
    leader.tap("Group 2", "Add a sector", "Add the sector")
    assert turn(leader, "South reports", "Sector 1 reports")
    assert group_of(leader.fold, PlaceKind.SECTOR, "Sector 2") == 2


def test_a_second_morgue_holds_its_own_and_a_move_joins_the_chain_of_custody(county, crew):
    for tag in ("X1", "X2"):
        crew.triage(tag, "deceased")
    crew.about("X1", receive)
    crew.do(add_place(crew.fold, PlaceKind.MORGUE, "Cold truck"))
    crew.sync()
    morgue = county.open("morgue")
    morgue.tap("At Morgue 1?", "Cold truck", "Receive X2", "Receive into the morgue", "Tap again")
    morgue.sees("X2 is in Cold truck", "In the morgue (1)", "In another morgue (1)")
    morgue.tap("X1", "Cold truck")
    morgue.sees("Received into the morgue", "Received into Cold truck", "Morgue: Cold truck")
