"""Who is owed an order, and what its roll call says."""

import pytest

from shared_models.access.jobs import FACILITY, Job
from shared_models.errors import FirstwaveError
from shared_models.incident.closing import close, late_events
from shared_models.incident.crews import join_crew
from shared_models.incident.devices import name_device
from shared_models.incident.invitations import revoke
from shared_models.incident.location import Position
from shared_models.log.action import Action
from shared_models.orders.answers import acknowledge_orders, report_out
from shared_models.orders.audience import EVERYONE, Audience, Listener
from shared_models.orders.given import (
    OrderGiven,
    OrderKind,
    end_message,
    give_all_clear,
    give_order,
    given_orders,
)
from shared_models.orders.owed import owed_to, say_received, withdrawals
from shared_models.organisation.chart import set_groups
from shared_models.organisation.places import PlaceKind, give_to_group
from shared_models.organisation.positions import assign
from shared_models.organisation.site import close_place, place, set_place
from shared_models.overview.notices import unacknowledged
from shared_models.overview.roll_call import answer_by_radio, latest_records, radio_call, roll_call
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import request_vehicles
from shared_models.transport.staging import attach
from tests.support.scene import MEMORIAL, in_step

LEADER = "Triage Unit Leader"


@pytest.fixture
def chief(scene):
    return named(scene, "Group Supervisor", "Battalion 3")


def named(scene, position, name):
    device = scene.join(position)
    device.do(name_device(device.fold, device.author.writer, name))
    device.sync()
    return device


def here(device, job=Job.TRIAGE, **where):
    return Listener(device.author.writer, job, **where)


def owed(device, job=Job.TRIAGE, **where):
    device.sync()
    return [order.words for order in owed_to(device.fold, here(device, job, **where))]


def do(device, command):
    device.sync()
    recorded = device.do(command(device.fold))
    device.sync()
    return recorded


def give(device, kind, text="", audience=EVERYONE):
    do(device, lambda fold: give_order(fold, OrderKind(kind), text, audience))
    return given_orders(device.fold)[-1]


def acknowledge(device):
    mine = here(device)
    do(device, lambda fold: acknowledge_orders(fold, mine.device, owed_to(fold, mine)))


def roll(device, order, joined=()):
    device.sync()
    return roll_call(device.fold, order, latest_records(device.fold), joined)


def states(device, order):
    return {called.name: called.in_words for called in roll(device, order).called}


def test_an_order_stays_until_acknowledged_and_a_withdrawal_comes_first(scene, chief, crew):
    give(chief, "message", "Use channel 4")
    give(chief, "withdraw", "Gas leak")
    assert owed(crew) == ["Withdraw now. Gas leak", "Use channel 4"]
    acknowledge(crew)
    assert (owed(crew), owed(chief)) == ([], [])
    assert len(owed(scene.join("Triage"))) == 2


def test_a_late_joiner_gets_neither_a_lifted_withdrawal_nor_an_ended_message(scene, chief):
    message, withdrawal = give(chief, "message", "Wait"), give(chief, "withdraw")
    do(chief, lambda fold: give_all_clear(fold, withdrawal) + end_message(message))
    assert owed(scene.join("Triage")) == ["All clear."]
    give(chief, "withdraw", "Again")
    assert owed(scene.join("Triage")) == ["Withdraw now. Again"]


def test_an_all_clear_lifts_no_withdrawal_that_its_giver_had_not_seen(scene, chief, crew):
    other, first = scene.join("Treatment"), give(chief, "withdraw", "Gas")
    other.do(give_order(other.fold, OrderKind.WITHDRAW, "Wires down"))
    in_step(other, chief)
    chief.do(give_all_clear(chief.fold, first))
    chief.sync()
    assert owed(crew) == ["Withdraw now. Wires down"]
    with pytest.raises(FirstwaveError, match="A later order"):
        give_all_clear(chief.fold, first)


def test_a_message_cannot_lift_a_withdrawal(chief, crew):
    withdrawal = give(chief, "withdraw")
    crew.do(end_message(withdrawal))
    said = OrderGiven(order=OrderKind.MESSAGE, text="Fine", turn=9, replaces=(withdrawal.id,))
    crew.do(Action([said]))
    crew.sync()
    assert withdrawals(crew.fold) == (withdrawal,)


@pytest.mark.parametrize(
    "fields",
    [
        {"order": OrderKind.HAZARD},
        {"text": "x" * 201},
        {"group": 10},
        {"group": 1, "vehicle": "Medic 1"},
    ],
)
def test_an_order_that_no_screen_could_give_is_refused(fields):
    with pytest.raises(FirstwaveError):
        OrderGiven(**{"order": OrderKind.MESSAGE, "turn": 1, **fields})


def test_a_group_is_those_who_work_its_places_or_hold_its_positions(scene, chief, crew):
    east = named(scene, "Triage", "Engine 2")
    east.tally("minor", sector="East")
    east.sync()
    do(chief, lambda fold: set_groups(fold, 2) + give_to_group(fold, PlaceKind.SECTOR, "East", 2))
    do(chief, lambda fold: assign(fold, f"{LEADER} 2", "Truck 5") + assign(fold, LEADER, "Truck 1"))
    order = give(chief, "message", "Move up", Audience(group=2))
    assert (owed(east, sector="East"), owed(crew)) == (["Move up"], [])
    assert (owed(crew, Job.SUPPLY), owed(crew, Job.TRANSPORTATION)) == (["Move up"], [])
    assert states(chief, order) == {"Engine 2": "Not reached", "Truck 5": "Not reached: no device"}


