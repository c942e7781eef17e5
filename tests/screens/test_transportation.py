"""The transportation supervisor's tablet, worked in a hurry."""

import pytest

from shared_models.organisation.positions import WORKSHEET_POSITIONS, assign, holders
from shared_models.patients.whereabouts import Place
from shared_models.transport.corrections import redirect, withdraw_trip
from shared_models.transport.staging import attach
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, SUTTER, some
from tests.support.screen import DESKTOP, PHONE, SIDEWAYS, SMALLEST, TABLET


@pytest.fixture
def tablet(county, crew):
    county.advance_to("13:00")
    for tag, category in (("101", "immediate"), ("102", "delayed"), ("103", "minor")):
        crew.triage(tag, category)
    for name in ("Medic 1", "Medic 2"):
        crew.do(attach(crew.fold, name, None))
    crew.sync()
    return county.open("transportation", TABLET)


def runs(screen):
    return [
        (trip["vehicle"], trip["hospital"], trip["load_total"])
        for trip in screen.worksheet["trips"]
    ]


def send(tablet, tag, vehicle, hospital=MEMORIAL):
    tablet.tap(f"{tag},", f"Load {vehicle}", f"Depart {vehicle}", hospital)


def radio_call(screen, vehicle, hospital=MEMORIAL, **counts):
    screen.tap("Other departure")
    screen.type("Vehicle", vehicle)
    for word, number in counts.items():
        screen.type(word, str(number))
    screen.tap(hospital)


def open_trip(screen, route):
    screen.tap(
        screen.until(
            lambda: next((button for button in screen.buttons() if f", {route}" in button), "")
        ).strip()
    )


def test_loading_and_departing_with_double_taps_and_undo(tablet):
    tablet.tap("101,")
    tablet.double_tap("Load Medic 1")
    tablet.sees("Saved: 101 loaded on Medic 1", "Waiting (2)")
    tablet.double_tap("Send Medic 1 to")
    tablet.sees(f"Medic 1 is en route to {MEMORIAL} with 1 Immediate")
    assert runs(tablet) == [("Medic 1", MEMORIAL, 1)]
    tablet.tap("Undo")
    assert (runs(tablet), tablet.worksheet["vehicles"]["Medic 1"]) == ([], "loading")
    tablet.tap("Unload")
    tablet.sees("101 unloaded. 101 is Immediate: Sector 1.", "Waiting (3)")


def test_a_patient_whom_another_device_has_loaded_is_not_loaded_again(tablet, crew):
    tablet.tap("101,", "102,")
    crew.load("101", "Medic 2")
    crew.sync()
    tablet.tap("Load Medic 1")
    tablet.sees("Saved: 102 loaded on Medic 1")
    assert tablet.patient("101").legs[0].load.vehicle == "Medic 2"


def test_loading_a_tag_in_transit_asks_twice_and_unload_puts_it_back(tablet):
    send(tablet, "101", "Medic 1")
    tablet.tap("Load Medic 2")
    tablet.type("Tag number", "101")
    tablet.sees(f"101 is Immediate: On Medic 1 to {MEMORIAL}")
    tablet.tap("Load this patient")
    tablet.sees("NOT SAVED YET", "This takes them off that trip")
    assert runs(tablet) == [("Medic 1", MEMORIAL, 1)]
    tablet.tap("Tap again to confirm")
    tablet.sees(f"101 loaded on Medic 2 (was: On Medic 1 to {MEMORIAL})")
    tablet.tap("Unload")
    tablet.sees(f"101 is Immediate: On Medic 1 to {MEMORIAL}")
    assert runs(tablet) == [("Medic 1", MEMORIAL, 1)]


def test_a_mistyped_tag_is_said_to_be_new_and_undo_leaves_no_patient(tablet):
    tablet.tap("Load Medic 1")
    tablet.type("Tag number", "710")
    tablet.enter("Tag number")
    tablet.sees("710 loaded on Medic 1 (new to the app)")
    tablet.tap("Undo")
    assert tablet.worksheet["total"] == 3


