"""Who is still on scene, by sector and category, tagged or not, and since when."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from shared_models.counting.head_counts import HeadCounted, Scope
from shared_models.counting.sectors import tallies_in
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold, derived
from shared_models.overview.totals import Range, totals
from shared_models.patients.patient import Patient, patients
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key, same_name
from shared_models.treatment.areas import sites_in_use
from shared_models.triage.categories import LIVING, Category, Counts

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


@derived
def waiting_by_sector(fold: Fold) -> tuple[Waiting, ...]:
    """They add up to Still on scene, once `left_unknown_sector` is taken from them."""
    figures = totals(fold)
    here = [patient for patient in patients(fold) if patient.place is Place.ON_SCENE]
    living, named = [patient for patient in here if not patient.dead], figures.shown.by_sector
    takes_all = len(named) == 1 and not figures.shown.in_no_sector.total

    def is_from(patient: Patient, sector: str) -> bool:
        return takes_all or same_name(sector, next(iter(patient.sectors), ""))

    def row(sector: str) -> Waiting:
        readings = [
            reading.by_sector[sector] if sector else reading.in_no_sector
            for reading in figures.readings
        ]
        tagged = [patient for patient in living if is_from(patient, sector)]
        untagged = readings[0].beyond(Counts.of(patient.category for patient in tagged))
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


def uncounted_in_treatment(fold: Fold) -> int:
    """How many more the treatment areas have counted than can be still on scene."""
    in_treatment = Counts.sum(sites_in_use(fold).values()).total
    return max(in_treatment - totals(fold).still_on_scene_range.most, 0)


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
