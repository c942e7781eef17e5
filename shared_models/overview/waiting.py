"""Who is still on scene, by sector and category, tagged or not, and since when."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from shared_models.counting.head_counts import HeadCounted, Scope
from shared_models.counting.leavers import sectors_served
from shared_models.counting.sectors import sector_waiting_in, sectors_in_use, tallies_in
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, Ranked, listed, summed
from shared_models.overview.totals import Range, tagged_waiting, totals
from shared_models.patients.patient import Patient, every_awaiting, every_patient
from shared_models.text import name_key
from shared_models.treatment.areas import sites_in_use, treatment_sites
from shared_models.triage.categories import LIVING, Category, Counts, category_word, urgency
from shared_models.trips.trip import Trip, every_trip

_KINDS = (*LIVING, None)


@dataclass(frozen=True)
class Waiting:
    sector: str
    """Blank for those whom no sector's figure has."""
    counts: Counts
    ranges: Mapping[Category | None, Range]
    total: Range
    untagged: Counts
    """Those known only from the radio, a head count or a tally."""
    since_ms: Mapping[Category | None, int]
    """For each category that has anyone: when the one who has waited longest was first reported."""

    @property
    def in_words(self) -> str:
        some = (
            f"{figure} {category_word(kind)}" for kind, figure in self.ranges.items() if figure.most
        )
        return ", ".join(some) or "nobody"

    @cached_property
    def untagged_groups(self) -> list["UntaggedWaiting"]:
        return [
            UntaggedWaiting(self.sector, kind, self.untagged[kind], self.since_ms.get(kind))
            for kind in _KINDS
            if self.untagged[kind]
        ]


@dataclass(frozen=True)
class UntaggedWaiting:
    sector: str
    category: Category | None
    number: int
    since_ms: int | None


@derived
def waiting_by_sector(fold: Fold) -> tuple[Waiting, ...]:
    """Their counts add up to Still on scene, once `left_unknown_sector` is taken from them."""
    figures = totals(fold)
    readings, named = figures.readings, figures.shown.by_sector
    takes_all = len(named) == 1 and not figures.shown.in_no_sector.total
    unplaced = tuple(reading.left_unknown_sector for reading in readings)

    def row(sector: str) -> Waiting:
        reports = _reports(fold, sector, takes_all)
        if not sector:
            return _row(sector, tuple(reading.in_no_sector for reading in readings), (), reports)
        return _row(
            sector, tuple(reading.by_sector[sector] for reading in readings), unplaced, reports
        )

    return tuple(
        row(sector) for sector in (*named, "") if sector or figures.shown.in_no_sector.total
    )


class _Reports(NamedTuple):
    """The times are in the order of `_KINDS`."""

    tagged: Counts
    first_tagged_ms: tuple[int | None, ...]
    first_counted_ms: tuple[int | None, ...]


@lru_cache(maxsize=512)
def _row(
    sector: str, figures: tuple[Counts, ...], unplaced: tuple[Counts, ...], reports: _Reports
) -> Waiting:
    """`figures` and `unplaced` are by reading. A record changes few rows, so they are kept."""
    # Those who left from no known sector may all have been this one's.
    readings = {*figures, *map(Counts.less, figures, unplaced)}
    ranges = {kind: Range.of(counts[kind] for counts in readings) for kind in _KINDS}
    untagged, since = figures[0].beyond(reports.tagged), {}
    for kind, tagged_ms, counted_ms in zip(
        _KINDS, reports.first_tagged_ms, reports.first_counted_ms, strict=True
    ):
        times = [at for at in (tagged_ms, counted_ms if untagged[kind] else None) if at is not None]
        if times and ranges[kind].most:
            since[kind] = min(times)
    total = Range.of(counts.total for counts in readings)
    return Waiting(sector, figures[0], ranges, total, untagged, since)


@derived
def _reports(fold: Fold, sector: str, takes_all: bool) -> _Reports:
    key = None if takes_all else name_key(sector)
    return _Reports(
        tagged_waiting(fold, key),
        tuple(next(iter(_first_seen_ms(fold, (key, kind))), None) for kind in _KINDS),
        tuple(map(_first_reported(fold, sector).get, _KINDS)),
    )


@listed(every_patient)
def _first_seen_ms(fold: Fold, patient: Patient) -> Ranked[int]:
    if patient.is_living_on_scene:
        for key in (None, sector_waiting_in(fold, patient)):
            yield (key, patient.category), patient.first_seen_ms, patient.first_seen_ms


def uncounted_in_treatment(fold: Fold) -> Counts:
    """How many more of each category the treatment areas report than can be still on scene."""
    most = {kind: totals(fold).waiting_range(kind).most for kind in _KINDS}
    return Counts.sum(sites_in_use(fold).values()).beyond(Counts.by_category(most))


def waiting_to_load(fold: Fold) -> Range:
    """Still on scene, less those who are aboard a vehicle that has not left."""
    aboard = sum(_loaded(fold).values())
    return Range.of(max(figure - aboard, 0) for figure in totals(fold).still_on_scene_range)


@summed(every_trip)
def _loaded(fold: Fold, trip: Trip) -> Counted[None]:
    if not trip.progress.begun:
        yield None, None, sum(rider.patient.is_living_on_scene for rider in trip.riders)


@derived
def untagged_waiting(fold: Fold) -> tuple[UntaggedWaiting, ...]:
    """Most urgent first, then longest waiting."""
    groups = (group for row in waiting_by_sector(fold) for group in row.untagged_groups)
    return tuple(sorted(groups, key=lambda group: (urgency(group.category), group.since_ms or 0)))


@derived
def _first_reported(fold: Fold, sector: str) -> dict[Category | None, int]:
    scope = Scope.SECTOR if sector else Scope.SCENE
    counts = of_kind(fold.about((f"head_count.{scope}", name_key(sector))), HeadCounted)
    reports: Iterable[tuple[Category | None, int]] = (
        *((tally.fact.category, tally.time_ms) for tally in tallies_in(fold, name_key(sector))),
        *(
            (kind, count.time_ms)
            for count in counts
            for kind in _KINDS
            if count.fact.counts and count.fact.counts[kind]
        ),
    )
    return dict(sorted(reports, key=lambda report: -report[1]))


def left_unknown_sector(fold: Fold) -> int:
    """At most how many the sectors' figures still have who are gone."""
    return max(reading.left_unknown_sector.total for reading in totals(fold).readings)


def listed_twice(fold: Fold) -> int:
    """How many of `untagged_waiting` have since been tagged, or left, in no known sector."""
    listed = len(every_awaiting(fold)) + sum(group.number for group in untagged_waiting(fold))
    return max(listed - waiting_to_load(fold).most, 0)


def site_holding(fold: Fold, group: UntaggedWaiting) -> str | None:
    """The treatment site whose head count has them all, if it can be of nobody else."""
    in_use = sectors_in_use(fold)
    holding = [
        area.site
        for site, areas in treatment_sites(fold).items()
        if sectors_served(fold, site, in_use) == [group.sector]
        for area in areas
        if str(area.area) == group.category and area.reported - len(area.patients) >= group.number
    ]
    return holding[0] if len(holding) == 1 else None
