"""Who is in each treatment area, and who is still to be brought to one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from shared_models.counting.head_counts import (
    SEEN_MAX,
    HeadCount,
    HeadCounted,
    Scope,
    SiteCounted,
    head_count,
    latest_counts,
)
from shared_models.counting.leavers import Leavers, gone_so_far, leavers
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import ids, of_kind, standing
from shared_models.log.fold import Fold, derived
from shared_models.organisation.groups import site_serving
from shared_models.organisation.places import (
    PlaceKind,
    place_names,
    spelled_place,
)
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area, Moved
from shared_models.patients.patient import (
    Patient,
    awaiting_transport,
    by_urgency,
    patient_of,
    patients,
)
from shared_models.text import name_key, same_name
from shared_models.triage.categories import COUNT_MAX, TRANSPORTED, Category, Counts

TREATMENT_AREAS = tuple(Area(category) for category in TRANSPORTED)


@dataclass(frozen=True)
class TreatmentArea:
    area: Area
    site: str
    patients: tuple[Patient, ...]
    """The living."""
    dead: tuple[Patient, ...]
    """They have died here, and have not been moved."""
    head_count: HeadCount | None
    left_since: int
    """How many of those whom the head count saw have since left or died."""

    @property
    def counted(self) -> int | None:
        """The head count as it now stands."""
        return max(self.head_count.counts.total - self.left_since, 0) if self.head_count else None

    @property
    def reported(self) -> int:
        """The head count and the records may be the same people, so the larger stands."""
        return max(len(self.patients), self.counted or 0)


@derived
def treatment_areas(fold: Fold, site: str) -> tuple[TreatmentArea, ...]:
    return tuple(treatment_area(fold, area, site) for area in TREATMENT_AREAS)


def treatment_sites(fold: Fold) -> dict[str, tuple[TreatmentArea, ...]]:
    names = place_names(fold, PlaceKind.TREATMENT_SITE)
    return {site: treatment_areas(fold, site) for site in names}


def site_figures(fold: Fold, site: str) -> Counts:
    areas = treatment_areas(fold, site)
    return Counts.by_category({Category(area.area): area.reported for area in areas})


def sites_in_use(fold: Fold) -> dict[str, Counts]:
    """Those at which anyone is reported, with their areas' figures."""
    figures = {site: site_figures(fold, site) for site in treatment_sites(fold)}
    return {site: counts for site, counts in figures.items() if counts.total}


@derived
def treatment_area(fold: Fold, area: Area, site: str) -> TreatmentArea:
    def is_here(patient: Patient) -> bool:
        return patient.whereabouts.area is area and same_name(patient.whereabouts.site, site)

    here = by_urgency(_by_area(fold).get((area, name_key(site)), ()))
    counted = head_count(fold, Scope.AREA, area, site)
    seen = (patient_of(fold, record) for record in counted.source.fact.seen) if counted else ()
    left = {patient.id for patient in seen if patient and (patient.dead or not is_here(patient))}
    left -= _gone_before(fold, counted.source.fact) if counted and left else set()
    living = tuple(patient for patient in here if not patient.dead)
    dead = tuple(patient for patient in here if patient.dead)
    untagged = _left_untagged(fold, site, counted.source.fact)[Category(area)] if counted else 0
    return TreatmentArea(area, site, living, dead, counted, len(left) + untagged)


@derived
def _by_area(fold: Fold) -> dict[tuple[Area | None, str], list[Patient]]:
    found: dict[tuple[Area | None, str], list[Patient]] = {}
    for patient in patients(fold):
        if site := patient.whereabouts.site:
            found.setdefault((patient.whereabouts.area, name_key(site)), []).append(patient)
    return found


@derived
def _leavers_by_site(fold: Fold) -> dict[str, list[Leavers]]:
    found: dict[str, list[Leavers]] = {}
    for gone in leavers(fold):
        if gone.trip:
            found.setdefault(name_key(gone.trip.site), []).append(gone)
    return found


def _gone_before(fold: Fold, counted: HeadCounted) -> set[str]:
    """A record may be listed in an area until someone says which trip it had left on."""
    before = frozenset(counted.gone)
    return {gone.patient.id for gone in leavers(fold) if gone.patient and gone.are_in(before)}


def _left_untagged(fold: Fold, site: str, counted: HeadCounted) -> Counts:
    """Since the count, on trips from the site, with no record of their being in an area."""
    before = frozenset(counted.gone)
    return Counts.sum(
        gone.counts
        for gone in _leavers_by_site(fold).get(name_key(site), ())
        if not gone.are_in(before) and not (gone.patient and of_kind(gone.patient.events, Moved))
    )


