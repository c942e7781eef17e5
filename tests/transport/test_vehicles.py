from shared_models.access.jobs import SCENE
from shared_models.destinations.advice import advise, load_of, load_on, trauma_centers_to_poll
from shared_models.destinations.options import Load
from shared_models.hospitals.answers import open_poll
from shared_models.incident.location import Position, locate_scene
from shared_models.overview.notices import acknowledge, unacknowledged
from shared_models.overview.radio import departure_sentence
from shared_models.patients.traits import Trait, set_trait
from shared_models.transport import corrections
from shared_models.transport.aboard import may_be_aboard, say_who_was_aboard
from shared_models.transport.assignments import assign_destination, assigned_hospital
from shared_models.transport.commands import depart
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import request_vehicles
from shared_models.transport.staging import attach, expect_unit
from shared_models.transport.vehicles import next_trip, vehicle_named
from shared_models.triage.categories import Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, SUTTER, in_step, some

SANTA_ROSA = Position(38.44, -122.71)


def trip(device):
    return transport_log(device.fold)[-1]


def test_later_rounds_go_far_only_while_the_units_here_can_carry_the_rest(crew):
    def advised():
        return advise(crew.fold, Load(counts=Counts(delayed=1))).first.name

    crew.do(locate_scene(crew.fold, SANTA_ROSA))
    crew.count(immediate=2, delayed=3, minor=6)
    crew.depart(None, None, minor=1)
    for number in range(5):
        assert advised() == MEMORIAL
        crew.depart(f"Medic {number}", SUTTER, minor=1)
    crew.do(request_vehicles(crew.fold, VehicleKind.ALS, 9))
    assert advised() == "Marin General"
    crew.do(expect_unit(crew.fold, "Medic 9", None, None))
    for number in range(10, 14):
        assert advised() == MEMORIAL
        crew.do(attach(crew.fold, f"Medic {number}", None))
    assert advised() == "Marin General"


def test_a_load_is_a_childs_only_when_everyone_aboard_is_known_to_be_one(crew):
    for tag in ("C1", "C2"):
        crew.about(tag, lambda patient: set_trait(patient, Trait.AGE_GROUP, "child"))
    crew.about("A1", lambda patient: set_trait(patient, Trait.AGE_GROUP, "adult"))
    aboard = [(["C1", "C2"], 2), (["C1", "C2"], 3), (["C1", "A1"], 2), ([], 0)]
    loads = [
        load_of([crew.patient(tag) for tag in tags], Counts(immediate=n), None)
        for tags, n in aboard
    ]
    assert [load.child for load in loads] == [True, None, False, None]


def test_full_trauma_centers_prompt_a_poll_until_one_is_started(crew):
    crew.do(locate_scene(crew.fold, SANTA_ROSA))
    crew.count(immediate=9)
    for hospital in (MEMORIAL, MEMORIAL, "Queen of the Valley", "Marin General"):
        assert trauma_centers_to_poll(crew.fold) == ()
        crew.depart(None, hospital, immediate=1)
    assert MEMORIAL in trauma_centers_to_poll(crew.fold)
    crew.do(open_poll(crew.fold, trauma_centers_to_poll(crew.fold)))
    assert trauma_centers_to_poll(crew.fold) == ()


def test_each_departure_gives_a_sentence_for_the_radio(crew):
    crew.triage("A1", "immediate")
    crew.about("A1", lambda patient: set_trait(patient, Trait.CONTAMINATION, "contaminated"))
    crew.load("A1", "Air 2")
    crew.do(depart(crew.fold, crew.author, "Air 2", "UC Davis", air=True, minutes=36))
    assert departure_sentence(trip(crew)) == (
        "Air 2 is en route by air to UC Davis with 1 Immediate (1 contaminated). ETA 36 minutes."
    )


def test_a_head_count_offers_the_matching_patients_and_counts_them_once(crew):
    for tag, category in (
        ("D1", "delayed"),
        ("D2", "delayed"),
        ("D3", "delayed"),
        ("I1", "immediate"),
    ):
        crew.triage(tag, category)
    crew.depart("Medic 5", MEMORIAL, delayed=2)
    assert [patient.label for patient in may_be_aboard(crew.fold, trip(crew))] == [
        "D1",
        "D2",
        "D3",
    ]
    crew.do(
        say_who_was_aboard(crew.fold, trip(crew).id, [crew.patient(tag).id for tag in ("D1", "D2")])
    )
    assert (crew.sheet["transported"], some(crew.sheet["places"])) == (
        2,
        {"on_scene": 2, "in_transit": 2},
    )
    assert may_be_aboard(crew.fold, trip(crew)) == ()


def test_correcting_a_trip_keeps_its_time_and_the_wrong_vehicle_is_back_on_scene(crew):
    crew.do(attach(crew.fold, "Medic 1", None))
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    left_ms = trip(crew).time_ms
    crew.do(corrections.correct(trip(crew), Counts(minor=3), left_ms, 7))
    changed = crew.do(corrections.change_vehicle(crew.fold, trip(crew), "Medic 2"))
    (logged,) = crew.sheet["trips"]
    assert [logged[key] for key in ("vehicle", "departed_ms", "load_total", "tags")] == [
        "Medic 2",
        left_ms,
        3,
        ["A1"],
    ]
    assert crew.sheet["vehicles"] == {"Medic 1": "staged", "Medic 2": "departed"}
    crew.undo(changed)
    assert [(trip["vehicle"], trip["tags"]) for trip in crew.sheet["trips"]] == [
        ("Medic 1", ["A1"])
    ]


def test_the_scene_sees_and_acknowledges_what_the_facility_assigns_or_changes(scene, crew):
    facility, run = scene.enrol("coordinating", "Base"), next_trip(crew.fold, "Medic 1")

    def told():
        in_step(facility, crew)
        return [notice.words for notice in unacknowledged(crew.fold, SCENE)]

    facility.do(assign_destination(facility.fold, run, "Medic 1", SUTTER))
    assert (told(), assigned_hospital(crew.fold, "Medic 1")) == (
        [f"Send Medic 1 to {SUTTER}"],
        SUTTER,
    )
    crew.do(acknowledge(crew.fold, unacknowledged(crew.fold, SCENE)[0].id, SCENE))
    crew.depart("Medic 1", SUTTER, delayed=1)
    assert told() == []
    in_step(crew, facility)
    facility.do(assign_destination(facility.fold, run, "Medic 1", MEMORIAL))
    assert told() == [f"Divert Medic 1 to {MEMORIAL}"]
    assert some(crew.sheet["hospitals"][MEMORIAL]["sent"]) == {"delayed": 1}


def test_advice_is_for_someone_who_has_got_worse_since_being_loaded(crew):
    crew.triage("102", "delayed")
    crew.answer(MEMORIAL, immediate=(0, 0), delayed=(0, 5))
    crew.load("102", "Medic 1")

    def advised():
        return advise(crew.fold, load_on(vehicle_named(crew.fold, "Medic 1"), Counts())).first.name

    assert advised() == MEMORIAL
    crew.triage("102", "immediate")
    assert advised() != MEMORIAL