def test_loading_a_vehicle_that_left_while_the_sheet_was_open_is_questioned(tablet, crew):
    tablet.tap("Load Medic 1")
    tablet.type("Tag number", "102")
    crew.depart("Medic 1", SUTTER, minor=1)
    crew.sync()
    tablet.tap("Load this patient")
    tablet.sees(f"NOT SAVED YET. Medic 1 has already left for {SUTTER}")
    tablet.back()
    tablet.sees("Not saved")
    assert tablet.patient("102").legs == ()


@pytest.mark.parametrize("has_arrived", [False, True])
def test_the_same_radio_call_twice_is_one_run(tablet, crew, has_arrived):
    crew.depart("Medic 5", MEMORIAL, minor=2)
    if has_arrived:
        crew.vehicle_arrives("Medic 5", MEMORIAL)
    crew.sync()
    radio_call(tablet, "medic 5", Minor=2)
    tablet.sees(f"NOT SAVED YET. Medic 5 has already left for {MEMORIAL} with 2 Minor")
    assert runs(tablet) == [("Medic 5", MEMORIAL, 2)]
    tablet.tap(MEMORIAL)
    assert runs(tablet) == [("Medic 5", MEMORIAL, 2)] * 2


def test_a_vehicle_that_is_back_makes_its_second_run_unquestioned(tablet):
    send(tablet, "101", "Medic 1")
    tablet.tap("Back: Medic 1")
    tablet.sees("Saved: Medic 1 is staged")
    send(tablet, "102", "Medic 1")
    assert runs(tablet) == [("Medic 1", MEMORIAL, 1)] * 2


def test_those_who_left_by_other_means_are_not_entered_twice_unasked(tablet):
    for _ in range(2):
        tablet.tap("Left by other means")
        tablet.type("How many", "20")
        tablet.tap("Save")
        if tablet.shows("Who was aboard?"):
            tablet.back()
    tablet.sees("NOT SAVED YET. 20 not triaged have already left that way")
    assert tablet.worksheet["transported"] == 20


def test_departing_with_nobody_aboard_is_questioned(tablet):
    tablet.tap("Depart Medic 1", MEMORIAL)
    tablet.sees("NOT SAVED YET. Nobody is recorded aboard")
    tablet.tap(SUTTER)
    assert runs(tablet) == []
    tablet.type("Minor", "2")
    tablet.tap(SUTTER)
    assert runs(tablet) == [("Medic 1", SUTTER, 2)]


def test_a_typed_hospital_is_neither_blank_nor_half_of_a_known_name(tablet):
    tablet.tap("101,", "Load Medic 1", "Depart Medic 1", "Send there")
    tablet.sees("Type the hospital's name")
    tablet.type("Other hospital", "sutter")
    tablet.tap("Send there")
    tablet.sees(f'"sutter" would count as another hospital than {SUTTER}')
    tablet.type("Other hospital", SUTTER.lower())
    tablet.tap("Send there")
    assert runs(tablet) == [("Medic 1", SUTTER, 1)]


def test_left_at_is_questioned_when_it_is_ahead_and_never_becomes_yesterday(county, tablet):
    send(tablet, "101", "Medic 1")
    left_ms = transport_log(tablet.fold)[0].time_ms
    open_trip(tablet, "Medic 1 to")
    tablet.tap("Correct load or time")
    tablet.type("Left at", "1327")
    tablet.tap("Save")
    tablet.sees("NOT SAVED YET. 13:27 is still to come.", "Tap again to confirm")
    tablet.type("Left at", "1257")
    tablet.tap("Tap again to confirm")
    tablet.sees(f"Saved: Medic 1 to {MEMORIAL}, left 12:57 with 1 Immediate")
    assert 0 < left_ms - transport_log(tablet.fold)[0].time_ms < 4 * 60_000
    tablet.tap("Correct load or time", "Save")
    tablet.sees("Nothing had changed")


