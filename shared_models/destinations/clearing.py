"""When the last patient will leave the scene, with the units at hand and with more."""

import bisect
import heapq
import itertools
import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from shared_models.destinations.advice import situation_at_scene
from shared_models.destinations.options import Fit, Load, Situation
from shared_models.destinations.ranking import rank
from shared_models.hospitals.loads import HospitalLoad, destination_loads
from shared_models.incident.opening import plan_of
from shared_models.log.fold import Fold
from shared_models.log.indexes import Ranked, listed
from shared_models.overview.demand import SEATS, carrier_of, demand, loads_for
from shared_models.plans.plan import NO_PLAN
from shared_models.text import minutes_in_words, plural
from shared_models.transport.listings import is_ambulance
from shared_models.transport.vehicles import Vehicle, every_unit, vehicles_here
from shared_models.triage.categories import Category, Counts

LOADING_MINUTES = 5
COMING_MINUTES = 15
"""For a unit that is ordered now, or whose time nobody has given."""
_GIVEN_UP_MINUTES = 30
"""A unit that should have been back this long ago is no longer counted on."""
_UNTIMED_MINUTES = 20
_ROUNDED_TO = 5
_MORE_LEAST = 2


@dataclass(frozen=True)
class Outlook:
    round_trips: Sequence[int]
    """The minutes for which each load still to go will keep its unit, in order."""
    free_in: Sequence[int]
    """The minutes until each ambulance can load."""
    last_bus_in: int = 0
    """The minutes until the last bus comes that is counted on."""

    def minutes(self, more: int = 0, coming_minutes: int = COMING_MINUTES) -> int | None:
        """Until the last load leaves. None with no unit at all."""
        free = sorted((*self.free_in, *[coming_minutes] * min(more, len(self.round_trips))))
        if not free:
            return None if self.round_trips else self.last_bus_in + LOADING_MINUTES
        leaves = 0
        for round_trip in self.round_trips:
            leaves = free[0] + LOADING_MINUTES
            heapq.heapreplace(free, leaves + round_trip)
        return max(leaves, self.last_bus_in + LOADING_MINUTES)

    def in_words(self, asked: int = 0, coming_minutes: int = COMING_MINUTES) -> str:
        """With no number `asked`, it tries twice the units, and says so only if that helps."""
        shortage = len(self.round_trips) - len(self.free_in)
        more = asked or max(min(shortage, max(len(self.free_in), _MORE_LEAST)), 0)
        now, then = self.minutes(), _rounded(self.minutes(more, coming_minutes) or 0)
        if now is None:
            hope = f"With {more}, clear in about {minutes_in_words(then)}."
            return f"No ambulance is here or expected. {hope}"
        here = self.free_in.count(0)
        expected = f" and {len(self.free_in) - here} expected" if self.free_in[here:] else ""
        units = f"{plural(here, 'ambulance')} here{expected}"
        clear = f"Clear in about {minutes_in_words(_rounded(now))}, with {units}."
        if saved := _rounded(now) - then:
            return f"{clear} With {more} more, {minutes_in_words(saved)} sooner."
        return f"{clear} With {more} more, no sooner." if asked else clear


def outlook(fold: Fold, now_ms: int) -> Outlook | None:
    """None when nobody waits to be loaded, or no distance is known."""

    def minutes_to(at_ms: int | None) -> int:
        return COMING_MINUTES if at_ms is None else max(math.ceil((at_ms - now_ms) / 60_000), 1)

    given_up_ms, away = now_ms - _GIVEN_UP_MINUTES * 60_000, _back_ms(fold)
    need, units = demand(fold), vehicles_here(fold)
    coming = [one for one in need.coming if one.due_ms is None or one.due_ms >= given_up_ms]
    loading = [(unit, unit.loading) for unit in units if unit.loading]
    waiting = need.waiting.less(Counts.sum(trip.records.living for _, trip in loading))
    if not waiting.total:
        return None
    empty = [carrier_of(unit) for unit in units if not unit.loading]
    buses = [(0, one.minor_seats) for one in empty]
    buses += sorted((minutes_to(one.due_ms), one.minor_seats) for one in coming if one.minor_seats)
    last_bus_in = 0
    for minutes, seats in buses:
        if waiting.minor:
            waiting, last_bus_in = waiting.beyond(Counts(minor=seats)), minutes
    trips = round_trips(waiting, destination_loads(fold), situation_at_scene(fold, None))
    if waiting.total and not trips:
        return None
    # Those that are loaded leave first, and are back as soon as the next would be.
    leaving = trips[:1] * sum(is_ambulance(unit.likely_kind) for unit, _ in loading)
    due = [one.due_ms for one in coming if is_ambulance(one.kind)]
    later = map(minutes_to, (*due, *away[bisect.bisect_left(away, given_up_ms) :]))
    return Outlook([*leaving, *trips], (*[0] * need.ambulances, *later), last_bus_in)


def round_trips(
    waiting: Counts, hospitals: Sequence[HospitalLoad], situation: Situation
) -> list[int]:
    """Empty if no distance is known. Units that must come back are sent to the closest."""
    short, trips = replace(situation, has_units_to_spare=False), list[int]()
    for category, loads in loads_for(waiting).items():
        if loads:
            trips += itertools.islice(_advised_trips(category, hospitals, short), loads)
    return trips


def _advised_trips(
    category: Category, hospitals: Sequence[HospitalLoad], situation: Situation
) -> Iterator[int]:
    """Known room is filled in the advice's order. The rest share the hospitals within reach."""
    options = rank(hospitals, Load(counts=Counts.of([category])), situation).options
    timed = [
        (option, minutes)
        for option in options
        if option.fit is not Fit.NEVER and (minutes := option.travel.round_trip_minutes)
    ]
    unknown = [minutes for option, minutes in timed if option.fit is Fit.ROOM_UNKNOWN]
    runs = [
        itertools.repeat(minutes, math.ceil(room / SEATS[category]))
        for option, minutes in timed
        if option.fit is Fit.ROOM and (room := option.hospital.room[category].remaining)
    ]
    in_reach = [minutes for option, minutes in timed if option.fit in (Fit.ROOM, Fit.FULL)]
    shared = unknown or in_reach or [minutes for _, minutes in timed]
    rest = itertools.repeat(round(statistics.fmean(shared))) if shared else ()
    return itertools.chain(*runs, rest)


def _rounded(minutes: int) -> int:
    return round(minutes / _ROUNDED_TO) * _ROUNDED_TO


@listed(every_unit)
def _back_ms(fold: Fold, vehicle: Vehicle) -> Ranked[int]:
    trip = vehicle.last_trip
    if trip and vehicle.state.is_away and is_ambulance(vehicle.likely_kind):
        one_way = _UNTIMED_MINUTES if trip.minutes is None else trip.minutes
        gone_minutes = 2 * one_way + (plan_of(fold) or NO_PLAN).handover_minutes
        back_ms = trip.time_ms + gone_minutes * 60_000
        yield None, back_ms, back_ms
