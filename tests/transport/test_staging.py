"""Units, requests and the shortage."""

import itertools
from dataclasses import replace

import pytest

from shared_models.errors import FirstwaveError
from shared_models.history.narration import narrate
from shared_models.incident.crews import crew_of, unit_of
from shared_models.log.action import Action
from shared_models.log.event import ids
from shared_models.log.fold import Fold
from shared_models.overview.concerns import needing_attention
from shared_models.overview.demand import demand, order_vehicles
from shared_models.overview.radio import units_sentence
from shared_models.transport.call_signs import kind_guessed
from shared_models.transport.commands import depart
from shared_models.transport.crew_steps import check_in_as, give_eta, report_worse
from shared_models.transport.listings import VehicleKind, VehicleListed, VehicleState, listings_of
from shared_models.transport.requests import (
    cancel_requests,
    open_requests,
    request_vehicles,
    requests,
)
from shared_models.transport.staging import (
    attach,
    bring_back,
    call_up,
    describe,
    expect_unit,
    release,
)
from shared_models.transport.staging_log import staging_log
from shared_models.transport.vehicles import vehicle_named, vehicles
from shared_models.triage.categories import Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, SUTTER, in_step

ALS, BLS, AIR, BUS = VehicleKind.ALS, VehicleKind.BLS, VehicleKind.AIR, VehicleKind.BUS


@pytest.fixture
def other(scene):
    return scene.join("Staging")


def ask(device, kind, count):
    return device.do(request_vehicles(device.fold, kind, count))


def check_in(device, *names, kind=None):
    return [device.do(attach(device.fold, name, kind)) for name in names][-1]


def unit(device, name):
    return vehicle_named(device.fold, name)


def correct(device, called, **changes):
    seen = unit(device, called)
    return device.do(describe(device.fold, seen, replace(seen, **changes)))


def in_line(device):
    return [vehicle.name for vehicle in vehicles(device.fold) if vehicle.on_scene]


def test_a_unit_goes_through_every_state(crew):
    states = []

    def after(recorded):
        states.append(crew.sheet["units"]["Medic 4"]["state"])

    ask(crew, BLS, 1)
    assert (crew.sheet["vehicles"], crew.sheet["ambulances"]) == (
        {"BLS request 1": "requested"},
        [],
    )
    after(crew.do(expect_unit(crew.fold, "Medic 4", BLS, 5)))
    after(check_in(crew, "Medic 4"))
    after(crew.do(call_up(crew.fold, unit(crew, "Medic 4"), "Loading area 1")))
    after(crew.load("A1", "Medic 4"))
    after(crew.depart("Medic 4", MEMORIAL))
    after(crew.vehicle_arrives("Medic 4", MEMORIAL))
    after(crew.do(bring_back(crew.fold, unit(crew, "Medic 4"))))
    after(check_in(crew, "Medic 4"))
    after(crew.do(release(crew.fold, [unit(crew, "Medic 4")])))
    assert " ".join(states) == (
        "on_its_way staged called_up loading en_route arrived returning staged released"
    )
    assert (crew.sheet["units"]["Medic 4"]["type"], crew.sheet["requests"]) == ("bls", {})
    first, second = staging_log(crew.fold)
    assert (first.outcome, second.outcome) == (f"To {MEMORIAL} with 1 not triaged", "Released")
    assert (
        first.stay.came_ms
        < first.stay.call.time_ms
        < first.out_ms
        < second.stay.came_ms
        < second.out_ms
    )


@pytest.mark.parametrize(
    ("kind", "call_signs"),
    [
        (ALS, ["Medic 4", "M12", "paramedic-7", "Ambulance 3 ALS"]),
        (BLS, ["BLS 2", "Medic 9 BLS", "Aid 14"]),
        (AIR, ["REACH 1", "Air Medic 2", "LifeFlight3", "CHP Helo 30"]),
        (BUS, ["Bus 1", "Transit 402"]),
        (VehicleKind.OTHER, ["Engine 7"]),
        (None, ["4471", "Ambulance 12", "Fairfax 2", "Columbus 1", "救护车 1"]),
    ],
)
def test_what_a_call_sign_says(kind, call_signs):
    assert {kind_guessed(call_sign) for call_sign in call_signs} == {kind}