@pytest.mark.parametrize("offline", [True, False])
def test_the_facility_diverts_while_the_tablet_corrects_the_load(county, tablet, crew, offline):
    crew.depart("Medic 2", MEMORIAL, expectant=1)
    crew.sync()
    board = county.open("coordinating", DESKTOP)
    open_trip(tablet, "Medic 2 to")
    tablet.tap("Correct load or time")
    tablet.type("Expectant", "2")
    if offline:
        tablet.go_offline()
    open_trip(board, "Medic 2 to")
    board.tap("Divert", SUTTER)
    board.sees(f"Saved: Medic 2 is going to {SUTTER}")
    tablet.tap("Save")
    tablet.go_online()
    for screen in (tablet, board):
        screen.sees(f"Medic 2 is en route to {SUTTER} with 2 Expectant")
        assert (runs(screen), screen.worksheet["questions"]) == ([("Medic 2", SUTTER, 2)], [])


def test_two_diversions_at_once_are_said_to_conflict(county, tablet):
    send(tablet, "101", "Medic 1")
    board = county.open("coordinating", DESKTOP)
    for screen in (tablet, board):
        open_trip(screen, "Medic 1 to")
        screen.tap("Divert")
    board.tap(SUTTER)
    tablet.tap("Petaluma Valley")
    tablet.sees("Another account says")
    tablet.back()
    tablet.tap("1 to settle")
    tablet.lacks("Two separate runs")
    tablet.tap(f"To {SUTTER}")
    assert runs(board) == [("Medic 1", SUTTER, 1)]


def test_a_trip_that_arrives_or_is_taken_back_meanwhile_is_not_rewritten(tablet, crew):
    send(tablet, "101", "Medic 1")
    open_trip(tablet, "Medic 1 to")
    tablet.tap("Divert")
    crew.sync()
    arrived = crew.vehicle_arrives("Medic 1", MEMORIAL)
    crew.sync()
    tablet.tap(SUTTER)
    tablet.sees(f"Medic 1 has just arrived at {MEMORIAL}")
    tablet.back()
    tablet.tap("Correct load or time")
    tablet.type("Minor", "4")
    crew.undo(arrived)
    crew.do(withdraw_trip(crew.fold, transport_log(crew.fold)[0]))
    crew.sync()
    tablet.tap("Save")
    tablet.sees("This departure has just been taken back")
    assert runs(tablet) == []


@pytest.mark.parametrize("second_run", ["departed", "loading"])
def test_correcting_a_first_runs_vehicle_leaves_its_second_run_be(tablet, second_run):
    send(tablet, "101", "Medic 1")
    tablet.tap("Back: Medic 1", "102,", "Load Medic 1")
    if second_run == "departed":
        tablet.tap("Depart Medic 1", SUTTER)
    open_trip(tablet, "Medic 1 to")
    tablet.tap("Wrong vehicle")
    tablet.type("Vehicle", "medic 2")
    tablet.enter("Vehicle")
    tablet.sees("Saved: it was Medic 2")
    assert tablet.worksheet["vehicles"] == {"Medic 1": second_run, "Medic 2": "departed"}
    if second_run == "loading":
        tablet.tap("Depart Medic 1", SUTTER)
    assert runs(tablet) == [("Medic 2", MEMORIAL, 1), ("Medic 1", SUTTER, 1)]


def test_it_never_left_asks_twice_and_keeps_the_patient_aboard(tablet):
    send(tablet, "101", "Medic 1")
    open_trip(tablet, "Medic 1 to")
    tablet.tap("It never left")
    tablet.sees("NOT SAVED YET. This puts 1 Immediate back at the scene")
    tablet.tap("Tap again: it never left")
    tablet.sees("Saved: Medic 1 has not left", "Medic 1, 1 aboard")


