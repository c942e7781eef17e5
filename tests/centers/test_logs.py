import json
import subprocess
import sys

import pytest

from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.incident.linking import set_link
from shared_models.sync.messages import JoinRequest, SyncRequest
from sync_server.drills.clients import LocalClient
from sync_server.sync.hub import Hub
from tests.support.api import ask, enrolled, enrolment_link, frame, live, refusal
from tests.support.centers import Staff
from tests.support.scene import MEMORIAL, PLAN, SUTTER, in_step
from tests.support.servers import ROOT

THEIRS = hospital_log(MEMORIAL)


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("hospital", SUTTER),
        ("operations", MEMORIAL),
        ("coordinating", MEMORIAL),
        ("agency", MEMORIAL),
        ("peer", MEMORIAL),
    ],
)
def test_nobody_but_the_hospital_reads_its_log_by_any_route(server, kind, name):
    own, other = (
        enrolled(server, enrolment_link(server, *pair))
        for pair in (("hospital", MEMORIAL), (kind, name))
    )
    assert ask(server, f"/api/v1/logs/{THEIRS}/sync", own, {"summary": True}).is_success
    for route, body in {
        f"logs/{THEIRS}/join": {"name": "Adopted as an incident"},
        f"logs/{THEIRS}/sync": {"summary": True},
        f"logs/{THEIRS}/held": {},
        f"logs/{THEIRS}/devices": None,
        f"logs/{THEIRS}/contacts": None,
        f"logs/{THEIRS}/holdings": {},
        f"logs/{THEIRS}/events/{THEIRS}/reach": None,
        f"incidents/{THEIRS}/search": {},
    }.items():
        assert refusal(ask(server, f"/api/v1/{route}", other, body)) == (403, "not_admitted")
    for route in ("worksheet", "others", "duty-call"):
        assert ask(server, f"/api/v1/incidents/{THEIRS}/{route}", other).status_code == 404
    with live(server, THEIRS, other) as socket:
        assert frame(socket)["error"]["code"] == "not_admitted"
    assert THEIRS not in ask(server, "/api/v1/incidents", other).text


def test_nothing_of_one_hospitals_log_reaches_another_through_the_logs_they_share(scene, memorial):
    memorial.enter("activity-log", problem="Ann Lee is missing")
    memorial.own.do(set_link(memorial.own.fold, scene.log, linked=True))
    scene.command.do(set_link(scene.command.fold, THEIRS, linked=True))
    sutter, colleague = Staff(scene, "hospital", SUTTER), Staff(scene, "hospital", "sr  memorial")
    in_step(memorial, scene.command, sutter, colleague)
    assert colleague.values("activity-log")[0]["problem"] == "Ann Lee is missing"
    assert sutter.values("activity-log") == []
    (detail,) = memorial.own.working_copy.details
    for log in sutter.logs:
        assert scene.client.sync(sutter.own.token, log, SyncRequest(want=(detail,))).details == ()
    assert scene.client.hub.log_set.linked(scene.log) == [scene.log]


def test_the_agencys_log_needs_its_own_credential_and_the_countys_no_invitation(
    scene, memorial, crew
):
    for device, log in (
        (memorial.own, AGENCY_LOG),
        (scene.command, AGENCY_LOG),
        (crew, COUNTY_LOG),
    ):
        with pytest.raises(FirstwaveError, match="not enrolled for that log"):
            scene.client.join(
                device.token, log, JoinRequest(invitations=tuple(scene.invitations.values()))
            )


def test_the_agency_has_the_figures_and_no_patients_name(scene, crew, agency):
    crew.triage("A1", "immediate")
    crew.note("A1", slots.NAME, name="Ann Lee")
    crew.note("A1", slots.NOTE, note="Burns")
    in_step(crew, agency)
    assert agency.at_scene.patient("A1").category == "immediate"
    assert agency.at_scene.working_copy.details == {}


def test_a_laptop_that_relays_takes_no_centers_log_since_it_could_not_pass_it_on(scene, memorial):
    laptop = LocalClient(Hub(scene.store, PLAN, "Laptop", "https://county.example.org"))
    with pytest.raises(FirstwaveError, match="Only the county's server"):
        laptop.join(memorial.own.token, THEIRS, JoinRequest())


def test_a_phone_starts_with_none_of_the_centers_screens_or_forms():
    script = "import json, sys, field_app.preloaded; print(json.dumps(list(sys.modules)))"
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT)
    beyond = {"agency", "centers", "hospital_command"}
    assert {name for name in json.loads(printed) if beyond & set(name.split(".")[1:-1])} == {
        "field_app.jobs.agency.job",
        "field_app.jobs.hospital_command.job",
        "field_app.parts.centers.gate",
        "shared_models.centers.activations",
        "shared_models.centers.circumstances",
        "shared_models.centers.duty_calls",
        "shared_models.centers.entries",
    }
