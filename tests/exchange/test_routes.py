"""The same files through a real server, and who may have them."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from shared_models.access.standing_logs import COUNTY_LOG
from shared_models.agency.beds import answer_to, latest_poll, start_poll
from shared_models.details import slots
from shared_models.text import digest
from tests.support.api import ask, enrolled, enrolment_link, refusal, scene_on
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Responder

HAVE = "/api/v1/hospitals/have.xml"
ANSWER = Path(__file__).with_name("answer.xml").read_bytes()


@pytest.fixture(scope="module")
def scene(server):
    with scene_on(server) as opened:
        chief = opened.command
        chief.triage("A1", "immediate")
        chief.note("A1", slots.NAME, name="Ada Example")
        chief.load("A1", "Medic 1")
        chief.depart("Medic 1", MEMORIAL)
        chief.sync()
        yield opened


@pytest.fixture
def token(server):
    return lambda kind, name="Device": enrolled(server, enrolment_link(server, kind, name))


@pytest.mark.parametrize("file", ["nemsis.xml", "fhir.json"])
def test_a_name_goes_only_when_asked_for_to_one_who_may_read_it_and_is_recorded(
    server, scene, token, file
):
    def has_name(token, query="?identities=true"):
        reply = ask(server, f"/api/v1/incidents/{scene.log}/{file}{query}", token)
        assert "A1" in reply.text
        return "Ada Example" in reply.text

    def readers():
        return [
            load["reader"]
            for load in json.loads(command("readings", "--data", server.data, "--json").stdout)
        ]

    desk, theirs, before = (
        scene.join("Desk", "reunification"),
        token("hospital", MEMORIAL),
        readers(),
    )
    others = (token("hospital", SUTTER), token("operations"), scene.join("Crew").token, desk.token)
    assert not any((*map(has_name, others), has_name(theirs, "")))
    assert has_name(theirs)
    assert readers() == ["SR Memorial (hospital)", *before]


def test_an_export_holds_all_three(server, scene, tmp_path):
    command("export", "--data", server.data, "--out", tmp_path)
    assert "HospitalStatus" in (tmp_path / "have.xml").read_text()
    assert "Medic 1" in (tmp_path / "nemsis.xml").read_text()
    assert json.loads((tmp_path / "fhir.json").read_text())["resourceType"] == "Bundle"


def test_hospital_status_keeps_a_drills_patients_apart(server, scene, token):
    board = token("coordinating")
    assert [
        "EMSCensus" in ask(server, HAVE + query, board).text for query in ("", "?drill=true")
    ] == [
        False,
        True,
    ]
    for other in (scene.command.token, token("peer"), token("administrator"), "x" * 32):
        assert ask(server, HAVE, other).status_code == 403


def test_a_hospitals_system_answers_the_bed_poll_for_itself_alone(server, scene, token):
    def post(token, content=ANSWER):
        return ask(server, HAVE, token, content=content)

    own, agency = token("hospital", MEMORIAL), Responder(scene.client, "EMS agency")
    assert "No real bed poll" in post(own).text
    agency.token = token("operations")
    agency.author = replace(agency.author, writer=digest(agency.token))
    agency.scan(COUNTY_LOG)
    agency.do(start_poll(agency.fold, agency.author, PLAN, drill=False))
    agency.sync()
    for other in (token("hospital", SUTTER), token("coordinating")):
        assert refusal(post(other)) == (403, "not_allowed")
    assert (
        "marked as a drill"
        in post(agency.token, ask(server, f"{HAVE}?drill=true", own).content).text
    )
    assert "DOCTYPE" in post(own, b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>').text
    assert post(own).json()["answered"] == [MEMORIAL]
    agency.sync()
    assert (
        answer_to(agency.fold, latest_poll(agency.fold), PLAN.known_as(MEMORIAL))["free adult icu"]
        == "3"
    )

    old = ANSWER.replace(b"Time>2026", b"Time>2020").replace(b"Count>3<", b"Count>9<")
    taken = post(own, old).json()
    assert (taken["answered"], "has answered since" in taken["warnings"][0]) == ([], True)
    agency.sync()
    assert (
        answer_to(agency.fold, latest_poll(agency.fold), PLAN.known_as(MEMORIAL))["free adult icu"]
        == "3"
    )