@pytest.mark.parametrize("vehicle", ["", "Medic 1"])
def test_the_patients_of_a_trip_that_never_left_are_never_out_of_sight(tablet, vehicle):
    radio_call(tablet, vehicle, Immediate=1)
    tablet.tap("101,", "1 was aboard")
    if vehicle:
        tablet.tap("Back: Medic 1")
        send(tablet, "102", "Medic 1", SUTTER)
    open_trip(tablet, f"{vehicle or 'Unknown vehicle'} to {MEMORIAL}")
    tablet.tap("It never left", "Tap again")
    tablet.button("101, Immediate")
    assert (tablet.patient("101").place, tablet.patient("101").legs) == (Place.ON_SCENE, ())


def test_an_arrival_by_radio_can_be_taken_back_later(tablet):
    send(tablet, "101", "Medic 1")
    tablet.tap("Show the whole log")
    tablet.double_tap("Medic 1 has arrived")
    assert some(tablet.worksheet["places"]) == {"on_scene": 2, "at_facility": 1}
    open_trip(tablet, "Medic 1 to")
    tablet.tap("Change hospital", SUTTER)
    tablet.sees(f"Saved: Medic 1 is at {SUTTER}")
    tablet.tap("It has not arrived")
    assert runs(tablet) == [("Medic 1", MEMORIAL, 1)]
    assert some(tablet.worksheet["places"]) == {"on_scene": 2, "in_transit": 1}


def test_requesting_naming_and_releasing_vehicles(tablet):
    tablet.tap("Request")
    tablet.type("How many", "300")
    tablet.tap("Record the request")
    tablet.sees("Request from 1 to 50")
    tablet.type("How many", "2")
    tablet.type("Minutes away", "10")
    tablet.double_tap("Record the request")
    tablet.sees("Still requested: 2 ALS", "Ambulances Attached (2)", "2 here, 2 coming, next 13:10")
    tablet.tap("Name one: ALS")
    tablet.type("Call sign", "Medic 9")
    tablet.tap("On its way")
    tablet.sees("Saved: Medic 9 is on its way. It fills ALS request 1", "On its way, ETA 13:10")
    tablet.tap("Cancel or release", "All requests", "Medic 2,", "Cancel or release these")
    tablet.sees("Saved: 1 unit released. Still requested: none")
    assert tablet.worksheet["vehicles"] == {"Medic 1": "staged", "Medic 9": "en_route"}


def test_a_vehicles_sheet_does_not_bring_back_one_that_left_while_it_was_open(tablet, crew):
    tablet.tap("Medic 1, Staged", "Call sign, type", "BLS")
    crew.depart("Medic 1", MEMORIAL, minor=1)
    crew.sync()
    tablet.tap("Save")
    tablet.sees(f"Saved: Medic 1: En route to {MEMORIAL}")


def test_the_type_of_a_vehicle_that_is_away_is_set_without_staging_it(tablet):
    send(tablet, "101", "Medic 1")
    tablet.tap("Medic 1, En route", "Call sign, type", "BLS", "Save")
    tablet.sees("Saved: Medic 1: En route", "BLS")
    tablet.tap("102,", "Load Medic 2")
    tablet.type("Ambulance name", "medic 2")
    tablet.tap("Attach")
    tablet.sees("Saved: Medic 2 is loading")


def test_undoing_a_corrected_vehicle_leaves_one_trip_and_tells_the_hospital(county, tablet):
    door = county.open("hospital", DESKTOP)
    send(tablet, "101", "Medic 1")
    open_trip(tablet, "Medic 1 to")
    tablet.tap("Wrong vehicle")
    tablet.type("Vehicle", "Medic 22")
    tablet.double_tap("Save")
    door.sees("Medic 1 is not coming: its patients come on Medic 22")
    tablet.tap("Undo")
    assert runs(tablet) == [("Medic 1", MEMORIAL, 1)]
    assert tablet.worksheet["vehicles"] == {"Medic 1": "departed", "Medic 2": "staged"}
    door.sees("Medic 22 is not coming: its patients come on Medic 1", "Inbound (1)")


