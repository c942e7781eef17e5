"""How far a hospital is, and how long a unit is gone."""

from dataclasses import dataclass

from shared_models.incident.location import Position, position_of
from shared_models.plans.plan import Hospital, Plan

_ROAD_MINUTES_PER_KM = 1.0
_AIR_MINUTES_PER_KM = 0.3
_MINUTES_TO_SET_OFF = 3


@dataclass(frozen=True)
class Travel:
    km: float | None
    """In a straight line."""
    minutes: int | None
    """To the door."""
    is_estimated: bool
    round_trip_minutes: int | None
    """There, the hand-over, and back."""
    reach: float | None
    """As a share of the longest ground trip, so that minutes and kilometres compare."""


def travel_to(hospital: Hospital, origin: Position | None, plan: Plan, *, air: bool) -> Travel:
    there, by_road = position_of(hospital), hospital.travel_minutes
    km = origin.km_to(there) if origin and there else None
    if by_road is not None and not air:
        back = 2 * by_road + plan.handover_minutes
        return Travel(km, by_road, False, back, by_road / plan.ground_minutes_max)
    if km is None:
        # The road's minutes say nothing of a flight's, but they put the hospitals in order.
        reach = None if by_road is None else by_road / plan.ground_minutes_max
        return Travel(None, None, False, None, reach)
    pace = _AIR_MINUTES_PER_KM if air else _ROAD_MINUTES_PER_KM
    minutes = round(km * pace) + _MINUTES_TO_SET_OFF
    return Travel(km, minutes, True, 2 * minutes + plan.handover_minutes, km / plan.ground_km_max)
