"""The figures of the after-action report. Its times are by the devices' clocks."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.counting.head_counts import HeadCounted, Scope
from shared_models.counting.sectors import Tallied, TallyWithdrawn
from shared_models.incident.closing import closings
from shared_models.incident.opening import opening
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.overview.demand import demand
from shared_models.overview.totals import totals
from shared_models.patients.facts import Triaged
from shared_models.patients.patient import Patient, meant_triages, patients
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key
from shared_models.transport.trips import Trip, transport_log
from shared_models.triage.categories import Category

_HOUR_MS = 3_600_000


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
    times = sorted(each.time_ms for each in fold.events.values()) or [0]
    opened, closed, middle = opening(fold), closings(fold), times[len(times) // 2]
    start = next(each for each in times if each > middle - 12 * _HOUR_MS)
    if opened and 0 <= middle - opened.time_ms < 48 * _HOUR_MS:
        start = opened.time_ms
    end = start
    for each in times:
        end = each if start <= each < end + 20 * _HOUR_MS else end
    return start, max(closed[0].time_ms, start) if closed else end


def milestones(fold: Fold) -> Milestones:
    """A time outside the incident's span is a wrong clock's, and is passed over."""
    (start_ms, end_ms), figures = span_ms(fold), totals(fold)

    def believed(times: Iterable[int]) -> list[int]:
        return sorted(each for each in times if start_ms <= each <= end_ms + _HOUR_MS)

    counts = of_kind(filter(fold.holds, fold.events.values()), HeadCounted, Tallied, TallyWithdrawn)
    undone = {key for each in counts if not _is_a_count(each.fact) for key in each.fact.replaces}
    firsts = filter(None, (first_triage(each) for each in patients(fold) if not each.walk_in))
    counted = believed(
        e.time_ms for e in (*counts, *firsts) if _is_a_count(e.fact) and e.id not in undone
    )
    trips = [each for each in transport_log(fold) if each.from_scene]
    left = believed(each.time_ms for each in trips)
    released = believed(
        each.whereabouts.since_ms or 0
        for each in patients(fold)
        if each.place is Place.RELEASED and not each.legs
    )
    urgent = believed(each.time_ms for each in trips if each.load.immediate)
    return Milestones(
        min(counted, default=None),
        min(left, default=None),
        None if demand(fold).waiting.immediate else max(urgent, default=None),
        None if figures.still_on_scene else max(left + released, default=None),
    )


def _is_a_count(fact: Fact) -> bool:
    if isinstance(fact, HeadCounted):
        return fact.counts is not None and fact.scope in (Scope.SCENE, Scope.SECTOR)
    return not isinstance(fact, TallyWithdrawn)


def first_triage(patient: Patient) -> Event[Triaged] | None:
    """A slip that was undone does not count."""
    meant = (each for each in meant_triages(patient.events) if each.fact.category)
    return min(meant, key=lambda e: (bool(e.fact.replaces), e.time_ms, e.id), default=None)


def category_changes(fold: Fold) -> Counter[tuple[Category | None, Category | None]]:
    """How many tracked patients went from each first category to each present one."""
    tracked = (each for each in patients(fold) if not each.walk_in)
    firsts = ((first_triage(each), each) for each in tracked)
    return Counter((first.fact.category if first else None, e.category) for first, e in firsts)


def followed_advice(trip: Trip) -> bool | None:
    """None where there was none."""
    advised = trip.departure.fact.advised if trip.departure else None
    return name_key(advised) == name_key(trip.hospital or "") if advised else None


def as_it_was(fold: Fold, time_ms: int) -> Fold:
    earlier = (e for e in fold.events.values() if e.time_ms <= time_ms or e.id == fold.log)
    return Fold(fold.log, earlier)
