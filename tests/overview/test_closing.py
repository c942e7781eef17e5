from dataclasses import astuple

from shared_models.counting.commands import tally
from shared_models.counting.search import expect
from shared_models.hospitals.answers import open_poll
from shared_models.incident.closing import close, late_events
from shared_models.overview.concerns import needing_attention, unreconciled
from shared_models.overview.review import as_it_was, milestones, span_ms
from shared_models.overview.totals import totals
from shared_models.transport.commands import depart
from shared_models.triage.categories import Category, Counts
from sync_server.system import now_ms
from tests.support.scene import MEMORIAL, PLAN, in_step

MINUTE_MS = 60_000


def counts(concerns):
    return {concern.key: concern.count for concern in concerns}


def test_the_supervisor_is_shown_each_kind_of_concern(scene, crew):
    chief = scene.command
    assert needing_attention(chief.fold, {}, now_ms()) == []
    crew.triage("A1", "immediate")
    crew.triage("A2", "minor")
    chief.triage("A2", "delayed")
    chief.do(open_poll(chief.fold))
    chief.answer(MEMORIAL, immediate=(0, 1))
    in_step(crew, chief)
    heard = {crew.author.writer: now_ms(), "f" * 32: now_ms() + 5 * MINUTE_MS}
    assert counts(needing_attention(chief.fold, heard, now_ms() + 6 * MINUTE_MS)) == {
        "immediate": 1,
        "rechecks": 1,
        "vehicles": 2,
        "conflicts": 1,
        "devices": 1,
        "polls": len(PLAN.hospitals) - 1,
    }


def test_reconciling_lists_what_is_open_until_it_is_settled(crew):
    crew.count(None, minor=3, deceased=1)
    crew.do(expect(crew.fold, 6))
    crew.triage("X1", "deceased")
    crew.triage("A1", "minor")
    crew.depart("Medic 1", MEMORIAL, minor=1)
    crew.settle("None of these")
    found = counts(unreconciled(crew.fold, {"f" * 32: 0}, now_ms()))
    assert found == {"on_scene": 2, "expected": 2, "trips": 1, "dead": 1, "devices": 1}
    assert milestones(crew.fold).scene_clear_ms is None
    crew.move("A1", "released")
    crew.depart("Medic 2", MEMORIAL, minor=1)
    for vehicle in ("Medic 1", "Medic 2"):
        crew.vehicle_arrives(vehicle, MEMORIAL)
    assert counts(unreconciled(crew.fold, {}, now_ms())) == {"expected": 2, "dead": 1}
    assert milestones(crew.fold).scene_clear_ms


def test_what_the_closer_had_not_seen_is_counted_and_late_whatever_its_clock(scene, crew):
    chief = scene.command
    crew.tally("minor")
    in_step(crew, chief)
    crew.record(tally(crew.fold, "Sector 1", Category.DELAYED), now_ms() - 3 * 86_400_000)
    closing = chief.do(close(chief.fold))
    in_step(chief, crew)
    assert [event.fact.category for event in late_events(chief.fold)] == ["delayed"]
    assert (scene.sheet["total"], scene.sheet["activation"]["stage"]) == (2, "terminated")
    assert span_ms(chief.fold)[0] > now_ms() - 10 * MINUTE_MS
    chief.undo(closing)
    assert (chief.sheet["closed_ms"], chief.sheet["late_records"]) == (None, 0)


def test_looking_back_gives_the_figures_of_that_time(crew):
    start_ms = now_ms()
    for minute in (1, 2, 3):
        crew.record(tally(crew.fold, "Bus", Category.MINOR), start_ms + minute * MINUTE_MS)
    moments = (start_ms + minute * MINUTE_MS for minute in range(4))
    assert [totals(as_it_was(crew.fold, moment)).total for moment in moments] == [0, 1, 2, 3]


def test_a_wrong_clock_or_an_undone_count_sets_no_milestone(scene, crew):
    start_ms = span_ms(crew.fold)[0]
    crew.undo(crew.count(None, minor=9))
    crew.record(
        depart(crew.fold, crew.author, "Slow", MEMORIAL, Counts(minor=1)), start_ms - 60 * MINUTE_MS
    )
    crew.record(tally(crew.fold, "Bus", Category.MINOR), start_ms + 2 * MINUTE_MS)
    assert span_ms(crew.fold)[0] == start_ms
    assert astuple(milestones(crew.fold))[:2] == (start_ms + 2 * MINUTE_MS, None)


def test_a_tagged_immediate_is_waiting_though_head_counts_say_that_all_have_left(crew):
    crew.triage("A1", "immediate")
    crew.depart("Medic 1", MEMORIAL, minor=2)
    assert counts(needing_attention(crew.fold, {}, now_ms()))["immediate"] == 1
