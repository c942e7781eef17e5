"""The advice against three simpler rules. `python -m tests.destinations.closed_loop`"""

import itertools
import statistics

from tabulate import tabulate

from shared_models.destinations.options import Load
from shared_models.destinations.proposals import fitting
from shared_models.destinations.ranking import rank
from shared_models.triage.categories import Counts
from tests.destinations.made_up_scene import (
    DELAYED,
    IMMEDIATE,
    MINOR,
    SCENES,
    SIZES,
    UNITS,
    Incident,
)

SEEDS = 20
_GROUND_KM_MAX = 60
_DECAY = {IMMEDIATE: 0.0207, DELAYED: 0.0038}
_TREATMENT_MINUTES = {IMMEDIATE: 90, DELAYED: 180}
_WITHOUT_TRAUMA_CENTER = 0.75


def advice(moment, aboard):
    load = Load(counts=Counts(**{moment.category: aboard}))
    options = rank(moment.hospitals, load, moment.situation).options
    room = fitting(load.counts, options)
    return (options[0].hospital, aboard) if room == aboard else advice(moment, room)


def closest(moment, aboard):
    return min(moment.hospitals, key=moment.km), aboard


def closest_with_room(moment, aboard):
    """A trauma center within reach for an Immediate, else any. A load is split to fit."""
    near = [state for state in moment.hospitals if moment.km(state) <= _GROUND_KM_MAX]
    centers = [state for state in near if state.hospital.is_trauma_center]

    def with_room(states, number):
        return [state for state in states if (moment.room(state) or 0) >= number]

    choices = (
        with_room(centers if moment.category is IMMEDIATE else (), aboard)
        or with_room(near, aboard)
        or [state for state in near if moment.room(state) is None]
        or with_room(moment.hospitals, aboard)
    )
    if choices:
        return min(choices, key=moment.km), aboard
    fewer = max(moment.room(state) or 0 for state in near)
    return closest_with_room(moment, fewer) if fewer > 0 else closest(moment, aboard)


def time_aware(moment, aboard):
    """Mills, Argon and Ziya's myopic rule. It has no figures for a Minor."""
    kind = moment.category
    if kind is MINOR:
        return closest_with_room(moment, aboard)
    decay, rate = _DECAY[kind], 1 / _TREATMENT_MINUTES[kind]

    def score(state):
        room = state.room[kind]
        places = max(room.available or 0, 1)
        queue = max(room.burden + 1 - places, 0)
        is_suited = kind is DELAYED or state.hospital.is_trauma_center
        reward = 1 if is_suited else _WITHOUT_TRAUMA_CENTER
        waiting = (places * rate / (places * rate + decay)) ** queue
        return reward * rate / (rate + decay) * waiting / (3 + moment.km(state))

    return max(moment.hospitals, key=score), aboard


ADVICE, BASELINE = "The advice", "Closest suitable with room"
RULES = {ADVICE: advice, BASELINE: closest_with_room, "Closest": closest, "Time-aware": time_aware}


def outcomes(rule, cases, seeds=SEEDS):
    return [Incident(*case, seed).run(RULES[rule]) for case in cases for seed in range(seeds)]


def mean(some, measure):
    return statistics.fmean(getattr(outcome, measure) for outcome in some)


def ratios(ours, theirs):
    return [mean(ours, each) / mean(theirs, each) for each in ("door_minutes", "clear_minutes")]


def main():
    cases = list(itertools.product(SCENES, SIZES, UNITS))
    runs = {(rule, case): outcomes(rule, [case]) for rule in RULES for case in cases}
    measures = {
        "door_minutes": "Immediate to the door, min",
        "clear_minutes": "Scene clear, min",
        "to_trauma_centers": "To trauma centers",
        "needless_overloads": "Needless overloads",
        "over_room": "Patients over room",
    }
    rows = []
    for units, rule in itertools.product(UNITS, RULES):
        some = [outcome for case in cases if case[2] == units for outcome in runs[rule, case]]
        rows.append([units, rule, *(mean(some, measure) for measure in measures)])
    print(tabulate(rows, ["Units", "Rule", *measures.values()], floatfmt=".2f"), end="\n\n")
    rows = [
        [
            *case,
            *ratios(runs[ADVICE, case], runs[BASELINE, case]),
            sum(outcome.needless_overloads for outcome in runs[ADVICE, case]),
            *(mean(runs[rule, case], "over_room") for rule in (ADVICE, BASELINE)),
        ]
        for case in cases
    ]
    headings = ["Door ratio", "Clear ratio", "Needless", "Over room", "Baseline's"]
    print(tabulate(rows, ["Scene", "Patients", "Units", *headings], floatfmt=".2f"), end="\n\n")
    ours, theirs = (
        [one for case in cases for one in runs[rule, case]] for rule in (ADVICE, BASELINE)
    )
    print("In all: door ratio {:.3f}, clear ratio {:.3f}.".format(*ratios(ours, theirs)))
    errors = [one.forecast_minutes / one.clear_minutes - 1 for one in ours if one.forecast_minutes]
    low, *_, high = statistics.quantiles(errors, n=10)
    middle = statistics.median(errors)
    print(f"Forecast of clearing: median {middle:+.0%}; 8 in 10 from {low:+.0%} to {high:+.0%}.")


if __name__ == "__main__":
    main()
