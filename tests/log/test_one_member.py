"""No valid event makes the fold costly, or changes what it is not about."""

import os
import random
from dataclasses import replace
from functools import partial

import pytest

from shared_models.access.roles import Role
from shared_models.corrections.undo import undo_events
from shared_models.counting.head_counts import HeadCounted, Scope
from shared_models.counting.sectors import Tallied
from shared_models.details import slots
from shared_models.details.notes import Detailed, DetailWithdrawn, is_withdrawn
from shared_models.log.action import Action
from shared_models.log.event import ids, of_kind
from shared_models.log.facts import KINDS
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone
from shared_models.orders.given import OrderGiven, OrderKind
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.facts import Merged
from shared_models.patients.merging import merge
from shared_models.runs.progress import TripDeparted
from shared_models.triage.categories import COUNT_MAX, Counts
from tests.support.hostile import (
    MEMBERS_KINDS,
    WRITER,
    Forger,
    Shape,
    own_fields,
    shapes_of,
    work_of,
)
from tests.support.scene import MEMORIAL, PLAN, Scene, in_step

SEED = int(os.environ.get("FIRSTWAVE_HOSTILE_SEED", "0"))
EVERY_SHAPE = "FIRSTWAVE_HOSTILE_SEED" in os.environ
"""That takes minutes. Otherwise each kind is tried in one shape."""
FEW = 10
GROWTH_MAX = 14
LINES_FREE = 100
"""For each event, since a few may add less work than they take away."""


@pytest.fixture(scope="module")
def honest():
    with Scene(plan=replace(PLAN, hospitals=(PLAN.hospital_named(MEMORIAL),))) as scene:
        chief = scene.command
        chief.triage("A1", "immediate")
        chief.note("A1", slots.NAME, name="Ada Example")
        chief.load("A1", "Medic 1")
        chief.depart("Medic 1", MEMORIAL, immediate=1, minor=2)
        chief.triage("A2", "minor")
        chief.tally("delayed", 2)
        chief.answer(MEMORIAL, immediate=(0, 3))
        chief.do(Action([OrderGiven(order=OrderKind.MESSAGE, text="Hold", turn=1)]))
        return chief.fold


def sheet_with(honest, events):
    return worksheet_of(Fold(honest.log, [*honest.events.values(), *events]))


def growth(honest, events_of):
    """The work that ten times as many events add, against what a few did.

    Both count from the first two, which may take work away.
    """
    first, few, many = (events_of(2 + count) for count in (0, FEW, 10 * FEW))
    # Caches fill on a first run, which would count as work.
    for events in (first, few):
        sheet_with(honest, events)
    before = work_of(lambda: sheet_with(honest, first))
    added = work_of(lambda: sheet_with(honest, few)) - before
    allowed = before + GROWTH_MAX * max(added, LINES_FREE * FEW)
    return work_of(lambda: sheet_with(honest, many), most=2 * allowed) / allowed


@pytest.mark.parametrize("kind", MEMBERS_KINDS)
def test_ten_times_the_events_of_a_kind_are_ten_times_the_work(honest, kind):
    forger, shapes = Forger(honest, SEED), shapes_of(kind)
    assert forger.fact(kind, Shape()), "no valid event of this kind was found"
    for shape in shapes if EVERY_SHAPE else [random.Random(f"{SEED} {kind}").choice(shapes)]:
        assert growth(honest, partial(forger.events, kind, shape)) <= 1, shape


@pytest.mark.parametrize(
    ("kind", "shape"),
    [
        ("patient.tagged", Shape(frozenset({"record"}))),
        ("patient.merged", Shape(frozenset({"record", "other"}))),
        ("patient.triaged", Shape(chained=True, undone=True)),
        ("patient.loaded", Shape(frozenset({"leg"}))),
        ("incident.closed", Shape()),
        ("trip.departed", Shape(frozenset({"hospital", "head_count"}))),
        ("trip.departed", Shape(frozenset({"trip"}))),
    ],
)
def test_a_shape_that_was_once_costly_is_not(honest, kind, shape):
    assert growth(honest, partial(Forger(honest, 0).events, kind, shape)) <= 1