def test_a_position_is_its_holder_on_any_screen_and_whoever_works_its_own(scene, chief, crew):
    holder = named(scene, "Triage", "Engine 7")
    do(holder, lambda fold: assign(fold, LEADER, "Engine 7", holder.author.writer))
    order = give(chief, "message", "Count?", Audience(position=LEADER))
    assert (owed(holder), owed(crew), owed(crew, Job.TRIAGE_LEADER)) == (["Count?"], [], ["Count?"])
    assert radio_call(chief.fold, order) == (
        "This is a drill. TRIAGE from Battalion 3: Count? Acknowledge."
    )


def test_a_unit_is_the_phones_that_ride_with_it(scene, chief, crew):
    do(chief, lambda fold: attach(fold, "Medic 1", VehicleKind.ALS))
    order = give(chief, "message", "Come up", Audience(vehicle="Medic 1"))
    assert (states(chief, order), owed(crew)) == ({"Medic 1": "Not reached: no device"}, [])
    do(crew, lambda fold: join_crew(fold, crew.author.writer, "medic 1"))
    assert owed(crew) == ["Come up"]
    assert [called.device for called in roll(chief, order).called] == [crew.author.writer]


def test_a_roll_call_takes_nobody_as_reached_or_out_without_their_word(scene, chief):
    phones = [named(scene, "Triage", f"Engine {number}") for number in range(1, 6)]
    door = scene.enrol("hospital", MEMORIAL)
    door.answer(MEMORIAL, minor=(0, 3))
    door.sync()
    do(scene.command, lambda fold: revoke(fold, phones[4].author.writer, ()))
    scene.command.position = "Coordinating facility"
    do(scene.command, lambda fold: assign(fold, LEADER, "Truck 2"))
    do(chief, lambda fold: assign(fold, "Morgue Manager", "engine 1"))
    do(chief, lambda fold: attach(fold, "Medic 1", VehicleKind.ALS))
    do(chief, lambda fold: request_vehicles(fold, VehicleKind.ALS, 2))
    order = give(chief, "withdraw")
    do(phones[0], lambda fold: report_out(fold, phones[0].author.writer, order))
    acknowledge(phones[1])
    do(phones[2], lambda fold: say_received(fold, here(phones[2])))
    assert states(chief, order) == {
        "Engine 1": "Out",
        "Engine 2": "Acknowledged",
        "Engine 3": "On their device, not acknowledged",
        "Engine 4": "Not reached",
        "Medic 1": "Not reached: no device",
        "Truck 2": "Not reached: no device",
    }
    assert len(roll(chief, order, ["a" * 32, door.author.writer]).called) == 7

    for called in roll(chief, order).unreached:
        chief.do(answer_by_radio(order, called))
    assert roll(chief, order).in_words == "5 of 6 acknowledged, 4 out"
    assert owed(phones[3]) == ["Withdraw now."]
    (listed,) = scene.sheet["orders"]
    assert (listed["waiting"], listed["not_reached"]) == (["Engine 3"], [])


def test_the_facility_is_told_of_a_withdrawal_and_of_its_end(chief):
    order = give(chief, "withdraw", "Gas leak")
    do(chief, lambda fold: give_all_clear(fold, order))
    (told,) = unacknowledged(chief.fold, FACILITY)
    assert told.words == "At the scene, to everyone: All clear."


def test_closing_ends_the_orders_before_it_and_no_answer_is_late(scene, chief, crew):
    give(chief, "withdraw")
    crew.sync()
    do(scene.command, close)
    crew.do(say_received(crew.fold, here(crew)))
    assert (owed(crew), late_events(crew.fold)) == ([], [])
    give(chief, "message", "Count your litters")
    assert owed(crew) == ["Count your litters"]


def test_a_hazard_is_announced_once_for_each_spot_until_it_is_cleared(scene, chief, crew):
    def leak(where, position=None):
        do(chief, lambda fold: set_place(fold, PlaceKind.HAZARD, "Gas leak", where, position))

    leak("Car 3")
    assert (owed(crew), owed(chief)) == (["Hazard: Gas leak, Car 3"], [])
    acknowledge(crew)
    leak("car 3", Position(38.4, -122.7))
    assert owed(crew) == []
    leak("Cars 3 and 4")
    assert owed(crew) == ["Hazard: Gas leak, Cars 3 and 4"]
    do(chief, lambda fold: close_place(fold, PlaceKind.HAZARD, "Gas leak"))
    assert owed(crew) == []


def test_a_loading_area_is_announced_when_it_moves_and_when_that_is_undone(chief, crew):
    do(chief, lambda fold: place(fold, "loading", "South gate"))
    assert owed(crew) == []
    chief.undo(do(chief, lambda fold: place(fold, "loading", "Nowhere")))
    chief.sync()
    assert owed(crew) == []
    moved = do(chief, lambda fold: place(fold, "loading", "North gate"))
    assert owed(crew) == ["Loading area is now at: North gate"]
    acknowledge(crew)
    chief.sync()
    chief.undo(moved)
    chief.sync()
    assert owed(crew) == ["Correction. Loading area is now at: South gate"]


def test_one_who_was_away_through_two_reliefs_is_told_who_holds_it_now(scene, chief, crew):
    do(chief, lambda fold: assign(fold, LEADER, "Engine 1", crew.author.writer))
    assert owed(crew) == [f"You are now {LEADER}."]
    do(chief, lambda fold: assign(fold, LEADER, "Truck 2"))
    last = do(chief, lambda fold: assign(fold, LEADER, "Truck 3"))
    assert owed(crew) == [f"You are relieved as {LEADER}. Truck 3 holds it now."]
    chief.undo(last)
    do(crew, lambda fold: assign(fold, LEADER, "Engine 1", crew.author.writer))
    do(crew, lambda fold: assign(fold, LEADER, ""))
    assert owed(crew) == []
