"""Each destination's Sent, burden and remaining room."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from shared_models.counting.head_counts import Scope, head_counts
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import Answered, latest_offers
from shared_models.hospitals.decontamination import Decontamination, decontamination_at
from shared_models.hospitals.field_sites import FieldSite, field_sites
from shared_models.hospitals.status import Status, add_hospital, additions, statuses
from shared_models.hospitals.walk_ins import is_at_first_door, walk_ins
from shared_models.incident.activation import level_of
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action
from shared_models.log.event import Event, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, summed
from shared_models.patients.patient import Patient, every_patient
from shared_models.patients.whereabouts import Place
from shared_models.plans.plan import NO_PLAN, FirstWave, Hospital, Plan
from shared_models.text import name_key, natural_order
from shared_models.triage.categories import TRANSPORTED, Category, Counts
from shared_models.trips.trip import Trip, every_trip
from shared_models.trips.unfilled import transfers_with_places

UNPLANNED = "Not in the plan"
"""The group of a hospital that only an event names."""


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

    @property
    def over_by(self) -> int:
        return max(-(self.remaining or 0), 0)


@dataclass(frozen=True)
class HospitalLoad:
    hospital: Hospital
    sent: Counts
    burden: Counts
    room: dict[Category, Room]
    status: Status = Status.OPEN
    planned: bool = True
    """It has a place in the plan's order."""
    field_site: FieldSite | None = None
    decontamination: Decontamination | None = None

    def taking(self, more: Counts) -> "HospitalLoad":
        """As it would be once they were sent."""
        room = {
            category: replace(room, burden=room.burden + more[category])
            for category, room in self.room.items()
        }
        return replace(self, sent=self.sent + more, burden=self.burden + more, room=room)

    @property
    def name(self) -> str:
        return self.hospital.name

    @property
    def overloaded(self) -> bool:
        return any(room.over_by for room in self.room.values())

    @property
    def full_for(self) -> list[Category]:
        """The categories whose room has been used up exactly."""
        rooms = self.room.items()
        return [category for category, room in rooms if room.remaining == 0 and room.burden]

    @property
    def capacity(self) -> int | None:
        """Unknown once anyone has gone to it in a category for which it has stated none."""
        if any(room.burden and room.available is None for room in self.room.values()):
            return None
        stated = [room.available for room in self.room.values() if room.available is not None]
        return sum(stated) if stated else None

    @property
    def answers(self) -> list[Event[Answered]]:
        """Those that give its room."""
        return [room.source for room in self.room.values() if room.source]

    @property
    def latest_answer(self) -> Event[Answered] | None:
        return max(self.answers, key=lambda answer: answer.time_ms, default=None)


@derived
def hospital_loads(fold: Fold) -> tuple[HospitalLoad, ...]:
    return tuple(load for load in destination_loads(fold) if not load.field_site)


def field_site_loads(fold: Fold) -> list[HospitalLoad]:
    return [load for load in destination_loads(fold) if load.field_site]


@derived
def destination_loads(fold: Fold) -> tuple[HospitalLoad, ...]:
    """The plan's hospitals in its order, then those added, then any other that an event names."""
    loads, plan = [], plan_of(fold) or NO_PLAN
    for hospital in _hospitals(fold):
        key = name_key(hospital.name)
        alone = door.still_here if (door := walk_ins(fold).get(key)) else Counts()
        by_trip, sent_on = _sent(fold, key), sent_on_untagged(fold).get(key, Counts())
        on_no_trip = Counts.by_category(_on_no_trip(fold, key))
        burden = (by_trip + alone + on_no_trip).less(sent_on)
        if site := field_sites(fold).get(key):
            burden = burden.less(Counts.by_category(_gone_home(fold, key)))
            room = {kind: Room(hospital.first_wave.get(kind), burden[kind]) for kind in TRANSPORTED}
        else:
            room = {kind: _room(fold, hospital, kind, burden) for kind in TRANSPORTED}
        status = next((event.fact.status for event in statuses(fold, hospital.name)), Status.OPEN)
        planned = hospital in plan.hospitals
        sent, washing = by_trip.less(sent_on), decontamination_at(fold, hospital.name)
        loads.append(HospitalLoad(hospital, sent, burden, room, status, planned, site, washing))
    return tuple(loads)


def load_at(fold: Fold, hospital: str) -> HospitalLoad | None:
    """By the name that it has in this incident, or else by one that it had before."""
    key, loads = name_key(hospital), destination_loads(fold)
    named = next((load for load in loads if name_key(load.name) == key), None)
    renamed = (load for load in loads if load.hospital.former_names)
    return named or next((load for load in renamed if load.hospital.is_called(hospital)), None)


def name_in(fold: Fold, hospital: Hospital) -> str:
    """An incident goes on calling a hospital what the plan did when it began."""
    if planned := (plan_of(fold) or NO_PLAN).same_as(hospital):
        return planned.name
    loads = (load_at(fold, name) for name in (hospital.name, *hospital.former_names))
    return next((load.name for load in loads if load), hospital.name)


def loads_across(incidents: Iterable[Fold], hospital: Hospital) -> list[HospitalLoad]:
    return [load for fold in incidents if (load := load_at(fold, name_in(fold, hospital)))]


