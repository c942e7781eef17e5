from dataclasses import replace

import pytest
from lxml import etree

from paperwork.exchange.have import as_have
from paperwork.exchange.have_answers import read_have, record_answers
from paperwork.exchange.values import DRILL, moment
from shared_models.agency import beds
from shared_models.errors import FirstwaveError
from shared_models.hospitals.status import Status, set_status
from tests.exchange.reading import HAVE, HOSTILE, HOSTILE_KEPT, assert_valid, texts
from tests.support.centers import LOCAL_TIME
from tests.support.reference import needs_reference
from tests.support.scene import MEMORIAL, PLAN, SUTTER, in_step

OWN_PLAN = replace(PLAN, bed_types=(*PLAN.bed_types, "Cots <&>", "Adult-ICU"))
ANSWERS = {
    MEMORIAL: {
        "status": "On diversion",
        "free adult icu": "3",
        "staffed adult icu": "12",
        "free medical/surgical": "0",
        "staffed burn": "4",
        "free cots <&>": "30",
        "free adult-icu": "1",
        "ventilators": "0",
        "decontamination": "Full",
        "emergency_plan": "Active",
        "staffing": "Insufficient",
        "supplies": "Adequate",
        "utilities": "Insufficient",
        "comments": f"On the generator\n{HOSTILE_KEPT}",
    },
    SUTTER: {"status": "Closed"},
    "Field hospital": {"status": "Open", "free pediatrics": "2"},
}


@pytest.fixture
def poll(agency):
    agency.county.do(beds.start_poll(agency.county.fold, agency.author, OWN_PLAN, drill=True))
    return beds.latest_poll(agency.county.fold)


def answer(staff, poll, answers):
    return staff.county.do(record_answers(staff.county.fold, staff.author, poll, PLAN, answers))


def hospitals(center):
    return {texts(status, "NameElement")[0]: status for status in etree.fromstring(as_have(center))}


def triage_counts(hospital, tag):
    colours, counts = (
        texts(hospital, tag, element_name)
        for element_name in ("TriageCodeValue", "TriageCountQuantity")
    )
    return dict(zip(colours, map(int, counts), strict=True))


def test_an_answer_is_said_in_the_standards_words(agency, poll):
    answer(agency, poll, ANSWERS)
    memorial = hospitals(agency.center)[MEMORIAL]
    assert [
        [node.text for node in capacity.iter()][1:-1]
        for capacity in memorial.iter("{*}BedCapacity")
    ] == [
        ["AdultICU", "\n", "Vacant/Available", "3", "12"],
        ["MedicalSurgical", "\n", "NotAvailable", "0"],
        ["Burn", "\n", "4"],
        ["Cots <&>", "\n", "Vacant/Available", "30"],
        ["Adult-ICU", "\n", "Vacant/Available", "1"],
    ]
    answered_ms = beds.answer_to(agency.county.fold, poll, PLAN.known_as(MEMORIAL)).last_ms
    expected = {
        "EMSTrafficStatus": "Closed",
        "DeconCapacityStatus": "Full",
        "HospitalEOCPlan": "Active",
        "Staffing": "Insufficient",
        "ClinicalOperations": "Adequate",
        "FacilityOperations": "Insufficient",
        "ResourcesInformationText": "Ventilators free: 0",
        "TraumaCenterServicesLevel": "Level2",
        "pos": "38.4437 -122.7017",
        "LastUpdateTime": moment(answered_ms, LOCAL_TIME),
    }
    assert {key: texts(memorial, key)[0] for key in expected} == expected


def test_the_file_reads_back_to_the_same_answers_whatever_the_scene_says(crew, agency, poll):
    answer(agency, poll, ANSWERS)
    for hospital in (MEMORIAL, "Palm Drive"):
        crew.do(set_status(crew.fold, hospital, Status.CLOSED, "Fire"))
    in_step(crew, agency)
    assert texts(hospitals(agency.center)[MEMORIAL], "EMSTrafficReason") == ["Closed: Fire"]
    assert texts(hospitals(agency.center)[MEMORIAL], "FacilityStatus") == ["Closed"]
    read = read_have(as_have(agency.center), PLAN, poll.bed_types)
    assert (read.answers, read.drill) == (ANSWERS, True)
    assert "An incident has Palm Drive as Closed. That is not part of its answer." in read.warnings


