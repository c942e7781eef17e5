from dataclasses import replace
from datetime import datetime

import pytest
from lxml import etree

from paperwork.exchange.nemsis import as_nemsis
from paperwork.exchange.nemsis_outline import NOT_RECORDED
from paperwork.exchange.values import moment
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.hospitals.door import Disposition, dispose, transfer
from shared_models.incident.activation import Stage, declare
from shared_models.incident.location import Position, locate_scene
from shared_models.incident.opening import opening
from shared_models.log.action import Action
from shared_models.runs.progress import TripDeparted
from shared_models.transport.commands import put_aboard
from shared_models.transport.listings import VehicleKind
from shared_models.transport.staging import attach
from shared_models.treatment.care import record_vitals
from shared_models.treatment.tourniquets import Limb, set_tourniquet
from shared_models.triage.categories import Category
from sync_server.system import VERSION
from tests.exchange.reading import (
    HOSTILE,
    HOSTILE_KEPT,
    NEMSIS,
    assert_valid,
    reports_of,
    source_of,
    texts,
)
from tests.support.centers import LOCAL_TIME
from tests.support.reference import needs_reference
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Responder, Scene

CHRISTMAS_MS = 1_798_236_326_000


def send(device, tag="A1", category="immediate", vehicle="Medic 1", hospital=MEMORIAL):
    device.triage(tag, category)
    device.load(tag, vehicle)
    device.depart(vehicle, hospital)


def send_on(device, tag="A1"):
    device.arrive(tag, MEMORIAL)
    device.about(
        tag,
        lambda patient: transfer(device.fold, device.author, patient, "Air 1", SUTTER, air=True),
    )


def take_vitals(device, **values):
    device.about("A1", lambda patient: record_vitals(device.fold, device.author, patient, values))


def send_unknown(device, tag="U1", **more):
    device.about(tag, lambda patient: put_aboard(patient, tag, None))
    device.do(Action([TripDeparted(trip=tag, **more)]))


def assert_says(report, expected):
    assert {key: ", ".join(texts(report, key)) for key in expected} == expected


def custom(report, key):
    pairs = zip(texts(report, "eCustomResults.02"), texts(report, "eCustomResults.01"), strict=True)
    return [said for group_id, said in pairs if group_id == f"firstwave.{key}"]


def test_a_time_has_the_offset_of_its_own_day():
    assert moment(CHRISTMAS_MS, LOCAL_TIME) == "2026-12-25T14:05:26-08:00"
    hour_twice = (1_793_521_800_000, 1_793_525_400_000)
    assert [moment(time_ms, LOCAL_TIME)[11:] for time_ms in hour_twice] == [
        "01:30:00-07:00",
        "01:30:00-08:00",
    ]


def test_a_report_holds_what_was_recorded(crew):
    crew.do(attach(crew.fold, "Medic 1", VehicleKind.ALS))
    crew.do(locate_scene(crew.fold, Position(38.5, -122.12345678)))
    crew.count(minor=9)
    crew.triage("A1", "delayed")
    take_vitals(crew, pulse="118", breaths="0", pressure="90/p", oxygen="94%")
    crew.about("A1", lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, CHRISTMAS_MS))
    send(crew)
    crew.vehicle_arrives("Medic 1", SUTTER)
    crew.about("A1", lambda patient: dispose(patient, SUTTER, Disposition.ADMITTED))
    (report,) = reports_of(crew)
    expected = {
        "eRecord.04": VERSION,
        "eResponse.07": "2207015",
        "eResponse.14": "Medic 1",
        "eTimes.03": moment(opening(crew.fold).time_ms, LOCAL_TIME),
        "eTimes.06": NOT_RECORDED,
        "eScene.06": "2707001",
        "eScene.07": "9923003",
        "eScene.08": "2708003",
        "eScene.11": "38.500000,-122.123457",
        "eVitals.06": "90",
        "eVitals.07": "P",
        "eVitals.10": "118",
        "eVitals.12": "94",
        "eVitals.14": "0",
        "eProcedures.01": "2026-12-25T14:05:26-08:00",
        "eProcedures.03": "20655006",
        "eDisposition.01": SUTTER,
        "eDisposition.16": "4216005",
        "eOutcome.01": "09",
        "eOutcome.04": "A1",
    }
    assert_says(report, expected)
    assert "Category on loading: Immediate" in texts(report, "eNarrative.01")[0]
    times = [
        datetime.fromisoformat(texts(report, f"eTimes.{number}")[0])
        for number in ("03", "09", "11")
    ]
    assert times == sorted(times)


