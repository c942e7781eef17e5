"""What was undone is never told as if it stood."""

from shared_models.corrections.undo import take_back
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.history.narration import narrate
from shared_models.overview.timeline import Timeline
from shared_models.patients.commands import move
from shared_models.patients.facts import Area
from shared_models.triage.categories import Counts
from sync_server.system import now_ms
from tests.support.scene import MEMORIAL


def told(device, *kinds):
    events = (event for event in device.fold.events.values() if event.kind.startswith(kinds))
    return [tap.words for tap in narrate(device.fold, events, {})]


def test_an_undone_departure_says_so_in_a_log_that_leaves_out_the_undo(crew):
    crew.undo(crew.depart("Medic 1", MEMORIAL, minor=2))
    crew.depart("Medic 2", MEMORIAL, minor=2)
    slip, meant = told(crew, "trip.")
    assert slip.startswith("Medic 1 left")
    assert slip.endswith("(undone)")
    assert "undone" not in meant


def test_an_undo_that_was_itself_undone_says_so(crew):
    crew.triage("A1", "minor")
    released = crew.about("A1", lambda patient: move(patient, Area.RELEASED))
    crew.undo(crew.take_back(*released.events))
    assert told(crew, "patient.moved", "entry.") == [
        "A1: Released",
        "A1: Took back: Released (undone)",
        "A1: Put back: Released",
    ]


def test_the_curve_of_patients_over_time_has_no_spike_for_a_slip(crew):
    start_ms, timeline = now_ms(), Timeline()
    crew.triage("A1", "minor")
    slips = [
        crew.do(count_heads(crew.fold, Scope.SCENE, "", Counts(minor=500))),
        crew.triage("A2", "minor"),
    ]
    assert max(sample.on_scene for sample in timeline.samples(crew.fold, start_ms + 60_000)) == 500
    for slip in slips:
        crew.record(take_back(crew.fold, slip), start_ms + 120_000)
    assert max(sample.on_scene for sample in timeline.samples(crew.fold, start_ms + 180_000)) == 1
