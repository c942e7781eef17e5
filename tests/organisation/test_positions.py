from dataclasses import replace

import pytest

from shared_models.access.jobs import Job
from shared_models.access.roles import Rights, Role
from shared_models.errors import FirstwaveError
from shared_models.history.activity import activity, add_note
from shared_models.history.narration import narrate
from shared_models.log.fold import Fold
from shared_models.organisation.chart import (
    checklist_of,
    likely_seats,
    seat_named,
    seats,
    seats_of,
    set_groups,
)
from shared_models.organisation.checklist import tick
from shared_models.organisation.duties import duties_of, with_duties
from shared_models.organisation.positions import WORKSHEET_POSITIONS, assign, holders
from shared_models.organisation.posts import BRANCH, GROUP, OPERATIONS, POSTS, TRANSPORT
from shared_models.organisation.site import place, where_is_site
from shared_models.treatment.supplies import Movement, log_supply, stocks
from tests.support.chaos import random_scene
from tests.support.scene import PLAN, Scene, in_step

LEADER, MORGUE = "Triage Unit Leader", "Morgue Manager"


def chart(device):
    return {seat.title: seat for seat in seats(device.fold)}


def log_of(device, key):
    return [
        tap.words
        for tap in narrate(device.fold, activity(device.fold)[key], device.working_copy.details)
    ]


def test_every_post_has_a_seat_and_a_checklist_and_the_worksheets_positions_are_among_them(crew):
    assert set(chart(crew)) == {post.title for post in POSTS}
    assert set(WORKSHEET_POSITIONS) <= {seat.key for seat in seats(crew.fold)}
    lists = [duties_of(PLAN, post.title) for post in POSTS]
    assert len(set(lists)) == len(POSTS)
    assert [chart(crew)[position].superior for position in (GROUP, TRANSPORT)] == [
        OPERATIONS,
        GROUP,
    ]


def test_a_second_group_numbers_the_radios_and_keeps_the_firsts_holders(crew):
    crew.do(assign(crew.fold, LEADER, "Engine 1"))
    crew.do(set_groups(crew.fold, 2))
    found = chart(crew)
    assert [found[f"{LEADER} {number}"].radio for number in (1, 2)] == ["TRIAGE 1", "TRIAGE 2"]
    assert [holders(crew.fold, found[f"{LEADER} {number}"].key) for number in (1, 2)] == [
        ("Engine 1",),
        (),
    ]
    assert found[f"{MORGUE} 2"].superior == f"{LEADER} 2"
    assert found[f"{GROUP} 2"].superior == found[TRANSPORT].superior == BRANCH
    assert len({seat.key for seat in found.values()}) == len(seats(crew.fold))


def test_the_log_follows_the_holder_across_a_hand_over_and_between_two_seats(scene, crew):
    relief = scene.join("Engine 2")
    for key in (LEADER, MORGUE):
        crew.do(assign(crew.fold, key, "Ada", crew.author.writer))
    assert len(seats_of(crew.fold, crew.author.writer)) == 2
    crew.position = LEADER
    crew.count("Bus", minor=3)
    crew.position = "Morgue"
    crew.triage("X1", "deceased", None)
    relief.tally("minor")
    crew.do(assign(crew.fold, LEADER, "Bo", relief.author.writer))
    in_step(crew, relief)
    relief.tally("delayed")
    relief.do(
        tick(relief.fold, next(iter(checklist_of(relief.fold, seat_named(relief.fold, LEADER)))))
    )
    relief.do(add_note(relief.fold, relief.author, LEADER, "Wind has turned"))
    relief.undo(relief.do(add_note(relief.fold, relief.author, LEADER, "A slip")))
    assert log_of(relief, LEADER) == [
        f"{LEADER}: Ada",
        "Head count, Bus: 3 Minor",
        f"{LEADER}: Bo",
        "Tallied one Delayed in Sector 1",
        "Done: Get a briefing from your supervisor",
        "Note: Wind has turned",
    ]
    assert log_of(relief, MORGUE)[1].startswith("X1: Tagged X1.")


