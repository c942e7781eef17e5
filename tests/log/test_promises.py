"""What holds for every history: of clocks, of a hospital's records, and of Undo."""

import contextlib
import random
from dataclasses import replace

import pytest

from shared_models.counting.commands import assess
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.errors import FirstwaveError
from shared_models.hospitals.door import Disposition, come_in, dispose, transfer
from shared_models.log.fold import Fold
from shared_models.overview.conflicts import questions
from shared_models.overview.totals import totals
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.patient import patients
from shared_models.transport.commands import patient_arrives, trip_arrives
from shared_models.triage.categories import Category, Counts
from shared_models.trips.trip import transport_log
from tests.support.chaos import TAGS, device_in_random_scene, random_scene
from tests.support.scene import MEMORIAL, SUTTER

each_seed = pytest.mark.parametrize("seed", range(60))
_TIMED = ("incident", "critical_actions", "polls", "closed_ms")
_ORDERED_BY_TIME = ("trips", "ready", "ambulances")


def figures(fold):
    """Every figure, place and conflict, with no time and in no order that a time decides."""
    sheet = {key: value for key, value in worksheet_of(fold).items() if key not in _TIMED}
    sheet["trips"] = [
        {**trip, "departed_ms": None, "tags": sorted(trip["tags"])} for trip in sheet["trips"]
    ]
    sheet |= {key: sorted(sheet[key], key=repr) for key in _ORDERED_BY_TIME}
    sheet["questions"] = sorted(question.key for question in questions(fold))
    sheet["patients"] = {
        patient.id: (
            patient.tags,
            patient.category,
            patient.place,
            patient.whereabouts.area,
            patient.hospital,
        )
        for patient in patients(fold)
    }
    return sheet


@each_seed
def test_rewriting_every_clock_changes_no_figure_place_or_conflict(seed):
    (log, events), chance = random_scene(seed), random.Random(seed)
    rewritten = [replace(event, time_ms=chance.randrange(2 * 10**12)) for event in events]
    assert figures(Fold(log, rewritten)) == figures(Fold(log, events))


@each_seed
def test_a_command_and_its_undo_leave_all_else_as_it_was(seed):
    device, undone = device_in_random_scene(seed), 0
    while undone < 12:
        before, device.done = figures(device.fold), []
        device.act()
        if device.done:
            device.undo(device.done[0])
            assert figures(device.fold) == before, [event.kind for event in device.done[0].events]
            undone += 1


def news_from_a_hospital(door, chance):
    hospital, fold = chance.choice([MEMORIAL, SUTTER]), door.fold
    tag = chance.choice([*TAGS[:-1], f"H{chance.randrange(4)}"])
    here = [patient for patient in patients(fold) if patient.legs and patient.legs[-1].arrived]
    coming = [
        other for other in transport_log(fold) if other.hospital == hospital and not other.origin
    ]
    deeds = [
        lambda: door.about(tag, lambda patient: come_in(fold, patient, hospital)),
        lambda: door.do(count_heads(fold, Scope.WALK_INS, hospital, Counts(minor=3))),
        lambda: door.answer(hospital, immediate=(1, 2)),
    ]
    if coming:
        trip, new = chance.choice(coming), f"N{len(fold.events)}"
        deeds += [
            lambda: door.do(trip_arrives(fold, trip.id, trip.vehicle, hospital)),
            lambda: door.about(
                new, lambda patient: patient_arrives(patient, hospital, trip_id=trip.id)
            ),
        ]
    if here:
        one = chance.choice(here)
        deeds += [
            lambda: door.do(assess(one, chance.choice(list(Category)), None, None)),
            lambda: door.do(dispose(one, one.hospital, chance.choice(list(Disposition)))),
            lambda: door.do(transfer(fold, door.author, one, "", hospital, air=False)),
        ]
    with contextlib.suppress(FirstwaveError):
        return chance.choice(deeds)()


@each_seed
def test_nothing_that_a_hospital_records_raises_still_on_scene(seed):
    """Of a range, the upper end: a place that a hospital fills is one that no other can have."""
    door, chance = device_in_random_scene(seed), random.Random(seed)
    door.count("Bus", minor=chance.choice([0, 30]), deceased=chance.choice([0, 3]))
    for _ in range(25):
        before = totals(door.fold).still_on_scene_range
        recorded = news_from_a_hospital(door, chance)
        after = totals(door.fold).still_on_scene_range
        assert after.most <= before.most, [event.text for event in recorded.events]
