"""Each hospital's figures, against transfers, head counts, merges and deaths."""

from dataclasses import replace

import pytest

from paperwork.exchange.journeys import journeys
from shared_models.agency.figures import hospital_states, hospitals_in_words
from shared_models.hospital_command.patients import room_for
from shared_models.hospitals.door import Disposition, dispose, transfer
from shared_models.hospitals.loads import load_at
from shared_models.hospitals.walk_ins import count_walk_ins, walk_ins_at
from shared_models.overview.census import census
from shared_models.patients.merging import merge
from shared_models.triage.categories import Category, Counts
from tests.exchange.reading import Resources
from tests.exchange.test_have import hospitals, triage_counts
from tests.support.scene import MEMORIAL, SUTTER, Scene, in_step, some


def bring(crew, tag, category="delayed"):
    crew.triage(tag, category)
    crew.load(tag, f"Medic {tag}")
    crew.depart(f"Medic {tag}", MEMORIAL)
    crew.arrive(tag, MEMORIAL)


def set_disposition(crew, tag, hospital, disposition):
    return crew.do(dispose(crew.patient(tag), hospital, Disposition(disposition)))


def send_on(crew, tag):
    crew.do(transfer(crew.fold, crew.author, crew.patient(tag), "", SUTTER, air=False))


def outcomes(crew):
    return [census(crew.fold, hospital).outcomes_in_words() for hospital in (MEMORIAL, SUTTER)]


def whereabouts(crew):
    return [census(crew.fold, hospital).whereabouts_in_words() for hospital in (MEMORIAL, SUTTER)]


def stays(crew):
    """As the FHIR export has them."""
    return [
        (
            stay["class"]["code"],
            stay["status"],
            stay.get("hospitalization", {}).get("dischargeDisposition", {}).get("text"),
        )
        for stay in Resources(crew).of("Encounter")
        if stay["type"][0]["text"] == "At a hospital"
    ]


def count_at_door(crew, **counts):
    return crew.do(count_walk_ins(crew.fold, MEMORIAL, Counts(**counts)))


def walk_in(crew, tag, category):
    crew.arrive(tag, MEMORIAL)
    crew.triage(tag, category, None)


def test_a_death_after_a_transfer_is_the_second_hospitals_alone(crew, memorial):
    bring(crew, "A1")
    set_disposition(crew, "A1", MEMORIAL, "admitted")
    send_on(crew, "A1")
    crew.arrive("A1", SUTTER)
    set_disposition(crew, "A1", SUTTER, "died")
    assert outcomes(crew) == [
        "1 admitted (1 since transferred), 0 discharged, 0 dead",
        "0 admitted, 0 discharged, 1 dead",
    ]
    in_step(crew, memorial)
    report = memorial.part("liaison-status-report").starts[""]
    figures = [report[key] for key in ("received", "admitted", "transferred", "dead")]
    assert figures == ["1", "1", "1", "0"]
    assert memorial.part("patient-tracking-sheet").rows[0][-1] == "Admitted, then transferred"


def test_a_death_during_a_transfer_is_no_hospitals_until_it_arrives(crew):
    bring(crew, "A1")
    send_on(crew, "A1")
    crew.triage("A1", "deceased", None)
    assert whereabouts(crew) == ["1 transferred", "1 inbound"]
    crew.arrive("A1", SUTTER)
    assert whereabouts(crew) == ["1 transferred", "1 dead"]


def test_a_body_that_is_sent_on_died_once_and_takes_no_place(crew):
    bring(crew, "A1")
    crew.triage("A1", "deceased", None)
    send_on(crew, "A1")
    crew.arrive("A1", SUTTER)
    assert [census(crew.fold, name).dead for name in (MEMORIAL, SUTTER)] == [1, 0]
    assert load_at(crew.fold, SUTTER).room[Category.DELAYED].burden == 0


