"""A figure that may be out of date says so, with its age, wherever it is used."""

import pytest

from shared_models.hospitals.status import Status, set_status
from tests.support.scene import MEMORIAL
from tests.support.screen import DESKTOP, SIDEWAYS, SMALLEST, TABLET

STALE = "NOT LIVE since 13:00 (6 min)"


def lose_signal(county, screen):
    county.advance_to("13:00")
    county.wait(11)
    screen.go_offline()
    county.advance(minutes=6)


def test_offline_the_room_the_advice_and_the_form_give_their_age(county, crew):
    crew.triage("101", "immediate")
    crew.load("101", "Medic 1")
    crew.sync()
    tablet = county.open("transportation", TABLET)
    tablet.lacks("NOT LIVE")
    lose_signal(county, tablet)
    crew.do(set_status(crew.fold, MEMORIAL, Status.CLOSED, "Fire"))
    crew.sync()
    tablet.sees(f"{STALE}: a hospital may have filled or closed")
    assert STALE in tablet.button("Send Medic 1 to").name
    tablet.tap("Depart Medic 1")
    assert STALE in tablet.button(MEMORIAL).name
    tablet.back()
    tablet.tap("Capacity form")
    assert STALE in tablet.words()
    tablet.go_online()
    tablet.until(lambda: not tablet.shows("NOT LIVE"))
    tablet.sees("Closed")


def test_a_restart_with_no_signal_still_gives_an_age(county, crew):
    tablet = county.open("transportation", TABLET)
    county.advance_to("12:58")
    crew.tally("minor")
    crew.sync()
    lose_signal(county, tablet)
    tablet.reload()
    tablet.sees("NOT LIVE since 12:58 (8 min)")


def test_advice_gives_the_age_of_an_old_answer(county, crew):
    crew.answer(MEMORIAL, immediate=(0, 2))
    crew.sync()
    tablet = county.open("transportation", TABLET)
    tablet.tap("Other departure")
    tablet.lacks("answered")
    county.advance(minutes=40)
    assert "answered 40 min ago" in tablet.button(MEMORIAL).name


@pytest.mark.parametrize("size", [SMALLEST, SIDEWAYS, TABLET])
def test_a_sheet_shows_the_links_state(county, size):
    phone = county.open("triage", size)
    phone.tap("Menu")
    assert "All sent" in phone.words()
    lose_signal(county, phone)
    assert "Offline. Last live 6 min ago" in phone.words()
    assert "All sent" not in phone.words()


@pytest.mark.parametrize(
    "job", ["coordinating", "hospital", "wall", "supervisor", "agency", "hospital_command"]
)
def test_each_screen_that_draws_on_others_says_when_it_lost_them(county, job):
    screen = county.open(job, DESKTOP)
    screen.until(lambda: not screen.shows("NOT LIVE"))
    lose_signal(county, screen)
    screen.sees(STALE)


def test_a_hospitals_tap_says_nothing_of_the_scene(county):
    phone, door = county.open("triage"), county.open("hospital", DESKTOP)
    board, agency = county.open("coordinating", DESKTOP), county.open("agency", DESKTOP)
    board.sees("No report from the scene yet")
    phone.tap("Immediate")
    board.sees("Live. Last report from the scene")
    phone.go_offline()
    county.advance(minutes=10)
    door.tap("On diversion")
    board.tap("Start a poll")
    for screen in (board, door):
        screen.sees("SCENE SILENT for 10 min", "Last report from the scene 10 min ago")
        screen.lacks("Live.")
    agency.sees("Last report from the scene 10 min ago")
    phone.go_online()
    county.wait(15)
    board.sees("Live. Last report from the scene 10 min ago")


def test_a_poll_and_a_hospitals_sheet_give_their_age_too(county):
    board = county.open("coordinating", DESKTOP)
    board.tap("Start a poll", "Who is silent")
    lose_signal(county, board)
    board.sees(f"{STALE}: more may have answered")
    board.tap(MEMORIAL)
    board.sees(f"{STALE}: its room and status may have changed")
