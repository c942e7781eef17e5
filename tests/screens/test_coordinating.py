"""The coordinating facility's board, worked in a hurry."""

import pytest

from shared_models.transport.assignments import assign_destination
from shared_models.transport.staging import attach
from shared_models.transport.vehicles import next_trip
from tests.support.scene import MEMORIAL, PLAN, SUTTER
from tests.support.screen import DESKTOP, TABLET


@pytest.fixture
def board(county, crew):
    county.advance_to("13:00")
    crew.do(attach(crew.fold, "Medic 1", None))
    crew.triage("101", "immediate")
    crew.load("101", "Medic 1")
    crew.sync()
    return county.open("coordinating", DESKTOP)


def unanswered(board):
    return [MEMORIAL in poll["unanswered"] for poll in board.worksheet["polls"]]


def poll_columns(board):
    columns = board.worksheet["hospitals"][MEMORIAL]["columns"]
    return {
        name: (column["available"]["immediate"], column["sent"]["immediate"])
        for name, column in columns.items()
    }


def test_two_taps_open_one_poll_however_quick(board):
    board.double_tap("Start a poll")
    board.sees("Saved: Poll 1 of all hospitals started")
    board.tap("Start a poll")
    board.sees("NOT SAVED YET. Poll 1 is open")
    assert len(board.worksheet["polls"]) == 1


def test_two_desks_that_poll_at_once_open_one_poll(county, board):
    desk = county.open("coordinating", DESKTOP)
    desk.go_offline()
    for screen in (board, desk):
        screen.tap("Start a poll")
    desk.go_online()
    desk.sees("All sent")
    assert len(board.worksheet["polls"]) == 1


def test_an_answer_by_phone_leaves_the_silent_and_undo_brings_it_back(board):
    board.tap("Start a poll", "Who is silent", MEMORIAL)
    board.type("Immediate", "4")
    board.double_tap("Send answer")
    board.sees("17 of 18 have not answered", "Room remaining: 4 Immediate")
    board.tap("Undo")
    board.sees("18 of 18 have not answered")


def test_settling_two_answers_to_poll_1_leaves_the_hospital_silent_in_poll_3(board, scene, crew):
    radio = scene.join("Radio")
    board.tap("Start a poll")
    for device, more in ((crew, 4), (radio, 2)):
        device.sync()
        device.answer(MEMORIAL, immediate=(0, more))
    crew.sync()
    radio.sync()
    board.tap("Start a poll", "Start a poll", "Start a poll", "1 to settle", "Room for 4 in all")
    board.back()
    board.tap("Who is silent")
    board.sees("Poll 3", "18 of 18 have not answered")
    assert unanswered(board) == [False, True, True]


def test_an_unasked_update_leaves_the_capacity_forms_columns(county, board, crew):
    door = county.open("hospital", DESKTOP)
    board.tap("Start a poll")
    door.type("Immediate", "4")
    door.tap("Send answer")
    crew.depart("Medic 1", MEMORIAL)
    crew.sync()
    door.type("Immediate", "6")
    door.tap("Send answer")
    board.tap("Capacity form")
    board.sees("Final Total is from a later update")
    columns = poll_columns(board)
    assert (columns["1st Wave"][1], columns["Poll 1"], columns["Final Total"]) == (
        0,
        (4, 1),
        (7, 1),
    )


def test_a_comment_written_meanwhile_is_kept(county, board):
    desk = county.open("coordinating", DESKTOP)
    for screen, words in ((board, "CT is down"), (desk, "Use the north door")):
        screen.tap(MEMORIAL, "Comment")
        screen.type("Comment", words)
    for screen in (board, desk):
        screen.tap("Save")
    desk.sees("both are kept", "CT is down", "Use the north door")


def test_an_assignment_reaches_the_scene_and_so_does_its_undo(county, board):
    tablet = county.open("transportation", TABLET)
    board.tap("Assign Medic 1", SUTTER)
    board.sees(f"Saved: Medic 1 is assigned to {SUTTER}", "not yet acknowledged")
    tablet.tap("Acknowledge")
    tablet.button(f"Send Medic 1 to {SUTTER}")
    board.sees("scene acknowledged")
    board.tap("Undo")
    tablet.sees(f"Taken back: Send Medic 1 to {SUTTER}. The scene chooses")
    tablet.button(f"Send Medic 1 to {MEMORIAL}")


