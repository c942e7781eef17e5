"""Who is still to be carried, and how many more vehicles that needs."""

import math
from dataclasses import dataclass

from shared_models.command.totals import totals
from shared_models.log.fold import Fold, derived
from shared_models.patients.patient import patients
from shared_models.patients.whereabouts import Place
from shared_models.transport.trips import transport_log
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
    figures = totals(fold)
    tracked = [each for each in patients(fold) if not each.walk_in]
    here = Counts.of(e.category for e in tracked if e.place is Place.ON_SCENE and not e.dead)
    gone = Counts.of(each.category for each in tracked if each.place is not Place.ON_SCENE)
    unnamed = sum((e.unfilled for e in transport_log(fold) if not e.origin), Counts())
    left, waiting = figures.still_on_scene, {}
    for each in (Category.IMMEDIATE, Category.DELAYED, Category.EXPECTANT, Category.MINOR):
        known = max(figures.reported[each] - gone[each], here[each]) - unnamed[each]
        waiting[each.value] = min(max(known, 0), left)
        left -= waiting[each.value]
    kinds = [each.kind for each in vehicles(fold) if each.state.is_available]
    ambulances = sum(1 for each in kinds if each in _AMBULANCES)
    return Demand(Counts(**waiting, unknown=left), ambulances, kinds.count(VehicleKind.BUS))
