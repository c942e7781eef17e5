"""Each medical group's figures: who is still on scene from its sectors, and who is at its sites."""

from collections.abc import Mapping
from dataclasses import dataclass

from shared_models.log.fold import Fold, derived
from shared_models.organisation.chart import Seat, seats
from shared_models.organisation.places import PlaceKind, group_of, place_names
from shared_models.organisation.positions import holder_of
from shared_models.organisation.posts import GROUP
from shared_models.overview.totals import Range
from shared_models.overview.waiting import Waiting, waiting_by_sector
from shared_models.treatment.areas import site_figures
from shared_models.triage.categories import LIVING, Category, Counts


@dataclass(frozen=True)
class MedicalGroup:
    number: int
    supervisor: str
    sectors: tuple[str, ...]
    waiting: tuple[Waiting, ...]
    """For each of its sectors in which anyone was reported."""
    sites: Mapping[str, Counts]
    """Who is at each. They are among those still on scene, from whichever group's sector."""

    @property
    def name(self) -> str:
        return f"Group {self.number}"

    @property
    def still_on_scene(self) -> Counts:
        return Counts.sum(sector.counts for sector in self.waiting)

    @property
    def ranges(self) -> dict[Category | None, Range]:
        return {
            kind: _added([sector.ranges[kind] for sector in self.waiting])
            for kind in (*LIVING, None)
        }

    @property
    def total(self) -> Range:
        return _added([sector.total for sector in self.waiting])

    @property
    def in_treatment(self) -> Counts:
        return Counts.sum(self.sites.values())


@derived
def medical_groups(fold: Fold) -> tuple[MedicalGroup, ...]:
    def its(kind: PlaceKind, group: int) -> tuple[str, ...]:
        names = place_names(fold, kind)
        return tuple(name for name in names if group_of(fold, kind, name) == group)

    def led_by(seat: Seat) -> MedicalGroup:
        sectors, sites = (
            its(PlaceKind.SECTOR, seat.group),
            its(PlaceKind.TREATMENT_SITE, seat.group),
        )
        own = set(sectors)
        waiting = tuple(row for row in waiting_by_sector(fold) if row.sector in own)
        figures = {site: site_figures(fold, site) for site in sites}
        return MedicalGroup(seat.group, holder_of(fold, seat.key), sectors, waiting, figures)

    return tuple(led_by(seat) for seat in seats(fold) if seat.post.title == GROUP)


def _added(ranges: list[Range]) -> Range:
    return Range(sum(figure.least for figure in ranges), sum(figure.most for figure in ranges))
