"""Who is still on scene, by sector and category, tagged or not, and since when."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from shared_models.counting.head_counts import HeadCounted, Scope
from shared_models.counting.leavers import sectors_served
from shared_models.counting.sectors import first_tagged_in_treatment, sectors_in_use, tallies_in
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold, derived
from shared_models.overview.totals import Range, totals
from shared_models.patients.patient import Patient, awaiting_transport, patients
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key
from shared_models.treatment.areas import sites_in_use, treatment_sites
from shared_models.triage.categories import LIVING, Category, Counts, category_word, urgency
from shared_models.trips.trip import trips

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
    here = [patient for patient in patients(fold) if patient.place is Place.ON_SCENE]
    living, named = [patient for patient in here if not patient.dead], figures.shown.by_sector
    takes_all = len(named) == 1 and not figures.shown.in_no_sector.total

    served = {
        patient.id: sector
        for sector, tagged in first_tagged_in_treatment(fold).items()
        for patient in tagged
    }

    by_sector: dict[str, list[Patient]] = defaultdict(list)
    for patient in living:
        by_sector[name_key(next(iter(patient.sectors), served.get(patient.id, "")))].append(patient)

    def row(sector: str) -> Waiting:
        readings = [
            reading.by_sector[sector] if sector else reading.in_no_sector
            for reading in figures.readings
        ]
        tagged = living if takes_all else by_sector[name_key(sector)]
        untagged = readings[0].beyond(Counts.of(patient.category for patient in tagged))
        # Those who left from no known sector may all have been this one's.
        readings += [
            reading.by_sector[sector].less(reading.left_unknown_sector)
            for reading in figures.readings
            if sector
        ]
        ranges = {kind: Range.of(counts[kind] for counts in readings) for kind in _KINDS}
        reported = _first_reported(fold, sector)
        since = {
            kind: [patient.first_seen_ms for patient in tagged if patient.category is kind]
            + ([reported[kind]] if untagged[kind] and kind in reported else [])
            for kind in _KINDS
            if ranges[kind].most
        }
        return Waiting(
            sector,
            readings[0],
            ranges,
            Range.of(counts.total for counts in readings),
            untagged,
            {kind: min(times) for kind, times in since.items() if times},
        )

    return tuple(
        row(sector) for sector in (*named, "") if sector or figures.shown.in_no_sector.total
    )


def uncounted_in_treatment(fold: Fold) -> Counts:
    """How many more of each category the treatment areas report than can be still on scene."""
    most = {kind: totals(fold).waiting_range(kind).most for kind in _KINDS}
    return Counts.sum(sites_in_use(fold).values()).beyond(Counts.by_category(most))


def waiting_to_load(fold: Fold) -> Range:
    """Still on scene, less those who are aboard a vehicle that has not left."""
    loading = (trip for trip in trips(fold).values() if not trip.progress.begun)
    aboard = sum(
        rider.patient.place is Place.ON_SCENE and not rider.patient.dead
        for trip in loading
        for rider in trip.riders
    )
    return Range.of(max(figure - aboard, 0) for figure in totals(fold).still_on_scene_range)


def untagged_waiting(fold: Fold) -> list[UntaggedWaiting]:
    """Most urgent first, then longest waiting."""
    groups = (
        UntaggedWaiting(row.sector, kind, row.untagged[kind], row.since_ms.get(kind))
        for row in waiting_by_sector(fold)
        for kind in _KINDS
        if row.untagged[kind]
    )
    return sorted(groups, key=lambda group: (urgency(group.category), group.since_ms or 0))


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
    listed = len(awaiting_transport(fold)) + sum(group.number for group in untagged_waiting(fold))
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