def test_every_hospital_is_there_and_unknown_is_never_zero(agency):
    found = hospitals(replace(agency.center, incidents=()))
    assert list(found) == [hospital.name for hospital in PLAN.hospitals]
    assert [etree.QName(node).localname for node in found[SUTTER]] == [
        "Organization",
        "LastUpdateTime",
    ]


def test_the_census_is_the_burden_and_the_capacity_is_what_remains(crew, agency):
    crew.answer(MEMORIAL, immediate=(0, 5))
    crew.depart("Medic 1", MEMORIAL, immediate=2, delayed=4, expectant=1)
    in_step(crew, agency)
    memorial = hospitals(agency.center)[MEMORIAL]
    assert triage_counts(memorial, "EMSCensus") == {"Red": 2, "Yellow": 4}
    assert triage_counts(memorial, "EMSCapacity") == {"Red": 3, "Yellow": 0}
    planned, over, census = texts(memorial, "EmergencyDepartmentStatus", "CommentText")
    assert (planned[-10:], over) == (": Delayed.", "Over capacity by: 1 Delayed.")
    assert census.endswith("2 Immediate, 4 Delayed, 1 Expectant.")


def test_a_closed_hospital_offers_no_room(crew, agency):
    crew.do(set_status(crew.fold, MEMORIAL, Status.CLOSED, "Fire"))
    in_step(crew, agency)
    assert triage_counts(hospitals(agency.center)[MEMORIAL], "EMSCapacity") == {}


def test_of_concurrent_answers_the_graver_is_given(agency, memorial, poll):
    in_step(agency, memorial)
    answer(agency, poll, {MEMORIAL: {"free burn": "9", "decontamination": "Open"}})
    answer(memorial, poll, {MEMORIAL: {"free burn": "10", "decontamination": "Exceeded"}})
    in_step(agency, memorial)
    read = read_have(as_have(agency.center), PLAN, poll.bed_types)
    assert read.answers == {MEMORIAL: {"free burn": "9", "decontamination": "Exceeded"}}


def test_a_drill_is_marked_and_none_of_it_reaches_a_real_file(crew, agency, poll):
    answer(agency, poll, ANSWERS)
    crew.depart("Medic 1", MEMORIAL, immediate=2)
    in_step(crew, agency)
    assert all(
        DRILL in texts(hospital, "CommentText") for hospital in hospitals(agency.center).values()
    )
    agency.enter("activation", level="Partial", drill="")
    real = as_have(agency.center)
    assert not any(word in real for word in (b"DRILL", b"EMSCensus", b"BedCapacity"))


def test_recorded_answers_are_totalled_keep_what_was_not_given_and_can_be_undone(agency, poll):
    answer(agency, poll, {MEMORIAL: {"free burn": "2"}})
    action = answer(agency, poll, ANSWERS)
    assert beds.polled(agency.county.fold, poll, PLAN)[-1].name == "Field hospital"
    assert beds.bed_totals(agency.county.fold, poll, PLAN)[-1].all_free == 38
    agency.county.undo(action)
    assert beds.bed_totals(agency.county.fold, poll, PLAN)[-1].all_free == 2


def test_a_file_needs_a_hospital(agency):
    with pytest.raises(FirstwaveError, match="at least one hospital"):
        as_have(replace(agency.center, incidents=(), plan=replace(PLAN, hospitals=())))


@needs_reference
def test_the_file_is_valid_with_nothing_known_and_with_everything(crew, agency, poll):
    assert_valid(as_have(replace(agency.center, incidents=())), HAVE)
    answer(agency, poll, ANSWERS)
    crew.depart(None, HOSTILE, immediate=1, deceased=1, unknown=3)
    crew.do(set_status(crew.fold, SUTTER, Status.DIVERSION, HOSTILE))
    in_step(crew, agency)
    assert_valid(as_have(agency.center), HAVE)
    assert HOSTILE_KEPT in hospitals(agency.center)
