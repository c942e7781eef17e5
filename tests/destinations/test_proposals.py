"""The next departures, and when the scene will be clear."""

import pytest

from shared_models.destinations.advice import advise, load_on
from shared_models.destinations.clearing import Outlook, outlook
from shared_models.destinations.proposals import next_departures, send_proposed
from shared_models.errors import FirstwaveError
from shared_models.hospitals.decontamination import Decontamination, say_decontamination
from shared_models.incident.location import Position, locate_scene
from shared_models.patients.traits import Trait, set_trait
from shared_models.transport.assignments import assign_destination
from shared_models.transport.commands import load
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import request_vehicles
from shared_models.transport.staging import attach, release
from shared_models.transport.vehicles import next_trip, vehicle_named
from shared_models.treatment.dispatch import mark_ready
from shared_models.triage.categories import Counts
from sync_server.system import now_ms
from tests.support.scene import MEMORIAL, SUTTER, Scene, in_step

KAISER = "Kaiser Santa Rosa"


@pytest.fixture
def scene():
    with Scene() as opened:
        opened.command.do(locate_scene(opened.command.fold, Position(38.44, -122.71)))
        yield opened


@pytest.fixture
def tablet(scene):
    return scene.command


def stage(device, **units):
    for name, kind in units.items():
        device.do(attach(device.fold, name, VehicleKind(kind)))


def proposed(device):
    return [(one.vehicle.name, one.whom, one.option.name) for one in next_departures(device.fold)]


def send(device, proposal):
    return device.do(send_proposed(device.fold, device.author, proposal))


def test_the_abler_unit_takes_the_worse_patient_and_each_allows_for_those_before(tablet):
    stage(tablet, Basic="bls", Alpha="als", Bravo="als")
    for tag, category in zip("123456", ["delayed"] * 4 + ["immediate", "minor"], strict=True):
        tablet.triage(tag, category)
    assert proposed(tablet) == [
        ("Alpha", "1 Immediate (5)", MEMORIAL),
        ("Basic", "2 Delayed (1, 2)", MEMORIAL),
        ("Bravo", "2 Delayed (3, 4)", KAISER),
    ]
    for proposal in reversed(next_departures(tablet.fold)):
        send(tablet, proposal)
    sheet = tablet.sheet
    assert (sheet["total"], sheet["transported"], sheet["still_on_scene"]) == (6, 5, 1)
    assert sheet["hospitals"][MEMORIAL]["remaining"]["delayed"] == 1
    assert proposed(tablet) == []


def test_one_undo_takes_back_the_loading_and_the_departure(tablet):
    stage(tablet, Alpha="als")
    tablet.triage("1", "immediate")
    before = tablet.sheet
    tablet.undo(send(tablet, next_departures(tablet.fold)[0]))
    assert tablet.sheet == before
    assert proposed(tablet) == [("Alpha", "1 Immediate (1)", MEMORIAL)]


def test_those_known_by_count_leave_their_sector_and_are_never_proposed_twice(tablet):
    stage(tablet, Alpha="als", Bravo="als", Charlie="als")
    tablet.count("Sector 1", immediate=1)
    tablet.count("Sector 2", immediate=1)
    tablet.depart("Stranger", SUTTER, immediate=1)
    (only,) = next_departures(tablet.fold)
    assert only.whom == "1 Immediate by count from Sector 1"
    send(tablet, only)
    assert (tablet.sheet["total"], tablet.sheet["still_on_scene"], proposed(tablet)) == (2, 0, [])


def test_the_ready_go_in_their_order_and_a_bus_takes_all_the_minors_tagged_or_not(tablet):
    stage(tablet, Coach="bus", Alpha="als", Bravo="als")
    for hospital in tablet.sheet["hospitals"]:
        tablet.answer(hospital, minor=(0, 3 if hospital == SUTTER else 0))
    tablet.triage("1", "immediate")
    tablet.triage("2", "delayed")
    tablet.about("2", lambda patient: mark_ready(patient, ready=True))
    tablet.triage("3", "minor")
    tablet.count("Sector 2", minor=9, expectant=1)
    assert proposed(tablet) == [
        ("Alpha", "1 Delayed (2)", MEMORIAL),
        ("Bravo", "1 Immediate (1)", MEMORIAL),
        ("Coach", "10 Minor (3, 9 by count from Sector 2)", SUTTER),
    ]
    first, second, bus = next_departures(tablet.fold)
    assert (first.warnings, second.warnings) == ((), ("Not yet ready",))
    assert "7 over for Minor" in bus.warnings
    send(tablet, bus)
    assert (tablet.sheet["total"], tablet.sheet["still_on_scene"]) == (13, 3)


def test_a_load_is_made_smaller_to_fit_and_says_when_it_goes_before_an_immediate(tablet):
    stage(tablet, Alpha="als")
    for hospital in tablet.sheet["hospitals"]:
        tablet.answer(hospital, delayed=(0, int(hospital == SUTTER)))
    tablet.count("Sector 2", immediate=1)
    for tag in "12":
        tablet.triage(tag, "delayed")
        tablet.about(tag, lambda patient: mark_ready(patient, ready=True))
    assert proposed(tablet) == [("Alpha", "1 Delayed (1)", SUTTER)]
    assert next_departures(tablet.fold)[0].warnings == ("Immediates still wait",)


