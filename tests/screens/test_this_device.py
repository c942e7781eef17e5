"""What the app says of a browser that cannot keep it, sound it or reach a laptop."""

import json

import pytest

from field_app.device.local_log import LocalLog
from shared_models.access.links import Link
from tests.support.screen import BASE
from tests.support.walk import at_every_size

IOS_TAB = {"is_ios_tab": True}
INSIDE = {"inside_another_app": True, "reopens_offline": False}
LAPTOP = "https://192.168.8.2:8000"


def learns(screen, **conditions):
    screen.hear("conditions", json.dumps(conditions))


@pytest.mark.opens("ui.installing.EnrolElsewhereSheet")
@pytest.mark.parametrize("page", [IOS_TAB, INSIDE], ids=["safari", "another app"])
def test_an_enrolment_link_is_not_spent_where_it_would_be_lost(county, page):
    tab = county.device(link=Link(enrolment=county.code("agency", "Unit 4")).url(BASE), page=page)
    at_every_size(tab, depth=0)
    tab.tap("Copy link")
    assert tab.app.profile.credentials == tab.app.profile.enrolling == ()

    installed = county.device()
    installed.type("Link", tab.host.told("copy")[-1])
    installed.tap("Join")
    installed.sees("Enrolled as Unit 4")
    installed.lacks("Install Firstwave")


def enrolled_in_safari(county):
    link = Link(enrolment=county.code("agency", "Unit 4")).url(BASE)
    tab = county.device(link=link, page=IOS_TAB)
    tab.tap("Enrol here anyway")
    tab.sees("Enrolled as Unit 4", "Safari erases this device's enrolment")
    return tab


@pytest.mark.opens("ui.installing.InstallSheet")
def test_an_enrolment_moves_to_the_home_screen_once_the_records_are_sent(county, scene):
    tab = enrolled_in_safari(county)
    tab.go(scene.log, "triage")
    tab.go_offline()
    tab.tap("Minor", "How")
    tab.sees("Send your records first: 1 record would stay behind")
    tab.lacks("Get the link")
    tab.go_online()
    tab.tap("Get the link", "Copy link")
    at_every_size(tab, depth=0)
    assert scene.sheet["total"] == 1

    installed, late = (county.device(link=tab.host.told("copy")[-1]) for _ in range(2))
    installed.sees("Enrolled as Unit 4", "Test crash")
    late.sees("That enrolment link has expired or been used")
    tab.go("")
    tab.sees("If you have moved it to the Home Screen")


@pytest.mark.opens("ui.installing.OtherAppSheet")
def test_inside_another_app_it_records_and_offers_the_link_again(county, scene):
    link = scene.link(BASE, "triage")
    phone = county.device(link=link, page=INSIDE | {"arrived_by": link})
    phone.lacks("Not HTTPS")
    phone.tap("Minor", "How", "Copy link")
    at_every_size(phone, depth=0)
    assert (scene.sheet["total"], phone.host.told("copy")) == (1, [link])


def test_a_link_that_the_browser_did_not_copy_is_not_called_copied(county):
    phone = county.open("triage")
    phone.host.answers["copy"] = ""
    phone.tap("Invite", "Copy link")
    phone.sees("The link was not copied")


def test_it_says_truly_what_this_phone_does_with_the_screen_off(county):
    phone = county.open("triage")
    phone.go_offline()
    phone.tap("Minor")
    phone.sees("Sending needs the screen on.")
    learns(phone, sends_unseen=True)
    phone.sees("It will try with the screen off.")


