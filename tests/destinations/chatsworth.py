"""A replay sized like the 2008 Chatsworth train crash. `python -m tests.destinations.chatsworth`

Only the sizes are from that day: 98 transported, 57 of them Immediate, 34 by air. The scene, the
order, the times and every hospital figure are made up, by the rules below.
"""

import csv
import random
import tempfile
from dataclasses import dataclass
from pathlib import Path

from tabulate import tabulate

from shared_models.incident.location import Position, position_of
from tests.support.scenarios import replayed
from tests.support.scene import PLAN

PETALUMA, NORTH_OF_SANTA_ROSA = Position(38.25, -122.64), Position(38.50, -122.76)
POLL_MINUTES = (10, 30, 50, 70)
GROUND_KM_MAX = 60

ADULT = [hospital for hospital in PLAN.hospitals if hospital.pediatric_trauma != "only"]
# Each gives the hospitals of which the closest is taken. With none, `replay` asks the advice.
STRATEGIES = {
    "Follow the advice": [],
    "Always the closest": ADULT,
    "Always the closest trauma center": [
        hospital for hospital in ADULT if hospital.is_trauma_center
    ],
}


def closest(hospitals, scene, air):
    able = (hospital for hospital in hospitals if hospital.helipad or not air)
    found = min(able, key=lambda hospital: scene.km_to(position_of(hospital)), default=None)
    return found.name if found else ""


def opened_at_each_poll(hospital, scale):
    """More room for Immediate, Delayed and Minor. It does not depend on who was sent where."""
    immediate = {1: 4, 2: 4, 3: 2}.get(hospital.trauma_level, 1)
    return {"immediate": int(immediate * scale), "delayed": 1, "minor": 1}


def departures(seed):
    """One Immediate to a vehicle, 34 of them aircraft. The others go by road, two at a time."""
    chance = random.Random(seed)
    urgent = [("immediate", 1, True)] * 34 + [("immediate", 1, False)] * 23
    others = [("delayed", 2, False)] * 13 + [("minor", 2, False)] * 7 + [("minor", 1, False)]
    timed = [(chance.uniform(2, 90), *casualty) for casualty in urgent]
    return sorted(timed + [(chance.uniform(20, 120), *other) for other in others])


def rows(hospitals, seed, scale, scene):
    timed = [(0, {"action": "open", "latitude": scene.latitude, "longitude": scene.longitude})]
    for number, (minute, category, count, air) in enumerate(departures(seed)):
        kind = "air" if air else "ground"
        row = {
            "action": "depart",
            "vehicle": f"Unit {number}",
            "kind": kind,
            "hospital": closest(hospitals, scene, air),
        }
        timed.append((minute, row | {category: count}))
    for number, minute in enumerate(POLL_MINUTES, 1):
        timed.append((minute, {"action": "poll"}))
        for hospital in PLAN.hospitals:
            answer = {"action": "answer", "hospital": hospital.name}
            for category, room in capacity(hospital, number, scale).items():
                answer |= {category: room, f"already_{category}": 0}
            timed.append((minute, answer))
    return [
        row | {"minute": round(minute, 2), "device": "Tablet"}
        for minute, row in sorted(timed, key=lambda casualty: casualty[0])
    ]


def capacity(hospital, polls, scale):
    first = {key: n for key, n in hospital.first_wave.items() if n != "-"}
    room = {
        category: first.get(category, 0) + polls * n
        for category, n in opened_at_each_poll(hospital, scale).items()
    }
    return room if polls else {category: room[category] for category in hospital.first_wave}


@dataclass
class Result:
    transported: int = 0
    by_air: int = 0
    immediates: int = 0
    to_trauma_centers: int = 0
    needless_overloads: int = 0
    """Departures past a hospital's room while another that could take the load had room."""
    worst_overload: int = 0
    """At the end, in one category at one hospital."""


def run(strategy, seed=0, scale=1.0, scene=PETALUMA):
    """Scored from the trips that `replay` printed, with none of the advice's own code."""
    with tempfile.TemporaryDirectory() as folder:
        table, path = rows(STRATEGIES[strategy], seed, scale, scene), Path(folder, "chatsworth.csv")
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in table for key in row)))
            writer.writeheader()
            writer.writerows(table)
        sheet = replayed(path)
    went = {trip["vehicle"]: trip["hospital"] for trip in sheet["trips"]}
    result, sent = Result(), {}
    for number, (minute, category, count, air) in enumerate(departures(seed)):
        polls = sum(1 for poll_minute in POLL_MINUTES if poll_minute < minute)
        room = {
            hospital.name: capacity(hospital, polls, scale).get(category, 0)
            - sent.get((hospital.name, category), 0)
            for hospital in ADULT
            if (hospital.helipad if air else scene.km_to(position_of(hospital)) <= GROUND_KM_MAX)
        }
        name = went[f"Unit {number}"]
        is_known = category in capacity(PLAN.hospital_named(name), polls, scale)
        result.needless_overloads += is_known and room.get(name, count) < count <= max(
            room.values()
        )
        sent[name, category] = sent.get((name, category), 0) + count
        result.transported += count
        result.by_air += count * air
        if category == "immediate":
            result.immediates += count
            result.to_trauma_centers += count if PLAN.hospital_named(name).is_trauma_center else 0
    remaining = (
        n for hospital in sheet["hospitals"].values() for n in hospital["remaining"].values()
    )
    result.worst_overload = max(0, -min(remaining))
    return result


def _span(numbers):
    return f"{min(numbers)} to {max(numbers)}" if min(numbers) < max(numbers) else str(numbers[0])


if __name__ == "__main__":
    report = []
    advice = "Follow the advice"
    cases = {strategy: (strategy, 1, PETALUMA) for strategy in STRATEGIES}
    cases["The advice, north of Santa Rosa"] = (advice, 1, NORTH_OF_SANTA_ROSA)
    cases["The advice, with half the Immediate room at each poll"] = (advice, 0.5, PETALUMA)
    for name, (strategy, *circumstances) in cases.items():
        results = [run(strategy, seed, *circumstances) for seed in range(20)]
        figures = (
            (result.to_trauma_centers, result.needless_overloads, result.worst_overload)
            for result in results
        )
        report.append([name, *map(_span, zip(*figures, strict=True))])
    print(
        tabulate(report, ["", "Of 57, to trauma centers", "Needless overloads", "Worst overload"])
    )
