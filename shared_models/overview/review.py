"""The figures of the after-action report. Its times are by the devices' clocks."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.clock import HOUR_MS
from shared_models.counting.head_counts import HeadCounted, Scope
from shared_models.counting.sectors import Tallied, TallyWithdrawn
from shared_models.incident.closing import closings
from shared_models.incident.opening import opening
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.overview.totals import totals
from shared_models.patients.facts import Triaged
from shared_models.patients.patient import Patient, meant_triages, patients
from shared_models.patients.whereabouts import Place
from shared_models.text import same_name
from shared_models.triage.categories import Category
from shared_models.trips.trip import Trip, transport_log


@dataclass(frozen=True)
class Milestones:
    """Each is None if it has not happened."""

    first_count_ms: int | None
    first_departure_ms: int | None
    immediates_gone_ms: int | None
    scene_clear_ms: int | None


def span_ms(fold: Fold) -> tuple[int, int]:
    """From the opening to the closing or the last record.

    Where most records come before the opening, or days after, its clock is wrong or they were
    entered afterwards. The start is then the earliest of those that lie together.
    """
    times = sorted(event.time_ms for event in fold.events.values()) or [0]
    opened, closed, middle = opening(fold), closings(fold), times[len(times) // 2]
    start = next(time for time in times if time > middle - 12 * HOUR_MS)
    if opened and 0 <= middle - opened.time_ms < 48 * HOUR_MS:
        start = opened.time_ms
    end = start
    for time in times:
        end = time if start <= time < end + 20 * HOUR_MS else end
    return start, max(closed[0].time_ms, start) if closed else end


def milestones(fold: Fold) -> Milestones:
    """A time outside the incident's span is a wrong clock's, and is passed over."""
    (start_ms, end_ms), figures = span_ms(fold), totals(fold)

    def believed(times: Iterable[int]) -> list[int]:
        return sorted(time for time in times if start_ms <= time <= end_ms + HOUR_MS)

    counts = of_kind(filter(fold.holds, fold.events.values()), HeadCounted, Tallied, TallyWithdrawn)
    undone = {key for event in counts if not _is_a_count(event.fact) for key in event.fact.replaces}
    firsts = (first_triage(patient) for patient in patients(fold) if not patient.walk_in)
    taken = (event for event in (*counts, *filter(None, firsts)) if _is_a_count(event.fact))
    counted = believed(event.time_ms for event in taken if event.id not in undone)
    trips = [trip for trip in transport_log(fold) if trip.from_scene]
    left = believed(trip.time_ms for trip in trips)
    released = believed(
        patient.whereabouts.since_ms or 0
        for patient in patients(fold)
        if patient.place is Place.RELEASED and not patient.legs
    )
    urgent = believed(trip.time_ms for trip in trips if trip.load.immediate)
    return Milestones(
        min(counted, default=None),
        min(left, default=None),
        None if figures.waiting_range(Category.IMMEDIATE).most else max(urgent, default=None),
        None if figures.still_on_scene_range.most else max(left + released, default=None),
    )


def _is_a_count(fact: Fact) -> bool:
    if isinstance(fact, HeadCounted):
        return fact.counts is not None and fact.scope in (Scope.SCENE, Scope.SECTOR)
    return not isinstance(fact, TallyWithdrawn)


def first_triage(patient: Patient) -> Event[Triaged] | None:
    """A slip that was undone does not count."""
    meant = (triage for triage in meant_triages(patient.events) if triage.fact.category)
    return min(
        meant, key=lambda event: (bool(event.fact.replaces), event.time_ms, event.id), default=None
    )


def category_changes(fold: Fold) -> Counter[tuple[Category | None, Category | None]]:
    """How many tracked patients went from each first category to each present one."""
    tracked = (patient for patient in patients(fold) if not patient.walk_in)
    firsts = ((first_triage(patient), patient) for patient in tracked)
    return Counter(
        (first.fact.category if first else None, patient.category) for first, patient in firsts
    )


def followed_advice(trip: Trip) -> bool | None:
    """None where there was none."""
    advised = trip.departure.fact.advised if trip.departure else None
    return same_name(advised, trip.hospital) if advised else None


def as_it_was(fold: Fold, time_ms: int) -> Fold:
    events = fold.events.values()
    earlier = (event for event in events if event.time_ms <= time_ms or event.id == fold.log)
    return Fold(fold.log, earlier)