def count_area(fold: Fold, area: Area, site: str, number: int, *, radio: bool = False) -> Action:
    """Those who are in it now."""
    site = spelled_place(fold, PlaceKind.TREATMENT_SITE, site)
    here = [patient.id for patient in treatment_area(fold, area, site).patients]
    echoes = _for_the_first_release(fold, area, site, number)
    counted = (partial(SiteCounted, site=site) if echoes else HeadCounted)(
        scope=Scope.AREA,
        name=area.value,
        counts=Counts.by_category({Category(area): number}),
        seen=tuple(here[:SEEN_MAX]),
        gone=gone_so_far(fold),
        radio=radio,
        replaces=ids(latest_counts(fold, Scope.AREA, area, site)),
    )
    return Action([counted, *echoes])


def count_site(
    fold: Fold, site: str, numbers: Mapping[Category | None, int], *, radio: bool
) -> Action:
    """An area that is left out keeps its count."""
    counted = [area for area in TREATMENT_AREAS if Category(area) in numbers]
    if not counted:
        raise FirstwaveError("Enter a number for at least one area. 0 is nobody.")
    return Action.of(
        count_area(fold, area, site, numbers[Category(area)], radio=radio) for area in counted
    )


def _for_the_first_release(fold: Fold, area: Area, site: str, number: int) -> list[HeadCounted]:
    """It knows one site, so where there are several an echo gives it their sum."""
    others = [other for other in treatment_sites(fold) if other != site]
    if not others:
        return []
    number += sum(treatment_area(fold, area, other).reported for other in others)
    counts = Counts.by_category({Category(area): min(number, COUNT_MAX)})
    echo = HeadCounted(scope=Scope.AREA, name=area.value, counts=counts, echo="")
    its_own = (event for event in fold.history(echo.count_topic) if event.kind == echo.kind)
    return [replace(echo, replaces=ids(standing(its_own)))]


@derived
def awaiting_treatment(fold: Fold) -> tuple[Patient, ...]:
    where_found = (patient for patient in patients(fold) if patient.whereabouts.area is Area.FOUND)
    return tuple(by_urgency(patient for patient in where_found if not patient.dead))


def area_for(category: Category | None) -> Area | None:
    return Area(category) if category in TRANSPORTED else None


def better_area(patient: Patient) -> Area | None:
    """Where a patient in a treatment area belongs, if their category says another."""
    here, own = patient.whereabouts.area, area_for(patient.category)
    return own if here in TREATMENT_AREAS and own is not here else None


def area_to_bring_to(category: Category | None) -> Area:
    """Someone who is not triaged may be Immediate. The Expectant have no area of their own."""
    return area_for(category) or (Area.DELAYED if category else Area.IMMEDIATE)


def site_of(fold: Fold, patient: Patient, preferred: str = "") -> str:
    """The treatment site at which they are, or else the one that serves their sector."""
    sector = next(iter(patient.sectors), "")
    return patient.whereabouts.site or site_serving(fold, sector, preferred)


def still_to_bring(fold: Fold, area: Area, site: str) -> list[Patient]:
    """Those whom the site serves come first. Someone with no area of their own is on every list."""
    waiting = (who for who in awaiting_treatment(fold) if area_for(who.category) in (area, None))
    return sorted(waiting, key=lambda patient: site_of(fold, patient, site) != site)


def receiving_area(
    fold: Fold, known: Patient | None, scanned_in: Area | None, site: str
) -> Area | None:
    """In no area, a scan sends each to that of their category. Nobody is brought back unasked."""
    if known is None:
        return scanned_in
    here = known.whereabouts.area if same_name(known.whereabouts.site, site) else None
    area = scanned_in or (None if here else area_for(known.category))
    return area if area is not here and known in awaiting_transport(fold) else None


def move_to_own_area(patient: Patient, site: str = "") -> Action:
    area = area_for(patient.category)
    return move(patient, area, site) if area else Action()


def move_to_site(patient: Patient, site: str) -> Action:
    """To the area in which they are now, or else the one to which they would be brought."""
    now = patient.whereabouts
    return move(
        patient, now.area if now.site and now.area else area_to_bring_to(patient.category), site
    )


def receive(patient: Patient, area: Area, site: str = "") -> Action:
    """A patient who has no category yet is given the area's."""
    action = move(patient, area, site)
    return action if patient.category else action + set_category(patient, Category(area))
