from collections import Counter
from dataclasses import replace
from itertools import chain

import pytest

from shared_models.counting import sectors, untagged
from shared_models.overview import totals
from shared_models.overview.overlap import Overlap
from shared_models.patients.patient import Patient
from tests.truth.run import IN_PLACES_FROM, attempt, simulate

SEEDS = range(250)
IN_PLACES = range(IN_PLACES_FROM, IN_PLACES_FROM + 200)
RARE = (
    799,
    942,
    1182,
    2977,
    3335,
    4132,
    5906,
    6569,
    8156,
    8519,
    9153,
    9952,
    1000374,
    1000397,
    1000531,
    1001536,
)
"""Seeds that reach what the others do not: each would hide an Immediate or count someone twice."""


def test_every_figure_is_the_true_one():
    outcomes = list(map(attempt, (*SEEDS, *IN_PLACES, *RARE)))
    assert [failure for _, failure in outcomes if failure] == []
    seen = sum((counts for counts, _ in outcomes), Counter())
    assert len(seen) >= 30
    assert {name: count for name, count in seen.items() if count < 5} == {}


def test_a_seed_repeats_exactly():
    assert simulate(7) == simulate(7) != simulate(8)


def leave_out_untagged_places(monkeypatch):
    monkeypatch.setattr(totals, "overlap", lambda fold: Overlap())


def match_records_by_their_present_category(monkeypatch):
    monkeypatch.setattr(untagged, "as_counted", lambda fold, patient, seen: patient.category_alive)


def trust_a_living_category_over_a_death(monkeypatch):
    monkeypatch.setattr(Patient, "may_be_dead", Patient.dead)


def forget_those_who_had_left(monkeypatch):
    monkeypatch.setattr(
        sectors,
        "_with_leavers",
        lambda fold, counted, *others: replace(counted, counts=counted.source.fact.here),
    )


@pytest.mark.parametrize(
    ("plant", "found"),
    [
        (leave_out_untagged_places, "the total is|the parts add up|still on scene"),
        (match_records_by_their_present_category, "Immediates wait"),
        (trust_a_living_category_over_a_death, "the name .* reached"),
        (forget_those_who_had_left, "the total is|still on scene"),
    ],
)
def test_a_planted_fault_is_caught(plant, found, monkeypatch):
    plant(monkeypatch)
    with pytest.raises(AssertionError, match=found):
        list(map(simulate, chain.from_iterable(zip(SEEDS, IN_PLACES, strict=False))))
