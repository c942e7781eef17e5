"""Trips and their loads."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from shared_models.log.event import Event, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed, per_key
from shared_models.patients.facts import Loaded
from shared_models.patients.patient import Patient, by_urgency, patient_of
from shared_models.patients.whereabouts import Leg, Place
from shared_models.runs.progress import (
    AboutTrip,
    Progress,
    TripDeparted,
    left_from,
    linked_trips,
    progress,
)
from shared_models.text import same_name
from shared_models.triage.categories import Category, Counts, category_word, urgency
from shared_models.trips.worsening import untagged_worse


@dataclass(frozen=True)
class Rider:
    patient: Patient
    leg: Leg

    @property
    def category(self) -> Category | None:
        """The category on joining the trip, or the first one given since.

        Someone who dies before it leaves takes no hospital's place, unless the death is reversed.
        """
        patient, joined_as = self.patient, self.leg.load.category if self.leg.load else None
        if patient.dead and not self.leg.begun:
            return Category.DECEASED
        if joined_as is Category.DECEASED and not patient.dead:
            return patient.category
        return joined_as or patient.category_alive

    @property
    def left_onward(self) -> bool:
        return self.patient.last_leg_begun > self.leg.number

    @property
    def is_off(self) -> bool:
        """Through some hospital's door, even if only a later transfer shows it."""
        return self.leg.arrived or self.left_onward


@dataclass(frozen=True)
class Trip:
    id: str
    vehicle: str | None
    progress: Progress
    riders: tuple[Rider, ...]
    sector: str
    """In whose figures its untagged were reported, if anyone has said."""
    site: str
    """The treatment site that it left, if anyone has said."""
    untagged_worse: int = 0
    """How many with no tag have become Immediate on the road."""

    @cached_property
    def hospital(self) -> str | None:
        return self.progress.hospital

    @property
    def departure(self) -> Event[TripDeparted] | None:
        return next(iter(self.progress.departures), None)

    @property
    def head_counts(self) -> list[Counts]:
        counted = {departure.fact.head_count for departure in self.progress.departures}
        return sorted(filter(None, counted), key=lambda load: (load.total, load), reverse=True)

    @property
    def records(self) -> Counts:
        return Counts.of(rider.category for rider in self.riders)

    @cached_property
    def load(self) -> Counts:
        return next(iter(self.head_counts), Counts()).covering(self.records)

    @property
    def still_aboard(self) -> Counts:
        """Its load, less those who have come through any hospital's door."""
        return self.load_without(rider for rider in self.riders if rider.is_off)

    def load_without(self, riders: Iterable[Rider]) -> Counts:
        return self.load.less(Counts.of(rider.category for rider in riders))

    @cached_property
    def worsened(self) -> str:
        """Who is aboard and more urgent than the load says, or dead, as "201 now Immediate"."""
        untagged = [f"{self.untagged_worse} untagged now Immediate"] if self.untagged_worse else []
        tagged = (
            f"{rider.patient.label} now {category_word(now)}"
            for rider in self.riders
            if not rider.is_off
            and (now := rider.patient.category) != rider.category
            and (rider.patient.dead or urgency(now) < urgency(rider.category))
        )
        return ", ".join((*tagged, *untagged))

    @property
    def riders_elsewhere(self) -> list[Rider]:
        return [
            rider
            for rider in self.riders
            if rider.leg.arrivals and not same_name(self.hospital or "", rider.leg.hospital)
        ]

    @property
    def elsewhere(self) -> str:
        """Who came through another hospital's door, as "101 is recorded at Sutter"."""
        return ", ".join(
            f"{rider.patient.label} is recorded at {rider.leg.hospital}"
            for rider in self.riders_elsewhere
        )

    @property
    def brought(self) -> str:
        """How many came to its own hospital, as "all 2" or "1 of 2 (101 is recorded at Sutter)"."""
        total, missing = self.load.total, len(self.riders_elsewhere)
        return f"{total - missing} of {total} ({self.elsewhere})" if missing else f"all {total}"

    @property
    def remarks(self) -> str:
        """Where the patients' own records say otherwise than its load and its hospital."""
        released = (
            f"{rider.patient.label} is recorded as released"
            for rider in self.riders
            if not rider.is_off and rider.patient.place is Place.RELEASED
        )
        return ", ".join(filter(None, (self.worsened, self.elsewhere, *released)))

    @property
    def untagged(self) -> int:
        return self.load.total - len(self.riders)

    @cached_property
    def unfilled(self) -> Counts:
        """The places in its head count that no record has taken."""
        return self.load_without(self.riders)

    @cached_property
    def counted_as(self) -> dict[str, Category | None]:
        """By patient. Those with no category take what the head count leaves for them."""
        triaged = replace(self.records, unknown=0)
        spare = self.load.less(triaged + self.unfilled).one_by_one()
        return {rider.patient.id: rider.category or next(spare, None) for rider in self.riders}

    @property
    def left_from(self) -> str:
        return ", ".join(filter(None, (self.sector, self.site)))

    @property
    def air(self) -> bool:
        return bool(self.departure and self.departure.fact.air)

    @property
    def minutes(self) -> int | None:
        """Of two accounts of one run, a corrected one knows better than a first."""
        accounts = [departure.fact for departure in self.progress.departures]
        timed = [
            said
            for said in accounts
            if said.minutes is not None and same_name(said.hospital, self.hospital)
        ]
        best = min(timed or accounts, key=lambda said: not said.replaces, default=None)
        return best.minutes if best else None

    @property
    def expected_ms(self) -> int | None:
        return None if self.minutes is None else self.time_ms + self.minutes * 60_000

    @property
    def origin(self) -> str | None:
        return self.departure.fact.origin if self.departure else None

    @cached_property
    def from_scene(self) -> int:
        """How many of its load it took from the scene. An onward transfer takes none."""
        first_legs = sum(1 for rider in self.riders if rider.leg.from_scene)
        return first_legs + (0 if self.origin else self.untagged)

    @cached_property
    def in_conflict(self) -> bool:
        return len(self.progress.hospitals) > 1 or len(self.head_counts) > 1

    @cached_property
    def time_ms(self) -> int:
        left = [event.fact.left_ms or event.time_ms for event in self.progress.departures]
        return min(left or [arrival.time_ms for arrival in self.progress.arrivals], default=0)


