"""The scene's totals."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from shared_models.counting.sectors import (
    is_counted_after_leaving,
    scene_count,
    sector_waiting_in,
    sectors,
    sectors_if,
    sectors_in_use,
)
from shared_models.counting.untagged import Reading, dead_left_out, reported, untagged
from shared_models.hospitals.onward import at_field_sites
from shared_models.hospitals.walk_ins import walk_ins
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, summed
from shared_models.morgue.custody import bodies
from shared_models.overview.left_by_sector import left_by_sector
from shared_models.overview.overlap import Overlap, overlap
from shared_models.patients.patient import Patient, every_patient
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key, plural
from shared_models.triage.categories import RARE, TRANSPORTED, Category, Counts
from shared_models.trips.trip import Trip, every_departed


class Range(NamedTuple):
    """What a figure can be once the open questions are answered."""

    least: int
    most: int

    @classmethod
    def of(cls, figures: Iterable[int]) -> "Range":
        ordered = sorted(figures)
        return cls(ordered[0], ordered[-1])

    def __str__(self) -> str:
        return str(self.cell)

    @property
    def cell(self) -> int | str:
        """For a table: a number wherever it can be."""
        return f"{self.least} to {self.most}" if self.least < self.most else self.most


@dataclass(frozen=True)
class Estimate:
    """Everyone, on one reading of the open questions."""

    reported: Counts
    accounted: Counts
    """Those who must be different people: records, untagged places on trips, untagged dead."""
    waiting: Counts
    """Still on scene, and alive."""
    untagged_dead: int
    total: int
    by_sector: Mapping[str, Counts]
    """`waiting`, for each sector in use, before those who left from no known sector."""

    @cached_property
    def in_no_sector(self) -> Counts:
        """Those waiting whom no sector's figure has."""
        return self.waiting.beyond(Counts.sum(self.by_sector.values()))

    @cached_property
    def left_unknown_sector(self) -> Counts:
        """With `in_no_sector`, it makes the sectors add up to `waiting`."""
        return Counts.sum(self.by_sector.values()).beyond(self.waiting)

    def __getitem__(self, category: Category | None) -> int:
        return max(self.reported[category], self.accounted[category], self.waiting[category])


@dataclass(frozen=True)
class Totals:
    shown: Estimate
    readings: tuple[Estimate, ...]
    """With `shown`, the readings that give the least and the most."""
    most: int
    tracked: Counts
    walk_ins: Counts
    transported: int
    """The loads of all trips from the scene."""
    places: dict[Place, int]
    """Tracked patients alone."""
    in_transit: int
    at_hospital: int
    at_field_site: int
    released: int
    dead: int
    arrived: int
    """Those who have reached a hospital, whatever has become of them since."""

    @property
    def reported(self) -> Counts:
        return self.shown.reported

    @property
    def total(self) -> int:
        return self.shown.total

    def short_of(self, expected: int | None) -> Range:
        """How many of those expected have not been found."""
        return Range.of([max((expected or 0) - total, 0) for total in self.total_range])

    @property
    def total_range(self) -> Range:
        return Range(min(reading.total for reading in self.readings), self.most)

    @property
    def in_words(self) -> str:
        least, most = self.total_range
        return f"{least} to {most} patients" if least < most else plural(most, "patient")

    @property
    def not_yet_tagged(self) -> int:
        return self.total - self.tracked.total

    @property
    def not_yet_tagged_range(self) -> Range:
        return Range.of([total - self.tracked.total for total in self.total_range])

    @property
    def waiting(self) -> Counts:
        return self.shown.waiting

    @property
    def still_on_scene(self) -> int:
        return self.waiting.total

    @property
    def still_on_scene_range(self) -> Range:
        return Range.of([reading.waiting.total for reading in self.readings])

    @property
    def parts(self) -> dict[str, Range]:
        """Where everyone is. On any one reading they add up to the total."""
        sure = {
            "In transit": self.in_transit,
            "At hospital": self.at_hospital,
            **({"At field site": self.at_field_site} if self.at_field_site else {}),
            "Released": self.released,
        }
        tagged_dead = self.dead - self.shown.untagged_dead
        return {
            "Still on scene": self.still_on_scene_range,
            **{label: Range(number, number) for label, number in sure.items()},
            "Dead": Range.of([tagged_dead + reading.untagged_dead for reading in self.readings]),
        }

    @property
    def to_transport(self) -> int:
        return self.total - self.single_figure(Category.DECEASED)

    @property
    def columns(self) -> tuple[Category, ...]:
        """The worksheet's four, and each rarer one when any exist."""
        rare = (kind for kind in RARE if self.category_range(kind).most or self.walk_ins[kind])
        return (*TRANSPORTED, *rare, Category.DECEASED)

    def single_figure(self, category: Category | None) -> int:
        """Where there is room for only one number. Such figures are never summed."""
        return self.shown[category]

    def category_range(self, category: Category | None) -> Range:
        return Range.of([reading[category] for reading in self.readings])

    def waiting_range(self, category: Category | None) -> Range:
        return Range.of([reading.waiting[category] for reading in self.readings])


class _State(NamedTuple):
    """All that the totals need of one patient."""

    category: Category | None
    place: Place
    dead: bool
    arrived: bool


