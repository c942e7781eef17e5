"""Phones of different releases in one incident."""

import io
import json
import subprocess
import sys
import tarfile
from dataclasses import replace

import pytest

from shared_models import worksheet
from shared_models.corrections.deleting import delete
from shared_models.corrections.voiding import void
from shared_models.counting.commands import assess
from shared_models.counting.sectors import tallies_in
from shared_models.log.event import read_event
from shared_models.log.fold import Fold
from shared_models.log.voided import Voided
from shared_models.patients.merging import merge
from shared_models.patients.patient import patient_tagged
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import cancel_requests, request_vehicles
from shared_models.transport.staging import attach, bring_back, call_up, describe
from shared_models.transport.vehicles import vehicle_named
from shared_models.triage.categories import Category
from shared_models.triage.protocol import Guided
from tests.support.api import scene_on
from tests.support.chaos import device_in_random_scene
from tests.support.scene import MEMORIAL, SUTTER, in_step, some
from tests.support.servers import ROOT
from tests.sync.test_odd_streams import deliver, tally
from tests.truth.run import simulate

FIRST_RELEASE = "7d8f539"

_READ = """
import json, sys
from shared_models import worksheet
print(json.dumps([worksheet(log, texts) for log, texts in json.load(sys.stdin)]))
"""
_TERMINATE = """
import http.client, json, sys
from shared_models import codec
from shared_models.incident.activation import Stage, declare
from shared_models.sync.messages import SyncReply, Welcome
from tests.support.scene import Responder
port, log, invitation = json.load(sys.stdin)

class Client:
    def post(self, shape, route, token, request):
        server = http.client.HTTPConnection("127.0.0.1", port)
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        server.request("POST", f"/api/v1/logs/{log}/{route}", codec.dumps(request), headers)
        return codec.loads(shape, server.getresponse().read().decode())
    def join(self, token, log, request):
        return self.post(Welcome, "join", token, request)
    def sync(self, token, log, request):
        return self.post(SyncReply, "sync", token, request)

phone = Responder(Client(), "Triage")
phone.scan(log, invitation)
phone.sync()
phone.do(declare(phone.fold, Stage.TERMINATED))
for _ in range(3):
    phone.tally("immediate")
    phone.sync()
print(phone.sheet["total"])
"""
_WRITE = """
import json
from shared_models import worksheet
from tests.support.chaos import random_scene
scenes = [(log, [each.text for each in events]) for log, events in map(random_scene, range(20))]
print(json.dumps([(log, texts, worksheet(log, texts)) for log, texts in scenes]))
"""


@pytest.fixture(scope="module")
def first_release(tmp_path_factory):
    """Runs a script with that release's code, and reads what it prints."""
    archived = subprocess.run(
        ["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True, check=False
    )
    if archived.returncode:
        pytest.skip("This copy of the project lacks the first release's commit.")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archived.stdout)) as archive:
        archive.extractall(folder, filter="data")

    def run(script, given=None):
        command = [sys.executable, "-c", script]
        return json.loads(
            subprocess.check_output(command, cwd=folder, input=json.dumps(given), text=True)
        )

    return run


def texts_of(fold):
    return [event.text for event in fold.events.values()]


def test_the_first_release_counts_the_same_people_after_slips_and_their_undo(first_release):
    folds = []
    for seed in range(40):
        simulate(seed, folds.append)
    theirs = first_release(_READ, [(fold.log, texts_of(fold)) for fold in folds])
    assert sum(old_sheet["unreadable_events"] for old_sheet in theirs) > 40
    for seed, (fold, old) in enumerate(zip(folds, theirs, strict=True)):
        new = worksheet(fold.log, texts_of(fold))
        assert new["tracked"].pop("not_breathing") == 0
        for key in ("reported", "tracked", "transported"):
            assert old[key] == new[key], f"seed {seed}: {key}"
        for place in ("in_transit", "at_facility"):
            assert old["places"][place] == new["places"][place], f"seed {seed}: {place}"
        assert old["places"]["on_scene"] >= new["places"]["on_scene"], f"seed {seed}"


def test_a_released_phone_that_terminates_syncs_on_and_reads_any_stream(first_release, server):
    with scene_on(server) as scene:
        crew = scene.join("Engine 1")
        deliver(scene, crew, [tally(scene, crew.author.writer, 1, at) for at in range(450)])
        seen = first_release(_TERMINATE, [server.port, scene.log, scene.invitations["field"]])
        assert (seen, scene.sheet["total"], scene.sheet["activation"]["stage"]) == (453, 453, None)


def test_what_the_first_release_wrote_has_the_same_people(first_release):
    for log, texts, old in first_release(_WRITE):
        new = worksheet(log, texts)
        assert new["unreadable_events"] == 0
        assert (new["places"], new["transported"]) == (old["places"], old["transported"])
        assert new["total"] >= old["total"]


