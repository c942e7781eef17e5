from shared_models.details import slots
from shared_models.hospitals.door import Disposition, dispose, transfer
from shared_models.log.action import Action
from shared_models.runs.progress import TripDeparted
from shared_models.transport.commands import put_aboard
from tests.exchange.reading import HOSTILE, HOSTILE_KEPT, Resources
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Responder, in_step


def encounters(found):
    return [
        (encounter["type"][0]["text"], encounter["class"]["code"], encounter["status"])
        for encounter in found.of("Encounter")
    ]


def test_an_empty_incident_has_only_its_scene_and_a_head_count_adds_nobody(crew):
    assert [resource["name"] for resource in Resources(crew).by_url.values()] == ["Test crash"]
    crew.depart("Bus 1", MEMORIAL, minor=20)
    assert Resources(crew).of("Patient") == []


def test_a_journey_is_an_encounter_for_each_place_and_each_ride(crew):
    crew.triage("A1", "immediate")
    crew.load("A1", "Medic 1")
    assert encounters(Resources(crew)) == [("At the scene", "FLD", "in-progress")]
    crew.depart("Medic 1", MEMORIAL)
    crew.arrive("A1", MEMORIAL)
    crew.about(
        "A1", lambda patient: transfer(crew.fold, crew.author, patient, "Air 1", SUTTER, air=True)
    )
    assert encounters(Resources(crew))[-1] == ("Transfer", "FLD", "in-progress")
    crew.arrive("A1", SUTTER)
    crew.about("A1", lambda patient: dispose(patient, SUTTER, Disposition.INTENSIVE_CARE))
    found = Resources(crew)
    assert encounters(found) == [
        ("At the scene", "FLD", "finished"),
        ("Transport", "FLD", "finished"),
        ("At a hospital", "EMER", "finished"),
        ("Transfer", "FLD", "finished"),
        ("At a hospital", "IMP", "in-progress"),
    ]
    _, ride, first, onward, second = found.of("Encounter")
    assert [
        [*map(found.name, encounter["hospitalization"].values())] for encounter in (ride, onward)
    ] == [
        ["Test crash", MEMORIAL],
        [MEMORIAL, SUTTER],
    ]
    assert [found.name(encounter["serviceProvider"]) for encounter in (first, second)] == [
        MEMORIAL,
        SUTTER,
    ]
    assert first["period"] == {"start": ride["period"]["end"], "end": onward["period"]["start"]}
    assert ride["location"] == [{"location": {"display": "Medic 1"}}]


def test_a_walk_in_who_dies_was_never_at_the_scene(crew):
    crew.arrive("W1", MEMORIAL)
    crew.about("W1", lambda patient: dispose(patient, MEMORIAL, Disposition.DIED))
    found = Resources(crew)
    (patient,), (stay,) = found.of("Patient"), found.of("Encounter")
    assert (patient["deceasedBoolean"], stay["status"]) == (True, "finished")
    assert stay["hospitalization"]["dischargeDisposition"]["coding"][0]["code"] == "exp"


def test_an_unknown_vehicle_destination_and_category_are_left_out(crew):
    crew.about("A1", lambda patient: put_aboard(patient, "trip", None))
    crew.do(Action([TripDeparted(trip="trip")]))
    found = Resources(crew)
    ride = found.of("Encounter")[-1]
    assert (found.of("Observation"), found.of("Organization")) == ([], [])
    assert ("location" in ride, list(ride["hospitalization"])) == (False, ["origin"])


def test_a_wrong_clock_never_ends_an_encounter_before_it_starts(crew):
    crew.about("A1", lambda patient: put_aboard(patient, "trip", None))
    crew.do(Action([TripDeparted(trip="trip", left_ms=2**42)]))
    crew.arrive("A1", MEMORIAL)
    assert list(Resources(crew).of("Encounter")[1]["period"]) == ["start"]


def test_expectant_is_not_dead_and_a_disputed_category_says_so(scene, crew):
    other = scene.join("Engine 2")
    crew.triage("A1", "expectant")
    other.triage("A1", "deceased")
    in_step(crew, other)
    found = Resources(crew)
    (patient,), (triage,) = found.of("Patient"), found.of("Observation")
    assert "deceasedBoolean" not in patient
    assert triage["valueCodeableConcept"]["coding"][0]["code"] == "expectant"
    assert triage["note"] == [{"text": "Accounts differ: Expectant, Deceased."}]
    assert found.by_url[triage["subject"]["reference"]] is patient


def test_details_come_only_with_identities_and_stay_text(crew):
    crew.arrive("A1", HOSTILE)
    crew.note("A1", slots.NAME, name=HOSTILE, source="belongings")
    crew.note("A1", slots.INJURIES, sex="Male")
    crew.note("A1", slots.HOSPITAL_NUMBER, number="MRN 7")
    (plain,), (named,) = (
        Resources(crew, with_identities=named).of("Patient") for named in (False, True)
    )
    assert plain.keys() == {"resourceType", "id", "meta", "identifier"}
    assert [identifier["value"] for identifier in plain["identifier"][1:]] == ["A1"]
    assert (named["name"], named["gender"]) == ([{"use": "temp", "text": HOSTILE_KEPT}], "male")
    assert (named["id"], named["identifier"][-1]["value"]) == (plain["id"], "MRN 7")


def test_every_resource_of_a_drill_is_test_data_and_none_of_a_real_incident(scene, crew):
    real = Responder(scene.client, "Command")
    real.open("Crash", PLAN, drill=False)
    for device in (crew, real):
        device.triage("A1", "minor")
    found = Resources(crew)
    labelled = (found.bundle, *found.by_url.values())
    assert {labelled_resource["meta"]["security"][0]["code"] for labelled_resource in labelled} == {
        "HTEST"
    }
    assert b"HTEST" not in Resources(real).data
