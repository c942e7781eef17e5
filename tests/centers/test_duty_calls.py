from dataclasses import replace

import pytest

from shared_models.centers.circumstances import note_circumstance
from shared_models.centers.duty_calls import calls, confirm
from shared_models.centers.fields import Clock
from shared_models.centers.state import activation_start
from shared_models.clock import HOUR_MS
from shared_models.incident.activation import Stage, declare
from shared_models.incident.linking import set_link
from shared_models.patients.traits import Trait, set_trait
from sync_server.sync.duty import call_officers
from sync_server.system import now_ms
from tests.support.scene import PLAN, Scene, in_step

START_MS = now_ms()


@pytest.fixture
def look(scene, crew):
    def after(seconds):
        crew.sync()
        made = scene.client.ask(lambda hub: call_officers(hub.log_set, START_MS + seconds * 1000))
        return [(duty_call.officer, duty_call.reason) for duty_call in made]

    return after


def test_the_primary_is_called_at_ten_patients_and_the_secondary_five_minutes_later(crew, look):
    crew.tally("minor", 9)
    assert look(0) == []
    crew.tally("minor")
    assert look(0) == [("Primary", "10 patients")]
    assert (look(299), look(300), look(900)) == ([], [("Secondary", "10 patients")], [])


def test_a_confirmed_call_goes_no_further(scene, crew, agency, look):
    crew.do(note_circumstance(crew.fold, "A bus, train or aircraft", holds=True))
    assert look(0) == [("Primary", "A bus, train or aircraft")]
    agency.sync()
    (call,) = calls(agency.own.fold)
    assert (call.first.fact.name, call.first.fact.drill) == ("Test crash", True)
    assert [call.is_for_secondary(START_MS + after_ms) for after_ms in (299_999, 300_000)] == [
        False,
        True,
    ]
    agency.own.do(confirm(agency.own.fold, scene.log, "Primary"))
    agency.sync()
    assert look(600) == []
    assert agency.part("duty-officers", 1).rows[0][-1].endswith(", Primary")


def test_one_contaminated_patient_is_a_trigger_and_an_incident_that_is_over_is_not(chief, look):
    chief.about("A1", lambda patient: set_trait(patient, Trait.CONTAMINATION, "contaminated"))
    ended = chief.do(declare(chief.fold, Stage.CANCELLED))
    chief.sync()
    assert look(0) == []
    chief.undo(ended)
    chief.sync()
    assert look(0) == [("Primary", "Hazardous materials")]


def test_linked_incidents_make_one_call(scene, crew, look):
    other = scene.enrol("agency", "Tablet")
    tablet = scene.enrol("agency", "Second tablet")
    other.open("The same crash", scene.client.hub.plan)
    other.do(set_link(other.fold, scene.log, linked=True))
    tablet.do(set_link(tablet.fold, other.working_copy.log, linked=True))
    in_step(other, tablet)
    crew.tally("minor", 12)
    assert look(0) == [("Primary", "12 patients")]


def test_the_plan_sets_the_threshold():
    with Scene(plan=replace(PLAN, duty_patients=3)) as scene:
        scene.command.tally("minor", 3)
        scene.command.sync()
        assert len(scene.client.ask(lambda hub: call_officers(hub.log_set, START_MS))) == 1


def test_a_call_that_outruns_its_incident_says_what_it_is_and_whether_it_is_a_drill(
    crew, agency, look
):
    crew.tally("minor", 10)
    look(0)
    agency.sync()
    early = replace(agency.center, incidents=())
    assert activation_start(early) == activation_start(agency.center)
    assert activation_start(early) == {"name": "Test crash", "drill": "yes"}
    next_day = replace(early, clock=Clock(START_MS + 24 * HOUR_MS, early.clock.local_time))
    assert activation_start(next_day) == {"name": "", "drill": ""}
