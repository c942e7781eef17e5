"""No screen says that anyone was told, unless their device has it or a notification has gone."""

from unittest import mock

import pytest

from field_app.device.server import Server
from shared_models.hospitals.status import Status, set_status
from shared_models.incident.activation import Stage, declare
from shared_models.overview.notices import unacknowledged
from tests.support.centers import Staff
from tests.support.scene import MEMORIAL, PLAN, SUTTER
from tests.support.screen import DESKTOP, TABLET

PHONES = {hospital.name: hospital.phone for hospital in PLAN.hospitals}


def not_reached(hospital):
    return f"Not reached. Call {PHONES[hospital]}"


def test_activation_lists_whom_to_call_until_each_hospitals_device_has_it(county):
    tablet = county.open("transportation", TABLET)
    away = county.open("hospital", DESKTOP, name=SUTTER)
    away.go_offline()
    tablet.tap("Activation", "Alert")
    tablet.sees("Saved: Alert", "Reached 0 of 18 hospitals", f"{MEMORIAL}, {not_reached(MEMORIAL)}")
    tablet.lacks("are told")

    door = county.open("hospital", DESKTOP)
    tablet.sees("Reached 1 of 18", f"{MEMORIAL}, Its device has it", not_reached(SUTTER))
    door.tap("Acknowledge")
    tablet.tap(SUTTER)
    tablet.sees("Reached 2 of 18", f"{MEMORIAL}, Acknowledged", f"{SUTTER}, Told by phone")

    door.go_offline()
    tablet.tap("Activate ")
    county.wait(10)
    tablet.sees("Reached 0 of 18", not_reached(MEMORIAL))


@pytest.mark.parametrize("alert_first", [True, False])
def test_a_hospital_that_enrols_during_an_incident_hears_its_alert(county, alert_first):
    tablet = county.open("transportation", TABLET)
    if alert_first:
        tablet.tap("Activation", "Alert")
    door = county.enrol("hospital", MEMORIAL, DESKTOP)
    if not alert_first:
        door.sees("Open an incident")
        tablet.tap("Activation", "Alert")
    door.sees("Alert", "Acknowledge", "Inbound (0)")
    assert door.host.told("chime")
    tablet.sees("Reached 1 of 18")


def test_nor_is_it_called_to_one_that_is_over(county):
    county.open("transportation", TABLET).tap("Activation", "Alert", "Cancel")
    door = county.enrol("hospital", MEMORIAL, DESKTOP)
    county.wait(10)
    assert (door.app.log, door.host.told("chime")) == ("", [])


def test_an_alert_that_came_while_the_app_was_shut_is_offered_until_put_off(county):
    door = county.open("hospital", DESKTOP)
    door.go_offline()
    tablet = county.open("transportation", TABLET, scene=county.new_scene("Mill fire"))
    tablet.tap("Activation", "Alert")
    door.reload()
    door.go_online()
    door.sees("New drill: Mill fire")
    door.tap("Not now")
    county.wait(10)
    door.lacks("New drill")


def test_what_waits_on_this_device_has_reached_nobody(county):
    tablet = county.open("transportation", TABLET)
    county.open("hospital", DESKTOP)
    tablet.go_offline()
    tablet.tap("Activation", "Alert")
    county.wait(10)
    tablet.sees("Reached 0 of 18", "This device is out of reach")
    tablet.go_online()
    tablet.sees("Reached 1 of 18")


def test_the_duty_officer_is_said_to_have_the_call_only_once_the_agency_does(county, scene):
    staff = Staff(scene, "operations", "Office")
    staff.enter("duty-officers", "Primary", name="Lee Park", phone="555-0100")
    staff.sync()
    tablet = county.open("transportation", TABLET)
    tablet.tap("Activation")
    tablet.lacks("Lee Park")
    tablet.tap("Hazardous materials")
    county.wait(10)
    tablet.sees("The duty officer has not been reached. Call Lee Park, 555-0100.")
    tablet.lacks("is called")
    agency = county.open("agency", DESKTOP)
    tablet.sees("The agency's device has the call")
    agency.tap("Confirm")
    tablet.sees("The duty officer confirmed at")


def test_closing_says_who_knows_that_it_is_over(county):
    supervisor = county.open("supervisor", TABLET)
    county.open("hospital", DESKTOP)
    supervisor.tap("Close out", "Close the incident")
    county.wait(1)
    supervisor.tap("Tap again to close")
    supervisor.sees("Saved: the incident is closed", "Reached 1 of 18", not_reached(SUTTER))
    supervisor.lacks("are told")


