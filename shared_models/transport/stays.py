"""A vehicle's stays at the scene: one for each time that it checked in."""

from dataclasses import dataclass, replace
from graphlib import TopologicalSorter

from shared_models.log.event import Event
from shared_models.log.fold import Fold, derived
from shared_models.organisation.places import PlaceKind
from shared_models.transport.listings import VehicleListed, VehicleState, listings_of


@dataclass(frozen=True)
class Stay:
    run: int
    turn: int
    came_ms: int
    area: str
    called_to: str | None = None
    call: Event[VehicleListed] | None = None
    """What first called it up."""
    ended: Event[VehicleListed] | None = None
    """What said that it was released, or was not here after all. A departure is a trip's."""


@derived
def stays_of(fold: Fold, vehicle: str) -> tuple[Stay, ...]:
    by_run: dict[int, list[Stay]] = {}
    for event in _oldest_first(listings_of(fold, vehicle)):
        said, stays = event.fact, by_run.setdefault(event.fact.run, [])
        is_open = bool(stays) and stays[-1].ended is None
        if said.attached and said.state is VehicleState.STAGED:
            if not is_open:
                came_ms = said.came_ms or event.time_ms
                stays.append(Stay(said.run, said.turn, came_ms, PlaceKind.STAGING_AREA.first))
            stays[-1] = _after(stays[-1], event)
        elif is_open:
            stays[-1] = replace(stays[-1], ended=event)
    return tuple(stay for run in sorted(by_run) for stay in by_run[run])


def _after(stay: Stay, event: Event[VehicleListed]) -> Stay:
    said = event.fact
    area = stay.area if said.area is None else said.area or PlaceKind.STAGING_AREA.first
    call = (stay.call or event) if said.called_to else None
    return replace(stay, area=area, called_to=said.called_to, call=call)


def _oldest_first(events: list[Event[VehicleListed]]) -> list[Event[VehicleListed]]:
    """Each after those that it replaces, whatever the clocks say."""
    follows = {event.id: event.fact.replaces for event in events}
    depth: dict[str, int] = {}
    for event_id in TopologicalSorter(follows).static_order():
        depth[event_id] = 1 + max(map(depth.__getitem__, follows.get(event_id, ())), default=0)

    def place(event: Event[VehicleListed]) -> tuple[int, bool, bool, int, str]:
        """Of concurrent accounts, the one that stands comes last."""
        said = event.fact
        is_here = said.attached and said.state is VehicleState.STAGED
        return depth[event.id], is_here, bool(said.called_to), event.time_ms, event.id

    return sorted(events, key=place)