def hospitals_across(plan: Plan, incidents: Iterable[Fold]) -> list[Hospital]:
    """The plan's, then any other that an incident has. Each is there once, whatever its names."""
    others: dict[str, Hospital] = {}
    for load in (load for fold in incidents for load in hospital_loads(fold)):
        if not plan.same_as(load.hospital):
            others.setdefault(name_key(load.hospital.names[0]), load.hospital)
    return [*plan.hospitals, *others.values()]


def hospital_names(fold: Fold) -> list[str]:
    return [load.name for load in hospital_loads(fold)]


def trauma_centers(fold: Fold) -> tuple[str, ...]:
    return tuple(load.name for load in hospital_loads(fold) if load.hospital.is_trauma_center)


def has_burn_center(fold: Fold) -> bool:
    return any(load.hospital.burn_center for load in destination_loads(fold))


def add_unplanned(fold: Fold, hospital: Hospital) -> Action:
    if (known := load_at(fold, hospital.name)) and known.planned:
        raise FirstwaveError(f"{known.name} is in this incident's plan already.")
    if known and known.field_site:
        raise FirstwaveError(f"{known.name} is a {known.field_site.kind.label.lower()}.")
    return add_hospital(fold, hospital)


def _hospitals(fold: Fold) -> list[Hospital]:
    known: dict[str, Hospital] = {}
    added = (said.hospital for said in additions(fold))
    for hospital in (*(plan_of(fold) or NO_PLAN).hospitals, *added):
        known.setdefault(name_key(hospital.name), hospital)
    named = {*_destinations(fold), *_hospitals_of(fold)}
    named |= {count.source.fact.name for count in head_counts(fold, Scope.WALK_INS)}
    for key in fold.keys_of("answers"):
        named |= {event.fact.hospital for event in of_kind(fold.about(("answers", key)), Answered)}
    others = {name_key(name): name for name in sorted(filter(None, named), key=natural_order)}
    unlisted = (name for key, name in others.items() if key not in known)
    return [*known.values(), *(Hospital(name=name, group=UNPLANNED) for name in unlisted)]


@summed(every_patient)
def _hospitals_of(fold: Fold, patient: Patient) -> Counted[str | None]:
    if patient.legs:
        yield None, patient.hospital, 1


@summed(every_patient)
def _on_no_trip(fold: Fold, patient: Patient) -> Counted[Category | None]:
    """At a hospital, with no trip known to have brought them, and not among its walk-ins."""
    last = next((leg for leg in reversed(patient.legs) if leg.begun), None)
    if last and last.hospital and not last.loads and not is_at_first_door(patient):
        yield name_key(last.hospital), patient.category, 1


@summed(every_patient)
def _gone_home(fold: Fold, patient: Patient) -> Counted[Category | None]:
    """A field site's room is in all, and is not restated in polls, so whoever leaves frees it."""
    if patient.place is Place.RELEASED:
        yield name_key(patient.hospital or ""), patient.category, 1


@summed(every_trip)
def _destinations(fold: Fold, trip: Trip) -> Counted[str | None]:
    yield None, trip.hospital, 1


@summed(every_trip)
def _shares(fold: Fold, trip: Trip) -> Counted[Counts]:
    """What one trip adds to each hospital's Sent."""
    destination = name_key(trip.hospital or "")
    not_there = [
        rider
        for rider in trip.riders
        if rider.left_onward or name_key(rider.leg.hospital or "") != destination
    ]
    elsewhere = (
        (name_key(rider.leg.hospital or ""), Counts.of([rider.category]), 1)
        for rider in not_there
        if not rider.left_onward
    )
    load = trip.load_without(not_there) if trip.progress.begun else Counts()
    return ((destination, load, 1), *elsewhere)


@derived
def _sent(fold: Fold, key: str) -> Counts:
    return Counts.sum(share * times for share, times in _shares(fold, key).items())


@derived
def sent_on_untagged(fold: Fold) -> dict[str, Counts]:
    """By the hospital that they left."""
    sent_on: dict[str, Counts] = defaultdict(Counts)
    for trip in transfers_with_places(fold):
        sent_on[name_key(trip.origin or "")] += trip.unfilled
    return dict(sent_on)


def _room(fold: Fold, hospital: Hospital, category: Category, burdens: Counts) -> Room:
    first_wave = (hospital.first_wave or level_of(fold).first_wave).get(category)
    burden = burdens[category]
    offers = latest_offers(fold, hospital.name, category)
    if not offers:
        return Room(first_wave, burden, first_wave=first_wave)
    lowest, source = offers[0]
    return Room(lowest.total, burden, source, offers[-1][0].total != lowest.total, first_wave)


def gravest_status(incidents: Iterable[Fold], hospital: Hospital) -> Status:
    said = {load.status for load in loads_across(incidents, hospital)}
    return next((status for status in Status if status in said), Status.OPEN)


def shared_room(loads: Sequence[HospitalLoad], category: Category) -> int | None:
    """What remains at one hospital, given its load from each of the incidents that draw on it.

    It is the lowest that an answer leaves, or else the first wave less what they all have there.
    """
    rooms = [load.room[category] for load in loads]
    burden = sum(room.burden for room in rooms)
    answered = [room.remaining for room in rooms if room.source and room.remaining is not None]
    planned = [room.available - burden for room in rooms if room.available is not None]
    return min(answered or planned, default=None)
