"""Where a patient is, and the legs of their journey.

The *journey* is the loadings and arrivals that nobody took back. It gives the trips and
hospitals in which the patient counts, and outlasts a later death or discharge. The *steps*
are the journey and the moves that nothing replaced; the furthest along is where they are.
"""

import enum
from collections.abc import Sequence
from dataclasses import dataclass, replace

from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.organisation.places import FIRST_SITE, PlaceKind
from shared_models.patients.facts import Area, Arrived, Found, Loaded, Moved, OnLeg, Unloaded
from shared_models.runs.progress import moved_run, progress
from shared_models.text import name_key, same_name


class Place(enum.StrEnum):
    ON_SCENE = "on_scene"
    IN_TRANSIT = "in_transit"
    AT_FACILITY = "at_facility"
    RELEASED = "released"
    MORGUE = "morgue"

    @property
    def label(self) -> str:
        return "At hospital" if self is Place.AT_FACILITY else self.replace("_", " ").capitalize()


@dataclass(frozen=True)
class Leg:
    number: int
    loads: tuple[Event[Loaded], ...]
    """The one that counts comes first. Others on other trips are a conflict."""
    arrivals: tuple[Event[Arrived], ...]
    hospital: str | None
    begun: bool
    arrived: bool
    from_scene: bool
    """Leg 0, or what is left as the first when a wrong arrival before it has been taken back."""

    @property
    def load(self) -> Loaded | None:
        return self.loads[0].fact if self.loads else None


@dataclass(frozen=True)
class Whereabouts:
    place: Place = Place.ON_SCENE
    area: Area | None = Area.FOUND
    """None once the patient is on a vehicle or at a hospital."""
    since_ms: int | None = None
    steps: tuple[Event[Fact], ...] = ()
    rivals: tuple[Area, ...] = ()
    """A release or the morgue, recorded concurrently and not shown."""
    site: str | None = None
    """In a treatment area: its treatment site."""

    @property
    def refused(self) -> bool:
        return any(event.fact.refused for event in of_kind(self.steps, Moved))

    @property
    def morgue(self) -> str | None:
        """Which one has received them, whatever another account says."""
        moves = (event.fact for event in of_kind(self.steps, Moved))
        named = (move.morgue for move in moves if move.area is Area.MORGUE)
        return next((name or PlaceKind.MORGUE.first for name in named), None)


def legs_of(fold: Fold, events: Sequence[Event[Fact]]) -> tuple[Leg, ...]:
    steps = of_kind(events, OnLeg, Unloaded)
    replaced = _replaced_on_journey(fold, steps)
    journey = [step for step in steps if step.id not in replaced]
    loads = [_with_its_run(fold, event) for event in of_kind(journey, Loaded)]
    arrivals = of_kind(journey, Arrived)
    if not (loads or arrivals):
        return ()
    # A hospital that has not heard of an onward transfer takes its patient for a first arrival.
    onward = {
        name_key(hospital): event.fact.leg
        for event in sorted(loads, key=lambda load: load.fact.leg)
        if event.fact.leg and (hospital := progress(fold, event.fact.trip).hospital)
    }
    learned_later = {event.fact.leg for event in loads if event.fact.past}

    def leg_of(arrival: Arrived) -> int:
        ends = onward.get(name_key(arrival.hospital), 0)
        is_explained = ends == arrival.leg + 1 and ends in learned_later
        return max(arrival.leg, ends if arrival.first or is_explained else 0)

    by_number: dict[int, tuple[list[Event[Loaded]], list[Event[Arrived]]]] = {}
    for load in loads:
        by_number.setdefault(load.fact.leg, ([], []))[0].append(load)
    for arrival in arrivals:
        by_number.setdefault(leg_of(arrival.fact), ([], []))[1].append(arrival)
    first = min(by_number) if of_kind(events, Found) else None
    return tuple(
        _leg(fold, number, number == first, *by_number[number]) for number in sorted(by_number)
    )


def _replaced_on_journey(fold: Fold, steps: Sequence[Event[Fact]]) -> set[str]:
    """A release ends no journey, so neither does a step that replaces an undone release."""
    replaced, waiting = set[str](), [fold.events[step.id] for step in steps]
    while waiting:
        named = set(waiting.pop().fact.replaces) - replaced
        replaced |= named
        known = filter(None, map(fold.events.get, named))
        waiting += [gone for gone in of_kind(known, OnLeg, Unloaded) if not fold.holds(gone)]
    return replaced


def _with_its_run(fold: Fold, load: Event[Loaded]) -> Event[Loaded]:
    if run := moved_run(fold, load.fact.trip, load.fact.departures):
        return replace(load, fact=replace(load.fact, trip=run.trip, vehicle=run.vehicle))
    return load


def _leg(
    fold: Fold,
    number: int,
    is_first: bool,
    loads: list[Event[Loaded]],
    arrivals: list[Event[Arrived]],
) -> Leg:
    door = arrivals[0].fact.hospital if arrivals else None

    def least_likely(load: Event[Loaded]) -> tuple[bool, bool, bool, str]:
        trip = progress(fold, load.fact.trip)
        elsewhere = door is not None and not same_name(trip.hospital, door)
        return (not trip.begun, elsewhere, not trip.arrivals, load.fact.trip)

    loads.sort(key=least_likely)
    trip = progress(fold, loads[0].fact.trip) if loads else None
    is_onward = bool(trip and any(departure.fact.origin for departure in trip.departures))
    return Leg(
        number,
        tuple(loads),
        tuple(arrivals),
        hospital=door or (trip.hospital if trip else None),
        begun=bool(arrivals or (trip and trip.begun)),
        arrived=bool(arrivals or (trip and trip.arrivals)),
        from_scene=not number or (is_first and bool(arrivals) and not is_onward),
    )


def whereabouts_of(events: Sequence[Event[Fact]], legs: Sequence[Leg]) -> Whereabouts:
    unreplaced = standing(of_kind(events, Found, Moved, OnLeg, Unloaded))
    steps = tuple(event for event in unreplaced if _places(event.fact))
    moves = sorted(of_kind(steps, Moved), key=lambda event: list(Area).index(event.fact.area))
    endings = [event for event in moves if event.fact.area.ends_care]
    rivals = tuple(dict.fromkeys(ending.fact.area for ending in endings))
    if endings and sum(not _is_where_found(step.fact) for step in steps) == len(endings):
        return Whereabouts(Place(rivals[0]), rivals[0], endings[0].time_ms, steps, rivals[1:])
    if legs:
        last = legs[-1]
        since_ms = (last.arrivals or last.loads)[0].time_ms
        return Whereabouts(_place_on(last), None, since_ms, steps, rivals)
    for move in moves:
        if move.fact.area.is_treatment:
            site = move.fact.site or FIRST_SITE
            return Whereabouts(Place.ON_SCENE, move.fact.area, move.time_ms, steps, rivals, site)
    found_ms = min(step.time_ms for step in steps or events)
    return Whereabouts(Place.ON_SCENE, Area.FOUND, found_ms, steps, rivals)


def _places(said: Fact) -> bool:
    return not (isinstance(said, Unloaded) or (isinstance(said, Loaded) and said.past))


def _is_where_found(said: Fact) -> bool:
    return isinstance(said, Found) or (isinstance(said, Moved) and said.area is Area.FOUND)


def _place_on(leg: Leg) -> Place:
    if leg.arrived:
        return Place.AT_FACILITY
    if leg.begun:
        return Place.IN_TRANSIT
    return Place.AT_FACILITY if leg.number else Place.ON_SCENE
