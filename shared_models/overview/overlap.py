"""The most records that can be the same people as the untagged places on trips."""

import heapq
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from shared_models.log.event import nearest
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed
from shared_models.patients.facts import Moved
from shared_models.patients.patient import Patient, every_patient
from shared_models.transport.aboard import candidates_alike, fits
from shared_models.triage.categories import NOBODY, Category, Counts, urgency
from shared_models.trips.unfilled import trips_with_places, unfilled_trips

_Place = tuple[str, Category | None]
"""A trip, and a category in its head count."""
_Choices = tuple[_Place, ...]


@dataclass(frozen=True)
class Overlap:
    arrivals: int = 0
    """Patients from the scene who arrived on no known trip, and who have a place."""
    seated: tuple[Patient, ...] = ()
    """Records that are still on scene, and that have a place."""
    places_by_trip: Mapping[str, Counts] = field(default_factory=dict)
    """The untagged places that remain when both have taken theirs."""
    places_after_arrivals: Counts = NOBODY
    in_transit: int = 0
    """The untagged places that no arrival has taken, on trips that have not arrived."""
    fewer_aboard: tuple["Overlap", ...] = ()
    """If none of the records on scene has a place, and if all but the Immediates have."""

    @cached_property
    def on_scene(self) -> Counts:
        return Counts.of(patient.category for patient in self.seated)

    @cached_property
    def places(self) -> Counts:
        return Counts.sum(self.places_by_trip.values())


class _Seating:
    """A largest matching. Whoever has a place keeps one, but may be moved to make room."""

    def __init__(self, free: dict[_Place, int]) -> None:
        self.free = free
        self._seated: dict[_Place, Counter[_Choices]] = defaultdict(Counter)
        self._refused: set[_Choices] = set()

    def seat(self, choices: _Choices) -> bool:
        if choices in self._refused:
            return False
        # For each place reached: who would take it, and the place that they would give up.
        ways: dict[_Place, tuple[_Choices, _Place | None]] = dict.fromkeys(choices, (choices, None))
        waiting = deque(choices)
        while waiting:
            if self.free[place := waiting.popleft()]:
                self._move_up(place, ways)
                return True
            for other in +self._seated[place]:
                reached = [way for way in other if way not in ways]
                ways |= dict.fromkeys(reached, (other, place))
                waiting += reached
        self._refused.add(choices)
        return False

    def remaining(self) -> dict[str, Counts]:
        """By trip."""
        numbers: dict[str, dict[Category | None, int]] = defaultdict(dict)
        for (trip_id, category), number in self.free.items():
            numbers[trip_id][category] = number
        return {trip_id: Counts.by_category(free) for trip_id, free in numbers.items()}

    def _move_up(self, last: _Place, ways: dict[_Place, tuple[_Choices, _Place | None]]) -> None:
        self.free[last] -= 1
        place: _Place | None = last
        while place:
            mover, given_up = ways[place]
            self._seated[place][mover] += 1
            if place := given_up:
                self._seated[place][mover] -= 1


@derived
def overlap(fold: Fold) -> Overlap:
    """Arrivals go first. Then the least urgent, so that doubt leaves an Immediate on scene."""
    if not (trips := sorted(trips_with_places(fold), key=lambda trip: trip.id)):
        return Overlap()
    categories = (None, *reversed(Category))
    places = {
        trip.id: [(trip.id, category) for category in categories if trip.unfilled[category]]
        for trip in trips
    }
    free = {place: trip.unfilled[place[1]] for trip in trips for place in places[trip.id]}
    seating = _Seating(free)

    def choices(patient: Patient, trip_ids: Iterable[str], *, any_category: bool) -> _Choices:
        offered = (place for trip_id in sorted(trip_ids) for place in places[trip_id])
        fitting = (place for place in offered if any_category or fits(patient.category, place[1]))
        return tuple(sorted(fitting, key=lambda place: place[1] is not patient.category_alive))

    arrivals = sum(
        seating.seat(
            choices(patient, (trip.id for trip in unfilled_trips(fold, patient)), any_category=True)
        )
        for patient in _came_on_no_trip(fold)
    )
    after_arrivals = seating.remaining()
    moving = {trip.id for trip in trips if not trip.progress.arrivals}
    in_transit = sum(number for (trip_id, _), number in seating.free.items() if trip_id in moving)
    alike = [
        (some, choices(some[0], trip_ids, any_category=False))
        for trip_ids, some in candidates_alike(fold)
    ]
    nobody = Overlap(arrivals, (), after_arrivals, Counts.sum(after_arrivals.values()), in_transit)
    readings = [nobody]
    for is_immediate in (False, True):
        in_turn = (
            pair for pair in alike if (pair[0][0].category is Category.IMMEDIATE) == is_immediate
        )
        seated = tuple(_seat_in_turn(seating, in_turn))
        if seated:
            so_far = readings[-1].seated + seated
            readings.append(replace(nobody, seated=so_far, places_by_trip=seating.remaining()))
    return replace(readings[-1], fewer_aboard=tuple(readings[:-1]))


def _seat_in_turn(
    seating: _Seating, alike: Iterable[tuple[Sequence[Patient], _Choices]]
) -> Iterator[Patient]:
    """Once one of a set finds no place none of the rest will, so they are not looked at."""
    waiting = [
        (-urgency(some[0].category), some[0].id, 0, some, choices) for some, choices in alike
    ]
    heapq.heapify(waiting)
    while waiting:
        rank, _, at, some, choices = heapq.heappop(waiting)
        if seating.seat(choices):
            yield some[at]
            if at + 1 < len(some):
                heapq.heappush(waiting, (rank, some[at + 1].id, at + 1, some, choices))


@listed(every_patient)
def _came_on_no_trip(fold: Fold, patient: Patient) -> Ranked[Patient]:
    """One who had been released at the scene was on none of its trips."""
    if patient.legs and not (patient.walk_in or patient.legs[0].loads):
        before = nearest(patient.legs[0].arrivals, patient.events, Moved)
        if not any(move.fact.area.ends_care for move in before):
            yield None, None, patient