def test_one_departure_entered_offline_and_from_the_radio_is_one_run(county, tablet, crew):
    tablet.go_offline()
    send(tablet, "101", "Medic 1")
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    crew.sync()
    tablet.go_online()
    tablet.sees("All sent")
    assert (runs(tablet), tablet.worksheet["questions"]) == ([("Medic 1", MEMORIAL, 1)], [])


def test_a_vehicle_that_another_device_sends_off_first_is_not_sent_again(tablet, crew):
    tablet.tap("101,", "Load Medic 1", "Depart Medic 1")
    crew.sync()
    crew.depart("Medic 1", SUTTER)
    crew.sync()
    tablet.tap(MEMORIAL)
    tablet.sees(f"NOT SAVED YET. Medic 1 has already left for {SUTTER}")
    assert runs(tablet) == [("Medic 1", SUTTER, 1)]


def test_a_mistyped_head_count_sends_nobody_off(tablet):
    radio_call(tablet, "Medic 5", Minor="2x")
    tablet.sees("Minor must be a whole number")
    tablet.back()
    tablet.lacks("must be a whole number")
    assert runs(tablet) == []


def test_the_assumptions_change_the_advice_and_record_nothing(tablet):
    tablet.tap("101,", "Load Medic 1", "Depart Medic 1")
    events = len(tablet.fold.events)
    assert "Advised" not in tablet.button("Oakland Childrens").name
    tablet.tap("Adult (assumed)", "By road")
    assert "Advised" not in tablet.button(MEMORIAL).name
    tablet.back()
    assert len(tablet.fold.events) == events


def test_a_position_filled_meanwhile_is_kept_beside_the_one_typed(tablet, crew):
    position = WORKSHEET_POSITIONS[0]
    tablet.tap("Worksheet", "Positions")
    tablet.type(position, "Ada")
    crew.do(assign(crew.fold, position, "Bo"))
    crew.sync()
    tablet.tap("Save")
    tablet.sees("both are kept")
    assert sorted(holders(tablet.fold, position)) == ["Ada", "Bo"]


@pytest.mark.parametrize("size", [SMALLEST, PHONE, SIDEWAYS])
def test_a_phone_loads_and_sends_off_as_the_tablet_does(tablet, size):
    tablet.resize(size)
    tablet.tap("101,")
    if size == SMALLEST:
        tablet.tap("Load$")
    tablet.tap("Load Medic 1", "Send Medic 1 to")
    tablet.sees("Medic 1 is en route")
    assert runs(tablet) == [("Medic 1", MEMORIAL, 1)]


def test_a_corrected_load_starts_from_the_tags_and_questions_leaving_them_out(tablet):
    send(tablet, "101", "Medic 1")
    open_trip(tablet, "Medic 1")
    tablet.tap("Correct load")
    assert tablet.value("Immediate") == "1"
    tablet.tap("Save")
    tablet.sees("Nothing had changed")
    tablet.tap("Correct load")
    tablet.type("Immediate", "")
    tablet.type("Minor", "2")
    tablet.tap("Save")
    tablet.sees("NOT SAVED YET. The tags aboard are 1 Immediate")
    tablet.type("Immediate", "1")
    tablet.tap("Tap again")
    tablet.sees("with 1 Immediate, 2 Minor")
    assert runs(tablet) == [("Medic 1", MEMORIAL, 3)]


def test_a_diverted_trip_still_says_who_recorded_its_departure(tablet, crew):
    send(tablet, "101", "Medic 1")
    crew.sync()
    crew.do(redirect(transport_log(crew.fold)[0], SUTTER))
    crew.sync()
    open_trip(tablet, "Medic 1")
    tablet.sees("recorded by Transportation", f"Changed by {crew.position}")


def test_keys_that_outrun_the_drawing_are_all_kept(tablet):
    tablet.type_ahead("Ambulance name", "Medic 314")
    assert tablet.value("Ambulance name") == "Medic 314"
    tablet.tap("Attach")
    assert "Load Medic 314" in tablet.buttons()
    assert tablet.value("Ambulance name") == ""
