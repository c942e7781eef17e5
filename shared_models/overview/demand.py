"""Who is still to be carried, and how many more vehicles that needs."""

import math
from dataclasses import dataclass

from shared_models.log.fold import Fold, derived
from shared_models.overview.totals import totals
from shared_models.transport.vehicles import VehicleKind, vehicles
from shared_models.triage.categories import Category, Counts

SEATS = {Category.IMMEDIATE: 1, Category.DELAYED: 2, Category.MINOR: 4}
"""How many one ambulance is reckoned to take. Anyone of no such category counts as Delayed."""
BUS_SEATS = 20

_AMBULANCES = (VehicleKind.ALS, VehicleKind.BLS, VehicleKind.AIR, None)


@dataclass(frozen=True)
class Demand:
    waiting: Counts
    """Its total is the worksheet's Still on scene."""
    ambulances: int
    """Those here or coming."""
    buses: int

    @property
    def needed(self) -> int:
        waiting = self.waiting
        lying = waiting.total - waiting.immediate - waiting.minor
        walking = max(waiting.minor - self.buses * BUS_SEATS, 0)
        loads = zip((waiting.immediate, lying, walking), SEATS.values(), strict=True)
        return sum(math.ceil(people / seats) for people, seats in loads)

    @property
    def more_needed(self) -> int:
        return max(self.needed - self.ambulances, 0)


@derived
def demand(fold: Fold) -> Demand:
    kinds = [vehicle.kind for vehicle in vehicles(fold) if vehicle.state.is_available]
    ambulances = sum(1 for kind in kinds if kind in _AMBULANCES)
    return Demand(totals(fold).waiting, ambulances, kinds.count(VehicleKind.BUS))