def test_a_poll_tells_those_who_are_slow_from_those_who_never_had_it(county):
    board = county.open("coordinating", DESKTOP)
    county.open("hospital", DESKTOP)
    board.tap("Start a poll")
    board.sees("17 not reached")
    board.tap("Who is silent")
    board.sees("Reached 1 of 18 hospitals")
    assert "Its device has it" in board.button(MEMORIAL).name
    assert not_reached(SUTTER) in board.button(SUTTER).name


def test_a_bed_poll_does_the_same(county):
    agency = county.open("agency", DESKTOP)
    county.open("hospital", DESKTOP)
    agency.tap("Start a")
    agency.sees(f"{MEMORIAL}, has not answered. Its device has it", not_reached(SUTTER))


def test_a_message_has_reached_the_scene_only_once_transportation_has_it(county):
    board = county.open("coordinating", DESKTOP)
    county.open("triage")
    board.tap("Messages")
    board.type("Message", "Bridge is out")
    board.tap("Send$")
    county.wait(10)
    board.sees("Not known to have reached the scene")
    county.open("transportation", TABLET)
    board.sees("The scene has it.")


def test_a_hospital_learns_whether_the_scene_has_its_answer_and_its_status(county):
    tablet, door = county.open("transportation", TABLET), county.open("hospital", DESKTOP)
    tablet.go_offline()
    door.type("Immediate", "4")
    door.tap("Send answer")
    county.wait(10)
    door.sees("is not known to have reached the scene. Call the coordinating facility")
    door.lacks("The scene sees", "The scene has")
    county.open("coordinating", DESKTOP)
    door.sees("The coordinating facility has it")
    tablet.go_online()
    door.sees("The scene has your update")
    tablet.go_offline()
    door.tap("On diversion")
    county.wait(10)
    door.lacks("The scene has")


def test_an_update_that_the_scene_has_is_never_again_said_to_be_missing(county):
    county.open("transportation", TABLET)
    door = county.open("hospital", DESKTOP)
    for room in ("4", "2"):
        door.type("Immediate", room)
        door.tap("Send answer")
        county.wait(10)
        for _ in range(12):
            door.lacks("is not known to have reached")
            county.wait()


def test_a_sheet_that_is_closed_asks_the_server_no_more(county):
    tablet = county.open("transportation", TABLET)
    tablet.tap("Activation", "Alert")
    tablet.sees("Reached 0 of 18")
    tablet.back()
    with mock.patch.object(Server, "reach") as reach:
        county.wait(10)
    reach.assert_not_called()


def test_a_closure_with_an_ambulance_on_the_way_is_said_wherever_the_trip_shows(county, crew):
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    crew.sync()
    tablet, board = county.open("transportation", TABLET), county.open("coordinating", DESKTOP)
    supervisor, door = county.open("supervisor", TABLET), county.open("hospital", DESKTOP)
    crew.do(set_status(crew.fold, MEMORIAL, Status.CLOSED, "Fire"))
    crew.sync()
    closed = f"{MEMORIAL} is closed"
    for screen in (tablet, board):
        screen.sees(f"{closed}, and Medic 1 is on its way there")
        screen.until(lambda screen=screen: screen.host.told("chime"))
        until_answered = screen.app.setup.calls(screen.app).until_answered
        assert until_answered
        screen.tap("Acknowledge")
        screen.lacks("is on its way there")
    supervisor.sees(f"Medic 1: {closed}")
    door.sees(f"Still coming, though {closed}")

    (trip,) = (name for name in tablet.buttons() if f"Medic 1 to {MEMORIAL}" in name)
    assert closed in trip
    tablet.tap(trip)
    tablet.sees(f"{closed}. Divert")
    tablet.tap("Divert", SUTTER)
    door.sees(f"Medic 1 is not coming: it is going to {SUTTER}", "Inbound (0)")
    door.tap("Acknowledge")
    assert unacknowledged(door.fold, MEMORIAL) == ()
    supervisor.lacks(closed)


def test_a_link_to_hospital_command_leads_there_during_an_alert_and_offers_it(county, scene):
    scene.command.do(declare(scene.command.fold, Stage.ALERT))
    scene.command.sync()
    county.open("hospital_command").sees("New drill: Test crash")
