"""An incident in which units come back, hospitals fill, polls open room and some people walk in.

The hospitals and their first waves are the Sonoma sample plan's. Everything else is made up here.
"""

import heapq
import itertools
import math
import random
import statistics
from collections import Counter
from dataclasses import dataclass

from shared_models.destinations.clearing import LOADING_MINUTES, Outlook, round_trips
from shared_models.destinations.options import Situation
from shared_models.hospitals.loads import HospitalLoad, Room
from shared_models.incident.location import Position, position_of
from shared_models.overview.demand import SEATS, ambulances_for, can_carry_the_urgent
from shared_models.triage.categories import TRANSPORTED, Category, Counts
from tests.support.scene import PLAN

IMMEDIATE, DELAYED, MINOR = TRANSPORTED
SCENES = {
    "Santa Rosa": Position(38.44, -122.71),
    "Petaluma": Position(38.25, -122.64),
    "Cloverdale": Position(38.80, -123.02),
}
SIZES = (20, 50, 120)
UNITS = ("scarce", "plentiful")

ADULT = [hospital for hospital in PLAN.hospitals if hospital.pediatric_trauma != "only"]
_SHARES = {IMMEDIATE: 0.25, DELAYED: 0.3, MINOR: 0.45}
_LEAVE_ALONE = {IMMEDIATE: 0, DELAYED: 0.1, MINOR: 0.35}
_FIRST_POLL, _POLL_EVERY, _POLLS = 10, 20, 30
_FORECAST_AT = 20


@dataclass(frozen=True)
class Moment:
    """What the supervisor knows as a unit is loaded."""

    hospitals: list[HospitalLoad]
    category: Category
    situation: Situation

    def km(self, state):
        return self.situation.origin.km_to(position_of(state.hospital))

    def room(self, state):
        return state.room[self.category].remaining


@dataclass
class Outcome:
    door_minutes: float
    """The Immediates' mean, from the start."""
    clear_minutes: float
    to_trauma_centers: float
    needless_overloads: int
    """Departures past a hospital's room while one that could take the load had room."""
    over_room: int
    """Patients, walk-ins too, who reached a hospital that had no room stated for them."""
    forecast_minutes: float | None
    """Of `clear_minutes`, made early on."""


def unit_count(patients, units):
    """Plentiful is one for each Immediate and Delayed load, and two over. Scarce is a third."""
    urgent = Counts(**{kind: round(patients * _SHARES[kind]) for kind in (IMMEDIATE, DELAYED)})
    needed = ambulances_for(urgent)
    return needed + 2 if units == "plentiful" else math.ceil(needed / 3)