def test_the_first_release_counts_the_not_breathing(first_release, crew):
    crew.triage("A1", "minor")
    walk = Guided(protocol="tst", answers=("breathing.no",), result=Category.NOT_BREATHING)
    crew.do(assess(crew.patient("A1"), Category.NOT_BREATHING, walk, None))
    crew.triage("A2", "not_breathing")
    crew.load("A2", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.count("Ditch", not_breathing=2, minor=1)
    crew.tally("not_breathing", sector="Bus")
    (old,) = first_release(_READ, [(crew.fold.log, texts_of(crew.fold))])
    new = worksheet(crew.fold.log, texts_of(crew.fold))
    assert some(new["reported"]) == {"minor": 1, "not_breathing": 5}
    assert (old["unreadable_events"], old["total"], old["transported"]) == (0, 6, 1)
    assert (some(old["tracked"]), some(old["reported"])) == ({}, {"immediate": 1, "minor": 1})
    again = Fold(crew.fold.log, map(read_event, texts_of(crew.fold)))
    assert patient_tagged(again, "A1").triages[0].fact.guided == walk


def test_a_category_from_a_later_release_counts_as_not_triaged(crew):
    crew.tally("expectant", sector="Bus")
    crew.count("Ditch", expectant=2, minor=1)
    crew.triage("A1", "expectant")
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", MEMORIAL, expectant=2)
    crew.answer(SUTTER, immediate=(0, 7), expectant=(0, 1))
    later = [text.replace('"expectant"', '"contaminated"') for text in texts_of(crew.fold)[1:]]
    later = [text for text in later if '"patient.departed"' not in text]
    sheet = worksheet(crew.fold.log, [texts_of(crew.fold)[0], *later])
    assert (sheet["total"], sheet["unreadable_events"], sheet["transported"]) == (5, 0, 2)
    assert (some(sheet["reported"]), sheet["not_triaged"]["reported"]) == ({"minor": 1}, 4)
    assert sheet["hospitals"][SUTTER]["remaining"]["immediate"] == 7


def test_the_first_release_reads_staging_and_counts_a_filled_request_once(first_release, crew):
    def unit(name):
        return vehicle_named(crew.fold, name)

    crew.do(request_vehicles(crew.fold, VehicleKind.ALS, 5, 1000))
    for name in ("Medic 1", "Medic 2", "Medic 33"):
        crew.do(attach(crew.fold, name, None, "North lot"))
    crew.undo(crew.do(attach(crew.fold, "Medic 4", None)))
    crew.do(attach(crew.fold, "Van 1", VehicleKind.OTHER))
    crew.do(
        describe(crew.fold, unit("Medic 33"), replace(unit("Medic 33"), name="Medic 3", seats=2))
    )
    crew.do(call_up(crew.fold, unit("Medic 1"), "Loading area 1"))
    crew.depart("Medic 2", MEMORIAL, minor=1)
    crew.do(bring_back(crew.fold, unit("Medic 2"), 2000))
    crew.do(cancel_requests(crew.fold, ["ALS request 5"]))
    (old,) = first_release(_READ, [(crew.fold.log, texts_of(crew.fold))])
    assert old["vehicles"] == crew.sheet["vehicles"]
    assert (len(old["vehicles"]), old["unreadable_events"]) == (5, 1), "only the Undo is unread"


def test_the_first_release_counts_nobody_less_after_a_voiding_or_its_undo(first_release):
    logs = []
    for seed in range(5):
        chief = device_in_random_scene(seed)
        last = max(chief.fold.events.values(), key=lambda event: (event.number, event.id))
        logs.append((chief.fold.log, texts_of(chief.fold)))
        voiding = chief.do(void(chief.fold, Voided(device=last.writer, first=9, last=last.number)))
        logs.append((chief.fold.log, texts_of(chief.fold)))
        chief.undo(voiding)
        logs.append((chief.fold.log, texts_of(chief.fold)))
    short = [
        sum(worksheet(*log)["places"].values()) - sum(old["places"].values())
        for log, old in zip(logs, first_release(_READ, logs), strict=True)
    ]
    for before, voided, put_back in zip(short[::3], short[1::3], short[2::3], strict=True):
        assert max(voided, put_back) <= max(before, 0), short


def test_the_first_release_has_again_those_whom_a_voided_device_hid(first_release, scene, crew):
    chief = scene.command
    chief.tally("minor", 2, "Bus")
    for tag in ("A1", "A2", "A3"):
        chief.triage(tag, "delayed")
    in_step(chief, crew)
    crew.do(delete(crew.fold, crew.patient("A1")))
    crew.do(merge(crew.patient("A2"), crew.patient("A3")))
    crew.take_back(tallies_in(crew.fold, "bus")[0])
    crew.tally("immediate", 4, "Ditch")
    in_step(crew, chief)
    voiding = chief.do(void(chief.fold, Voided(device=crew.author.writer, first=1, last=99)))
    voided = texts_of(chief.fold)
    chief.undo(voiding)
    theirs = first_release(_READ, [(scene.log, voided), (scene.log, texts_of(chief.fold))])
    assert some(theirs[0]["reported"]) == {"minor": 2, "delayed": 3}
    assert theirs[1]["reported"] == chief.sheet["reported"]