def test_the_largest_head_count_is_no_more_work_than_a_small_one(honest):
    (departure,) = of_kind(honest.events.values(), TripDeparted)

    def work(number):
        counts = Counts(immediate=number, minor=number, unknown=number)
        said = replace(departure.fact, head_count=counts, replaces=(departure.id,))
        facts = (said, HeadCounted(scope=Scope.SCENE, counts=counts))
        events = [Forger(honest, 0).sealed(said, at) for at, said in enumerate(facts)]
        return work_of(lambda: sheet_with(honest, events))

    assert work(COUNT_MAX) < 1.1 * work(9)


def test_a_long_chain_of_merges_is_one_patient(honest):
    chain = Forger(honest, 0).events("patient.merged", Shape(frozenset({"record", "other"})), 2000)
    tracked = sheet_with(honest, chain)["not_triaged"]["tracked"]
    assert tracked == 1


@pytest.mark.parametrize("kind", MEMBERS_KINDS)
def test_an_event_about_something_new_replaces_nothing_that_is_there(honest, kind):
    forger = Forger(honest, SEED)
    said = forger.fact(kind, Shape(frozenset(own_fields(KINDS[kind]))))
    topics = set(said.topics(WRITER))
    # Such as the activation, of which the incident has just one.
    own = {event.id for topic in topics for event in honest.about(topic) if event.kind == kind}
    naming = replace(said, replaces=tuple(honest.events.keys() - own))

    def state(said):
        fold = Fold(honest.log, [*honest.events.values(), forger.sealed(said, 0)])
        notes = of_kind(honest.events.values(), Detailed)
        return worksheet_of(fold), [is_withdrawn(fold, note.fact.detail) for note in notes]

    assert state(naming) == state(said)


def test_a_withdrawal_of_details_hides_only_those_of_its_own_patient(scene, crew):
    chief = scene.command
    for tag in ("A1", "A2"):
        chief.triage(tag, "minor")
        chief.note(tag, slots.NAME, name=f"Name {tag}")
    in_step(chief, crew)
    names = ids(of_kind(crew.fold.events.values(), Detailed))
    crew.do(Action([DetailWithdrawn(record=crew.patient("A1").id, replaces=names)]))
    crew.sync()
    reader = scene.join("Transportation", Role.COMMAND)
    assert reader.reads("A1", slots.NAME) == []
    assert reader.reads("A2", slots.NAME) == [{"name": "Name A2"}]


def test_an_undo_reaches_one_tap_of_another_device(scene, crew):
    scene.command.tally("minor", 5)
    in_step(scene.command, crew)
    tallies = of_kind(crew.fold.events.values(), Tallied)
    crew.do(Action([Undone(events=ids(tallies))]))
    assert crew.sheet["total"] == 4
    assert worksheet_of(Fold(scene.log, reversed(crew.fold.events.values()))) == crew.sheet
    crew.do(undo_events(crew.fold, tallies[1:]))
    assert crew.sheet["total"] == 0


def test_a_merge_is_parted_only_by_an_event_about_the_same_two(crew):
    for tag in ("A1", "A2"):
        crew.triage(tag, "minor")
    (joined,) = crew.do(merge(crew.patient("A1"), crew.patient("A2"))).events
    ends = (Merged(record=end, other="else", same=False) for end in joined.fact.pair)
    crew.do(Action([replace(said, replaces=(joined.id,)) for said in ends]))
    assert crew.patient("A1").tags == ("A1", "A2")


def test_a_flood_of_echoes_does_not_stop_anyone_from_recording(crew):
    (counted,) = crew.count(minor=1).events
    forger = Forger(crew.fold, 0)
    for at in range(8000):
        crew.fold.add(forger.sealed(replace(counted.fact, echo=counted.id), at))
    crew.count(minor=2)
    assert crew.sheet["total"] == 2
