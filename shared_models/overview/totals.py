"""The scene's totals."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

from shared_models.counting.sectors import sectors
from shared_models.counting.untagged import dead_left_out, reported, untagged
from shared_models.hospitals.walk_ins import walk_ins
from shared_models.log.fold import Fold, derived
from shared_models.morgue.custody import bodies
from shared_models.overview.overlap import Overlap, overlap
from shared_models.patients.patient import patient_with_id
from shared_models.patients.whereabouts import Place
from shared_models.text import plural
from shared_models.transport.trips import transport_log
from shared_models.triage.categories import TRANSPORTED, Category, Counts


class Range(NamedTuple):
    """What a figure can be once the open questions are answered."""

    least: int
    most: int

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
        return _range([max((expected or 0) - total, 0) for total in self.total_range])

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
    def waiting(self) -> Counts:
        return self.shown.waiting

    @property
    def still_on_scene(self) -> int:
        return self.waiting.total

    @property
    def still_on_scene_range(self) -> Range:
        return _range([reading.waiting.total for reading in self.readings])

    @property
    def parts(self) -> dict[str, Range]:
        """Where everyone is. On any one reading they add up to the total."""
        sure = {
            "In transit": self.in_transit,
            "At hospital": self.at_hospital,
            "Released": self.released,
        }
        tagged_dead = self.dead - self.shown.untagged_dead
        return {
            "Still on scene": self.still_on_scene_range,
            **{label: Range(number, number) for label, number in sure.items()},
            "Dead": _range([tagged_dead + reading.untagged_dead for reading in self.readings]),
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
        return _range([reading[category] for reading in self.readings])

    def waiting_range(self, category: Category | None) -> Range:
        return _range([reading.waiting[category] for reading in self.readings])


class _State(NamedTuple):
    """All that the totals need of one patient."""

    category: Category | None
    place: Place
    dead: bool
    arrived: bool


@derived
def totals(fold: Fold) -> Totals:
    states, shared = _states(fold), overlap(fold)
    shown = _estimate(fold, None, shared)
    readings = [shown]
    has_more_dead = bool(dead_left_out(fold))
    if (
        has_more_dead
        or shared.on_scene.total
        or any(sector.in_question for sector in sectors(fold))
    ):
        readings += [
            _estimate(fold, different, aboard, dead_besides)
            for dead_besides in {False, has_more_dead}
            for different in (False, True)
            for aboard in (shared, *shared.fewer_aboard)
        ]
    living = Counter(state.place for state in states.elements() if not state.dead)
    places = Counter(state.place for state in states.elements())
    untagged_arrived = shared.places_after_arrivals.total - shared.in_transit
    tracked = Counts.of(state.category for state in states.elements())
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
        in_transit=living[Place.IN_TRANSIT] + shared.in_transit,
        at_hospital=living[Place.AT_FACILITY] + untagged_arrived,
        released=living[Place.RELEASED],
        dead=tracked.total - living.total() + shown.untagged_dead,
        arrived=sum(count for state, count in states.items() if state.arrived) + untagged_arrived,
    )


def dead_at_scene(fold: Fold) -> Range:
    """Tagged or not, and removed or not. Those who died after leaving are not among them."""
    tagged = sum(body.patient.dead for body in bodies(fold))
    return _range([tagged + reading.untagged_dead for reading in totals(fold).readings])


def _estimate(
    fold: Fold, different: bool | None, shared: Overlap, dead_besides: bool = False
) -> Estimate:
    """`different` is taken for the answer in each sector that is in question."""
    states, unnamed = _states(fold), untagged(fold, different, dead_besides=dead_besides)
    dead = max(unnamed.dead - shared.places.deceased, 0)
    tracked = Counts.of(state.category for state in states.elements())
    accounted = tracked + shared.places + Counts(deceased=dead)
    on_scene = (state for state in states.elements() if state.place is Place.ON_SCENE)
    here = Counts.of(state.category for state in on_scene if not state.dead)
    figure = reported(fold, different)
    others = unnamed.living.less(replace(shared.places, deceased=0))
    total = max(figure.total, accounted.total, unnamed.everyone)
    waiting = here.less(shared.on_scene) + others.most_urgent(total - accounted.total)
    return Estimate(figure, accounted, waiting, dead, total)


def _range(figures: list[int]) -> Range:
    return Range(min(figures), max(figures))


@derived
def _states(fold: Fold) -> Counter[_State]:
    return Counter(fold.each("record", _state).values())


def _state(fold: Fold, record: str) -> _State | None:
    patient = patient_with_id(fold, record)
    if patient is None or patient.walk_in:
        return None
    arrived = patient.place is not Place.IN_TRANSIT and any(leg.arrived for leg in patient.legs)
    return _State(patient.category, patient.place, patient.dead, arrived)
