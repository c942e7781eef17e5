"""Those who have left the scene or been released, whom a count of those still here leaves out."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from shared_models.counting.as_counted import as_counted, was_dead_at_scene
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed, per_key
from shared_models.organisation.places import FIRST_SECTOR, FIRST_SITE, PlaceKind, group_of
from shared_models.patients.facts import Area, Moved, OnLeg, Unloaded
from shared_models.patients.patient import Patient, every_patient
from shared_models.patients.whereabouts import Place
from shared_models.runs.progress import KEY_LENGTH, departure_keys
from shared_models.text import same_name
from shared_models.triage.categories import Category, Counts
from shared_models.trips.trip import Trip, trip_with_id
from shared_models.trips.unfilled import trips_with_places, unfilled_trips

_KEYS_MAX = 10_000
"""In one event, which has a greatest length."""

Gone = frozenset[str]
"""The keys that a count names."""


@dataclass(frozen=True)
class Leavers:
    """One patient, or the untagged on one trip."""

    counts: Counts
    key: str
    """By which a new count names them: how the id of their leaving begins."""
    keys: frozenset[str]
    """By any of which an earlier count may have."""
    trip: Trip | None
    patient: Patient | None = None
    may_be_in_a_count: bool = False
    """An arrival on no trip, who may be among the untagged on one."""

    @property
    def sector(self) -> str:
        """As far as anyone has said."""
        if self.patient and self.patient.sectors:
            return self.patient.sectors[0]
        return self.trip.sector if self.trip else ""

    @property
    def site(self) -> str:
        left = self.trip.site if self.trip else ""
        return left or (site_treated_at(self.patient) if self.patient else "")

    def are_in(self, gone: Gone) -> bool:
        return not self.keys.isdisjoint(gone)


@derived
def leavers(fold: Fold) -> tuple[Leavers, ...]:
    tagged = every_leaver(fold)
    return (*untagged_leavers(fold), *map(tagged.__getitem__, sorted(tagged)))


@derived
def untagged_leavers(fold: Fold) -> tuple[Leavers, ...]:
    return tuple(
        Leavers(trip.unfilled, _key_of(fold, trip), departure_keys(fold, trip.id), trip)
        for trip in sorted(trips_with_places(fold), key=lambda trip: trip.id)
    )


def unplaced_leavers(fold: Fold) -> tuple[Leavers, ...]:
    """All but the records that were found in a sector."""
    return untagged_leavers(fold) + _found_in_no_sector(fold)


@per_key(every_patient)
def every_leaver(fold: Fold, patient: Patient) -> Leavers | None:
    """Of those with a record."""
    return leaving_of(fold, patient)


@listed(every_patient)
def _found_in_no_sector(fold: Fold, patient: Patient) -> Ranked[Leavers]:
    if not patient.sectors and (gone := leaving_of(fold, patient)):
        yield None, None, gone


def gone_so_far(fold: Fold) -> tuple[str, ...]:
    return tuple(sorted({gone.key for gone in leavers(fold)} - {""})[:_KEYS_MAX])


def sector_left(
    fold: Fold, gone: Leavers, in_use: Mapping[str, Gone], lean: bool | None
) -> str | None:
    """In whose figure they are. `in_use` has what each sector's count of those here names.

    Where that is in doubt, `lean` says whether such a count that came after them has them.
    """
    if gone.sector:
        return next((name for name in in_use if same_name(name, gone.sector)), gone.sector)
    possible = sectors_served(fold, gone.site, in_use)
    recounted = [name for name in possible if gone.are_in(in_use[name])]
    if len(possible) == 1 or (possible and recounted == possible):
        return possible[0]
    if lean is None:
        return FIRST_SECTOR if FIRST_SECTOR in recounted and not gone.site else None
    return next(iter(recounted), None) if lean else None


def sectors_served(fold: Fold, site: str, in_use: Collection[str]) -> list[str]:
    """Those from which someone at a treatment site may have come: its medical group's."""
    group = group_of(fold, PlaceKind.TREATMENT_SITE, site) if site else None
    own = [name for name in in_use if group_of(fold, PlaceKind.SECTOR, name) == group]
    return own or list(in_use)


def site_treated_at(patient: Patient) -> str:
    moves = (move.fact for move in of_kind(patient.events, Moved) if move.fact.area.is_treatment)
    return patient.whereabouts.site or min((move.site or FIRST_SITE for move in moves), default="")


def _key_of(fold: Fold, trip: Trip) -> str:
    return min(departure_keys(fold, trip.id), default="")


def leaving_of(fold: Fold, patient: Patient) -> Leavers | None:
    if patient.walk_in or not (patient.has_left or patient.place is Place.RELEASED):
        return None
    load = patient.legs[0].load if patient.has_left else None
    trip = trip_with_id(fold, load.trip) if load else None
    is_dead = patient.has_left and was_dead_at_scene(patient)
    category = Category.DECEASED if is_dead else as_counted(fold, patient, frozenset())
    own = _leavings(patient)
    return Leavers(
        Counts.of([category]),
        (trip and _key_of(fold, trip)) or min(own, default=""),
        own | (departure_keys(fold, trip.id) if trip else frozenset()),
        trip,
        patient,
        may_be_in_a_count=bool(unfilled_trips(fold, patient)),
    )


def _leavings(patient: Patient) -> frozenset[str]:
    """Less any that was a mistake, since a count that saw it still had the patient here."""
    steps = of_kind(patient.events, Moved, OnLeg, Unloaded)
    leavings = {
        step
        for step in steps
        if isinstance(step.fact, OnLeg)
        or (isinstance(step.fact, Moved) and step.fact.area is Area.RELEASED)
    }
    mistakes = {earlier for step in steps if step not in leavings for earlier in step.fact.replaces}
    return frozenset(step.id[:KEY_LENGTH] for step in leavings if step.id not in mistakes)