@derived
def totals(fold: Fold) -> Totals:
    states, shared = _states(fold), overlap(fold)
    shown = _estimate(fold, Reading(), shared)
    readings = [shown, *(_estimate(fold, *other) for other in _other_readings(fold, shared))]
    living, places = Counter[Place](), Counter[Place]()
    for state, count in states.items():
        places[state.place] += count
        living[state.place] += 0 if state.dead else count
    untagged_arrived = shared.places_after_arrivals.total - shared.in_transit
    tracked = _tracked(fold)
    at_a_door = living[Place.AT_FACILITY] + untagged_arrived
    at_sites, sent_on = at_field_sites(fold)
    at_sites = min(at_sites, at_a_door)
    sent_on = min(sent_on, at_a_door - at_sites)
    return Totals(
        shown=shown,
        readings=tuple(readings),
        most=max(
            max(reading.total, reading.accounted.total + shared.arrivals) for reading in readings
        ),
        tracked=tracked,
        walk_ins=Counts.sum(door.came for door in walk_ins(fold).values()),
        transported=sum(_transported(fold).values()),
        places={place: places[place] for place in Place},
        in_transit=living[Place.IN_TRANSIT] + shared.in_transit + sent_on,
        at_hospital=at_a_door - at_sites - sent_on,
        at_field_site=at_sites,
        released=living[Place.RELEASED],
        dead=tracked.total - living.total() + shown.untagged_dead,
        arrived=sum(count for state, count in states.items() if state.arrived)
        + untagged_arrived
        - sent_on,
    )


def dead_at_scene(fold: Fold) -> Range:
    """Tagged or not, and removed or not. Those who died after leaving are not among them."""
    tagged = sum(body.patient.dead for body in bodies(fold))
    return Range.of([tagged + reading.untagged_dead for reading in totals(fold).readings])


def _other_readings(fold: Fold, shared: Overlap) -> list[tuple[Reading, Overlap]]:
    """Only the questions that are open multiply them."""
    has_overlap = any(sector.in_question for sector in sectors(fold))
    has_more_dead = bool(dead_left_out(fold))
    leans = is_counted_after_leaving(fold) and any(
        figure(fold, False) != figure(fold, True) for figure in (sectors_if, scene_count)
    )
    if not (has_overlap or has_more_dead or leans or shared.seated):
        return []
    return [
        (Reading(different, lean, dead_besides), aboard)
        for dead_besides in {False, has_more_dead}
        for different in {False, has_overlap}
        for lean in ((False, True) if leans else (None,))
        for aboard in (shared, *shared.fewer_aboard)
    ]


def _estimate(fold: Fold, reading: Reading, shared: Overlap) -> Estimate:
    unnamed = untagged(fold, reading)
    dead = max(unnamed.dead - shared.places.deceased, 0)
    accounted = _tracked(fold) + shared.places + Counts(deceased=dead)
    figure, left = reported(fold, reading), left_by_sector(fold, reading.lean, unnamed, shared)
    total = max(figure.total, accounted.total, unnamed.everyone)
    others = unnamed.living.less(left.gone).most_urgent(total - accounted.total)
    waiting = tagged_waiting(fold, None).less(shared.on_scene) + others

    in_use = sectors_in_use(fold)
    if len(in_use) == 1 and not unnamed.is_whole:
        return Estimate(figure, accounted, waiting, dead, total, dict.fromkeys(in_use, waiting))
    aboard: dict[str, list[Category | None]] = defaultdict(list)
    for patient in shared.seated:
        aboard[sector_waiting_in(fold, patient)].append(patient.category)
    by_sector = {
        name: (tagged.less(Counts.of(aboard[key])) if key in aboard else tagged)
        + left.remaining[name]
        for name, key, tagged in _tagged_by_sector(fold)
    }
    return Estimate(figure, accounted, waiting, dead, total, by_sector)


@derived
def _tagged_by_sector(fold: Fold) -> list[tuple[str, str, Counts]]:
    keys = ((name, name_key(name)) for name in sectors_in_use(fold))
    return [(name, key, tagged_waiting(fold, key)) for name, key in keys]


@derived
def tagged_waiting(fold: Fold, sector: str | None) -> Counts:
    """The living on scene, by the key of `sector_waiting_in`. None is all of them."""
    return Counts.by_category(_waiting(fold, sector))


@summed(every_patient)
def _waiting(fold: Fold, patient: Patient) -> Counted[Category | None]:
    if patient.is_living_on_scene:
        yield None, patient.category, 1
        yield sector_waiting_in(fold, patient), patient.category, 1


@derived
def _tracked(fold: Fold) -> Counts:
    return Counts.of_numbers((state.category, count) for state, count in _states(fold).items())


@summed(every_patient)
def _states(fold: Fold, patient: Patient) -> Counted[_State]:
    if not patient.walk_in:
        arrived = patient.place is not Place.IN_TRANSIT and any(leg.arrived for leg in patient.legs)
        yield None, _State(patient.category, patient.place, patient.dead, arrived), 1


@summed(every_departed)
def _transported(fold: Fold, trip: Trip) -> Counted[None]:
    yield None, None, trip.from_scene
