"""Who is still to be carried, how many ambulances that needs, and what is here and coming."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.log.action import Action, caution
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, summed
from shared_models.overview.totals import totals
from shared_models.patients.patient import Patient, every_patient
from shared_models.patients.traits import Trait, trait_of
from shared_models.text import plural
from shared_models.transport.listings import GROUND_AMBULANCES, VehicleKind, is_ambulance
from shared_models.transport.requests import REQUEST_MAX, open_requests, request_vehicles
from shared_models.transport.vehicles import Vehicle, vehicles_coming, vehicles_here
from shared_models.triage.categories import Category, Counts

SEATS = {Category.IMMEDIATE: 1, Category.DELAYED: 2, Category.MINOR: 4}
"""How many one ambulance is reckoned to take. Anyone of no such category counts as Delayed."""
BUS_SEATS = 20
"""Unless its seats are given."""


@dataclass(frozen=True)
class Carrier:
    """A unit, or a request for one."""

    kind: VehicleKind | None
    seats: int | None = None
    due_ms: int | None = None

    @property
    def minor_seats(self) -> int:
        """What is no ambulance takes only those who can walk."""
        usual = BUS_SEATS if self.kind is VehicleKind.BUS else 0
        return 0 if is_ambulance(self.kind) else self.seats or usual


@dataclass(frozen=True)
class Demand:
    waiting: Counts
    """Its total is the worksheet's Still on scene."""
    here: tuple[Carrier, ...]
    coming: tuple[Carrier, ...]
    """Requested, on their way or returning."""

    @property
    def ambulances(self) -> int:
        """Those here."""
        return _ambulances_among(self.here)

    @property
    def ambulances_coming(self) -> int:
        return _ambulances_among(self.coming)

    @property
    def needed(self) -> int:
        return ambulances_for(self._unseated(self.here))

    @property
    def more_needed(self) -> int:
        """The shortage, which only a unit that has come can lower."""
        return max(self.needed - self.ambulances, 0)

    @property
    def not_yet_ordered(self) -> int:
        """What will still be short once everything has come."""
        every = (*self.here, *self.coming)
        return max(ambulances_for(self._unseated(every)) - _ambulances_among(every), 0)

    @property
    def shortage_in_words(self) -> str:
        """Blank if there is none."""
        if not self.more_needed:
            return ""
        coming = f"{self.ambulances_coming or 'none'} coming"
        return f"{plural(self.more_needed, 'more ambulance')} needed, {coming}"

    def to_request(self, kind: VehicleKind) -> int:
        """What the request form starts from. Only ground ambulances make up the shortage."""
        wanted = self.not_yet_ordered if kind in GROUND_AMBULANCES else 1
        if kind is VehicleKind.BUS:
            wanted = math.ceil(self._unseated((*self.here, *self.coming)).minor / BUS_SEATS)
        return min(max(wanted, 1), REQUEST_MAX)

    def _unseated(self, carriers: Iterable[Carrier]) -> Counts:
        return self.waiting.beyond(Counts(minor=sum(carrier.minor_seats for carrier in carriers)))


def can_carry_the_urgent(ambulances: int, staying: Counts) -> bool:
    """Every Immediate and Delayed patient, with no unit coming back."""
    urgent = Counts(immediate=staying.immediate, delayed=staying.delayed + staying.unknown)
    return ambulances >= ambulances_for(urgent)


def loads_for(people: Counts) -> dict[Category, int]:
    """How many ambulances each category of `SEATS` fills."""
    lying = people.total - people.immediate - people.minor
    numbers = zip(SEATS, (people.immediate, lying, people.minor), strict=True)
    return {category: math.ceil(number / SEATS[category]) for category, number in numbers}


def ambulances_for(people: Counts) -> int:
    return sum(loads_for(people).values())


@derived
def demand(fold: Fold) -> Demand:
    here = (carrier_of(vehicle) for vehicle in vehicles_here(fold))
    coming = (carrier_of(vehicle) for vehicle in vehicles_coming(fold))
    asked = (Carrier(request.kind, None, request.due_ms) for request in open_requests(fold))
    return Demand(_as_seated(fold), tuple(here), (*coming, *asked))


def _as_seated(fold: Fold) -> Counts:
    """A resident with no category takes the room of a Minor or an Immediate, by how they travel."""
    waiting, travel = totals(fold).waiting, _untriaged_travel(fold, None)
    seated = Counts(immediate=travel.get("als", 0), minor=travel.get("walks", 0))
    seated = seated.most_urgent(min(seated.total, waiting.unknown))
    return waiting.beyond(Counts(unknown=seated.total)) + seated


def has_residents_waiting(fold: Fold) -> bool:
    return any(_untriaged_travel(fold, None).values())


@summed(every_patient)
def _untriaged_travel(fold: Fold, patient: Patient) -> Counted[str]:
    is_waiting = patient.category is None and patient.is_living_on_scene
    if is_waiting and (travel := trait_of(patient, Trait.TRAVEL)):
        yield None, travel, 1


def order_vehicles(fold: Fold, kind: VehicleKind, count: int, due_ms: int | None) -> Action:
    """Questions a request that may be one already recorded, heard again."""
    need, action = demand(fold), request_vehicles(fold, kind, count, due_ms)
    coming = need.ambulances_coming
    is_surplus = kind in GROUND_AMBULANCES and coming and count > need.not_yet_ordered
    doubt = (
        f"{plural(coming, 'ambulance')} {'is' if coming == 1 else 'are'} coming already, "
        f"for a shortage of {need.more_needed}. This makes {coming + count}."
    )
    return action + caution(doubt, when=is_surplus)


def carrier_of(vehicle: Vehicle) -> Carrier:
    return Carrier(vehicle.likely_kind, vehicle.seats, vehicle.due_ms)


def _ambulances_among(carriers: Iterable[Carrier]) -> int:
    return sum(is_ambulance(carrier.kind) for carrier in carriers)
