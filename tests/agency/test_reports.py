from dataclasses import replace

import pytest

from shared_models.agency import beds
from shared_models.agency.bed_report import poll_parts
from shared_models.agency.clocks import clocks
from shared_models.agency.figures import hospital_states, hospitals_in_words, patient_figures
from shared_models.centers.activations import end_activation
from shared_models.centers.editing import Edit
from shared_models.centers.fields import Clock
from shared_models.centers.state import counted_incidents, in_drill
from shared_models.hospitals.walk_ins import count_walk_ins
from shared_models.incident.activation import Stage, declare
from shared_models.incident.opening import opening
from shared_models.organisation.positions import assign
from shared_models.triage.categories import Counts
from tests.support.centers import Staff
from tests.support.scene import MEMORIAL, PLAN, SUTTER, in_step

MINUTE_MS = 60_000
REPORT = "situation-report"


def start_poll(agency, *, drill=True):
    agency.county.do(beds.start_poll(agency.county.fold, agency.author, PLAN, drill=drill))
    return beds.latest_poll(agency.county.fold)


def answer(staff, hospital, **typed):
    poll = beds.latest_poll(staff.county.fold)
    form = beds.answer_form(staff.county.fold, poll, PLAN.known_as(hospital))
    edit = Edit(form, poll.entry_id(hospital), next(iter(form.entries), None))
    staff.save(edit, **{key.replace("_", " "): value for key, value in typed.items()})


@pytest.fixture
def poll(agency, memorial):
    started = start_poll(agency)
    in_step(agency, memorial)
    return started


def test_answers_are_totalled_by_county_and_region_and_unknown_is_not_zero(agency, memorial, poll):
    assert beds.awaited_from(memorial.county.fold, PLAN.known_as(MEMORIAL), poll.opened_ms) == poll
    answer(memorial, MEMORIAL, free_adult_icu="3", free_burn="0", staffed_adult_icu="12")
    answer(agency, SUTTER, free_adult_icu="2", ventilators="4", status="On diversion")
    answer(agency, "Queen of the Valley", free_pediatrics="5")
    in_step(agency, memorial)
    assert beds.awaited_from(memorial.county.fold, PLAN.known_as(MEMORIAL), poll.opened_ms) is None
    totals = beds.bed_totals(agency.county.fold, poll, PLAN)
    assert [
        (total.name, total.answered, total.asked, total.all_free, total.ventilators)
        for total in totals
    ] == [
        ("Sonoma", 2, 7, 5, 4),
        ("Napa", 1, 2, 5, None),
        ("Other", 0, 9, None, None),
        ("Region", 3, 18, 10, 4),
    ]
    assert (totals[0].free["Burn"], totals[0].free["Pediatrics"]) == (0, None)
    by_county, by_hospital, _ = poll_parts(agency.center)
    capacity = {row[0]: row[-2] for row in (*by_county.rows, *by_hospital.rows)}
    assert [capacity[hospital] for hospital in (MEMORIAL, SUTTER, "Sonoma")] == [12, None, "12+"]
    states = {
        state.name: (state.status, state.beds_free) for state in hospital_states(agency.center)
    }
    assert (states[SUTTER], states["Palm Drive"]) == (("diversion", 2), (None, None))


def test_of_concurrent_answers_the_lower_counts(agency, memorial, poll):
    answer(memorial, MEMORIAL, free_burn="10")
    answer(agency, MEMORIAL, free_burn="9")
    in_step(agency, memorial)
    assert beds.bed_totals(memorial.county.fold, poll, PLAN)[-1].all_free == 9


def test_a_new_poll_keeps_the_staffed_beds_and_asks_afresh_for_the_free(agency, poll):
    answer(agency, MEMORIAL, free_burn="2", staffed_burn="8")
    again = start_poll(agency)
    form = beds.answer_form(agency.county.fold, again, PLAN.known_as(MEMORIAL))
    opening = Edit(form, again.entry_id(MEMORIAL)).opening(str)
    assert (again != poll, opening["free burn"], opening["staffed burn"]) == (True, "", "8")


def test_a_report_is_prefilled_and_each_version_keeps_its_figures(crew, agency, memorial, poll):
    crew.count(immediate=4, minor=20)
    crew.depart("Medic 1", MEMORIAL, immediate=2)
    answer(memorial, MEMORIAL, free_adult_icu="3")
    memorial.request(item="Ventilators", quantity="5")
    in_step(crew, memorial, agency)
    agency.enter(REPORT, prognosis="Worsening")
    crew.count(immediate=9, minor=20)
    in_step(crew, agency)
    agency.enter(REPORT)
    first, second = agency.values(REPORT)
    assert first["patients"] == (
        "Test crash: 24 patients (4 Immediate, 0 Delayed, 20 Minor, 0 Deceased). "
        "22 still on scene, 2 in transit."
    )
    assert first["hospitals"] == "SR Memorial: sent 2 Immediate; now 2 inbound."
    assert "Region: 3 beds free (Adult ICU 3); 1 of 18 answered." in first["beds"]
    assert first["needs"] == "5 Ventilators for SR Memorial: requested."
    assert (first["version"], second["version"], second["prognosis"]) == ("1", "2", "Worsening")
    assert "29 patients" in second["patients"]


