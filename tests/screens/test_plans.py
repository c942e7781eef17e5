"""Editing a plan, and the administrator's screens."""

import pytest

from field_app.parts.plans.draft import plan_in_use
from tests.support.scene import MEMORIAL, PLAN
from tests.support.screen import TABLET
from tests.support.servers import ROOT


def planner(county):
    tablet = county.enrol("agency", "Battalion 1", TABLET)
    tablet.tap("Plan")
    return tablet


def first_wave(tablet):
    return plan_in_use(tablet.app).hospital_named(MEMORIAL).first_wave["immediate"]


def set_first_wave(tablet, number):
    tablet.tap(MEMORIAL)
    tablet.type("Immediate", str(number))
    tablet.double_tap("Save hospital")


def test_a_change_waits_through_a_reload_until_it_is_used_and_spares_open_incidents(county, scene):
    tablet, other = planner(county), planner(county)
    set_first_wave(tablet, 7)
    tablet.reload()
    tablet.tap("Plan")
    tablet.sees("not in use yet")
    assert first_wave(tablet) == 2
    tablet.go_offline()
    tablet.tap("Use this plan")
    tablet.sees("The server does not have it yet")
    tablet.go_online()
    tablet.sees("In use for new incidents")
    county.advance(minutes=1)
    assert first_wave(other) == 7
    assert scene.sheet["hospitals"][MEMORIAL]["remaining"]["immediate"] == 2


def test_a_plan_that_came_while_a_form_was_open_is_replaced_only_knowingly(county):
    tablet, other = planner(county), planner(county)
    tablet.tap(MEMORIAL)
    tablet.type("Immediate", "7")
    set_first_wave(other, 9)
    other.tap("Use this plan")
    county.advance(minutes=1)
    tablet.tap("Save hospital")
    tablet.sees("Someone has changed the plan in use")
    tablet.double_tap("Use this plan")
    assert first_wave(tablet) == 9
    tablet.tap("Tap again to replace")
    assert first_wave(tablet) == 7


def test_one_slip_does_not_discard_the_changes(county):
    tablet = planner(county)
    tablet.choose_file("Import a file", ROOT / "tests/plans/as-people-keep-it.csv")
    tablet.double_tap("Add to them")
    tablet.double_tap("Discard changes")
    tablet.sees(f"Hospitals ({len(PLAN.hospitals) + 5})")
    tablet.tap("Tap again to discard")
    tablet.sees(f"Hospitals ({len(PLAN.hospitals)})", "discarded")


def test_a_refused_value_and_back_change_nothing(county):
    tablet = planner(county)
    tablet.tap("Title and time zone")
    tablet.type("Time zone", "Pacific")
    tablet.tap("Save")
    tablet.sees("The time zone must be")
    tablet.back()
    tablet.tap("Protocols and rules")
    tablet.type("Ground units", "")
    tablet.tap("Save")
    tablet.sees("needs a number")
    tablet.back()
    assert (tablet.app.identity.profile.plan_draft, tablet.app.receipt) == (None, None)


@pytest.fixture
def admin(county):
    return county.enrol("administrator", "Administrator", TABLET)


def test_two_taps_on_a_slow_network_make_one_link(admin):
    admin.tap("4. Tablets", "Enrol a device")
    admin.type("A name", "Battalion 9")
    admin.slow_down(3)
    admin.tap("Make the link", "Make the link")
    admin.sees("Link for Battalion 9")
    admin.county.wait(5)
    admin.back()
    admin.sees("Cancel: Battalion 9")
    assert admin.buttons().count("Cancel: Battalion 9") == 1


def test_back_while_the_server_answers_closes_only_the_form(admin, webhook):
    admin.tap("5. A test alert", "Add an address")
    admin.type("Whose", "Duty desk")
    admin.type("Apprise", webhook.url("desk"))
    admin.slow_down(3)
    admin.tap("Add, now")
    admin.back()
    admin.county.wait(30)
    admin.sees("Send a test to Duty desk")


def test_revoking_takes_two_taps_on_the_same_row_and_claims_nothing_offline(county, admin):
    tablet = county.enrol("agency", "Battalion 1")
    admin.tap("4. Tablets")
    admin.double_tap("Revoke: County")
    admin.tap("Revoke: Battalion 1")
    admin.lacks("is cut off")
    admin.go_offline()
    admin.tap("Tap again: Battalion 1")
    admin.sees("The server is out of reach. Look whether")
    admin.go_online()
    admin.tap("Revoke: Battalion 1", "Tap again")
    admin.sees("Battalion 1 is cut off.", "Revoke: County")
    county.advance(minutes=1)
    assert tablet.app.identity.profile.credentials == ()


def test_a_changed_retention_period_is_asked_about_afresh(admin):
    admin.tap("Retention", "Save")
    admin.sees("Type the number of days")
    admin.type("Days", "30")
    admin.double_tap("Save")
    admin.type("Days", "3")
    admin.tap("Tap again")
    admin.sees("Personal details are kept.")
    admin.tap("Tap again")
    admin.sees("erased after 3 quiet days")