def test_the_facilitys_assignment_is_followed_and_the_advice_is_still_recorded(tablet):
    stage(tablet, Alpha="als")
    tablet.triage("1", "immediate")
    tablet.do(assign_destination(tablet.fold, next_trip(tablet.fold, "Alpha"), "Alpha", SUTTER))
    (departure,) = (
        event.fact
        for event in send(tablet, next_departures(tablet.fold)[0]).events
        if event.kind == "trip.departed"
    )
    assert (departure.hospital, departure.advised) == (SUTTER, MEMORIAL)


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda other: other.load("1", "Bravo"),
        lambda other: other.triage("1", "deceased"),
        lambda other: other.load("2", "Alpha"),
        lambda other: other.depart("Alpha", SUTTER, minor=1),
    ],
)
def test_what_another_device_has_changed_meanwhile_is_not_sent(scene, tablet, meanwhile):
    stage(tablet, Alpha="als")
    tablet.triage("1", "immediate")
    tablet.triage("2", "minor")
    tablet.sync()
    (seen,), other = next_departures(tablet.fold), scene.join("Other")
    meanwhile(other)
    in_step(other, tablet)
    with pytest.raises(FirstwaveError, match="Look again"):
        send(tablet, seen)


def advice_for(device, vehicle):
    return advise(device.fold, load_on(vehicle_named(device.fold, vehicle), Counts()))


def test_an_immediate_on_a_bls_unit_is_warned_of_only_while_an_als_unit_stands_empty(tablet):
    stage(tablet, Basic="bls", Alpha="als")
    for tag in "12":
        tablet.triage(tag, "immediate")
    tablet.load("1", "Basic")
    warning = "An Immediate on a BLS unit, while Alpha (ALS) waits"
    assert advice_for(tablet, "Basic").warnings == (warning,)
    tablet.load("2", "Alpha")
    assert advice_for(tablet, "Basic").warnings == ()


def test_a_contaminated_patient_is_questioned_and_each_hospitals_answer_is_shown(tablet):
    tablet.triage("1", "immediate")
    tablet.about("1", lambda patient: set_trait(patient, Trait.CONTAMINATION, "contaminated"))
    assert load(tablet.fold, tablet.patient("1"), "Alpha").cautions == ("1 is contaminated.",)
    tablet.load("1", "Alpha")
    tablet.do(say_decontamination(tablet.fold, MEMORIAL, Decontamination.OPEN))
    tablet.do(say_decontamination(tablet.fold, SUTTER, Decontamination.FULL))
    options = {option.name: option for option in advice_for(tablet, "Alpha").options}
    assert "decontamination open" in options[MEMORIAL].reasons
    assert [options[name].warnings for name in (MEMORIAL, SUTTER, KAISER)] == [
        (),
        ("Decontamination full",),
        ("Decontamination not known",),
    ]


def test_the_scene_is_clear_when_the_last_load_leaves():
    ahead = Outlook(round_trips=[40, 60, 30, 30, 30], free_in=[0, 10])
    # They leave at 5, 15, 50, 80 and 85. With two more: at 5, 15, 20, 20 and 50.
    assert (ahead.minutes(), ahead.minutes(2)) == (85, 50)
    said = "Clear in about 1 h 25 min, with 1 ambulance here and 1 expected."
    assert ahead.in_words() == f"{said} With 2 more, 35 min sooner."
    assert Outlook([40], [0, 0]).in_words() == "Clear in about 5 min, with 2 ambulances here."
    assert Outlook([40], [0]).in_words(3).endswith("With 3 more, no sooner.")
    assert (
        Outlook([40] * 3, []).in_words()
        == "No ambulance is here or expected. With 2, clear in about 1 h 5 min."
    )


def test_a_unit_that_has_left_is_expected_back_until_it_is_released_or_long_overdue(tablet):
    stage(tablet, Alpha="als")
    assert outlook(tablet.fold, now_ms()) is None
    tablet.count("Sector 1", immediate=2)
    send(tablet, next_departures(tablet.fold)[0])
    # SR Memorial is 4 minutes away, and a hand-over takes 15.
    assert outlook(tablet.fold, now_ms() + 1000).minutes() == 4 + 15 + 4 + 5
    assert outlook(tablet.fold, now_ms() + 60 * 60_000).minutes() is None
    tablet.do(release(tablet.fold, [vehicle_named(tablet.fold, "Alpha")]))
    assert outlook(tablet.fold, now_ms()).minutes() is None


def test_it_waits_for_a_late_bus_gives_up_on_an_overdue_request_and_leaves_out_the_loaded(tablet):
    start_ms = now_ms()
    stage(tablet, Alpha="als")
    for tag in "12":
        tablet.triage(tag, "immediate")
        tablet.load(tag, "Alpha")
    assert outlook(tablet.fold, start_ms) is None
    tablet.count("Sector 2", minor=20)
    tablet.do(request_vehicles(tablet.fold, VehicleKind.BUS, 1, start_ms + 120 * 60_000))
    tablet.do(request_vehicles(tablet.fold, VehicleKind.ALS, 6, start_ms + 10 * 60_000))
    said = "Clear in about 2 h 5 min, with 1 ambulance here and 6 expected."
    assert outlook(tablet.fold, start_ms).in_words() == said
    later = outlook(tablet.fold, start_ms + 180 * 60_000)
    assert (later.free_in, len(later.round_trips)) == ((0,), 1 + 5)