def test_only_a_tracked_patient_who_was_taken_has_a_report(crew):
    assert as_nemsis(source_of(crew)) is None
    crew.depart("Bus 1", MEMORIAL, minor=20)
    crew.triage("ON SCENE", "minor")
    crew.load("WAITING", "Medic 2")
    crew.arrive("WALK-IN", MEMORIAL)
    assert as_nemsis(source_of(crew)) is None
    crew.arrive("ON SCENE", MEMORIAL)
    (report,) = reports_of(crew)
    assert_says(report, {"eOutcome.04": "ON SCENE", "eTimes.09": NOT_RECORDED})


def test_what_is_unknown_is_not_recorded_and_each_stand_in_is_listed(crew):
    send_unknown(crew)
    (report,) = reports_of(crew)
    unknown = ("eScene.08", "eTimes.11", "eDisposition.01", "eDisposition.16", "eVitals.10")
    assert_says(report, dict.fromkeys(unknown, NOT_RECORDED) | {"eResponse.14": "Not Recorded"})
    assert custom(report, "standIn") == [
        "eDispatch.01",
        *("eResponse.05", "eResponse.07", "eResponse.23"),
        *("eTimes.03", "eTimes.13"),
    ]


def test_a_transfer_is_a_second_report_and_no_vital_sign_is_in_both(crew):
    send(crew)
    take_vitals(crew, pulse="100")
    send_on(crew)
    take_vitals(crew, pulse="130")
    first, second = reports_of(crew)
    assert_says(first, {"eDisposition.01": MEMORIAL, "eVitals.10": "100"})
    assert_says(second, {"eDisposition.01": SUTTER, "eVitals.10": "130", "eScene.13": MEMORIAL})
    assert_says(second, {"eResponse.05": "2205005", "eResponse.07": "2207011"})
    assert texts(first, "ePatient.01") == texts(second, "ePatient.01")
    assert first.get("UUID") != second.get("UUID")


def test_a_report_keeps_its_uuid_as_the_incident_goes_on(scene, crew):
    send(crew, "B1")
    (before,) = reports_of(crew)
    send(crew, "A1")
    crew.sync()
    scene.command.sync()
    assert reports_of(scene.command)[1].get("UUID") == before.get("UUID")


def test_neither_a_slip_nor_a_later_death_is_the_initial_triage(crew):
    crew.move("A1", "minor")
    crew.undo(crew.triage("A1", "minor"))
    send(crew)
    send_unknown(crew)
    for tag in ("A1", "U1"):
        crew.arrive(tag, MEMORIAL)
        crew.about(tag, lambda patient: dispose(patient, MEMORIAL, Disposition.DIED))
    reports = reports_of(crew)
    assert [texts(report, "eScene.08") for report in reports] == [["2708001"], [NOT_RECORDED]]
    assert "At the hospital: Died" in texts(reports[0], "eNarrative.01")[0]


def test_a_cancelled_incident_is_not_called_a_mass_casualty(crew):
    send(crew)
    crew.do(declare(crew.fold, Stage.CANCELLED))
    assert_says(reports_of(crew)[0], {"eScene.07": NOT_RECORDED})