@per_key("trip")
def every_trip(fold: Fold, trip: str) -> Trip | None:
    """Those that have begun, or have someone aboard."""
    return trip_with_id(fold, trip)


@per_key(every_trip)
def every_departed(fold: Fold, trip: Trip) -> Trip | None:
    return trip if trip.progress.begun else None


@derived
def trips(fold: Fold) -> dict[str, Trip]:
    """In the order of their ids."""
    return dict(sorted(every_trip(fold).items()))


@derived
def trip_with_id(fold: Fold, trip: str) -> Trip | None:
    told = (event for other in linked_trips(fold, trip) for event in fold.about(("trip", other)))
    loaded = (patient_of(fold, event.fact.record) for event in of_kind(told, Loaded))
    riders = tuple(
        Rider(patient, leg)
        for patient in by_urgency({patient.id: patient for patient in loaded if patient}.values())
        for leg in patient.legs_on(trip)
    )
    so_far = progress(fold, trip)
    if not (riders or so_far.begun):
        return None
    sector, site = left_from(fold, trip)
    worse = 0 if so_far.arrivals else untagged_worse(fold, trip)
    return Trip(trip, _vehicle_of(fold, trip), so_far, riders, sector, site, worse)


@listed(every_departed)
def transport_log(fold: Fold, trip: Trip) -> Ranked[Trip]:
    """The trips that have left, in order of departure."""
    yield None, trip.time_ms, trip


def departed_trip(fold: Fold, trip_id: str) -> Trip | None:
    return every_departed.get(fold, trip_id)


def _vehicle_of(fold: Fold, trip: str) -> str | None:
    events = fold.about(("trip", trip))
    named = [event.fact.vehicle for event in of_kind(events, AboutTrip)]
    named += [event.fact.vehicle for event in of_kind(events, Loaded)]
    return min(filter(None, named), default=None)
