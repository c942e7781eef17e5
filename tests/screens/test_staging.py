"""Staging, an ambulance's phone, and the tablet that does the same from the radio."""

import pytest

from shared_models.organisation.places import PlaceKind
from shared_models.organisation.positions import assign
from shared_models.organisation.posts import AIR_COORDINATOR
from shared_models.organisation.site import set_place
from tests.support.scene import MEMORIAL, SUTTER
from tests.support.screen import DESKTOP, PHONE, TABLET
from tests.support.walk import at_every_size


@pytest.fixture
def staging(county, crew):
    county.advance_to("13:00")
    crew.count("Sector 1", immediate=5, delayed=8, minor=16)
    crew.triage("101", "delayed")
    crew.sync()
    return county.open("staging")


def check_in(screen, *names):
    for name in names:
        screen.type("Call sign", name)
        screen.tap("Check in")


@pytest.fixture
def medic(county, staging):
    phone = county.open("crew")
    check_in(phone, "Medic 1")
    return phone


def add_places(crew, kind, *names):
    for name in names:
        crew.do(set_place(crew.fold, kind, name, f"by the {name.split()[0].lower()} gate"))
    crew.sync()


def runs(screen):
    return [
        (trip["vehicle"], trip["hospital"], trip["load_total"])
        for trip in screen.worksheet["trips"]
    ]


def test_a_request_is_filled_by_check_ins_and_never_hides_the_shortage(staging):
    staging.sees("13 more needed. 0 here, none coming")
    staging.tap("Request")
    assert staging.value("How many") == "13"
    staging.tap("Air")
    assert staging.value("How many") == "1"
    staging.tap("ALS")
    staging.type("How many", "10")
    staging.tap("Record the request")
    staging.sees("13 more needed. 0 here, 10 coming", "10 ALS requested")
    staging.type("Call sign", "Medic 9")
    staging.double_tap("Check in")
    staging.sees("Saved: Medic 9 is staged, ALS by its call sign. It fills ALS request 1", "ALS?")
    check_in(staging, "Medic 2", "Medic 5")
    staging.tap("Undo")
    staging.sees("11 more needed. 2 here, 8 coming")
    assert [name for name in staging.buttons() if name.startswith("Call up")] == [
        "Call up Medic 9",
        "Call up Medic 2",
    ]
    staging.tap("Request")
    staging.type("How many", "10")
    staging.tap("Record the request")
    staging.sees("NOT SAVED YET. 8 ambulances are coming already")
    staging.back()
    staging.tap("Cancel or release", "Cancel or release these")
    staging.sees("Say how many requests to cancel")
    staging.type("ALS requests to cancel", "6")
    staging.tap("Cancel or release these")
    staging.sees("Still requested: 2 ALS")


def test_staging_fits_every_size(staging, crew):
    add_places(crew, PlaceKind.STAGING_AREA, "North lot")
    staging.tap("Request", "Record the request")
    check_in(staging, "Medic 1", "Medic 2", "Medic 3")
    staging.tap("Call up Medic 1")
    crew.sync()
    crew.depart("Medic 2", MEMORIAL, minor=2)
    crew.sync()
    at_every_size(staging, depth=1)


def test_calling_up_says_where_and_whether_the_radio_must_tell_the_crew(staging, medic, crew):
    check_in(staging, "Medic 2")
    staging.tap("Call up Medic 2")
    staging.sees("Saved: Medic 2 is called up to Loading area 1. Tell its crew by radio")
    medic.sees("Wait at staging", "Number 1 in line")
    add_places(crew, PlaceKind.LOADING_AREA, "South loading")
    assert not medic.host.told("chime")
    staging.tap("Call up Medic 1", "South loading")
    staging.lacks("Tell its crew")
    medic.sees("Go to South loading, by the south gate")
    medic.until(lambda: medic.host.told("chime"))
    staging.tap("Medic 1, Called up", "Back to staging")
    medic.sees("Number 1 in line")
    staging.tap("Medic 1, Staged", "Release")
    medic.sees("no longer needs your unit")


def test_the_air_coordinator_sees_aircraft_and_calls_them_to_a_helispot(staging, crew):
    check_in(staging, "Medic 1")
    crew.do(assign(crew.fold, AIR_COORDINATOR, "Kim", staging.app.author.writer))
    crew.sync()
    staging.sees("No aircraft here")
    staging.lacks("Call up Medic 1", "more needed")
    check_in(staging, "H-30")
    staging.tap("Call up H-30")
    staging.sees("H-30 is called up to Helispot 1")
    staging.tap("Ground, tab")
    staging.reload()
    staging.sees("Call up Medic 1")
    staging.lacks("H-30")


