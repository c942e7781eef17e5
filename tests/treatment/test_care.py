from dataclasses import replace

import pytest

from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area
from shared_models.patients.wording import where_is
from shared_models.treatment.areas import better_area
from shared_models.treatment.care import overdue_ms, record_vitals
from shared_models.treatment.tourniquets import Limb, set_tourniquet, tourniquets
from shared_models.triage.categories import Category
from tests.support.scene import PLAN, in_step

MINUTE = 60_000
NOON = 1_800_000_000_000


def triaged_at(device, category, time_ms):
    device.move("A1", "minor")
    device.record(set_category(device.patient("A1"), Category(category)), time_ms)


def vitals(device, **values):
    return record_vitals(device.fold, device.author, device.patient("A1"), values)


@pytest.mark.parametrize(
    ("category", "minutes"), [("immediate", 5), ("delayed", 15), ("minor", 30)]
)
def test_a_re_check_falls_due_at_its_interval_for_minor_too(crew, category, minutes):
    triaged_at(crew, category, NOON)
    due = [
        overdue_ms(PLAN, crew.patient("A1"), NOON + minutes * MINUTE + offset)
        for offset in (-1, 0, 9)
    ]
    assert due == [None, 0, 9]


def test_the_interval_is_the_plans(crew):
    triaged_at(crew, "minor", NOON)
    plan = replace(PLAN, recheck_minutes={Category.MINOR: 10})
    assert overdue_ms(plan, crew.patient("A1"), NOON + 12 * MINUTE) == 2 * MINUTE


def test_vital_signs_count_as_a_re_check_until_they_are_undone(crew):
    triaged_at(crew, "immediate", NOON)
    taken = crew.record(vitals(crew, pulse="120", pressure="90 p"), NOON + 8 * MINUTE)
    assert crew.reads("A1", slots.VITALS) == [{"pulse": "120", "pressure": "90/P"}]
    assert overdue_ms(PLAN, crew.patient("A1"), NOON + 9 * MINUTE) is None
    crew.undo(taken)
    assert overdue_ms(PLAN, crew.patient("A1"), NOON + 9 * MINUTE) == 4 * MINUTE


def test_a_clock_that_is_days_fast_does_not_put_off_a_re_check(crew):
    triaged_at(crew, "immediate", NOON + 3000 * MINUTE)
    assert overdue_ms(PLAN, crew.patient("A1"), NOON) is not None


@pytest.mark.parametrize(
    ("values", "cause"),
    [({}, "at least one"), ({"pulse": "fast"}, "a pulse as"), ({"pressure": "low"}, "120/80")],
)
def test_a_slip_in_vital_signs_is_named(crew, values, cause):
    crew.triage("A1", "minor")
    with pytest.raises(FirstwaveError, match=cause):
        vitals(crew, **values)


@pytest.mark.parametrize(
    ("values", "is_questioned"),
    [
        *(
            ({"pressure": pressure}, True)
            for pressure in ("80/920", "80/120", "12080", "12/8", "120/800")
        ),
        *(({"pressure": pressure}, False) for pressure in ("120/80", "60 40", "90/p", "70")),
        ({"pulse": "1200"}, True),
        ({"breaths": "0"}, True),
        ({"oxygen": "989"}, True),
        ({"pulse": "190", "breaths": "60", "oxygen": "71%"}, False),
    ],
)
def test_an_unlikely_vital_sign_is_questioned_and_never_refused(crew, values, is_questioned):
    crew.triage("A1", "minor")
    action = record_vitals(crew.fold, crew.author, crew.patient("A1"), values)
    assert action.facts
    assert bool(action.cautions) is is_questioned


def test_of_two_accounts_of_a_tourniquet_the_earlier_time_stands(scene, crew):
    other = scene.join("Engine 2")
    crew.about("A1", lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, NOON + MINUTE))
    other.about("A1", lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, NOON))
    in_step(crew, other)
    off = crew.about("A1", lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, None))
    assert tourniquets(crew.patient("A1")) == {}
    crew.undo(off)
    assert tourniquets(crew.patient("A1")) == {Limb.LEFT_LEG: NOON}


def test_a_change_of_category_offers_the_right_area_and_moves_nobody(crew):
    crew.triage("A1", "minor")
    assert better_area(crew.patient("A1")) is None
    crew.move("A1", "minor")
    crew.triage("A1", "immediate")
    patient = crew.patient("A1")
    assert (patient.whereabouts.area, better_area(patient)) == (Area.MINOR, Area.IMMEDIATE)


def test_a_refusal_is_a_release_that_says_so(crew):
    crew.about("A1", lambda patient: move(patient, Area.RELEASED, refused=True))
    crew.undo(crew.move("A1", "minor"))
    assert (where_is(crew.patient("A1")), crew.sheet["places"]["released"]) == ("Refused care", 1)
