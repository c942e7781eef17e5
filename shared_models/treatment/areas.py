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
    head_counts,
    latest_counts,
)
from shared_models.counting.leavers import Leavers, gone_so_far, leaving_of, untagged_leavers
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import ids, of_kind, standing
from shared_models.log.facts import Topic
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, Ranked, listed, summed
from shared_models.organisation.groups import site_serving
from shared_models.organisation.places import PlaceKind, place_names, spelled_place
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area, Moved
from shared_models.patients.patient import (
    Patient,
    every_patient,
    is_awaiting,
    urgency_order,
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
    living, dead = (_in_area(fold, (area, name_key(site), is_dead)) for is_dead in (False, True))
    counted, left = head_count(fold, Scope.AREA, area, site), 0
    if counted:
        said = counted.source.fact
        seen = _seen_by_count(fold, said.count_topic)
        left = sum(count for at, count in seen.items() if at != (area, name_key(site)))
        left += _left_untagged(fold, site, said)[Category(area)]
    return TreatmentArea(area, site, living, dead, counted, left)


@listed(every_patient)
def _in_area(fold: Fold, patient: Patient) -> Ranked[Patient]:
    if site := patient.whereabouts.site:
        group = patient.whereabouts.area, name_key(site), patient.dead
        yield group, urgency_order(patient), patient


@derived
def _counts_by_record(fold: Fold) -> dict[str, list[tuple[Topic, frozenset[str]]]]:
    """The areas' counts that saw each, with the leavings that those name."""
    seen: dict[str, list[tuple[Topic, frozenset[str]]]] = {}
    for counted in head_counts(fold, Scope.AREA):
        said = counted.source.fact
        count = (said.count_topic, frozenset(said.gone))
        for record in said.seen:
            seen.setdefault(record, []).append(count)
    return seen


@summed(every_patient)
def _seen_by_count(fold: Fold, patient: Patient) -> Counted[tuple[Area | None, str] | None]:
    """Where those whom a count saw are now. The dead are nowhere."""
    if not (by_record := _counts_by_record(fold)):
        return
    counts = dict(count for record in patient.records for count in by_record.get(record, ()))
    gone, place = leaving_of(fold, patient) if counts else None, patient.whereabouts
    for topic, before in counts.items():
        # A record may be listed in an area until someone says which trip it had left on.
        if not (gone and gone.are_in(before)):
            yield topic, None if patient.dead else (place.area, name_key(place.site or "")), 1


@listed(every_patient)
def _left_unlisted(fold: Fold, patient: Patient) -> Ranked[Leavers]:
    """By the site that their trip left: those with no record of being in an area."""
    gone = None if of_kind(patient.events, Moved) else leaving_of(fold, patient)
    if gone and gone.trip:
        yield name_key(gone.trip.site), None, gone


def _left_untagged(fold: Fold, site: str, counted: HeadCounted) -> Counts:
    """Since the count, on trips from the site, with no record of their being in an area."""
    before = frozenset(counted.gone)
    by_count = (gone for gone in untagged_leavers(fold) if same_name(gone.site, site))
    left = (*by_count, *_left_unlisted(fold, name_key(site)))
    return Counts.sum(gone.counts for gone in left if not gone.are_in(before))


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


def area_for(category: Category | None) -> Area | None:
    return Area(category) if category in TRANSPORTED else None


def better_area(patient: Patient) -> Area | None:
    """Where a patient in a treatment area belongs, if their category says another."""
    here, own = patient.whereabouts.area, area_for(patient.category)
    return own if here in TREATMENT_AREAS and own is not here else None


def area_to_bring_to(category: Category | None) -> Area:
    """Someone not triaged or not breathing may be Immediate. The Expectant have no area."""
    is_expectant = category in (Category.EXPECTANT, Category.DECEASED)
    return area_for(category) or (Area.DELAYED if is_expectant else Area.IMMEDIATE)


def site_of(fold: Fold, patient: Patient, preferred: str = "") -> str:
    """The treatment site at which they are, or else the one that serves their sector."""
    sector = next(iter(patient.sectors), "")
    return patient.whereabouts.site or site_serving(fold, sector, preferred)


def still_to_bring(fold: Fold, area: Area, site: str) -> tuple[Patient, ...]:
    """Those whom the site serves come first. Someone with no area of their own is on every list."""
    return _where_found(fold, area, site)


@listed(every_patient)
def _where_found(fold: Fold, patient: Patient, site: str) -> Ranked[Patient]:
    if patient.whereabouts.area is Area.FOUND and not patient.dead:
        order = site_of(fold, patient, site) != site, urgency_order(patient)
        own = area_for(patient.category)
        yield from ((area, order, patient) for area in ((own,) if own else TREATMENT_AREAS))


def receiving_area(
    fold: Fold, known: Patient | None, scanned_in: Area | None, site: str
) -> Area | None:
    """In no area, a scan sends each to that of their category. Nobody is brought back unasked."""
    if known is None:
        return scanned_in
    here = known.whereabouts.area if same_name(known.whereabouts.site, site) else None
    area = scanned_in or (None if here else area_for(known.category))
    return area if area is not here and is_awaiting(fold, known) else None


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
