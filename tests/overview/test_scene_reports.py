"""Reports from the scene, their clock, and how the activity log words a changed trip."""

from dataclasses import replace

from shared_models.access.jobs import FACILITY
from shared_models.history.narration import narrate
from shared_models.incident.activation import Stage, declare
from shared_models.incident.location import Position, locate_scene
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import close_place, place, set_place
from shared_models.overview.notices import news_for, unacknowledged
from shared_models.overview.report_forms import METHANE, SIZE_UP
from shared_models.overview.reports import (
    added_before,
    lines_from_log,
    mark_reported,
    report_due_ms,
    send_report,
    sent_reports,
)
from shared_models.transport.corrections import correct, redirect
from shared_models.triage.categories import Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Scene

MINUTE = 60_000


def test_methane_fills_itself_from_the_log_and_is_kept_as_it_was_sent(crew):
    fold = crew.fold
    crew.do(declare(fold, Stage.ACTIVATED, "MCI") + locate_scene(fold, Position(38.44, -122.71)))
    crew.do(set_place(fold, PlaceKind.HAZARD, "Gas leak", "car 3"))
    crew.do(place(fold, "route_in", "Mill Road") + place(fold, "staging", "School lot"))
    crew.count(immediate=2, minor=4)
    crew.do(send_report(fold, METHANE, {"type": "Rail crash", "hazards": "Dark"}))
    crew.count(immediate=9)
    crew.do(close_place(fold, PlaceKind.HAZARD, "Gas leak"))
    assert sent_reports(fold)[0].fact.lines == {
        "major": "Declared, MCI.",
        "location": "38.44, -122.71.",
        "type": "Rail crash.",
        "hazards": "Gas leak, car 3. Dark.",
        "access": "Route in: Mill Road. Ambulance staging, School lot.",
        "casualties": "6 patients: 2 Immediate, 4 Minor. 0 transported, 6 still on scene.",
        "services": "3 ambulances needed in all.",
    }
    crew.do(send_report(fold, SIZE_UP, added_before(fold)))
    assert sent_reports(fold)[0].fact.lines["hazards"] == "Dark."


def test_casualties_keep_their_severity_once_some_have_left_and_while_they_are_a_range(crew):
    crew.count(immediate=2, minor=4)
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    assert lines_from_log(crew.fold)["casualties"] == (
        "6 patients: 2 Immediate, 4 Minor. 1 transported, 5 still on scene: 1 Immediate, 4 Minor."
    )
    crew.tally("minor", 5)
    crew.triage("A1", "minor")
    assert "0 to 1 Immediate, 4 to 5 Minor" in lines_from_log(crew.fold)["casualties"]


def test_an_empty_log_claims_nothing(crew):
    crew.do(send_report(crew.fold, METHANE, {}))
    lines = sent_reports(crew.fold)[0].fact.lines
    assert (lines["hazards"], lines["casualties"]) == ("Not stated.", "None counted yet.")


def test_the_facility_and_each_hospital_are_owed_only_the_latest(crew):
    for words in ("Smoke", "Fire"):
        crew.do(send_report(crew.fold, SIZE_UP, {"type": words}, radio=True))
    for party in (FACILITY, SUTTER):
        (told,) = unacknowledged(crew.fold, party)
        assert told.words.startswith("Size-up. What happened: Fire.")
    assert news_for(crew.fold, FACILITY, crew.author.writer) == []


def test_the_clock_runs_from_the_activation_or_the_last_report_until_the_end(crew):
    assert report_due_ms(crew.fold, 0) is None
    crew.record(declare(crew.fold, Stage.ACTIVATED, "MCI"), MINUTE)
    assert report_due_ms(crew.fold, 2 * MINUTE) == 16 * MINUTE
    crew.record(mark_reported(crew.fold), 10 * MINUTE)
    assert report_due_ms(crew.fold, 11 * MINUTE) == 25 * MINUTE
    crew.record(send_report(crew.fold, SIZE_UP, {}), 900 * MINUTE)
    assert report_due_ms(crew.fold, 12 * MINUTE) <= 25 * MINUTE, "a wrong clock stops no reminder"
    crew.do(declare(crew.fold, Stage.TERMINATED))
    assert report_due_ms(crew.fold, 0) is None


def test_a_plan_may_keep_no_clock():
    with Scene(plan=replace(PLAN, report_minutes=0)) as scene:
        scene.command.do(declare(scene.command.fold, Stage.ACTIVATED, "MCI"))
        assert report_due_ms(scene.command.fold, 0) is None


def test_the_activity_log_words_a_diversion_as_one(crew):
    crew.depart("Medic 1", MEMORIAL, minor=2)
    crew.do(redirect(transport_log(crew.fold)[0], SUTTER))
    trip = transport_log(crew.fold)[0]
    crew.do(correct(trip, Counts(minor=3), trip.time_ms, None))
    assert [tap.words for tap in narrate(crew.fold, crew.fold.events.values(), {})][-3:] == [
        f"Medic 1 left for {MEMORIAL}",
        f"Medic 1 was diverted from {MEMORIAL} to {SUTTER}",
        f"Corrected: Medic 1 left for {SUTTER}",
    ]
