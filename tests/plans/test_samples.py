import csv

import pytest

from sync_server.plans import load_plan, plan_names
from tests.support.reference import REFERENCE, needs_reference


@pytest.mark.parametrize("name", plan_names())
def test_each_shipped_plan_says_that_it_is_an_undated_sample(name):
    plan = load_plan(name)
    assert plan.sample
    assert "undated" in plan.note
    assert "approximate coordinates" in plan.note


@needs_reference
def test_the_samples_hold_the_counties_tables():
    with (REFERENCE / "data/hospitals.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for name in {row["plan"] for row in rows} & set(plan_names()):
        printed = [
            (row["hospital"], row["first_wave_immediate"], row["first_wave_delayed"])
            for row in rows
            if row["plan"] == name
        ]
        shipped = [
            (
                hospital.name,
                *(str(hospital.first_wave.get(key, "")) for key in ("immediate", "delayed")),
            )
            for hospital in load_plan(name).hospitals
        ]
        assert shipped == printed
    assert {"sonoma", "mendocino", "napa"} <= {row["plan"] for row in rows} & set(plan_names())