def test_ten_requested_and_ten_come_are_ten(crew):
    ask(crew, ALS, 10)
    check_in(crew, *(f"Medic {number}" for number in range(10)))
    sheet = crew.sheet
    assert [len(sheet["vehicles"]), sheet["ambulances_here"], sheet["ambulances_coming"]] == [
        10,
        10,
        0,
    ]


def test_a_check_in_fills_only_a_request_of_its_type_that_was_made_before_it_came(crew):
    check_in(crew, "Medic 1")
    for kind in (ALS, BLS, AIR):
        ask(crew, kind, 2)
    check_in(crew, "Medic 1", "Bus 1", "REACH 1", "BLS 3")
    assert crew.sheet["requests"] == {"als": 2, "bls": 1, "air": 1}
    check_in(crew, "4471")
    assert crew.sheet["requests"] == {"als": 1, "bls": 1, "air": 1}
    correct(crew, "4471", kind=AIR)
    assert crew.sheet["requests"] == {"als": 2, "bls": 1}


def test_a_unit_fills_one_request_however_often_it_checks_in(crew):
    ask(crew, ALS, 3)
    crew.do(expect_unit(crew.fold, "Medic 1", None, None))
    check_in(crew, "medic1", "MEDIC-1")
    crew.depart("Medic 1", MEMORIAL, minor=1)
    check_in(crew, "Medic 1")
    assert (crew.sheet["requests"], crew.sheet["ambulances"]) == ({"als": 2}, ["Medic 1"])


def test_two_devices_that_check_in_apart_fill_one_request_for_each_unit(crew, other):
    ask(crew, ALS, 6)
    in_step(crew, other)
    check_in(crew, "Medic 1", "Medic 2", "Medic 3")
    check_in(other, "Medic 4", "Medic 1", "Medic 5")
    in_step(crew, other)
    assert crew.sheet["requests"] == other.sheet["requests"] == {"als": 1}
    events = list(crew.fold.events.values())
    assert requests(Fold(crew.fold.log, events[::-1])) == requests(crew.fold)
    check_in(other, "Medic 6", "Medic 7")
    assert (other.sheet["requests"], other.sheet["ambulances_here"]) == ({}, 7)


def test_a_unit_that_the_requester_did_not_know_of_fills_the_request(crew, other):
    ask(crew, ALS, 3)
    check_in(other, "Medic 1")
    crew.depart("Medic 2", MEMORIAL, minor=1)
    in_step(crew, other)
    assert crew.sheet["requests"] == {"als": 1}


def test_undoing_a_check_in_opens_its_request_again(crew):
    ask(crew, ALS, 1)
    crew.undo(check_in(crew, "Medic 1"))
    assert crew.sheet["vehicles"] == {"ALS request 1": "requested"}


def test_cancelling_while_a_unit_checks_in_elsewhere_keeps_the_unit(crew, other):
    ask(crew, ALS, 3)
    in_step(crew, other)
    crew.do(cancel_requests(crew.fold, [request.name for request in open_requests(crew.fold)]))
    check_in(other, "Medic 1")
    in_step(crew, other)
    assert crew.sheet["vehicles"] == {"Medic 1": "staged"}


def test_a_corrected_call_sign_keeps_its_turn_its_request_and_its_crew(crew, other):
    ask(crew, ALS, 3)
    in_step(crew, other)
    other.do(check_in_as(other.fold, other.author.writer, "Medic 77", None, None))
    in_step(crew, other)
    check_in(crew, "Medic 2")
    ask(crew, ALS, 1)
    correct(crew, "Medic 77", name="Medic 7", seats=2)
    assert (in_line(crew), crew.sheet["requests"]) == (["Medic 7", "Medic 2"], {"als": 2})
    assert unit_of(crew.fold, other.author.writer) == "Medic 7"
    assert (crew_of(crew.fold, "Medic 77"), unit(crew, "Medic 7").seats) == ([], 2)
    assert [visit.vehicle.name for visit in staging_log(crew.fold)] == ["Medic 7", "Medic 2"]


