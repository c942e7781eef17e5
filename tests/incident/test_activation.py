from dataclasses import replace

import pytest

from shared_models.access.jobs import FACILITY, HOSPITALS, SCENE
from shared_models.access.roles import Role
from shared_models.counting.commands import tally
from shared_models.destinations.advice import advise
from shared_models.destinations.options import Load
from shared_models.errors import FirstwaveError
from shared_models.hospitals.status import Status, set_status
from shared_models.incident.activation import (
    Stage,
    declaration,
    declare,
    is_activated_at,
    level_to_propose,
    to_notify,
)
from shared_models.incident.invitations import revoke, usable_secret
from shared_models.incident.location import position_typed
from shared_models.incident.opening import opening
from shared_models.overview.notices import acknowledge, send_message, unacknowledged
from shared_models.overview.timeline import Timeline
from shared_models.plans.plan import Level
from shared_models.text import digest
from shared_models.transport.commands import depart
from shared_models.triage.categories import Category, Counts
from sync_server.plans import load_plan
from tests.support.scene import PLAN, Scene, in_step

GENERAL = "Marin General"


@pytest.fixture
def scene():
    with Scene(plan=load_plan("marin")) as opened:
        yield opened


@pytest.mark.parametrize(
    ("count", "level"),
    [
        (5, None),
        (6, "Local MCI"),
        (15, "Local MCI"),
        (16, "Level 1"),
        (50, "Level 1"),
        (51, "Level 2"),
        (200, "Level 2"),
        (201, "Level 3"),
    ],
)
def test_a_level_is_suggested_from_those_to_transport_and_never_declared_by_the_app(
    crew, count, level
):
    crew.count(minor=count, deceased=30)
    assert (crew.sheet["activation"]["suggested_level"], crew.sheet["activation"]["stage"]) == (
        level,
        None,
    )


def test_the_first_wave_is_the_lowest_levels_until_one_is_declared(crew):
    def available():
        return list(crew.sheet["hospitals"][GENERAL]["available"].values())

    assert available() == [1, 1, 2]
    crew.do(declare(crew.fold, Stage.ACTIVATED, "Level 2"))
    assert available() == [2, 2, 4]
    assert {"Fire", "Office of Emergency Services", "All dispatch centers"} <= set(
        to_notify(crew.fold)
    )
    crew.do(declare(crew.fold, Stage.TERMINATED))
    assert available() == [2, 2, 4]


def test_level_1_cancels_diversion_and_never_a_closure(crew):
    def advised():
        return advise(crew.fold, Load(counts=Counts(delayed=1))).first.name

    crew.do(set_status(crew.fold, GENERAL, Status.DIVERSION))
    assert advised() != GENERAL
    crew.do(declare(crew.fold, Stage.ACTIVATED, "Level 1"))
    assert advised() == GENERAL
    crew.do(set_status(crew.fold, GENERAL, Status.CLOSED, "Flooded"))
    assert advised() != GENERAL


def test_each_declaration_is_told_to_the_hospitals_afresh(scene):
    facility, door = scene.enrol("coordinating", "Base"), scene.enrol("hospital", GENERAL)
    for stage, level in (
        (Stage.ALERT, ""),
        (Stage.ACTIVATED, "Local MCI"),
        (Stage.ACTIVATED, "Level 1"),
        (Stage.CANCELLED, ""),
    ):
        facility.do(declare(facility.fold, stage, level))
        in_step(facility, door)
        assert scene.sheet["activation"]["acknowledged"] == []
        (notice,) = unacknowledged(door.fold, GENERAL)
        door.do(acknowledge(door.fold, notice.id, GENERAL))
        door.sync()
        assert scene.sheet["activation"]["acknowledged"] == [GENERAL]


def test_of_concurrent_declarations_the_higher_stands_until_settled(scene, crew):
    other, third = scene.join("Base"), scene.join("Dispatch")
    crew.do(declare(crew.fold, Stage.ACTIVATED, "Level 2"))
    other.do(declare(other.fold, Stage.ACTIVATED, "Level 1"))
    third.do(declare(third.fold, Stage.CANCELLED))
    in_step(crew, other, third)
    assert declaration(third.fold).fact.level == "Level 2"
    third.settle("Activated: Level 1")
    assert (declaration(third.fold).fact.level, third.sheet["questions"]) == ("Level 1", [])


def test_a_message_is_a_notice_only_to_those_whom_it_is_for(crew):
    crew.do(
        send_message(SCENE, FACILITY, "Bridge is out")
        + send_message(FACILITY, HOSPITALS, "Expect burns")
    )
    told = [
        [notice.event.fact.text for notice in unacknowledged(crew.fold, party)]
        for party in (SCENE, FACILITY, GENERAL)
    ]
    assert told == [[], ["Bridge is out"], ["Expect burns"]]


def test_the_chart_takes_in_late_news_of_the_past_and_ends_on_the_worksheet(crew):
    start_ms, timeline = opening(crew.fold).time_ms, Timeline()

    def at(minute, samples):
        return [sample[1:] for sample in samples if sample.time_ms <= start_ms + minute * 60_000][
            -1
        ]

    for _ in range(3):
        crew.record(tally(crew.fold, "Bus", Category.MINOR), start_ms + 60_000)
    assert at(8, timeline.samples(crew.fold, start_ms + 600_000)) == (3, 0, 0)
    crew.record(
        depart(crew.fold, crew.author, "Medic 1", GENERAL, Counts(minor=2)), start_ms + 300_000
    )
    samples = timeline.samples(crew.fold, start_ms + 660_000)
    assert [at(minute, samples) for minute in (0, 4, 8, 11)] == [
        (0, 0, 0),
        (3, 0, 0),
        (1, 2, 0),
        (1, 2, 0),
    ]
    assert samples == Timeline().samples(crew.fold, start_ms + 660_000)


def test_a_level_is_proposed_until_it_is_declared_or_the_incident_is_over(scene):
    level, crew = Level(name="One", from_patients=5), scene.command
    crew.open("Another crash", replace(PLAN, levels=(level,)))
    assert [level_to_propose(crew.fold, count) for count in (4, 5)] == [None, level]
    for stage, is_activated in ((Stage.ACTIVATED, True), (Stage.TERMINATED, False)):
        crew.do(declare(crew.fold, stage, "One"))
        assert level_to_propose(crew.fold, 5) is None
        assert is_activated_at(crew.fold, level) is is_activated


def test_a_position_is_typed_in_degrees_and_may_say_how_sure_it_is():
    assert str(position_typed("38.44; \N{MINUS SIGN}122.7 (within 9 m)")) == "38.44, -122.7"
    assert position_typed(" ") is None
    with pytest.raises(FirstwaveError, match="in degrees"):
        position_typed("38 N")


def test_a_replaced_invitation_is_not_passed_on(scene):
    command, old = scene.command, scene.invitations[Role.FIELD]
    assert usable_secret(command.fold, ["unheard of", old]) == old
    command.do(revoke(command.fold, "a device", [digest(old)]))
    assert usable_secret(command.fold, ["unheard of", old]) == "unheard of"