def test_with_nobody_assigned_a_screen_fills_its_positions_log(scene):
    phone = scene.join("Triage")
    phone.tally("minor")
    assert log_of(phone, "Triage Personnel") == ["Tallied one Minor in Sector 1"]


@pytest.mark.parametrize("seed", range(5))
def test_every_tap_of_a_random_scene_has_words(seed):
    log, events = random_scene(seed)
    assert len(narrate(Fold(log, events), events, {})) == len(
        {(event.time_ms, event.writer) for event in events}
    )


def test_a_plans_own_checklist_stands_in_place_of_ours():
    plan = with_duties(PLAN, LEADER, [" Open  the gate ", "", "Open the gate"])
    with Scene(plan=plan) as scene:
        fold = scene.command.fold
        assert list(checklist_of(fold, seat_named(fold, LEADER)).values()) == ["Open the gate"]
    assert with_duties(plan, LEADER, None) == replace(PLAN)


def test_two_accounts_of_a_site_are_both_shown_until_one_is_set(scene, crew):
    crew.do(place(crew.fold, "helispot", "Ball field"))
    scene.command.do(place(scene.command.fold, "helispot", "Car park"))
    in_step(crew, scene.command)
    assert where_is_site(crew.fold, "helispot") == "Ball field / Car park"
    crew.do(place(crew.fold, "helispot", "Car park"))
    assert where_is_site(crew.fold, "helispot") == "Car park"


def test_supplies_add_up_across_devices_and_spellings_and_can_be_undone(scene, crew):
    crew.do(log_supply("Litters", Movement.REQUESTED, 20))
    crew.do(log_supply("litters ", Movement.RECEIVED, 8))
    crew.undo(crew.do(log_supply("Litters", Movement.RECEIVED, 8)))
    scene.command.do(log_supply("LITTERS", Movement.DISTRIBUTED, 9, "Triage"))
    in_step(scene.command, crew)
    (stock,) = stocks(crew.fold)
    assert (stock.item, stock.on_hand, stock.awaited) == ("Litters", -1, 12)
    with pytest.raises(FirstwaveError, match="how many"):
        log_supply("Litters", Movement.RECEIVED, None)


def test_a_group_that_is_removed_keeps_its_log(crew):
    crew.do(set_groups(crew.fold, 2))
    crew.do(add_note(crew.fold, crew.author, f"{LEADER} 2", "Standing down"))
    crew.do(set_groups(crew.fold, 1))
    assert log_of(crew, f"{LEADER} 2") == ["Note: Standing down"]


def test_a_device_with_no_position_is_offered_those_of_its_screen(crew):
    offered = likely_seats(crew.fold, crew.author.writer, Job.MORGUE)
    assert {seat.post.job for seat in offered} == {Job.MORGUE}
    crew.do(assign(crew.fold, offered[0].key, "Ana", crew.author.writer))
    assert likely_seats(crew.fold, crew.author.writer, Job.SUPPLY) == offered[:1]


def test_only_command_and_the_facility_close_or_link_and_a_watcher_only_watches():
    rights = {role: Rights(writer="", roles=(role,)) for role in Role}
    assert {role for role in Role if rights[role].may_close_or_link} == {"command", "coordinating"}
    assert [role for role in Role if rights[role].only_watches] == [Role.WATCH]
    assert not Rights(writer="").only_watches


def test_what_was_brought_does_not_fill_a_later_request(crew):
    steps = ((Movement.RECEIVED, 10, 0), (Movement.REQUESTED, 20, 20), (Movement.RECEIVED, 5, 15))
    for movement, quantity, awaited in steps:
        crew.do(log_supply("Blankets", movement, quantity))
        assert [stock.awaited for stock in stocks(crew.fold)] == [awaited]