def test_reports_issued_apart_keep_their_number_and_are_told_apart(scene, agency):
    other = Staff(scene, "operations", "Planning")
    agency.enter(REPORT)
    other.enter(REPORT)
    in_step(agency, other)
    agency.enter(REPORT)
    assert sorted(entry["version"] for entry in agency.values(REPORT)) == ["1a", "1b", "2"]


def test_a_real_activation_takes_nothing_from_a_drill(crew, agency, memorial, poll):
    crew.count(minor=20)
    answer(memorial, MEMORIAL, free_burn="3")
    memorial.request(item="Linen", quantity="5")
    in_step(crew, memorial, agency)
    agency.enter("activation", level="Partial", drill="")
    agency.enter(REPORT)
    (report,) = agency.values(REPORT)
    assert report.keys().isdisjoint({"patients", "needs"})
    assert report["beds"] == "No bed poll has been taken."


def test_the_clocks_run_from_the_poll_the_last_log_and_the_earlier_of_event_and_activation(
    agency, poll
):
    def due():
        return {clock.form: clock.due_ms for clock in clocks(agency.center)}

    assert due() == {"bed-poll": poll.opened_ms + 30 * MINUTE_MS}
    agency.enter("activation", level="Partial")
    assert due()[REPORT] == opening(agency.at_scene.fold).time_ms + 120 * MINUTE_MS
    agency.enter("committed-resources", committed="6 ambulances")
    logged_ms = agency.part("committed-resources").entries[0].first_ms
    assert due()["committed-resources"] == logged_ms + 30 * MINUTE_MS
    agency.enter(REPORT)
    assert REPORT not in due()


@pytest.mark.parametrize(("impact", "told"), [("Level I", False), ("Level II", True)])
def test_the_health_officer_is_told_from_level_two(agency, impact, told):
    agency.enter("activation", level="Full", impact=impact)
    assert ("Health Officer" in agency.part("activation", 1).items.values()) == told


def test_the_ics_forms_hold_what_is_known(crew, agency):
    crew.count(immediate=3)
    crew.do(assign(crew.fold, "Triage Unit Leader", "Engine 7"))
    agency.own.do(assign(agency.own.fold, "DOC Director", "Kim", agency.author.writer))
    agency.enter("activation", at=2, from_ms="2026-01-01 06:00", to_ms="2026-01-01 18:00")
    agency.enter("ics-201", safety="Fuel on the road")
    agency.enter("ics-202", objectives="Clear the scene")
    crew.count(immediate=5)
    in_step(crew, agency)
    (briefing,), (objectives,) = agency.values("ics-201"), agency.values("ics-202")
    assert ("5 patients" in briefing["situation"], briefing["objectives"]) == (
        True,
        "Clear the scene",
    )
    assert (objectives["period"], objectives["name"]) == (
        "2026-01-01 06:00 to 2026-01-01 18:00",
        "Kim",
    )
    assert agency.part("ics-203", 1).rows == [
        ("Test crash", "Triage Unit Leader", "Engine 7", "TRIAGE")
    ]
    assert agency.part("ics-211", 1).rows[0][:2] == ("Kim", "DOC Director")
    assert agency.part("ics-215g", 1).rows == [("Test crash", "Ambulances", 5)]
    log = agency.part("ics-214")
    assert (log.title, "Clear the scene" in log.rows[-1][1]) == ("DOC Director", True)


def test_a_real_activation_beats_a_concurrent_drill(scene, agency):
    other = Staff(scene, "operations", "Planning")
    agency.enter("activation", level="Full")
    other.enter("activation", level="Full", drill="")
    in_step(agency, other)
    assert not in_drill(agency.center)


def test_an_old_poll_and_an_earlier_emergency_feed_no_new_report(chief, agency, poll):
    agency.enter("activation", level="Full")
    assert beds.poll_of(agency.center) == poll
    chief.do(declare(chief.fold, Stage.TERMINATED))
    in_step(chief, agency)
    assert len(counted_incidents(agency.center)) == 1
    agency.own.do(end_activation(agency.center.own))
    agency.enter("activation", level="Full", drill="yes")
    assert counted_incidents(agency.center) == []
    next_day = Clock(poll.opened_ms + 1441 * MINUTE_MS, str)
    assert beds.poll_of(replace(agency.center, clock=next_day)) is None


def test_a_drill_elsewhere_does_not_hide_a_real_poll(agency):
    assert in_drill(agency.center)
    real = start_poll(agency, drill=False)
    assert (in_drill(agency.center), beds.poll_of(agency.center)) == (False, real)


def test_walk_ins_are_not_among_those_sent(agency, crew):
    crew.depart("Bus", MEMORIAL, minor=4)
    crew.do(count_walk_ins(crew.fold, MEMORIAL, Counts(minor=20)))
    in_step(crew, agency)
    assert (
        hospitals_in_words(agency.center)
        == "SR Memorial: sent 4 Minor; 20 Minor came on no trip; now 4 inbound, 20 there."
    )


def test_a_briefings_table_keeps_a_range(agency, crew):
    crew.triage("101", "immediate")
    crew.tally("immediate")
    in_step(crew, agency)
    (row,) = patient_figures(agency.center).rows
    assert (row[1], row[2], row[3], row[-1]) == ("1 to 2", "1 to 2", 0, "1 to 2")
