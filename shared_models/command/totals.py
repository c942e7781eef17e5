"""The scene's totals."""

from collections import Counter
from dataclasses import dataclass

from shared_models.log.fold import Fold, derived
from shared_models.patients.patient import Patient, patients
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key
from shared_models.transport.trips import transport_log
from shared_models.triage.categories import Category, Counts, largest
from shared_models.triage.head_counts import Scope, head_count, head_counts
from shared_models.triage.sectors import sectors


@dataclass(frozen=True)
class Totals:
    reported: Counts
    tracked: Counts
    walk_ins: Counts
    transported: int
    """The loads of all trips from the scene."""
    total_range: tuple[int, int]
    """The least and the most that the total can be, once the sectors' questions are answered."""
    places: dict[Place, int]
    """Tracked patients alone."""
    untagged_in_transit: int
    untagged_arrived: int
    tracked_arrived: int
    gone_or_dead: int

    @property
    def total(self) -> int:
        return max(self.reported.total, self.tracked.total, self.transported)

    @property
    def not_yet_tagged(self) -> int:
        return self.total - self.tracked.total

    @property
    def still_on_scene(self) -> int:
        return max(self.total - self.gone_or_dead, 0)

    @property
    def in_transit(self) -> int:
        return self.places[Place.IN_TRANSIT] + self.untagged_in_transit

    @property
    def arrived(self) -> int:
        """Those who have reached a hospital, whatever has become of them since."""
        return self.tracked_arrived + self.untagged_arrived

    @property
    def to_transport(self) -> int:
        return self.total - self.single_figure(Category.DECEASED)

    @property
    def columns(self) -> tuple[Category, ...]:
        """The worksheet's four, and Expectant when any exist."""
        expectant = any(each.expectant for each in (self.reported, self.tracked, self.walk_ins))
        return tuple(each for each in Category if expectant or each is not Category.EXPECTANT)

    def single_figure(self, category: Category) -> int:
        """Where there is room for only one number. Such figures are never summed."""
        return max(self.reported[category], self.tracked[category])


@derived
def totals(fold: Fold) -> Totals:
    tracked = [each for each in patients(fold) if not each.walk_in]
    counted = head_count(fold, Scope.SCENE)
    whole_scene = counted.counts if counted else Counts()
    parts = sectors(fold)
    reported = largest(sum((each.reported for each in parts), Counts()), whole_scene)
    departed = transport_log(fold)
    transported = sum(each.from_scene for each in departed)
    floor = max(whole_scene.total, len(tracked), transported)
    least = sum((each.if_same if each.in_question else each.reported).total for each in parts)
    most = sum((each.if_different if each.in_question else each.reported).total for each in parts)
    places = Counter(each.place for each in tracked)
    on_trips = {
        rider.patient.id for trip in departed for rider in trip.riders if rider.leg.number == 0
    }
    gone_otherwise = sum(1 for each in tracked if each.id not in on_trips and _needs_no_trip(each))
    untagged_dead = max(reported.deceased - sum(1 for each in tracked if each.dead), 0)
    from_scene = [each for each in departed if not each.origin]
    return Totals(
        reported=reported,
        tracked=Counts.of(each.category for each in tracked),
        walk_ins=_walk_ins(fold),
        transported=transported,
        total_range=(max(least, floor), max(most, floor)),
        places={each: places[each] for each in Place},
        untagged_in_transit=sum(each.untagged for each in from_scene if not each.progress.arrivals),
        untagged_arrived=sum(each.untagged for each in from_scene if each.progress.arrivals),
        tracked_arrived=sum(1 for each in tracked if _has_arrived(each)),
        gone_or_dead=transported + gone_otherwise + untagged_dead,
    )


def _has_arrived(patient: Patient) -> bool:
    return patient.place is not Place.IN_TRANSIT and any(leg.arrived for leg in patient.legs)


def _needs_no_trip(patient: Patient) -> bool:
    return patient.dead or patient.place is not Place.ON_SCENE


def _walk_ins(fold: Fold) -> Counts:
    """By the hospital at which each first came in, so that a transfer changes nothing."""
    records: dict[str, list[Category | None]] = {}
    for patient in patients(fold):
        if patient.walk_in:
            door = name_key(patient.legs[0].hospital or "")
            records.setdefault(door, []).append(patient.category)
    figures = {door: Counts.of(categories) for door, categories in records.items()}
    for counted in head_counts(fold, Scope.WALK_INS):
        door = name_key(counted.source.fact.name)
        figures[door] = largest(figures.get(door, Counts()), counted.counts)
    return sum(figures.values(), Counts())