def test_the_scene_is_told_when_a_diversion_that_it_passed_on_is_undone(county, board):
    tablet = county.open("transportation", TABLET)
    tablet.tap(f"Send Medic 1 to {MEMORIAL}")
    board.tap(f"13:00, Medic 1 to {MEMORIAL}", "Divert", SUTTER)
    tablet.tap("Acknowledge")
    board.tap("Undo")
    tablet.sees(f"Taken back: Divert Medic 1 to {SUTTER}. Medic 1 is going to {MEMORIAL}")


def test_a_diversion_does_not_outlive_a_departure_that_never_happened(county, board):
    tablet = county.open("transportation", TABLET)
    tablet.tap(f"Send Medic 1 to {MEMORIAL}")
    board.tap(f"13:00, Medic 1 to {MEMORIAL}", "Divert", SUTTER, "It never left", "Tap again")
    tablet.button(f"Send Medic 1 to {MEMORIAL}")
    tablet.lacks("Divert Medic 1", "Assigned")


def test_two_assignments_at_once_are_a_question(board, crew):
    board.tap("Assign Medic 1")
    crew.do(assign_destination(crew.fold, next_trip(crew.fold, "Medic 1"), "Medic 1", MEMORIAL))
    crew.sync()
    board.tap(SUTTER)
    board.sees("Another account says")
    board.tap("1 to settle", f"To {SUTTER}")
    board.back()
    board.sees(f"Assigned to {SUTTER}")
    board.lacks("1 to settle")


def test_a_vehicle_that_leaves_while_it_is_being_assigned_is_not_diverted_unawares(board, crew):
    board.tap("Assign Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.sync()
    board.tap(SUTTER)
    board.sees("Medic 1 has just left")
    assert board.worksheet["trips"][0]["hospital"] == MEMORIAL


def test_a_second_tap_on_alert_calls_nobody_again(county, board):
    door = county.open("hospital", DESKTOP)
    board.tap("Activation", "Alert")
    door.tap("Acknowledge")
    board.tap("Alert")
    board.sees('NOT SAVED YET. "Alert" stands already')
    assert "Acknowledge" not in door.buttons()


def test_an_undone_cancellation_is_corrected_at_the_hospital(county, board):
    door = county.open("hospital", DESKTOP)
    board.tap("Activation", "Alert", "Cancel the MCI")
    door.sees("Cancelled")
    board.tap("Undo")
    door.sees("Correction. Alert")


def test_a_message_is_sent_once_and_shows_who_has_acknowledged(county, board):
    door = county.open("hospital", DESKTOP)
    board.tap("Messages", "To all hospitals", "Send$")
    board.sees("Type the message first")
    board.type("Message", "Expect burns")
    board.double_tap("Send$")
    door.sees("Expect burns")
    door.tap("Acknowledge")
    door.lacks("Expect burns")
    board.sees("1 of 18 acknowledged")


def test_adding_a_hospital_makes_it_a_destination_until_undone(board):
    board.tap("Menu", "Add a hospital")
    board.type("Name", MEMORIAL.upper())
    board.tap("Save hospital")
    board.sees("is in this incident's plan already")
    board.type("Name", "Fairground")
    board.type("Minor", "20")
    board.double_tap("Save hospital")
    assert board.worksheet["hospitals"]["Fairground"]["available"]["minor"] == 20
    board.tap("Undo")
    assert "Fairground" not in board.worksheet["hospitals"]


def test_full_trauma_centers_are_polled_once_and_no_other_hospital_is(county, board, crew):
    crew.count(immediate=30)
    for hospital in PLAN.hospitals:
        crew.depart(None, hospital.name, immediate=2 if hospital.is_trauma_center else 0, minor=1)
    crew.sync()
    other = county.open("hospital", DESKTOP, name=SUTTER)
    board.double_tap("Poll the trauma centers")
    board.lacks("Poll the trauma centers")
    other.lacks("You were polled")
    (poll,) = board.worksheet["polls"]
    assert poll["unanswered"] == [
        hospital.name for hospital in PLAN.hospitals if hospital.is_trauma_center
    ]
