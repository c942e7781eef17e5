"""The next few departures: which unit, with whom, and where."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from shared_models.destinations.advice import load_of, situation_at_scene
from shared_models.destinations.options import Fit, Load, Option, Situation
from shared_models.destinations.ranking import rank
from shared_models.errors import FirstwaveError
from shared_models.hospitals.loads import HospitalLoad, destination_loads
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold, derived
from shared_models.overview.demand import SEATS, carrier_of
from shared_models.overview.totals import tagged_waiting, totals
from shared_models.overview.waiting import UntaggedWaiting, site_holding, untagged_waiting
from shared_models.patients.patient import Patient, awaiting_among
from shared_models.patients.traits import is_contaminated
from shared_models.patients.wording import where_is
from shared_models.transport.assignments import assigned_hospital
from shared_models.transport.commands import (
    contamination_caution,
    depart,
    put_aboard,
    travel_caution,
)
from shared_models.transport.listings import VehicleKind, is_ambulance
from shared_models.transport.vehicles import Vehicle, next_trip, vehicle_named, vehicles_here
from shared_models.treatment.dispatch import not_ready, ready_queue
from shared_models.triage.categories import TRANSPORTED, Category, Counts, urgency

PROPOSED_MAX = 3
_PASSED_OVER = "Immediates still wait"
_LOOKED_AT = 60
"""Of each list: enough to fill three buses."""


@dataclass(frozen=True)
class Proposal:
    vehicle: Vehicle
    patients: tuple[Patient, ...]
    group: UntaggedWaiting | None
    """Whence any are taken who are known only by count."""
    load: Load
    option: Option
    is_assigned: bool
    advised: str
    warnings: tuple[str, ...]

    @property
    def whom(self) -> str:
        counted, sector = self.load.counts.in_words(), self.group.sector if self.group else ""
        by_count = f"by count from {sector}" if sector else "by count"
        if not self.patients:
            return f"{counted} {by_count}"
        labels = [patient.label for patient in self.patients]
        labels += [f"{self.untagged} {by_count}"] if self.group else []
        return f"{counted} ({', '.join(labels)})"

    @property
    def untagged(self) -> int:
        return self.load.counts.total - len(self.patients)


@dataclass(frozen=True)
class _Waiter:
    category: Category
    party: object
    """Those of one party can share a vehicle."""
    patient: Patient | None = None
    group: UntaggedWaiting | None = None
    is_unready: bool = False
    is_contaminated: bool = False


@derived
def next_departures(fold: Fold) -> tuple[Proposal, ...]:
    """Each allows for those before it, so they may be sent in any order."""
    units = [vehicle for vehicle in vehicles_here(fold) if not vehicle.loading]
    units.sort(key=lambda vehicle: vehicle.state.turn)
    waiting = _waiting(fold, any(carrier_of(unit).minor_seats for unit in units)) if units else []
    hospitals, proposed = destination_loads(fold), list[Proposal]()
    while waiting and units and len(proposed) < PROPOSED_MAX:
        first = waiting[0]
        if (unit := _unit_for(first.category, units)) is None:
            waiting = [other for other in waiting if other.category is not first.category]
            continue
        aboard = _with(first, waiting, carrier_of(unit).minor_seats)
        units.remove(unit)
        if (proposal := _proposal(fold, unit, aboard, hospitals, proposed)) is None:
            continue
        proposed.append(proposal)
        for taken in aboard[: proposal.load.counts.total]:
            waiting.remove(taken)
        hospitals = tuple(
            other.taking(proposal.load.counts) if other is proposal.option.hospital else other
            for other in hospitals
        )
    if not any(other.category is Category.IMMEDIATE for other in waiting):
        return tuple(proposed)
    return tuple(
        one if one.load.counts.immediate else replace(one, warnings=(_PASSED_OVER, *one.warnings))
        for one in proposed
    )


def _with(first: _Waiter, waiting: Sequence[_Waiter], bus_seats: int) -> list[_Waiter]:
    """A bus takes every tagged Minor. A departure can name only one sector for the rest."""
    if not bus_seats or first.is_contaminated:
        seats = bus_seats or SEATS[first.category]
        return [other for other in waiting if other.party == first.party][:seats]
    minors = [other for other in waiting if other.category is first.category]
    tagged = [other for other in minors if other.patient and not other.is_contaminated]
    group = next((other.group for other in minors if other.group), None)
    return [*tagged, *(other for other in minors if group and other.group is group)][:bus_seats]


def send_proposed(fold: Fold, author: Author, seen: Proposal) -> Action:
    """Loads and sends off what someone saw, unless the unit or a patient has since been taken."""
    name, counts = seen.vehicle.name, seen.load.counts
    unit = vehicle_named(fold, name)
    if unit is None or unit.run != seen.vehicle.run or unit.loading or not unit.on_scene:
        raise FirstwaveError(f"{name} has just been loaded, or has left. Look again.")
    riders = awaiting_among(fold, tuple(patient.id for patient in seen.patients))
    counted = _untagged(fold).get(_key_of(seen.group), 0) if seen.group else 0
    now, then = (Counts.of(one.category for one in some) for some in (riders, seen.patients))
    if now != then or counted < seen.untagged:
        raise FirstwaveError("Those patients have just changed, or left. Look again.")
    departure = depart(
        fold,
        author,
        name,
        seen.option.name,
        counts if seen.group else None,
        air=seen.load.air,
        minutes=seen.option.minutes,
        advised=seen.advised,
        sector=seen.group.sector or None if seen.group else None,
        site=site_holding(fold, seen.group) if seen.group else None,
    )
    aboard = (
        put_aboard(rider, next_trip(fold, name), name) + contamination_caution(rider)
        for rider in riders
    )
    return Action.of((Action(departure.facts), *aboard, travel_caution(fold, riders, name)))


def fitting(counts: Counts, options: Sequence[Option]) -> int:
    """How many of one category can go together without overloading a hospital needlessly."""
    category = next(counts.one_by_one())
    if category is None or not options or options[0].fit < Fit.FULL:
        return counts.total
    full = (option.hospital for option in options if option.fit is Fit.FULL)
    most = max((hospital.room[category].remaining or 0 for hospital in full), default=0)
    return most if most > 0 else counts.total


def _proposal(
    fold: Fold,
    unit: Vehicle,
    aboard: Sequence[_Waiter],
    hospitals: Sequence[HospitalLoad],
    earlier: Sequence[Proposal],
) -> Proposal | None:
    riders = [waiter.patient for waiter in aboard if waiter.patient]
    load = load_of(riders, Counts.of(waiter.category for waiter in aboard), unit)
    advice = rank(hospitals, load, _situation_after(fold, load, earlier))
    assigned = assigned_hospital(fold, unit.name)
    # A bus is not worth sending with a few, so its overload is only warned of.
    may_shrink = is_ambulance(unit.likely_kind) and not assigned
    if may_shrink and (room := fitting(load.counts, advice.options)) < len(aboard):
        return _proposal(fold, unit, aboard[:room], hospitals, earlier)
    if (option := advice.assigned_or_first(assigned)) is None:
        return None
    unready = ("Not yet ready",) if any(waiter.is_unready for waiter in aboard) else ()
    return Proposal(
        vehicle=unit,
        patients=tuple(riders),
        group=aboard[-1].group,
        load=load,
        option=option,
        is_assigned=option.name == assigned,
        advised=(advice.first or option).name,
        warnings=(*unready, *advice.warnings, *option.warnings),
    )


def _situation_after(fold: Fold, load: Load, earlier: Sequence[Proposal]) -> Situation:
    now = situation_at_scene(fold, load)
    by_road = sum(not proposal.load.air for proposal in earlier)
    # An Immediate is given a BLS unit only when the earlier proposals have all the others.
    return replace(now, ground_units_gone=now.ground_units_gone + by_road, als_waiting="")


def _unit_for(category: Category, units: Sequence[Vehicle]) -> Vehicle | None:
    """The first in line of the least that will do, so that the abler are kept for the worse."""

    def ability(unit: Vehicle) -> int | None:
        kind = unit.likely_kind
        if not is_ambulance(kind):
            return 0 if category is Category.MINOR and carrier_of(unit).minor_seats else None
        if category is Category.IMMEDIATE:
            return 2 if kind is VehicleKind.BLS else 1
        return None if unit.flies else 1 if kind is VehicleKind.BLS else 2

    able = [(place, unit) for unit in units if (place := ability(unit)) is not None]
    return min(able, key=lambda pair: pair[0])[1] if able else None


def _waiting(fold: Fold, for_a_bus: bool) -> list[_Waiter]:
    """The ready in their order, then the rest by urgency. Minors come after them all."""
    ready = ready_queue(fold)
    others = [*_tagged(not_ready(fold), for_a_bus, is_unready=bool(ready)), *_counted(fold)]
    others.sort(key=lambda waiter: urgency(waiter.category))
    every = [*_tagged(ready, for_a_bus, is_unready=False), *others]
    return sorted(every, key=lambda waiter: waiter.category is Category.MINOR)


def _tagged(patients: Sequence[Patient], for_a_bus: bool, *, is_unready: bool) -> Iterator[_Waiter]:
    minors = (one for one in islice(patients, _LOOKED_AT, None) if one.category is Category.MINOR)
    for patient in (*patients[:_LOOKED_AT], *islice(minors, _LOOKED_AT if for_a_bus else 0)):
        if patient.category in TRANSPORTED and patient.category:
            contamination = is_contaminated(patient)
            party = (patient.category, where_is(patient), contamination, is_unready)
            yield _Waiter(patient.category, party, patient, None, is_unready, contamination)


def _counted(fold: Fold) -> Iterator[_Waiter]:
    numbers = _untagged(fold)
    for group in untagged_waiting(fold)[:_LOOKED_AT]:
        if group.category:
            number = min(numbers.get(_key_of(group), 0), _LOOKED_AT)
            yield from [_Waiter(group.category, _key_of(group), group=group)] * number


def _key_of(group: UntaggedWaiting) -> tuple[str, Category | None]:
    return group.sector, group.category


@derived
def _untagged(fold: Fold) -> dict[tuple[str, Category | None], int]:
    """A sector's figure may still have some who left from no known sector. The scene's has not."""
    left = totals(fold).waiting.beyond(tagged_waiting(fold, None))
    numbers = {}
    for group in untagged_waiting(fold):
        if group.category in TRANSPORTED:
            numbers[_key_of(group)] = number = min(group.number, left[group.category])
            left = left.beyond(Counts.by_category({group.category: number}))
    return numbers