def test_someone_discharged_who_goes_to_another_hospital_was_not_transferred(crew):
    bring(crew, "A1")
    set_disposition(crew, "A1", MEMORIAL, "discharged")
    crew.arrive("A1", SUTTER)
    assert whereabouts(crew) == ["1 discharged", "1 there"]
    assert stays(crew) == [("EMER", "finished", "Discharged"), ("EMER", "in-progress", None)]


def test_a_death_or_release_from_another_screen_ends_the_stay_everywhere(crew, memorial):
    for tag in ("A1", "A2"):
        bring(crew, tag)
        set_disposition(crew, tag, MEMORIAL, "admitted")
    crew.triage("A1", "deceased", None)
    crew.move("A2", "released")
    assert outcomes(crew)[0] == "0 admitted, 1 discharged, 1 dead"
    assert stays(crew) == [("IMP", "finished", "Died"), ("IMP", "finished", "Discharged")]
    in_step(crew, memorial)
    assert [row[-1] for row in memorial.part("patient-tracking-sheet").rows] == [
        "Discharged",
        "Died",
    ]


def test_an_admission_made_apart_from_a_death_does_not_hide_it(scene, crew):
    bring(crew, "A1")
    other = scene.join("Ward")
    in_step(crew, other)
    set_disposition(crew, "A1", MEMORIAL, "died")
    set_disposition(other, "A1", MEMORIAL, "admitted")
    in_step(crew, other)
    assert outcomes(crew)[0] == "0 admitted, 0 discharged, 1 dead"


def test_an_admission_that_was_corrected_makes_no_inpatient(crew):
    bring(crew, "A1")
    for disposition in ("admitted", "emergency", "discharged"):
        set_disposition(crew, "A1", MEMORIAL, disposition)
    assert stays(crew) == [("EMER", "finished", "Discharged")]


def test_two_records_of_one_arrival_count_once_when_merged(crew):
    bring(crew, "A1")
    walk_in(crew, "W1", "delayed")
    set_disposition(crew, "W1", MEMORIAL, "admitted")
    crew.do(merge(crew.patient("A1"), crew.patient("W1")))
    figures = census(crew.fold, MEMORIAL)
    assert (figures.received, figures.admitted, figures.staying) == ((1, 1), 1, Counts(delayed=1))


def test_the_dead_in_head_counts_are_the_hospitals_dead_once_they_have_come(crew):
    count_at_door(crew, minor=2, deceased=1)
    crew.depart("Van", MEMORIAL, delayed=1, deceased=2)
    assert whereabouts(crew)[0] == "3 inbound, 2 there, 1 dead"
    crew.vehicle_arrives("Van", MEMORIAL)
    assert whereabouts(crew)[0] == "3 there, 3 dead"


@pytest.mark.parametrize(
    ("categories", "came"),
    [
        (["delayed"], Counts(immediate=1, delayed=1, deceased=1)),
        (["deceased"], Counts(immediate=1, minor=1, deceased=1)),
        (["minor", "deceased"], Counts(immediate=1, deceased=2)),
        (["minor", "immediate"], Counts(immediate=2, deceased=1)),
    ],
)
def test_a_walk_ins_record_hides_nobody_else_in_the_head_count(crew, categories, came):
    count_at_door(crew, immediate=1, minor=1, deceased=1)
    for category in categories:
        walk_in(crew, "W1", category)
    assert walk_ins_at(crew.fold, MEMORIAL).came == came
    count_at_door(crew, **vars(came))
    assert walk_ins_at(crew.fold, MEMORIAL).came == came, "counting again adds nobody"


def test_a_walk_in_with_no_category_who_is_sent_on_is_not_the_counted_body(crew):
    count_at_door(crew, minor=2, deceased=1)
    crew.arrive("W1", MEMORIAL)
    send_on(crew, "W1")
    assert some(crew.sheet["hospitals"][MEMORIAL]["burden"]) == {"minor": 1}
    assert whereabouts(crew) == ["1 there, 1 transferred, 1 dead", "1 inbound"]


