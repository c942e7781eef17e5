"""Editing a plan, and the administrator's screens."""

from dataclasses import replace

import pytest

from field_app.parts.plans.draft import plan_in_use
from shared_models import codec
from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.plans.editing import adopted
from tests.support.scene import MEMORIAL, PLAN, SUTTER
from tests.support.screen import BASE, TABLET
from tests.support.servers import ROOT
from tests.support.walk import at_every_size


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


def own_plan_with(county, number):
    tablet = planner(county)
    set_first_wave(tablet, number)
    tablet.tap("Use this plan")
    county.advance(seconds=5)
    return tablet


def test_a_plan_chosen_offline_does_not_replace_one_that_came_meanwhile(county):
    away = planner(county)
    away.go_offline()
    set_first_wave(away, 7)
    away.tap("Use this plan", "Close$")
    other = own_plan_with(county, 9)
    away.go_online()
    away.sees("Your changes to the plan are not in use")
    assert first_wave(away) == first_wave(other) == 9
    away.tap("Plan", "Use this plan", "Tap again to replace")
    county.advance(seconds=10)
    assert first_wave(other) == 7


def test_a_sample_edited_before_enrolling_does_not_replace_the_countys_plan(county):
    newcomer = county.device(TABLET)
    newcomer.tap("Plan")
    set_first_wave(newcomer, 7)
    newcomer.tap("Use this plan", "Close$")
    other = own_plan_with(county, 9)
    newcomer.hear("link", Link(enrolment=county.code("agency", "New")).url(BASE))
    newcomer.sees("Your changes to the plan are not in use")
    assert first_wave(newcomer) == first_wave(other) == 9


def test_a_saved_file_replaces_the_countys_plan_only_at_a_second_tap(county, tmp_path):
    (tmp_path / "old.json").write_text(codec.dumps(adopted(replace(PLAN, title="Last year's"))))
    tablet = own_plan_with(county, 9)
    tablet.choose_file("Import a file", tmp_path / "old.json")
    tablet.tap("Take this whole plan")
    tablet.double_tap("Use this plan")
    tablet.sees("which may be newer", "Tap again to replace")
    assert first_wave(tablet) == 9


def test_a_sample_sets_the_countys_plan_aside_or_erases_it_only_at_a_second_tap(county, admin):
    tablet = own_plan_with(county, 9)
    admin.tap("1. Your plan")
    admin.sees("Your own")
    admin.double_tap("Napa")
    assert not county.hub.plan.sample
    admin.tap("Napa")
    tablet.sees("Napa County")
    tablet.tap("Title and time zone")
    tablet.type("Title", "Napa, tried out")
    tablet.tap("Save", "Use this plan")
    tablet.sees("Using this one erases it", "Tap again to replace")
    assert county.hub.plan.sample


def test_a_renamed_hospital_keeps_its_door_its_command_and_its_rows(county, crew):
    door, desk = county.open("hospital", TABLET), county.open("hospital_command", TABLET)
    duty, tablet, log = county.open("agency", TABLET), planner(county), desk.app.log
    crew.depart("Medic 5", MEMORIAL, immediate=2)
    crew.sync()
    duty.tap("Start a drill poll")
    desk.tap("Answer$")
    desk.type("Adult ICU: free", "3")
    desk.tap("Save", "New request")
    desk.type("Item", "Ventilators")
    desk.type("Quantity", "10")
    desk.tap("Send the request")

    tablet.tap(MEMORIAL)
    tablet.type("Name", "Mercy")
    tablet.tap("Save hospital", "Use this plan")
    tablet.sees(f"Formerly {MEMORIAL}", "In use for new incidents")
    county.advance(seconds=10)
    desk.reload()
    desk.sees("Mercy", "10 Ventilators")
    desk.lacks("Bed poll from the EMS agency")
    assert desk.app.log == log
    duty.sees("1 of 18 answered")
    duty.lacks(MEMORIAL + ",")
    assert all(words in duty.button("Mercy").name for words in ("2 Immediate", "3 beds free"))
    door.sees("Medic 5")
    assert (door.app.party, door.app.party in door.app.rights.hospitals) == (MEMORIAL, True)

    county.plan = county.hub.plan
    fire = county.new_scene("Fire")
    fire.command.depart("Medic 9", "Mercy", minor=1)
    fire.command.sync()
    door.sees("Other incidents sent 1 Minor")
    door.go(fire.log, Job.HOSPITAL)
    door.sees("Medic 9", "Other incidents sent 2 Immediate")


@pytest.mark.opens("plans.preview.PreviewSheet")
def test_a_table_asks_which_hospital_has_a_new_name(county, tmp_path):
    (tmp_path / "ours.csv").write_text(f"Hospital\nMercy\nHope\n{SUTTER}\n")
    door, tablet = county.enrol("hospital", MEMORIAL), own_plan_with(county, 9)
    tablet.choose_file("Import a file", tmp_path / "ours.csv")
    tablet.tap(f"{MEMORIAL}, Tap if")
    at_every_size(tablet, depth=0)
    tablet.tap("Now Hope", f"{MEMORIAL}, Is now Hope", "Now Mercy", "Replace the hospitals")
    tablet.sees("This leaves out", "and 12 more")
    tablet.tap("Use this plan", "Tap again to replace")
    door.sees("Enrolled as Mercy")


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
