"""Each hospital's Sent, burden and remaining room."""

from collections import defaultdict
from dataclasses import dataclass

from shared_models.hospitals.answers import Answered, latest_offers
from shared_models.hospitals.status import Status, added_hospitals, statuses
from shared_models.incident.activation import level_of
from shared_models.incident.opening import plan_of
from shared_models.log.event import Event, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.patients.patient import Patient, patients
from shared_models.plans.plan import NO_PLAN, FirstWave, Hospital
from shared_models.text import name_key, natural_order
from shared_models.transport.trips import trips
from shared_models.triage.categories import TRANSPORTED, Category, Counts, largest
from shared_models.triage.head_counts import Scope, head_count, head_counts


@dataclass(frozen=True)
class Room:
    """One category at one hospital."""

    stated: FirstWave | None
    """The latest `already` + `more`, else the first wave. None is unknown."""
    burden: int
    source: Event[Answered] | None = None
    in_conflict: bool = False
    first_wave: FirstWave | None = None

    @property
    def available(self) -> int | None:
        return 0 if isinstance(self.stated, str) else self.stated

    @property
    def remaining(self) -> int | None:
        """Below zero is an overload."""
        return None if self.available is None else self.available - self.burden


@dataclass(frozen=True)
class HospitalLoad:
    hospital: Hospital
    sent: Counts
    burden: Counts
    room: dict[Category, Room]
    status: Status = Status.OPEN
    planned: bool = True
    """It has a place in the plan's order."""

    @property
    def name(self) -> str:
        return self.hospital.name

    @property
    def overloaded(self) -> bool:
        return any((each.remaining or 0) < 0 for each in self.room.values())


@derived
def hospital_loads(fold: Fold) -> tuple[HospitalLoad, ...]:
    """The plan's hospitals in its order, then those added, then any other that an event names."""
    sent = _sent(fold)
    unsent: dict[str, list[Patient]] = defaultdict(list)
    for patient in patients(fold):
        last = next((leg for leg in reversed(patient.legs) if leg.begun), None)
        if last and last.hospital and not last.loads:
            unsent[name_key(last.hospital)].append(patient)
    loads, plan = [], plan_of(fold) or NO_PLAN
    for hospital in _hospitals(fold):
        key = name_key(hospital.name)
        walk_ins = _walk_ins(fold, hospital.name, unsent[key])
        from_scene = Counts.of(each.category for each in unsent[key] if not each.walk_in)
        burden = sent[key] + walk_ins + from_scene
        room = {each: _room(fold, hospital, each, burden[each]) for each in TRANSPORTED}
        status = next((each.fact.status for each in statuses(fold, hospital.name)), Status.OPEN)
        planned = hospital in plan.hospitals
        loads.append(HospitalLoad(hospital, sent[key], burden, room, status, planned))
    return tuple(loads)


def load_at(fold: Fold, hospital: str) -> HospitalLoad | None:
    key = name_key(hospital)
    return next((each for each in hospital_loads(fold) if name_key(each.name) == key), None)


def _hospitals(fold: Fold) -> list[Hospital]:
    plan = plan_of(fold)
    listed = {name_key(each.name): each for each in plan.hospitals} if plan else {}
    listed |= {key: e for e in added_hospitals(fold) if (key := name_key(e.name)) not in listed}
    planned = list(listed.values())
    named = {each.hospital for each in trips(fold).values()}
    named |= {each.hospital for each in patients(fold) if each.legs}
    named |= {each.source.fact.name for each in head_counts(fold, Scope.WALK_INS)}
    for key in fold.keys_of("answers"):
        named |= {each.fact.hospital for each in of_kind(fold.about(("answers", key)), Answered)}
    others = {name_key(each): each for each in sorted(filter(None, named), key=natural_order)}
    for hospital in planned:
        others.pop(name_key(hospital.name), None)
    return planned + [Hospital(name=each, group="Not in the plan") for each in others.values()]


def _sent(fold: Fold) -> dict[str, Counts]:
    sent: dict[str, Counts] = defaultdict(Counts)
    for trip in trips(fold).values():
        destination = name_key(trip.hospital or "")
        load = trip.load if trip.progress.begun else Counts()
        for rider in trip.riders:
            went_to = name_key(rider.leg.hospital or "")
            if rider.left_onward or went_to != destination:
                load = load.without(rider.category)
                if not rider.left_onward:
                    sent[went_to] += Counts.of([rider.category])
        sent[destination] += load
    for trip in trips(fold).values():
        if trip.origin:
            for category in trip.unfilled.one_by_one():
                sent[name_key(trip.origin)] = sent[name_key(trip.origin)].without(category)
    return sent


def _walk_ins(fold: Fold, hospital: str, unsent: list[Patient]) -> Counts:
    records = Counts.of(each.category for each in unsent if each.walk_in)
    counted = head_count(fold, Scope.WALK_INS, hospital)
    return largest(records, counted.counts) if counted else records


def _room(fold: Fold, hospital: Hospital, category: Category, burden: int) -> Room:
    first_wave = (hospital.first_wave or level_of(fold).first_wave).get(category)
    offers = latest_offers(fold, hospital.name, category)
    if not offers:
        return Room(first_wave, burden, first_wave=first_wave)
    lowest, source = offers[0]
    return Room(lowest.total, burden, source, offers[-1][0].total != lowest.total, first_wave)
