"""Sheets that only a record, a scan or a file leads to, so that the walk cannot find them."""

import pytest

from shared_models.incident.devices import DeviceNamed
from shared_models.log.event import Stamp, seal
from tests.support.scene import MEMORIAL
from tests.support.screen import BASE, TABLET
from tests.support.walk import at_every_size


@pytest.mark.opens("parts.tags.entry._DoubtSheet", "parts.tags.entry._LinkSheet")
def test_a_tag_in_doubt(county):
    phone = county.open("triage")
    phone.tap("New id")
    issued = phone.button("Skip").name.removeprefix("Skip ")
    phone.tap("Minor")
    phone.type("Tag number", issued[:7] + ("2" if issued[7] != "2" else "3"))
    phone.tap("Delayed")
    phone.sees("Check this id")
    at_every_size(phone)
    phone.back()
    phone.scan(county.new_scene("Another").link(BASE, "triage"))
    phone.sees("That is not a tag")
    at_every_size(phone)


@pytest.mark.opens("jobs.treatment.selection._ManySheet")
def test_many_patients_at_once(county, crew):
    crew.move("101", "immediate")
    crew.sync()
    phone = county.open("treatment")
    phone.tap("Select many", "101", "Move or mark 1")
    at_every_size(phone)


@pytest.mark.opens("parts.transport.load.LoadSheet", "jobs.transportation.screen._MoreSheet")
def test_loading_and_a_low_window(county):
    tablet = county.open("transportation", TABLET)
    tablet.type("Ambulance name", "Medic 1")
    tablet.tap("Attach", "Load Medic 1")
    at_every_size(tablet)
    tablet.back()
    tablet.resize((1280, 560))
    tablet.tap("More$")
    at_every_size(tablet, depth=0)


@pytest.mark.opens(
    "parts.conflicts.aboard.AboardSheet",
    "parts.transport.trip._CorrectionSheet",
    "parts.transport.trip.DivertSheet",
)
def test_a_trip_on_its_way(county, crew):
    crew.triage("101", "minor")
    crew.depart("Medic 1", MEMORIAL, minor=2)
    crew.sync()
    tablet = county.open("transportation", TABLET)
    tablet.tap("Show the whole log")
    tablet.press(next(node for node in tablet.nodes("button") if "Medic 1" in node.name))
    at_every_size(tablet)


@pytest.mark.opens("parts.records.exercise._CardsSheet")
def test_an_exercise_that_is_set(county):
    tablet = county.open("supervisor", TABLET)
    tablet.tap("Menu", "Exercise", "Set this exercise")
    at_every_size(tablet)


@pytest.mark.opens(
    "shell.invite._InviteSheet", "parts.tags.printing.PosterSheet", "shell.handover._CodesSheet"
)
def test_codes_to_show(county):
    phone = county.open("supervisor")
    phone.tap("Invite")
    at_every_size(phone)
    phone.back()
    phone.tap("Menu", "Sync with no signal", "Also all", "Show as codes")
    at_every_size(phone)


@pytest.mark.opens("ui.navigation._OtherServerSheet")
def test_a_link_of_another_server(county, scene):
    phone = county.device()
    phone.scan(scene.link("https://laptop.test/", "triage"))
    phone.sees("Another server")
    at_every_size(phone)


@pytest.mark.opens("shell.menu._UnreadableSheet")
def test_a_record_of_a_newer_release(county, crew):
    stamp = Stamp(writer=crew.author.writer, position="Engine 1", time_ms=county.now_ms())
    known = seal(crew.working_copy.log, 1, stamp, DeviceNamed(name="Engine 1")).text
    crew.working_copy.take([known.replace("device.named", "drone.launched")])
    crew.sync()
    phone = county.open("triage")
    phone.tap("Menu", "1 unread record")
    at_every_size(phone)


@pytest.mark.opens("administration.credentials._LinkSheet")
def test_an_enrolment_link(county):
    admin = county.enrol("administrator", "Administrator")
    admin.tap("4. Tablets", "Enrol a device")
    admin.type("A name", "Battalion 1")
    admin.tap("Make the link")
    admin.sees("Link for Battalion 1")
    at_every_size(admin)


@pytest.mark.opens("parts.centers.messages.MessageSheet", "parts.centers.frame.StandDownSheet")
def test_an_activated_command_with_a_message(county):
    desk = county.open("hospital_command", TABLET)
    desk.tap("Activate", "Save", "New message")
    desk.type("To", "Labor Pool Unit Leader")
    desk.type("Message", "Send two porters")
    desk.tap("Send", "Send two porters")
    at_every_size(desk)
    desk.back()
    desk.tap("Stand down")
    at_every_size(desk)


@pytest.mark.opens("parts.centers.beds._WarningsSheet", "parts.centers.form_parts.ReadSheet")
def test_an_issued_report_and_a_doubtful_file(county, tmp_path):
    desk = county.open("agency", TABLET)
    desk.tap("Situation report", "Issue a report$", "Issue a report, now", "Version")
    at_every_size(desk)
    desk.tap("Close$", "Close$", "Start a drill poll", MEMORIAL)
    desk.type("Adult ICU: free", "3")
    desk.tap("Save", "Bed totals")
    name, content = desk.download("Save as EDXL-HAVE")
    (tmp_path / name).write_bytes(content.replace(MEMORIAL.encode(), b"Nowhere General"))
    desk.choose_file("Read EDXL-HAVE", tmp_path / name)
    desk.sees("About this file")
    at_every_size(desk)
