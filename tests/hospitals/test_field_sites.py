"""Field treatment sites and shelters, and those whom they send on."""

import json

import pytest

from paperwork.exchange.fhir import as_fhir
from paperwork.exchange.nemsis import as_nemsis
from paperwork.reports.model import Source
from shared_models.destinations.advice import advise
from shared_models.destinations.options import Fit, Load
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import open_poll
from shared_models.hospitals.door import Disposition, come_in, dispose
from shared_models.hospitals.field_sites import FieldSite, set_field_site
from shared_models.hospitals.loads import load_at
from shared_models.hospitals.onward import Onward, send_on
from shared_models.hospitals.status import FieldSiteKind, Status, set_status
from shared_models.hospitals.walk_ins import count_walk_ins
from shared_models.overview.census import census
from shared_models.overview.totals import totals
from shared_models.triage.categories import Category, Counts
from sync_server.system import local_time, now_ms
from tests.support.scene import PLAN, SUTTER, in_step

GYM = FieldSite(
    name="Gym", kind=FieldSiteKind.TREATMENT, room={Category.DELAYED: 4, Category.MINOR: 20}
)


@pytest.fixture
def crew(crew):
    crew.do(set_field_site(crew.fold, GYM, is_new=True))
    return crew


def sends_on(device, *tags, vehicle="Van 1", **counted):
    records = [device.patient(tag).id for tag in tags]
    said = Onward(
        origin="Gym", to=SUTTER, vehicle=vehicle, records=records, counted=Counts(**counted)
    )
    return device.do(send_on(device.fold, device.author, said))


def brings(device, *tags, **counted):
    for tag in tags:
        device.triage(tag, "minor")
        device.load(tag, "Bus 1")
    device.depart("Bus 1", "Gym", **counted)
    device.vehicle_arrives("Bus 1", "Gym")


def at_the_door(device, tag):
    return device.about(tag, lambda patient: come_in(device.fold, patient, SUTTER))


def parts(device):
    return {label: str(part) for label, part in totals(device.fold).parts.items() if part.most}


def counted(device):
    """The total, the transported, the walk-ins, and what each of the two places has."""
    figures, there = totals(device.fold), (load_at(device.fold, name) for name in ("Gym", SUTTER))
    burdens = (load.burden.total for load in there)
    return str(figures.total_range), figures.transported, figures.walk_ins.total, *burdens


def test_it_is_advised_once_hospitals_are_full_and_never_for_whom_it_cannot_take(crew):
    def advice(**load):
        return advise(crew.fold, Load(counts=Counts(**load)))

    assert advice(delayed=1).first.name != "Gym"
    for hospital in PLAN.hospitals:
        crew.answer(hospital.name, delayed=(0, 0))
    assert advice(delayed=1).first.name == "Gym"
    for hospital in PLAN.hospitals:
        crew.do(set_status(crew.fold, hospital.name, Status.CLOSED, "Flood"))
    for load in ({"immediate": 1, "minor": 1}, {"unknown": 1}, {}):
        assert {option.fit for option in advice(**load).options} == {Fit.NEVER}


def test_it_is_in_no_poll_and_takes_no_hospitals_name(crew):
    crew.do(open_poll(crew.fold))
    assert "Gym" not in (*crew.sheet["polls"][0]["unanswered"], *crew.sheet["hospitals"])
    with pytest.raises(FirstwaveError, match="is a hospital"):
        set_field_site(
            crew.fold, FieldSite(name=SUTTER.lower(), kind=GYM.kind, room=GYM.room), is_new=True
        )


def test_a_load_sent_on_by_tag_and_by_count_is_in_one_place_at_each_step(crew):
    brings(crew, "1", "2", minor=10)
    assert parts(crew) == {"At field site": "10"}
    sent = sends_on(crew, "1", minor=3)
    assert parts(crew) == {"At field site": "7", "In transit": "3"}
    crew.undo(sent)
    assert parts(crew) == {"At field site": "10"}
    sends_on(crew, "1", minor=3)
    crew.vehicle_arrives("Van 1", SUTTER)
    assert parts(crew) == {"At field site": "7", "At hospital": "3"}
    assert counted(crew) == ("10", 10, 0, 7, 3)
    crew.about("2", lambda patient: dispose(patient, "Gym", Disposition.DISCHARGED))
    site = crew.sheet["field_sites"]["Gym"]
    assert (site["present"], site["sent_on"], site["remaining"]["minor"]) == (6, 3, 14)


def test_a_tag_from_the_site_takes_a_place_in_the_head_count_at_the_next_door(crew):
    brings(crew, "1", "2", "3")
    sends_on(crew, minor=2)
    at_the_door(crew, "1")
    assert (counted(crew), crew.sheet["questions"]) == (("3", 3, 0, 1, 2), [])
    assert parts(crew) == {"At field site": "1", "At hospital": "2"}


@pytest.mark.parametrize("known", ["nowhere", "at the scene", "on the bus", "at the site"])
def test_a_door_that_had_not_heard_of_the_head_count_is_asked_and_counts_them_once(
    scene, crew, known
):
    door = scene.join("Door")
    if known == "at the scene":
        crew.triage("1", "minor")
    brings(crew, *(["1"] if known in ("on the bus", "at the site") else []), minor=10)
    if known == "at the site":
        crew.arrive("1", "Gym")
    in_step(crew, door)
    sends_on(crew, minor=3)
    at_the_door(door, "1")
    in_step(crew, door)
    assert census(door.fold, SUTTER).maybe_not_coming == 1
    door.settle("On Van 1 from Gym (3 Minor)")
    assert (counted(door), door.sheet["questions"]) == (("10", 10, 0, 7, 3), [])
    assert [leg.hospital for leg in door.patient("1").legs] == ["Gym", SUTTER]


def test_two_devices_that_send_on_the_same_vehicle_make_one_trip(scene, crew):
    brings(crew, minor=10)
    in_step(crew, scene.command)
    for device in (crew, scene.command):
        sends_on(device, minor=3)
    in_step(crew, scene.command)
    assert counted(crew) == ("10", 10, 0, 7, 3)
    said = Onward(origin="Gym", to=SUTTER, vehicle="Van 1", counted=Counts(minor=8))
    assert len(send_on(crew.fold, crew.author, said).cautions) == 2


def test_the_exchange_files_take_it_for_no_hospital(crew):
    brings(crew, "1")
    sends_on(crew, "1")
    source = Source(fold=crew.fold, local_time=lambda at: local_time(at, "UTC"), now_ms=now_ms())
    resources = [entry["resource"] for entry in json.loads(as_fhir(source))["entry"]]
    assert [it["name"] for it in resources if it["resourceType"] == "Organization"] == [SUTTER]
    classes = {it["class"]["code"] for it in resources if it["resourceType"] == "Encounter"}
    assert classes == {"FLD"}
    assert b">2205019<" in as_nemsis(source)


def test_walk_ins_who_are_sent_on_take_nobody_out_of_a_hospital(crew):
    brings(crew, minor=10)
    sends_on(crew, minor=4)
    assert (totals(crew.fold).in_transit, totals(crew.fold).arrived) == (4, 6)
    crew.vehicle_arrives("Van 1", SUTTER)
    crew.do(count_walk_ins(crew.fold, "Gym", Counts(minor=2)))
    sends_on(crew, vehicle="Van 2", minor=8)
    assert parts(crew) == {"In transit": "6", "At hospital": "4"}