@pytest.mark.opens("shell.this_device._AdviceSheet")
def test_a_hospital_hears_of_lost_sound_and_of_a_tab_that_slept(county):
    desk = county.open("hospital", page={"was_discarded": True})
    assert desk.host.told("must_be_heard")[-1] == "on"
    learns(desk, has_sound=True)
    desk.lacks("so that alerts can sound")
    learns(desk, has_sound=False)
    desk.sees("so that alerts can sound")
    desk.tap("Help")
    desk.sees("Always keep these sites active, add firstwave.test")
    at_every_size(desk, depth=0)
    desk.tap("Got it")
    desk.lacks("put this tab to sleep")

    phone = county.open("triage", page={"was_discarded": True})
    phone.lacks("put this tab to sleep")
    assert phone.host.told("must_be_heard")[-1] == ""


def test_a_screen_that_must_be_heard_can_test_its_sound(county):
    desk = county.open("hospital")
    before = len(desk.host.told("chime"))
    desk.tap("Menu", "Test the sound")
    desk.sees("If you heard no chime")
    assert len(desk.host.told("chime")) == before + 1

    phone = county.open("triage")
    phone.tap("Menu")
    phone.lacks("Test the sound")


def test_a_laptop_that_the_browser_forbids_is_told_from_no_signal(county):
    phone = county.open("triage")
    learns(phone, local_network="prompt")
    phone.go_offline()
    phone.lacks("laptop")
    phone.tap("Menu", "Servers")
    phone.type("Another server", LAPTOP)
    phone.tap("Add this server")
    phone.back()
    phone.back()
    phone.tap("Try")
    assert phone.host.told("call_servers") == [LAPTOP, LAPTOP]
    learns(phone, local_network="denied")
    phone.sees("This browser is set not to reach a laptop")
    learns(phone, local_network="granted")
    phone.lacks("laptop")


def test_each_sheet_has_its_own_step_back_and_back_adds_none(county):
    phone = county.open("triage")
    phone.tap("Menu", "Servers")
    phone.back()
    phone.back()
    assert phone.host.told("hold_back") == ["1", "2"]


def test_a_tag_from_before_a_reload_awaits_its_tap_only_in_its_own_incident(county, scene):
    phone = county.open("triage")
    phone.scan("A1")
    phone.page["awaiting_tag"] = phone.host.told("awaiting_tag")[-1]
    phone.reload()
    phone.tap("Immediate, Tag A1")
    assert (phone.patient("A1").category, phone.host.told("awaiting_tag")[-1]) == ("immediate", "")

    phone.page["awaiting_tag"] = f"{county.new_scene().log} A1"
    phone.reload()
    phone.sees("Minor, 0 by me")


def test_python_beats_and_says_when_one_of_its_tasks_has_died(county, monkeypatch):
    phone = county.open("triage")
    before = len(phone.host.told("beat"))
    county.wait(6)
    assert len(phone.host.told("beat")) - before == 3

    monkeypatch.setattr("field_app.shell.lifecycle.order_calls", lambda app: 1 / 0)
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        county.wait(2)
    assert phone.host.told("failed") == ["ZeroDivisionError('division by zero')"]


def test_an_awaiting_tag_outlasts_a_change_of_text_size_and_not_a_change_of_job(county):
    phone = county.open("triage")
    phone.scan("A1")
    phone.hear("text_scale", "1.3")
    phone.sees("Immediate, Tag A1")
    assert phone.host.told("awaiting_tag")[-1].endswith(" A1")
    phone.tap("Menu", "Treatment", "Menu", "Triage")
    phone.sees("Immediate, 0 by me")


def test_a_log_that_cannot_be_loaded_is_told_to_the_page(county, monkeypatch):
    async def load(log):
        raise MemoryError

    phone = county.open("triage")
    monkeypatch.setattr(LocalLog, "load", load)
    with pytest.raises(AssertionError, match="MemoryError"):
        phone.reload()
    assert phone.host.told("failed") == ["MemoryError()"]


def test_a_hospital_must_be_heard_as_soon_as_it_is_enrolled(county):
    tablet = county.enrol("hospital", "SR Memorial")
    tablet.until(lambda: tablet.host.told("must_be_heard")[-1] == "on")