def test_a_call_sign_that_may_be_short_for_another_is_questioned_and_can_be_joined_to_it(crew):
    ask(crew, ALS, 2)
    check_in(crew, "Medic 1")
    assert "Medic 1 is listed already" in attach(crew.fold, "M1", None).cautions[0]
    assert not attach(crew.fold, "Medic 11", None).cautions
    check_in(crew, "M1")
    correct(crew, "M1", name="Medic 1")
    assert (in_line(crew), crew.sheet["requests"]) == (["Medic 1"], {"als": 1})


def test_the_line_is_in_order_of_arrival_whatever_the_clocks_say(crew):
    for name, time_ms in (("Medic 9", 9000), ("Medic 2", 1000), ("Bus 1", 5000)):
        crew.record(attach(crew.fold, name, None), time_ms)
    crew.do(call_up(crew.fold, unit(crew, "Medic 9"), "Loading area 1"))
    crew.do(call_up(crew.fold, unit(crew, "Medic 9"), None))
    check_in(crew, "Medic 9")
    correct(crew, "Medic 2", kind=BLS)
    assert in_line(crew) == ["Medic 9", "Medic 2", "Bus 1"]
    crew.depart("Medic 9", MEMORIAL, minor=1)
    check_in(crew, "Medic 9")
    assert in_line(crew) == ["Medic 2", "Bus 1", "Medic 9"]


def test_what_is_said_of_a_run_that_has_left_does_not_touch_the_next(crew):
    check_in(crew, "Medic 1")
    seen = unit(crew, "Medic 1")
    crew.depart("Medic 1", MEMORIAL, minor=1)
    crew.do(call_up(crew.fold, seen, "Loading area 1"))
    assert unit(crew, "Medic 1").state is VehicleState.DEPARTED
    check_in(crew, "Medic 1")
    crew.do(release(crew.fold, [seen]))
    assert unit(crew, "Medic 1").state is VehicleState.STAGED


def test_a_unit_with_patients_aboard_is_not_released(crew):
    crew.load("A1", "Medic 1")
    with pytest.raises(FirstwaveError, match="being loaded"):
        release(crew.fold, [unit(crew, "Medic 1")])


def test_the_shortage_falls_only_as_units_come(crew):
    def concerns():
        return [
            concern.title
            for concern in needing_attention(crew.fold, {}, 0)
            if concern.key == "vehicles"
        ]

    crew.count(immediate=3, delayed=5, minor=22, deceased=4)
    assert concerns() == ["12 more ambulances needed, none coming"]
    ask(crew, ALS, 12)
    ask(crew, BUS, 1)
    assert concerns() == ["12 more ambulances needed, 12 coming"]
    check_in(crew, "Medic 1", "Patrol 2", "Bus 1")
    assert units_sentence(crew.fold).endswith(" 6 more ambulances needed, 11 coming.")
    correct(crew, "Bus 1", seats=40)
    assert crew.sheet["more_ambulances_needed"] == 5


def test_what_the_request_form_starts_from_and_what_it_questions(crew):
    crew.count(immediate=5, delayed=6, minor=21)
    assert [demand(crew.fold).to_request(kind) for kind in (ALS, AIR, BUS)] == [14, 1, 2]
    assert not order_vehicles(crew.fold, ALS, 20, None).cautions
    ask(crew, ALS, 10)
    assert demand(crew.fold).to_request(BLS) == 4
    assert not order_vehicles(crew.fold, BLS, 4, None).cautions
    assert "This makes 20" in order_vehicles(crew.fold, ALS, 10, None).cautions[0]