def test_details_come_only_with_identities_and_a_name_is_not_split(crew):
    send(crew)
    crew.note("A1", slots.NAME, name="Nguyễn Thị Hương", source="patient")
    crew.note("A1", slots.INJURIES, sex="Female", injuries="Pelvis")
    crew.note("A1", slots.NOTE, note=HOSTILE)
    plain = as_nemsis(source_of(crew)).decode()
    assert not any(word in plain for word in ("Hương", "Pelvis", "王", "9919001"))
    (report,) = reports_of(crew, with_identities=True)
    assert_says(report, {"ePatient.02": NOT_RECORDED, "ePatient.25": "9919001"})
    assert custom(report, "name") == ["Nguyễn Thị Hương"]
    assert texts(report, "eNarrative.01")[0].endswith(HOSTILE_KEPT)


def test_a_drill_is_marked_and_a_real_incident_is_not(scene, crew):
    real = Responder(scene.client, "Command")
    real.open("Crash", PLAN, drill=False)
    for device, is_drill in ((crew, True), (real, False)):
        send(device)
        (report,) = reports_of(device)
        marked = (
            texts(report, element_name)[0]
            for element_name in ("eRecord.01", "eResponse.03", "eNarrative.01")
        )
        assert {mark.startswith("DRILL") for mark in marked} == {is_drill}
        assert custom(report, "drill") == [str(is_drill).lower()]


def test_the_agency_is_the_plans_or_plainly_nobody(crew):
    def agency(device):
        send(device)
        root = etree.fromstring(as_nemsis(source_of(device)))
        return [
            texts(root, element_name)[0]
            for element_name in ("dAgency.01", "dAgency.02", "dAgency.04")
        ]

    assert agency(crew) == ["Not Recorded", "Not Recorded", "00"]
    plan = replace(PLAN, agency_state_id="S49-1", agency_number="4901", agency_state="06")
    with Scene(plan=plan) as named:
        assert agency(named.command) == ["S49-1", "4901", "06"]


@pytest.mark.parametrize(
    "wrong", [{"agency_state": "CA"}, {"agency_number": "1" * 16}, {"agency_state_id": "\x00"}]
)
def test_a_plan_refuses_identifiers_that_the_schema_would(wrong):
    with pytest.raises(FirstwaveError, match="The agency's"):
        replace(PLAN, **wrong)


@needs_reference
@pytest.mark.parametrize("with_identities", [False, True])
def test_the_file_is_valid_whatever_was_typed(crew, with_identities):
    crew.do(locate_scene(crew.fold, Position(-90, 179.9999999)))
    send(crew)
    send_on(crew)
    take_vitals(crew, pressure="999/999", pulse="\u0667\u0660")
    crew.about("A1", lambda patient: set_tourniquet(patient, Limb.LEFT_ARM, 2**47 - 1))
    crew.note("A1", slots.NAME, name=HOSTILE * 50)
    crew.note("A1", slots.INJURIES, sex="Male", **{str(number): "x" * 2000 for number in range(6)})
    send(crew, "7", "expectant", HOSTILE * 3, "X")
    send_unknown(crew, left_ms=2**47 - 1, hospital="\x01" + HOSTILE * 9)
    for kind, category in zip(VehicleKind, Category, strict=True):
        crew.do(attach(crew.fold, kind, kind))
        crew.triage(kind.upper(), category)
        crew.load(kind.upper(), kind)
        crew.depart(kind, MEMORIAL, minor=101)
    assert_valid(as_nemsis(source_of(crew, with_identities=with_identities)), NEMSIS)


def test_a_recorded_trip_is_a_transport_and_nothing_else_is_made_up(crew):
    send(crew)
    crew.triage("A2", "minor")
    crew.arrive("A2", SUTTER)
    carried, came = reports_of(crew)
    assert_says(carried, {"eDisposition.30": "4230001", "eDisposition.21": "4221003"})
    assert_says(carried, {"eDisposition.28": NOT_RECORDED, "eTimes.07": NOT_RECORDED})
    assert_says(came, {"eDisposition.30": NOT_RECORDED})
