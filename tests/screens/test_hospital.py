"""A receiving hospital's desk and its door, worked in a hurry."""

import pytest

from shared_models.hospitals.answers import open_poll
from shared_models.hospitals.status import Status, set_status
from shared_models.patients.whereabouts import Place
from shared_models.transport.staging import attach
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, SUTTER, some
from tests.support.screen import DESKTOP, TABLET


@pytest.fixture
def door(county, crew):
    """Medic 1 is on its way with 101 and 102."""
    county.advance_to("13:00")
    for tag, category in (("101", "immediate"), ("102", "delayed")):
        crew.triage(tag, category)
        crew.load(tag, "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.sync()
    return county.open("hospital", DESKTOP)


def figures(screen, what, hospital=MEMORIAL):
    return some(screen.worksheet["hospitals"][hospital][what])


def enter_tag(door, tag):
    door.type("Tag", tag)
    door.enter("Tag")


def transfer(door, tag, vehicle="CCT 3"):
    door.tap(f"{tag},", "Transfer onward")
    door.type("Vehicle", vehicle)
    door.tap(SUTTER)
    door.back()


def test_a_tag_read_twice_with_a_stray_enter_is_one_arrival(door):
    enter_tag(door, "101")
    door.sees("Saved: 101 is here, and so is Medic 1 with all 2", "Inbound (0)", "Arrived (2)")
    door.enter("Tag")
    door.scan("101")
    door.sees(f"At {MEMORIAL}", "Disposition")
    assert figures(door, "burden") == {"immediate": 1, "delayed": 1}


def test_a_vehicle_is_not_said_to_bring_someone_who_is_at_another_hospital(door, crew):
    crew.arrive("101", SUTTER)
    crew.sync()
    door.scan("102")
    door.sees(f"so is Medic 1 with 1 of 2 (101 is recorded at {SUTTER})", "Arrived (1)")


def test_a_double_tap_is_one_walk_in_and_undo_leaves_none(door):
    door.double_tap("Walk-in, at the door")
    door.back()
    door.sees("Arrived (1)")
    door.tap("Undo")
    door.sees("Arrived (0)")


def test_undoing_an_answer_does_not_repeat_its_room(door):
    door.type("Immediate", "33")
    door.tap("Send answer", "Undo")
    door.sees(f'Undone. Took back "answer of {MEMORIAL}', "Room remaining: 1 Immediate")
    door.lacks("33 Immediate")


def test_a_mistyped_tag_is_undone_from_the_sheet_that_it_opens(door):
    enter_tag(door, "710")
    door.sees("Disposition", "Saved: 710 is here")
    door.tap("Undo")
    assert door.patient("710") is None


@pytest.mark.opens("parts.door.vehicles.VehiclesHereSheet")
def test_a_wrong_tap_on_arrived_can_be_put_right_later(door):
    door.double_tap("Medic 1 has arrived")
    door.tap("On diversion", "Vehicles that have arrived", "Medic 1 has not arrived")
    door.sees("Inbound (2)", "Arrived (0)")


@pytest.mark.parametrize("scanned_first", [True, False])
def test_the_tag_of_someone_just_transferred_only_shows_them(door, scanned_first):
    enter_tag(door, "101") if scanned_first else door.tap("Medic 1 has arrived")
    transfer(door, "101")
    door.sees(f"Saved: 101 is Immediate: On CCT 3 to {SUTTER}")
    enter_tag(door, "101")
    door.sees(f"On CCT 3 to {SUTTER}", "They never left")
    assert (figures(door, "burden"), figures(door, "burden", SUTTER)) == (
        {"delayed": 1},
        {"immediate": 1},
    )


def test_a_transfer_is_cancelled_on_two_taps_and_the_other_hospital_is_told(county, door):
    other = county.open("hospital", DESKTOP, name=SUTTER)
    enter_tag(door, "101")
    transfer(door, "101")
    other.sees("Inbound (1)")
    door.tap("101,", "They never left")
    door.sees("NOT SAVED YET")
    door.tap("Tap again to confirm")
    door.sees(f"Saved: 101 is Immediate: At {MEMORIAL}")
    other.sees("CCT 3 is not coming", "Inbound (0)")
    assert len(door.worksheet["trips"]) == 1


@pytest.mark.parametrize("vehicle", ["CCT 3", "Medic 2"])
def test_a_transfer_leaves_the_scenes_vehicles_alone(county, door, crew, vehicle):
    crew.do(attach(crew.fold, "Medic 2", None))
    crew.sync()
    tablet = county.open("transportation", TABLET)
    enter_tag(door, "101")
    transfer(door, "101", vehicle)
    tablet.sees(f"{vehicle} from {MEMORIAL} to {SUTTER}", "Ambulances Attached (2)")
    assert tablet.worksheet["vehicles"] == {"Medic 1": "arrived", "Medic 2": "staged"}
    crew.depart("Medic 2", SUTTER, minor=2)
    crew.sync()
    assert (tablet.worksheet["transported"], tablet.worksheet["questions"]) == (4, [])


def test_a_patient_who_is_sent_back_is_received_again(county, door):
    other = county.open("hospital", DESKTOP, name=SUTTER)
    enter_tag(door, "101")
    transfer(door, "101")
    enter_tag(other, "101")
    other.tap("101,", "Transfer onward", MEMORIAL)
    enter_tag(door, "101")
    door.sees("Saved: 101 is here", "Arrived (2)")
    assert (door.patient("101").place, figures(door, "burden", SUTTER)) == (Place.AT_FACILITY, {})


def test_a_patient_transferred_from_another_desk_meanwhile_is_not_sent_twice(county, door):
    desk = county.open("hospital", DESKTOP)
    enter_tag(door, "101")
    door.tap("101,", "Transfer onward")
    transfer(desk, "101")
    door.tap("Petaluma Valley")
    door.sees(f"101 is Immediate: On CCT 3 to {SUTTER}. Only someone at a hospital")
    assert len(door.worksheet["trips"]) == 2


@pytest.mark.parametrize("slip", ["dead", "elsewhere"])
def test_a_mistyped_tag_of_someone_who_cannot_be_here_is_questioned(door, crew, slip):
    crew.triage("110", "deceased" if slip == "dead" else "minor")
    if slip == "elsewhere":
        crew.arrive("110", SUTTER)
    crew.sync()
    enter_tag(door, "110")
    door.sees("NOT SAVED YET. 110 is", "Arrived (0)")
    door.enter("Tag")
    door.sees("Saved: 110 is here", "Arrived (1)")


def test_a_death_asks_twice_and_is_put_right_whatever_the_clocks(county, door, crew):
    slow = county.open("hospital", DESKTOP, clock_error_ms=-3_600_000)
    enter_tag(door, "102")
    slow.tap("102,", "Triage as Immediate")
    door.tap("102,", "Died")
    assert not door.patient("102").dead
    door.tap("Died: tap again")
    door.sees("Saved: 102: died")
    door.tap("Admitted", "Admitted: tap again")
    door.sees("Saved: 102: admitted")
    assert door.patient("102").category is Category.IMMEDIATE


def test_an_undone_departure_or_diversion_never_vanishes_unannounced(county, door, crew):
    left = crew.depart("Medic 5", MEMORIAL, minor=3)
    crew.sync()
    door.sees("Inbound (5)")
    crew.undo(left)
    crew.sync()
    door.sees("Medic 5 is not coming: its departure was taken back", "Inbound (2)")
    door.tap("Acknowledge")
    door.lacks("not coming")


def test_an_answer_gives_the_room_that_results_and_a_slip_leaves_no_trace(door, crew):
    crew.do(open_poll(crew.fold))
    crew.sync()
    door.sees("You were polled at 13:00")
    door.type("Immediate", "4o")
    door.tap("Send answer")
    door.sees("Immediate must be a whole number")
    door.type("Immediate", "40")
    door.double_tap("Send answer")
    door.sees("Room remaining: 40 Immediate")
    door.lacks("You were polled")
    door.tap("On diversion", "Take back the answer")
    door.sees("You were polled")
    door.type("Immediate", "4")
    door.tap("Send answer")
    columns = door.worksheet["hospitals"][MEMORIAL]["columns"]
    assert columns["Poll 1"]["available"]["immediate"] == 4


def test_an_ambulance_that_leaves_while_the_answer_is_typed_comes_off_it(door, crew):
    door.type("Immediate", "4")
    crew.depart("Medic 5", MEMORIAL, immediate=1)
    crew.sync()
    door.tap("Send answer")
    door.sees("Room remaining: 3 Immediate")


def test_count_differs_can_be_cancelled(door):
    door.type("Immediate", "4")
    door.tap("Count differs")
    for _ in range(3):
        door.press([node for node in door.nodes("button") if node.name == "One more Immediate"][-1])
    door.tap("Use the app's count", "Send answer")
    assert figures(door, "available")["immediate"] == 5


def test_an_answer_that_came_while_this_one_was_typed_is_kept_beside_it(door, crew):
    door.type("Immediate", "4")
    crew.answer(MEMORIAL, immediate=(1, 2))
    crew.sync()
    door.tap("Send answer")
    door.sees("Room remaining: 2 Immediate", "both are kept")
    assert len(door.worksheet["questions"]) == 1


def test_a_closure_needs_a_reason_and_does_not_replace_a_status_that_came_meanwhile(door, crew):
    door.tap("Closed", "It is closed")
    door.sees("Say why it is closed")
    door.type("Why", "Fire")
    crew.do(set_status(crew.fold, MEMORIAL, Status.DIVERSION))
    crew.sync()
    door.tap("It is closed")
    door.sees(f"Saved: {MEMORIAL} is closed", "both are kept")
    door.tap("Undo")
    assert door.worksheet["hospitals"][MEMORIAL]["status"] == "diversion"


def test_more_free_beds_than_beds_is_questioned(county, door):
    county.open("agency", DESKTOP).tap("Start a")
    door.tap("Answer")
    door.type("Burn: free", "30")
    door.type("Burn: staffed", "12")
    door.tap("Save")
    door.sees("NOT SAVED YET. Burn: free is 30, but Burn: staffed is only 12.")
    door.type("Burn: free", "3")
    door.tap("Tap again to confirm")
    door.sees("Saved")


def test_the_tag_of_someone_discharged_only_shows_them(door):
    door.tap("Medic 1 has arrived", "102,", "Discharged")
    door.back()
    enter_tag(door, "102")
    assert door.patient("102").place is Place.RELEASED


def test_part_of_a_tag_typed_to_filter_makes_no_walk_in(door):
    door.tap("Medic 1 has arrived")
    enter_tag(door, "10")
    door.tap("102,")
    assert door.patient("10") is None
    door.sees("Saved: 102 is here", "Arrived (2)")


def test_someone_who_was_not_expected_is_said_to_have_been_elsewhere(door, crew):
    crew.triage("110", "immediate")
    crew.move("110", "immediate")
    crew.sync()
    enter_tag(door, "110")
    door.sees("Saved: 110 is here (was: Immediate area)")
    door.tap("Undo")
    door.sees("110 is Immediate: Immediate area")


@pytest.mark.parametrize(("answer", "places"), [("On Bus 1", 5), ("On their own", 6)])
def test_an_arrival_who_may_be_in_a_head_count_takes_one_place(door, crew, answer, places):
    crew.depart("Bus 1", MEMORIAL, minor=3)
    crew.sync()
    enter_tag(door, "W1")
    door.sees("Possible duplicate")
    door.tap("Triage as Minor")
    door.double_tap(answer)
    assert (sum(figures(door, "burden").values()), door.worksheet["questions"]) == (places, [])


def test_two_desks_offline_that_take_in_one_walk_in_count_one(county, door):
    desk = county.open("hospital", TABLET)
    for screen in (door, desk):
        screen.go_offline()
        enter_tag(screen, "W1")
        screen.tap("Triage as Minor")
        screen.back()
    for screen in (door, desk):
        screen.go_online()
    for screen in (door, desk):
        screen.sees("All sent", "Arrived (1)")
    assert figures(door, "burden")["minor"] == 1


def test_two_desks_offline_that_record_one_transfer_make_one_trip(county, door):
    desk = county.open("hospital", DESKTOP)
    enter_tag(door, "101")
    for screen in (door, desk):
        screen.go_offline()
        transfer(screen, "101")
    for screen in (door, desk):
        screen.go_online()
    door.sees("All sent")
    desk.sees("All sent")
    assert (len(door.worksheet["trips"]), door.worksheet["questions"]) == (2, [])


def test_undoing_a_transfer_brings_the_patient_back_and_tells_the_other_hospital(county, door):
    other = county.open("hospital", DESKTOP, name=SUTTER)
    enter_tag(door, "101")
    transfer(door, "101")
    door.tap("Undo")
    door.sees(f"101 is Immediate: At {MEMORIAL}")
    other.sees("CCT 3 is not coming", "Inbound (0)")


def test_a_hospitals_own_number_is_shown_until_it_is_undone(door):
    enter_tag(door, "101")
    door.tap("101,", "Your own number")
    door.type("Your own number", "MRN 77")
    door.double_tap("Save")
    door.sees("MRN 77")
    door.tap("Undo")
    door.lacks("MRN 77")


def test_the_facility_standing_in_for_a_hospital_is_marked_as_relaying(county, scene, door):
    board = county.open("coordinating", DESKTOP)
    board.go(scene.log, "hospital")
    board.tap(SUTTER)
    board.type("Minor", "9")
    board.tap("Send answer")
    board.go(scene.log, "coordinating")
    assert "relayed" in board.button(SUTTER).name


@pytest.mark.opens("parts.door.walk_ins.WalkInsSheet")
def test_a_count_of_walk_ins_starts_from_those_recorded_and_questions_leaving_them_out(door):
    enter_tag(door, "900")
    door.tap("Triage as Immediate")
    door.back()
    door.tap("Walk-ins by head count")
    assert door.value("Immediate") == "1"
    door.type("Immediate", "")
    door.type("Minor", "2")
    door.tap("Save head count")
    door.sees("NOT SAVED YET. The tags of walk-ins are 1 Immediate")
    door.type("Immediate", "1")
    door.tap("Tap again")
    door.sees("Saved: walk-ins in all: 1 Immediate, 2 Minor", "3 walk-ins in all", "Arrived (3)")


def test_an_answer_is_given_besides_those_who_have_no_category_too(door, crew):
    crew.depart("Bus", MEMORIAL, unknown=3)
    crew.sync()
    door.sees("on the way: 1 Immediate, 1 Delayed, 3 not triaged.")


def test_a_hospital_sees_a_range_while_it_is_not_known_how_many_are_on_scene(door, crew):
    crew.tally("minor", 3)
    crew.sync()
    door.sees("Patients: 3 to 5, 1 to 3 still on scene.")