def test_the_first_releases_requests_are_filled_once(crew, other):
    def as_it_wrote(name, **said):
        return VehicleListed(
            vehicle=name, sort=ALS, replaces=ids(listings_of(crew.fold, name)), **said
        )

    crew.do(
        Action(
            [
                as_it_wrote(f"ALS request {number}", state=VehicleState.REQUESTED)
                for number in (1, 2, 3, 4)
            ]
        )
    )
    in_step(crew, other)
    check_in(crew, "Medic 1")
    check_in(other, "Medic 2")
    in_step(crew, other)
    assert crew.sheet["requests"] == {"als": 2}
    ask(crew, ALS, 1)
    crew.do(Action([as_it_wrote("ALS request 3", attached=False), as_it_wrote("Medic 3")]))
    crew.do(Action([as_it_wrote("ALS request 4")]))
    assert (crew.sheet["requests"], crew.sheet["ambulances_here"]) == ({"als": 1}, 4)


class TestOneRun:
    """The crew's phone is `other`, and the tablet is `crew`."""

    @pytest.fixture(autouse=True)
    def checked_in(self, crew, other):
        other.do(check_in_as(other.fold, other.author.writer, "Medic 1", None, None))
        crew.count(delayed=6)
        in_step(crew, other)

    @pytest.mark.parametrize(
        ("crew_first", "online"), list(itertools.product((True, False), repeat=2))
    )
    def test_recorded_by_both_is_one_trip(self, crew, other, crew_first, online):
        for device in (other, crew) if crew_first else (crew, other):
            action = depart(device.fold, device.author, "Medic 1", MEMORIAL, Counts(delayed=2))
            assert not action.cautions
            device.do(action)
            if online:
                in_step(crew, other)
        in_step(crew, other)
        sheet = crew.sheet
        assert (len(sheet["trips"]), sheet["transported"], sheet["questions"]) == (1, 2, [])
        assert depart(crew.fold, crew.author, "Medic 1", MEMORIAL, Counts(delayed=2)).cautions

    def test_the_tablet_adds_what_the_crew_did_not_know(self, crew, other):
        other.depart("Medic 1", None)
        in_step(crew, other)
        crew.depart("Medic 1", SUTTER, delayed=2)
        assert [(trip["hospital"], trip["load_total"]) for trip in crew.sheet["trips"]] == [
            (SUTTER, 2)
        ]

    def test_another_hospital_from_the_tablet_is_questioned(self, crew, other):
        other.depart("Medic 1", MEMORIAL, delayed=2)
        in_step(crew, other)
        assert depart(crew.fold, crew.author, "Medic 1", SUTTER, Counts(delayed=2)).cautions

    def test_a_new_eta_outlasts_the_tablets_own_account(self, crew, other):
        other.depart("Medic 1", MEMORIAL, delayed=2)
        (trip,) = transport_log(other.fold)
        other.do(give_eta(trip, trip.time_ms + 25 * 60_000, radio=False))
        crew.do(depart(crew.fold, crew.author, "Medic 1", MEMORIAL, Counts(delayed=2), minutes=7))
        in_step(crew, other)
        assert [trip.minutes for trip in transport_log(crew.fold)] == [25]
        told = [tap.words for tap in narrate(crew.fold, crew.fold.events.values(), {})]
        assert f"New ETA: Medic 1 to {MEMORIAL}, 25 min from leaving" in told

    def test_one_who_gets_worse_is_told_once_and_changes_no_count(self, crew, other):
        other.depart("Medic 1", MEMORIAL, delayed=2)
        in_step(crew, other)
        before = crew.sheet
        for device in (crew, other):
            device.do(report_worse(device.fold, transport_log(device.fold)[0], radio=False))
        in_step(crew, other)
        assert transport_log(crew.fold)[0].worsened == "1 untagged now Immediate"
        assert crew.sheet == before

    def test_a_second_phone_does_not_bring_the_unit_back(self, crew, other):
        other.depart("Medic 1", MEMORIAL, delayed=2)
        in_step(crew, other)
        crew.do(check_in_as(crew.fold, crew.author.writer, "medic 1", None, None))
        assert unit(crew, "Medic 1").state is VehicleState.DEPARTED
        assert len(crew_of(crew.fold, "Medic 1")) == 2