class Incident:
    """A seed fixes the patients, the units, the traffic and the polls, whatever the rule."""

    def __init__(self, scene, patients, units, seed):
        chance = random.Random(f"{scene} {patients} {seed}")
        self._scene = SCENES[scene]
        self._km = {one.name: self._scene.km_to(position_of(one)) for one in ADULT}
        self._traffic = {name: chance.lognormvariate(0, 0.15) for name in self._km}
        self._opened = {one.name: _opened_by_polls(one, chance) for one in ADULT}
        self._burden = {name: Counter() for name in self._km}
        self._ready, self._walk_ins, self._over = {kind: [] for kind in TRANSPORTED}, [], 0
        nearest = sorted(self._km, key=self._km.get)[:2]
        for kind, share in _SHARES.items():
            for _ in range(round(patients * share)):
                if chance.random() < _LEAVE_ALONE[kind]:
                    name = chance.choices(nearest, (7, 3))[0]
                    self._walk_ins.append((chance.uniform(5, 30) + self._km[name], name, kind))
                else:
                    self._ready[kind].append(chance.uniform(5, 10 + patients / 5))
            self._ready[kind].sort()
        self._walk_ins.sort()
        self._free = sorted(chance.uniform(0, 15) for _ in range(unit_count(patients, units)))

    def run(self, rule):
        """`rule` is given a moment and how many could go, and names a hospital and how many do."""
        doors, centers, needless, forecast, now, gone = [], 0, 0, None, 0, 0
        while any(self._ready.values()):
            now = max(now, self._free[0], min(at[0] for at in self._ready.values() if at))
            self._walk_in(now)
            if forecast is None and now >= _FORECAST_AT:
                forecast = now + self._forecast(now, gone)
            kind = next(kind for kind, at in self._ready.items() if at and at[0] <= now)
            could_go = sum(at <= now for at in self._ready[kind][: SEATS[kind]])
            moment = self._moment(now, gone, kind, could_go)
            state, aboard = rule(moment, could_go)
            rooms = [moment.room(other) or 0 for other in moment.hospitals]
            needless += moment.room(state) is not None and moment.room(state) < aboard <= max(rooms)
            minutes = (3 + self._km[state.name]) * self._traffic[state.name]
            self._admit(state.name, kind, aboard, now + LOADING_MINUTES + minutes)
            del self._ready[kind][:aboard]
            back = now + LOADING_MINUTES + 2 * minutes + PLAN.handover_minutes
            heapq.heapreplace(self._free, back)
            gone += 1
            if kind is IMMEDIATE:
                doors.append(now + LOADING_MINUTES + minutes)
                centers += state.hospital.is_trauma_center
        self._walk_in(math.inf)
        return Outcome(
            statistics.fmean(doors),
            now + LOADING_MINUTES,
            centers / len(doors),
            needless,
            self._over,
            forecast,
        )

    def _waiting(self):
        return Counts(**{kind: len(at) for kind, at in self._ready.items()})

    def _moment(self, now, gone, kind, aboard):
        others = sum(at <= now for at in self._free) - 1
        staying = self._waiting().less(Counts(**{kind: aboard}))
        situation = Situation(
            plan=PLAN,
            origin=self._scene,
            ground_units_gone=gone,
            has_units_to_spare=can_carry_the_urgent(others, staying),
        )
        return Moment([self._state(one, now) for one in ADULT], kind, situation)

    def _forecast(self, now, gone):
        moment = self._moment(now, gone, MINOR, 0)
        trips = round_trips(self._waiting(), moment.hospitals, moment.situation)
        return Outlook(trips, [max(round(at - now), 0) for at in self._free]).minutes()

    def _state(self, hospital, now):
        burden = self._burden[hospital.name]
        room = {kind: Room(self._stated(hospital, kind, now), burden[kind]) for kind in TRANSPORTED}
        counts = Counts.by_category(burden)
        return HospitalLoad(hospital, counts, counts, room)

    def _stated(self, hospital, kind, now):
        polls = min(int((now - _FIRST_POLL) // _POLL_EVERY) + 1, _POLLS)
        first = hospital.first_wave.get(kind)
        if first == "-" or polls <= 0:
            return first
        return (first or 0) + self._opened[hospital.name][kind][polls - 1]

    def _admit(self, name, kind, number, minute):
        stated = self._stated(PLAN.hospital_named(name), kind, minute)
        self._burden[name][kind] += number
        over = self._burden[name][kind] - (stated if isinstance(stated, int) else 0)
        self._over += min(max(over, 0), number) if stated is not None else 0

    def _walk_in(self, now):
        while self._walk_ins and self._walk_ins[0][0] <= now:
            minute, name, kind = self._walk_ins.pop(0)
            self._admit(name, kind, 1, minute)


def _opened_by_polls(hospital, chance):
    """By category, the room that all the polls so far have added."""
    most = {IMMEDIATE: {1: 4, 2: 4, 3: 2}.get(hospital.trauma_level, 1), DELAYED: 2, MINOR: 4}
    return {
        kind: list(itertools.accumulate(chance.randint(0, top) for _ in range(_POLLS)))
        for kind, top in most.items()
    }
