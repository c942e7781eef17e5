"""Requests for units, and which unit has filled each.

That is worked out afresh, and not only taken from what a check-in claimed. So two units that
claim one request fill two, and a unit that two devices check in fills one.
"""

import itertools
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, standing
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, Ranked, listed, summed
from shared_models.text import name_key, natural_order
from shared_models.transport.listings import (
    GROUND_AMBULANCES,
    KNOWN_MAX,
    VehicleKind,
    VehicleListed,
    VehicleState,
    is_request,
    listings_of,
    request_name,
    vehicle_topic,
)
from shared_models.transport.vehicles import Vehicle, every_unit, every_vehicle

REQUEST_MAX = 50
_RENAMINGS_MAX = 8


@dataclass(frozen=True)
class Request:
    name: str
    kind: VehicleKind | None
    asked_ms: int
    due_ms: int | None
    is_cancelled: bool
    filled_by: str = ""

    @property
    def is_open(self) -> bool:
        return not (self.filled_by or self.is_cancelled)


@dataclass(frozen=True)
class _Claim:
    unit: str
    """A `name_key`, as is each of `_Asked.known`."""
    kind: VehicleKind | None
    """The claim lapses if the unit turns out to be of another."""


@dataclass(frozen=True)
class _Asked:
    request: Request
    known: frozenset[str] | None
    """None for a request of the first release, which only a claim can fill."""
    claims: tuple[_Claim, ...]


def answers(unit: VehicleKind | None, wanted: VehicleKind | None) -> bool:
    return unit is wanted or (unit is None and wanted in GROUND_AMBULANCES)


@derived
def requests(fold: Fold) -> tuple[Request, ...]:
    """By name, with those filled or cancelled."""
    asked = _every_asked(fold)
    filled = _fillers(fold, asked)
    return tuple(replace(one.request, filled_by=filled.get(one.request.name, "")) for one in asked)


def open_requests(fold: Fold) -> list[Request]:
    return [request for request in requests(fold) if request.is_open]


def request_filled_by(fold: Fold, unit: str) -> Request | None:
    return next((request for request in requests(fold) if request.filled_by == unit), None)


def request_vehicles(
    fold: Fold, kind: VehicleKind, count: int, due_ms: int | None = None
) -> Action:
    if not 1 <= count <= REQUEST_MAX:
        raise FirstwaveError(f"Request from 1 to {REQUEST_MAX} at a time.")
    names = (request_name(kind, number) for number in itertools.count(1))
    unused = (name for name in names if not fold.about(vehicle_topic(name)))
    known = tuple(itertools.islice(every_vehicle(fold), KNOWN_MAX))
    said = VehicleListed(
        vehicle=kind, sort=kind, state=VehicleState.REQUESTED, due_ms=due_ms, known=known
    )
    return Action([replace(said, vehicle=name) for name in itertools.islice(unused, count)])


def cancel_requests(fold: Fold, names: Collection[str]) -> Action:
    """One that has been filled meanwhile stays so."""
    going = (request for request in open_requests(fold) if request.name in names)
    return Action.of(close_request(fold, request, "", request.kind) for request in going)


def close_request(fold: Fold, request: Request, unit: str, kind: VehicleKind | None) -> Action:
    seen = ids(standing(listings_of(fold, request.name)))
    return Action(
        [VehicleListed(vehicle=request.name, sort=kind, attached=False, became=unit, replaces=seen)]
    )


@listed("vehicle")
def _every_asked(fold: Fold, key: str) -> Ranked[_Asked]:
    if (one := _asked(fold, key)) and not every_unit.get(fold, key):
        yield None, natural_order(one.request.name), one


def _asked(fold: Fold, key: str) -> _Asked | None:
    told = listings_of(fold, key)
    if not any(is_request(event.fact.vehicle) for event in told):
        return None
    latest, made = standing(told), [event for event in told if event.fact.attached]
    claims = tuple(
        _Claim(_now_called(fold, unit), event.fact.sort)
        for event in latest
        if (unit := _claimant(fold, event))
    )
    is_dropped = [not (event.fact.attached or _claimant(fold, event)) for event in latest]
    is_wanted = made and (any(event.fact.attached for event in latest) or not any(is_dropped))
    knowing = [event.fact.known for event in told if event.fact.known is not None]
    request = Request(
        name=min(event.fact.vehicle for event in told),
        kind=next((event.fact.sort for event in (*made, *told) if event.fact.sort), None),
        asked_ms=min(event.time_ms for event in told),
        due_ms=max(filter(None, (event.fact.due_ms for event in made)), default=None),
        is_cancelled=not is_wanted,
    )
    known = frozenset(_now_called(fold, unit) for units in knowing for unit in units)
    return _Asked(request, known if knowing else None, claims)


def _claimant(fold: Fold, event: Event[VehicleListed]) -> str:
    """The first release named a request by releasing it, and listing the unit straight after."""
    if event.fact.attached or event.fact.became is not None:
        return event.fact.became or ""
    return _first_listed(fold).get((event.writer, event.number + 1), "")


@derived
def _first_listed(fold: Fold) -> dict[tuple[str, int], str]:
    """Units, by the writer and number of the event that brought each."""
    return {
        (event.writer, event.number): key
        for key in every_vehicle(fold)
        for event in listings_of(fold, key)
        if not event.fact.replaces
    }


@derived
def _now_called(fold: Fold, unit: str) -> str:
    key = name_key(unit)
    for _ in range(_RENAMINGS_MAX):
        latest = () if every_unit.get(fold, key) else standing(listings_of(fold, key))
        if (
            name := min(filter(None, (event.fact.became for event in latest)), default=None)
        ) is None:
            break
        key = name_key(name)
    return key


@summed(every_unit)
def _units_of(fold: Fold, unit: Vehicle) -> Counted[str]:
    """The call signs of each kind."""
    yield unit.likely_kind, unit.name, not is_request(unit.name)


def _fillers(fold: Fold, asked: Sequence[_Asked]) -> dict[str, str]:
    """By request: its unit's call sign."""
    filled, taken = dict[str, str](), set[str]()
    for one in asked:
        for claim in sorted(one.claims, key=lambda claim: claim.unit):
            unit = None if claim.unit in taken else every_unit.get(fold, claim.unit)
            if unit and not is_request(unit.name) and answers(unit.likely_kind, claim.kind):
                filled[one.request.name] = unit.name
                taken.add(claim.unit)
                break
    claimants = {claim.unit for one in asked for claim in one.claims}
    unfilled = [one for one in asked if one.request.is_open and one.request.name not in filled]

    def could_fill(key: str, wanting: list[_Asked]) -> Iterator[str]:
        for one in wanting:
            if key in claimants if one.known is None else key not in one.known:
                yield one.request.name

    choices = []
    for kind in (*VehicleKind, None):
        wanting = [one for one in unfilled if answers(kind, one.request.kind)]
        units = ((name_key(unit), unit) for unit in (_units_of(fold, kind) if wanting else ()))
        choices += [
            (key, unit, [*could_fill(key, wanting)]) for key, unit in units if key not in taken
        ]
    # The unit with the fewest to choose from goes first, so that as many as can be are filled.
    for _, call_sign, names in sorted(choices, key=lambda choice: (len(choice[2]), choice[0])):
        if name := next((name for name in names if name not in filled), None):
            filled[name] = call_sign
    return filled