@pytest.mark.opens("jobs.staging.code._CodeSheet")
def test_a_crew_scans_the_code_of_a_staging_area_and_is_checked_in_there(county, staging, crew):
    add_places(crew, PlaceKind.STAGING_AREA, "North lot")
    staging.tap("You are at", "North lot", "Code for crews")
    at_every_size(staging, depth=0)
    staging.tap("Copy link")
    (link,) = staging.host.told("copy")
    staging.back()
    phone = county.device(PHONE, link)
    phone.tap("Check in")
    phone.sees("Give the vehicle a name")
    phone.type("Call sign", "BLS 4")
    phone.sees("Type: BLS by its call sign")
    phone.type("Minutes away", "12")
    phone.tap("On our way")
    phone.sees("Go to North lot, by the north gate")
    staging.sees("On its way, ETA 13:12")
    phone.scan(link)
    phone.sees("Wait at North lot")
    staging.sees("Staged, in order (1)", "at North lot")
    tablet = county.open("transportation", TABLET)
    tablet.type("Ambulance name", "bls4")
    tablet.tap("Attach")
    tablet.sees("Ambulances Attached (1)", "at North lot")
    staging.tap("BLS 4, Staged", "Staging area 1")
    staging.sees("At other staging areas (1)")


@pytest.mark.opens("parts.transport.road.WorseSheet")
def test_a_crew_works_a_whole_run_and_the_hospital_follows_it(county, medic):
    tablet, door = county.open("transportation", TABLET), county.open("hospital", DESKTOP)
    tablet.tap("Medic 1, Staged", "Assign a hospital", MEMORIAL)
    tablet.back()
    tablet.tap("101,", "Load Medic 1")
    medic.sees("101, Delayed", f"Then to {MEMORIAL}")
    at_every_size(medic, depth=0)
    medic.double_tap(f"Departed for {MEMORIAL}")
    medic.sees(f"En route to {MEMORIAL}")
    at_every_size(medic, depth=1)
    county.advance_to("13:05")
    medic.tap("New ETA", "Save")
    medic.sees("Say in how many minutes")
    medic.type("Minutes from now", "20")
    medic.tap("Save")
    medic.sees("ETA 13:25")
    door.sees("Expected 13:25")
    medic.tap("Patient worse", "Now Immediate 101")
    door.sees("101 now Immediate")
    medic.tap("Divert", SUTTER)
    door.sees(f"Medic 1 is not coming: it is going to {SUTTER}")
    tablet.sees(f"Medic 1 has diverted itself to {SUTTER}")
    medic.double_tap("Arrived")
    medic.sees(f"Saved: Medic 1 is at {SUTTER}")
    medic.tap("Available again")
    tablet.sees("Returning, no ETA")
    medic.tap("Check in")
    assert (runs(tablet), tablet.worksheet["vehicles"]) == (
        [("Medic 1", SUTTER, 1)],
        {"Medic 1": "staged"},
    )


@pytest.mark.parametrize("offline", [True, False])
def test_a_crew_and_the_radio_make_one_trip(county, medic, offline):
    tablet = county.open("transportation", TABLET)
    if offline:
        medic.go_offline()
    for screen, opener in ((medic, "Departed"), (tablet, "Depart Medic 1")):
        screen.tap(opener)
        screen.type("Minor", "3")
    for screen in (medic, tablet):
        screen.tap(MEMORIAL)
        screen.sees(f"Saved: Medic 1 is en route to {MEMORIAL} with 3 Minor")
    medic.go_online()
    medic.tap("Patient worse", "One with no tag")
    tablet.sees("1 untagged now Immediate")
    assert (runs(tablet), tablet.worksheet["questions"]) == ([("Medic 1", MEMORIAL, 3)], [])


def test_the_radio_does_every_step_for_a_crew_with_no_phone(county, staging):
    tablet = county.open("transportation", TABLET)
    check_in(staging, "Medic 3")
    tablet.tap("Medic 3, Staged", "Call up")
    staging.until(lambda: staging.host.told("chime"))
    tablet.tap("Medic 3, Called up", "It has departed")
    tablet.type("Minor", "2")
    tablet.tap(MEMORIAL, "Its trip", "New ETA")
    tablet.type("Minutes from now", "9")
    tablet.tap("Save", "Patient worse", "One with no tag")
    tablet.sees("Saved: Medic 3: 1 untagged now Immediate")
    tablet.back()
    tablet.tap("It has arrived", "Medic 3, Arrived", "Returning")
    tablet.type("Minutes from now", "soon")
    tablet.tap("Save")
    tablet.sees("as a whole number")
    tablet.type("Minutes from now", "15")
    tablet.tap("Save")
    county.advance_to("13:20")
    staging.sees("Returning, ETA 13:15", "min late", "1 coming, 1 late")
    staging.tap("Back: Medic 3")
    staging.sees("Saved: Medic 3 is staged")


def test_a_crew_scans_its_patient_aboard_and_corrects_its_call_sign(staging, medic):
    medic.lacks("who is using this device")
    at_every_size(medic, depth=0)
    medic.tap("Call sign, type")
    medic.type("Call sign", "Medic 11")
    medic.tap("Save")
    staging.sees("Call up Medic 11", "Staged, in order (1)")
    medic.scan("101")
    medic.sees("Saved: 101 loaded on Medic 11", "No hospital is given yet")
    medic.tap("Change unit")
    medic.sees("Which unit are you?")
    medic.tap("Undo")
    medic.sees("Your patients (1)")
