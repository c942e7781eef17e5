"""The next few departures: which unit, with whom, and where."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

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
from shared_models.patients.traits import Trait, trait_of
from shared_models.patients.wording import where_is
from shared_models.transport.assignments import assigned_hospital
from shared_models.transport.commands import contamination_caution, depart, put_aboard
from shared_models.transport.listings import VehicleKind, is_ambulance
from shared_models.transport.vehicles import Vehicle, next_trip, vehicle_named, vehicles_here
from shared_models.treatment.dispatch import not_ready, ready_queue
from shared_models.triage.categories import TRANSPORTED, Category, Counts, urgency

PROPOSED_MAX = 3
_LOOKED_AT = 60
"""Of each list: enough to fill three buses."""


@dataclass(frozen=True)
class Proposal:
    vehicle: Vehicle
    patients: tuple[Patient, ...]
    group: UntaggedWaiting | None
    """Whence they are taken, if they are known only by count."""
    load: Load
    option: Option
    is_assigned: bool
    advised: str
    warnings: tuple[str, ...]

    @property
    def whom(self) -> str:
        if self.group:
            sector = f" from {self.group.sector}" if self.group.sector else ""
            return f"{self.load.counts.in_words()} by count{sector}"
        labels = ", ".join(patient.label for patient in self.patients)
        return f"{self.load.counts.in_words()} ({labels})"


@dataclass(frozen=True)
class _Waiter:
    category: Category
    party: object
    """Those of one party can share a vehicle."""
    patient: Patient | None = None
    group: UntaggedWaiting | None = None
    is_unready: bool = False


@derived
def next_departures(fold: Fold) -> tuple[Proposal, ...]:
    """Each allows for those before it, so they may be sent in any order."""
    units = [vehicle for vehicle in vehicles_here(fold) if not vehicle.loading]
    units.sort(key=lambda vehicle: vehicle.state.turn)
    waiting = _waiting(fold) if units else []
    hospitals, proposed = destination_loads(fold), list[Proposal]()
    while waiting and units and len(proposed) < PROPOSED_MAX:
        first = waiting[0]
        if (unit := _unit_for(first.category, units)) is None:
            waiting = [other for other in waiting if other.category is not first.category]
            continue
        seats = carrier_of(unit).minor_seats or SEATS[first.category]
        aboard = [other for other in waiting if other.party == first.party][:seats]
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
    return tuple(proposed)


def send_proposed(fold: Fold, author: Author, seen: Proposal) -> Action:
    """Loads and sends off what someone saw, unless the unit or a patient has since been taken."""
    name, counts = seen.vehicle.name, seen.load.counts
    unit = vehicle_named(fold, name)
    if unit is None or unit.run != seen.vehicle.run or unit.loading or not unit.on_scene:
        raise FirstwaveError(f"{name} has just been loaded, or has left. Look again.")
    riders = awaiting_among(fold, tuple(patient.id for patient in seen.patients))
    if seen.group:
        is_as_seen = _untagged(fold).get(_key_of(seen.group), 0) >= counts.total
    else:
        is_as_seen = Counts.of(rider.category for rider in riders) == counts
    if not is_as_seen:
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
    return Action.of((Action(departure.facts), *aboard))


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
    if not assigned and (room := fitting(load.counts, advice.options)) < len(aboard):
        return _proposal(fold, unit, aboard[:room], hospitals, earlier)
    if (option := advice.assigned_or_first(assigned)) is None:
        return None
    unready = ("Not yet ready",) if any(waiter.is_unready for waiter in aboard) else ()
    return Proposal(
        vehicle=unit,
        patients=tuple(riders),
        group=aboard[0].group,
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


def _waiting(fold: Fold) -> list[_Waiter]:
    """The ready in their order, then the rest by urgency. Minors come after them all."""
    ready = ready_queue(fold)
    others = [*_tagged(not_ready(fold), is_unready=bool(ready)), *_counted(fold)]
    others.sort(key=lambda waiter: urgency(waiter.category))
    every = [*_tagged(ready, is_unready=False), *others]
    return sorted(every, key=lambda waiter: waiter.category is Category.MINOR)


def _tagged(patients: Sequence[Patient], *, is_unready: bool) -> Iterator[_Waiter]:
    for patient in patients[:_LOOKED_AT]:
        if patient.category in TRANSPORTED and patient.category:
            contamination = trait_of(patient, Trait.CONTAMINATION) == "contaminated"
            party = (patient.category, where_is(patient), contamination, is_unready)
            yield _Waiter(patient.category, party, patient, is_unready=is_unready)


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