def test_tags_that_may_be_in_a_head_count_give_a_range_until_that_is_settled(crew, memorial):
    crew.depart("Bus", MEMORIAL, minor=4)
    walk_in(crew, "W1", "minor")
    assert whereabouts(crew)[0] == "3 to 4 inbound, 1 there"
    crew.vehicle_arrives("Bus", MEMORIAL)
    in_step(crew, memorial)
    report = memorial.part("liaison-status-report")
    assert report.starts[""]["received"] == "4"
    assert "Casualties received are 4 to 5" in report.note
    assert memorial.part("patient-tracking-sheet").note == "Also 3 to 4 known only by head count."
    crew.settle("On Bus (4 Minor)")
    assert census(crew.fold, MEMORIAL).received == (4, 4)


def test_the_agency_and_its_export_say_where_a_hospitals_patients_are_now(crew, agency):
    for tag in ("A1", "A2", "A3"):
        bring(crew, tag)
    set_disposition(crew, "A1", MEMORIAL, "discharged")
    set_disposition(crew, "A2", MEMORIAL, "died")
    crew.triage("A3", "immediate", None)
    count_at_door(crew, minor=2)
    crew.depart("Van", MEMORIAL, delayed=1)
    in_step(crew, agency)
    assert hospitals_in_words(agency.center) == (
        "SR Memorial: sent 4 Delayed; 2 Minor came on no trip; "
        "now 1 inbound, 3 there, 1 discharged, 1 dead."
    )
    exported = triage_counts(hospitals(agency.center)[MEMORIAL], "EMSCensus")
    assert exported == {"Red": 1, "Yellow": 1, "Green": 2, "Black": 1}


def test_two_incidents_share_one_first_wave(crew, memorial):
    first_wave = room_for(memorial.center, Category.IMMEDIATE)
    with Scene() as other:
        crew.depart("Medic 1", MEMORIAL, immediate=first_wave - 1)
        other.command.depart("Medic 2", MEMORIAL, immediate=first_wave)
        center = replace(memorial.center, incidents=(crew.fold, other.command.fold))
        assert hospital_states(center)[0].overloaded
        other.command.take_back(*other.command.fold.about(("trip_progress", "medic 2#1")))
        other.command.depart("Medic 3", MEMORIAL, immediate=1)
        assert room_for(center, Category.IMMEDIATE) == 0


def test_someone_who_dies_aboard_before_leaving_takes_no_place_unless_that_is_reversed(crew):
    for tag in ("A1", "A2"):
        crew.triage(tag, "immediate")
        crew.load(tag, "Medic 1")
    crew.triage("A1", "deceased")
    crew.depart("Medic 1", MEMORIAL)
    assert load_at(crew.fold, MEMORIAL).burden == Counts(immediate=1, deceased=1)
    crew.triage("A1", "immediate")
    assert load_at(crew.fold, MEMORIAL).burden == Counts(immediate=2)


def test_a_wrong_arrival_that_is_taken_back_leaves_no_transfer(crew):
    crew.triage("A1", "delayed")
    slip = crew.arrive("A1", MEMORIAL)
    crew.arrive("A1", SUTTER)
    crew.take_back(*slip.events)
    ((_, rides),) = journeys(crew.fold)
    assert [(ride.leg.hospital, ride.is_transfer) for ride in rides] == [(SUTTER, False)]
    assert whereabouts(crew) == ["", "1 there"]


def test_records_that_the_doors_count_covers_put_no_doubt_on_how_many_came(crew):
    crew.depart("Bus 1", MEMORIAL, minor=6)
    crew.vehicle_arrives("Bus 1", MEMORIAL)
    crew.do(count_walk_ins(crew.fold, MEMORIAL, Counts(minor=3)))
    for tag in ("W1", "W2", "W3"):
        crew.arrive(tag, MEMORIAL)
    assert census(crew.fold, MEMORIAL).received == (9, 9)
    crew.arrive("W4", MEMORIAL)
    assert census(crew.fold, MEMORIAL).received == (9, 10)
