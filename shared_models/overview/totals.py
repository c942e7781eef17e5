"""The scene's totals."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from shared_models.counting.sectors import (
    first_tagged_in_treatment,
    is_counted_after_leaving,
    scene_count,
    sectors,
    sectors_if,
    sectors_in_use,
)
from shared_models.counting.untagged import Reading, dead_left_out, reported, untagged
from shared_models.hospitals.onward import at_field_sites
from shared_models.hospitals.walk_ins import walk_ins
from shared_models.log.fold import Fold, derived
from shared_models.morgue.custody import bodies
from shared_models.overview.left_by_sector import left_by_sector
from shared_models.overview.overlap import Overlap, overlap
from shared_models.patients.patient import Patient, patient_with_id
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key, plural
from shared_models.triage.categories import TRANSPORTED, Category, Counts
from shared_models.trips.trip import transport_log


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
        """The worksheet's four, and Expectant when any exist."""
        expectant = self.category_range(Category.EXPECTANT).most or self.walk_ins.expectant
        return tuple(Category) if expectant else (*TRANSPORTED, Category.DECEASED)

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
    sector: str
    """Its key. Blank for one who has left, or was found in none."""


@derived
def totals(fold: Fold) -> Totals:
    states, shared = _states(fold), overlap(fold)
    shown = _estimate(fold, Reading(), shared)
    readings = [shown, *(_estimate(fold, *other) for other in _other_readings(fold, shared))]
    living = Counter(state.place for state in states.elements() if not state.dead)
    places = Counter(state.place for state in states.elements())
    untagged_arrived = shared.places_after_arrivals.total - shared.in_transit
    tracked = Counts.of(state.category for state in states.elements())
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
        transported=sum(trip.from_scene for trip in transport_log(fold)),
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
    states, unnamed = _states(fold), untagged(fold, reading)
    dead = max(unnamed.dead - shared.places.deceased, 0)
    tracked = Counts.of(state.category for state in states.elements())
    accounted = tracked + shared.places + Counts(deceased=dead)
    here = [
        state for state in states.elements() if state.place is Place.ON_SCENE and not state.dead
    ]
    figure, left = reported(fold, reading), left_by_sector(fold, reading.lean, unnamed, shared)
    total = max(figure.total, accounted.total, unnamed.everyone)
    others = unnamed.living.less(left.gone).most_urgent(total - accounted.total)
    waiting = Counts.of(state.category for state in here).less(shared.on_scene) + others

    in_treatment = first_tagged_in_treatment(fold)
    served = {patient.id: name for name, some in in_treatment.items() for patient in some}
    found: dict[str, list[Category | None]] = defaultdict(list)
    aboard: dict[str, list[Category | None]] = defaultdict(list)
    for state in here:
        found[state.sector].append(state.category)
    for patient in shared.seated:
        aboard[_sector(patient) or name_key(served.get(patient.id, ""))].append(patient.category)

    def in_sector(name: str) -> Counts:
        key, others = name_key(name), in_treatment.get(name, ())
        tagged = Counts.of([*found[key], *(patient.category for patient in others)])
        return tagged.less(Counts.of(aboard[key])) + left.remaining[name]

    in_use = sectors_in_use(fold)
    is_one = len(in_use) == 1 and not unnamed.is_whole
    by_sector = {name: waiting if is_one else in_sector(name) for name in in_use}
    return Estimate(figure, accounted, waiting, dead, total, by_sector)


def _sector(patient: Patient) -> str:
    is_here = patient.sectors and patient.place is Place.ON_SCENE
    return name_key(patient.sectors[0]) if is_here else ""


@derived
def _states(fold: Fold) -> Counter[_State]:
    return Counter(fold.each("record", _state).values())


def _state(fold: Fold, record: str) -> _State | None:
    patient = patient_with_id(fold, record)
    if patient is None or patient.walk_in:
        return None
    arrived = patient.place is not Place.IN_TRANSIT and any(leg.arrived for leg in patient.legs)
    return _State(patient.category, patient.place, patient.dead, arrived, _sector(patient))
