"""What must hold of any scene at all."""

import random

import pytest

from shared_models import worksheet
from shared_models.log.action import Author
from shared_models.log.event import Stamp, seal
from shared_models.log.fold import Fold
from shared_models.morgue.custody import awaiting_morgue, in_morgue, removed
from shared_models.overview.conflicts import questions
from shared_models.overview.demand import demand
from shared_models.overview.totals import totals
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.patient import Conflict, patients
from shared_models.patients.whereabouts import Place
from shared_models.treatment.dispatch import not_ready, ready_queue
from shared_models.trips.trip import trips
from sync_server.system import new_id
from tests.support.chaos import random_scene

each_seed = pytest.mark.parametrize("seed", range(60))


def state(fold):
    return worksheet_of(fold), patients(fold), trips(fold)


def is_only_a_body(patient):
    is_loaded = patient.legs and patient.whereabouts.area is None
    return patient.dead and not is_loaded and patient.place is not Place.RELEASED


@each_seed
def test_any_order_and_repetition_of_events_gives_one_state(seed):
    log, events = random_scene(seed)
    chance, expected = random.Random(seed), state(Fold(log, events))
    for _ in range(3):
        jumbled = events + chance.choices(events, k=len(events))
        chance.shuffle(jumbled)
        assert state(Fold(log, jumbled)) == expected
    assert worksheet(log, (event.text for event in jumbled)) == expected[0]


@each_seed
def test_folding_step_by_step_equals_folding_afresh(seed):
    log, events = random_scene(seed, steps=40)
    if seed % 2:
        random.Random(seed).shuffle(events)
    stepped = Fold(log)
    for count, event in enumerate(events, 1):
        stepped.add(event)
        assert state(stepped) == state(Fold(log, events[:count]))


@each_seed
def test_each_patient_is_in_exactly_one_place(seed):
    log, events = random_scene(seed)
    random.Random(seed).shuffle(events)
    for count in (len(events) // 2, len(events)):
        fold = Fold(log, events[:count])
        sheet, everyone = worksheet_of(fold), patients(fold)
        last_legs = [
            rider.patient
            for trip in trips(fold).values()
            for rider in trip.riders
            if rider.leg == rider.patient.legs[-1] and rider.patient.whereabouts.area is None
        ]
        # One who may be alive is on a list of the living, and stays on the morgue's too.
        bodies = (*awaiting_morgue(fold), *in_morgue(fold), *removed(fold))
        lists = [
            *ready_queue(fold),
            *not_ready(fold),
            *(body.patient for body in bodies if is_only_a_body(body.patient)),
            *last_legs,
            *(patient for patient in everyone if patient.place is Place.RELEASED),
            *(
                patient
                for patient in everyone
                if patient.place is Place.AT_FACILITY and not patient.legs[-1].loads
            ),
        ]
        assert sorted(patient.id for patient in lists) == sorted(patient.id for patient in everyone)
        tracked = sum(sheet["tracked"].values()) + sheet["not_triaged"]["tracked"]
        assert sum(sheet["places"].values()) == tracked
        assert tracked == sum(1 for patient in everyone if not patient.walk_in)
        figures = totals(fold)
        gone = figures.in_transit + figures.at_hospital + figures.released + figures.dead
        assert figures.still_on_scene + gone == figures.total
        assert figures.total_range.least <= figures.total <= figures.total_range.most
        assert demand(fold).waiting.total == sheet["still_on_scene"]
        for hospital in sheet["hospitals"].values():
            *parts, final = (column["sent"] for column in hospital["columns"].values())
            assert {key: sum(part[key] or 0 for part in parts) for key in final} == hospital[
                "burden"
            ]
        tags = [tag for patient in everyone for tag in patient.tags]
        assert len(tags) == len(set(tags))


@each_seed
def test_every_question_is_settled_by_any_of_its_choices(seed):
    log, events = random_scene(seed)
    fold, chance, author = Fold(log, events), random.Random(seed), Author(new_id(), new_id)
    stamp = Stamp(writer=author.writer, position="Command", time_ms=0)
    for _ in range(3 * len(questions(fold))):
        for question in questions(fold)[:1]:
            for fact in chance.choice(question.choices).settle(author).facts:
                fold.add(seal(log, len(fold.events), stamp, fact))
    assert questions(fold) == ()


def test_the_random_scenes_reach_every_place_and_every_conflict():
    everyone = [patient for seed in range(60) for patient in patients(Fold(*random_scene(seed)))]
    assert {patient.place for patient in everyone} == set(Place)
    assert {conflict for patient in everyone for conflict in patient.conflicts} == set(Conflict)
    assert any(patient.walk_in for patient in everyone)
