"""The five rules for choosing a destination, on plain values. docs/destinations.md gives them."""

import enum
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from shared_models.hospitals.loads import HospitalLoad
from shared_models.hospitals.status import FieldSiteKind, Status
from shared_models.incident.location import Position, position_of
from shared_models.plans.plan import NO_PLAN, Hospital, Plan, Weight
from shared_models.triage.categories import TRANSPORTED, Category, Counts

_ROAD_MINUTES_PER_KM = 1.0
_AIR_MINUTES_PER_KM = 0.3
_MINUTES_TO_SET_OFF = 3

_NO_ROOM = "Nobody has room: this spreads the overload"


@dataclass(frozen=True, kw_only=True)
class Load:
    counts: Counts
    air: bool = False
    weight: Weight | None = None
    child: bool | None = None
    """Everyone aboard is a child. None is not known, and is taken for an adult."""
    trauma: bool | None = None
    """None is not known, and is taken for trauma."""

    @property
    def most_urgent(self) -> Category | None:
        return next((category for category in TRANSPORTED if self.counts[category]), None)

    @property
    def needs_trauma_center(self) -> bool:
        return self.most_urgent is Category.IMMEDIATE and self.trauma is not False


@dataclass(frozen=True, kw_only=True)
class Situation:
    plan: Plan = NO_PLAN
    origin: Position | None = None
    ground_units_gone: int = 0
    has_units_to_spare: bool = True
    diversion_cancelled: bool = False
    is_transfer: bool = False

    @property
    def is_first_round(self) -> bool:
        return self.ground_units_gone < self.plan.first_round


class Fit(enum.IntEnum):
    """Best first."""

    ROOM = enum.auto()
    ROOM_UNKNOWN = enum.auto()
    ROOM_TOO_FAR = enum.auto()
    UNKNOWN_TOO_FAR = enum.auto()
    FULL = enum.auto()
    FULL_TOO_FAR = enum.auto()
    DIVERSION = enum.auto()
    NEVER = enum.auto()


@dataclass(frozen=True)
class Option:
    hospital: HospitalLoad
    fit: Fit
    reasons: tuple[str, ...]
    warnings: tuple[str, ...]
    minutes: int | None

    @property
    def name(self) -> str:
        return self.hospital.name


@dataclass(frozen=True)
class Advice:
    options: tuple[Option, ...]
    """Every hospital, best first. A person may choose any of them."""
    to_poll: tuple[str, ...]
    """The trauma centers that could take this load, when none of them is known to have room."""

    @property
    def first(self) -> Option | None:
        return next((option for option in self.options if option.fit is not Fit.NEVER), None)

    def minutes_to(self, hospital: str | None) -> int | None:
        return next((option.minutes for option in self.options if option.name == hospital), None)


def rank(hospitals: Sequence[HospitalLoad], load: Load, situation: Situation) -> Advice:
    judged = [_Candidate(hospital, load, situation) for hospital in hospitals]
    by_plan_order = all(
        candidate.distance is None or candidate.state.field_site for candidate in judged
    )
    keys = {candidate: candidate.key(at, by_plan_order) for at, candidate in enumerate(judged)}
    ranked = sorted(judged, key=keys.__getitem__)
    may_take = (Fit.ROOM, Fit.ROOM_UNKNOWN, Fit.FULL)
    able = (candidate for candidate in judged if candidate.fit in may_take)
    centers = [candidate for candidate in able if candidate.hospital.is_trauma_center]
    are_full = load.needs_trauma_center and all(center.fit is not Fit.ROOM for center in centers)
    options = [candidate.option(candidate is ranked[0], by_plan_order) for candidate in ranked]
    urgent = load.most_urgent
    full = (candidate.state for candidate in judged if candidate.fit is Fit.FULL)
    if urgent and any((state.room[urgent].remaining or 0) > 0 for state in full):
        split = f"No one hospital has room for all {load.counts[urgent]}: split the load if you can"
        warnings = tuple(split if said == _NO_ROOM else said for said in options[0].warnings)
        options[0] = replace(options[0], warnings=warnings)
    to_poll = tuple(center.hospital.name for center in centers) if are_full else ()
    return Advice(tuple(options), to_poll)


class _Candidate:
    def __init__(self, state: HospitalLoad, load: Load, situation: Situation) -> None:
        self.state, self.hospital = state, state.hospital
        self._load, self._situation = load, situation
        there = position_of(self.hospital)
        self._km = situation.origin.km_to(there) if situation.origin and there else None
        by_road = self.hospital.travel_minutes
        self._given_minutes = None if load.air and self._km is not None else by_road
        self._category = load.most_urgent
        self._room = state.room[self._category] if self._category else None
        self._refusal = _refusal(state, load)
        self.fit = self._fit()

    @property
    def distance(self) -> float | None:
        """As a share of the longest ground trip, so that minutes and kilometres compare."""
        plan = self._situation.plan
        if self._given_minutes is not None:
            return self._given_minutes / plan.ground_minutes_max
        return None if self._km is None else self._km / plan.ground_km_max

    def key(self, place_in_plan: int, by_plan_order: bool) -> tuple[float, ...]:
        distance = place_in_plan if by_plan_order and self.state.planned else self.distance
        is_outward = self._goes_far and self.fit <= Fit.ROOM_UNKNOWN
        along = math.inf if distance is None else -distance if is_outward else distance
        # A field site comes after the hospitals that fit as well.
        fit = self.fit + (0.5 if self.state.field_site else 0)
        if self.fit is Fit.DIVERSION:
            return (fit, self._fit_by_room(), self._specialty(), along)
        if self.fit in (Fit.FULL, Fit.FULL_TOO_FAR):
            return (fit, self._share_after(), self._specialty(), along)
        # Unknown room never fills, so after the first round each takes a turn.
        takes_turns = self.fit is Fit.ROOM_UNKNOWN and (
            self._load.air or not self._situation.is_first_round
        )
        turns = self.state.burden[self._category] if takes_turns else 0
        return (fit, self._specialty(), turns, along)

    def option(self, is_first: bool, by_plan_order: bool) -> Option:
        specialty = ("pediatric trauma center", "trauma center", "")[self._specialty()]
        site = self.state.field_site
        way = self._way(is_first and not site, by_plan_order)
        said = (self._room_in_words(), site.kind.label.lower() if site else specialty, way)
        reasons = () if self.fit is Fit.NEVER else tuple(filter(None, said))
        return Option(
            self.state, self.fit, reasons, tuple(self._warnings(is_first)), self._minutes()
        )

    @property
    def _goes_far(self) -> bool:
        situation = self._situation
        return self._load.air or (not situation.is_first_round and situation.has_units_to_spare)

    @property
    def _is_too_far(self) -> bool:
        return not self._load.air and (self.distance or 0) > 1

    @property
    def _is_second_best(self) -> bool:
        """Any hospital that may have room is better than a shelter, or a tent for an Immediate."""
        site = self.state.field_site
        return site is not None and (
            site.kind is FieldSiteKind.SHELTER or self._category is Category.IMMEDIATE
        )

    @property
    def _diverts(self) -> bool:
        return self.state.status is Status.DIVERSION and not self._situation.diversion_cancelled

    def _fit(self) -> Fit:
        if self._refusal:
            return Fit.NEVER
        return Fit.DIVERSION if self._diverts else self._fit_by_room()

    def _fit_by_room(self) -> Fit:
        remaining, too_far = self._room.remaining if self._room else None, self._is_too_far
        if remaining is None:
            return Fit.UNKNOWN_TOO_FAR if too_far else Fit.ROOM_UNKNOWN
        if remaining >= self._load.counts[self._category]:
            if self._is_second_best:
                return Fit.UNKNOWN_TOO_FAR if too_far else Fit.ROOM_UNKNOWN
            return Fit.ROOM_TOO_FAR if too_far else Fit.ROOM
        return Fit.FULL_TOO_FAR if too_far else Fit.FULL

    def _specialty(self) -> int:
        """0 is best."""
        if not (self._load.needs_trauma_center and self.hospital.is_trauma_center):
            return 2
        return 0 if self._load.child and self.hospital.pediatric_trauma != "no" else 1

    def _share_after(self) -> float:
        assert self._room
        after = self._room.burden + self._load.counts[self._category]
        # Of those that stated no capacity at all, the least burdened comes first.
        return after / self._room.available if self._room.available else 1e6 + after

    def _minutes(self) -> int | None:
        if self._given_minutes is not None and not self._load.air:
            return self._given_minutes
        pace = _AIR_MINUTES_PER_KM if self._load.air else _ROAD_MINUTES_PER_KM
        return None if self._km is None else round(self._km * pace) + _MINUTES_TO_SET_OFF

    def _room_in_words(self) -> str:
        if self._room is None or self._room.remaining is None or self._category is None:
            return "Room unknown"
        has_room = self._room.remaining >= self._load.counts[self._category]
        return f"Room for {self._room.remaining} {self._category.word}" if has_room else ""

    def _way(self, is_first: bool, by_plan_order: bool) -> str:
        how_far = "" if self._km is None else f"{self._km:.0f} km"
        how_far = how_far if self._given_minutes is None else f"{self._given_minutes} min"
        if not is_first or self.fit > Fit.ROOM_UNKNOWN:
            return how_far
        if self._load.air:
            rule = "furthest, by air"
        elif self._situation.is_first_round:
            rule = "closest" if self._situation.is_transfer else "closest, first round"
        else:
            rule = "most distant, later round" if self._goes_far else "closest, units are short"
        return f"{rule} ({'by plan order' if by_plan_order else how_far or 'distance unknown'})"

    def _warnings(self, is_first: bool) -> list[str]:
        if self._refusal:
            return [self._refusal]
        warnings = ["On diversion"] if self._diverts else []
        warnings += ["Beyond the longest ground trip"] if self._is_too_far else []
        if is_first and self.fit in (Fit.FULL, Fit.FULL_TOO_FAR):
            warnings.append(_NO_ROOM)
        for category in TRANSPORTED:
            remaining, aboard = self.state.room[category].remaining, self._load.counts[category]
            if aboard and remaining is not None and remaining < aboard:
                warnings.append(f"{aboard - remaining} over for {category.word}")
        if is_first and self._load.needs_trauma_center and not self.hospital.is_trauma_center:
            warnings.append("Not a trauma center")
        return warnings


def _refusal(state: HospitalLoad, load: Load) -> str:
    hospital = state.hospital
    if state.status is Status.CLOSED:
        return "Closed"
    if (site := state.field_site) and not (load.counts.total and site.takes(load.counts)):
        return f"{site.kind.label}: takes only {site.takes_in_words}"
    if load.air and not hospital.helipad:
        return "No helipad"
    if load.air and _is_too_heavy(load.weight, hospital):
        return f"Its helipad takes {hospital.helipad_weight} aircraft at most"
    return "Children only" if hospital.pediatric_trauma == "only" and not load.child else ""


def _is_too_heavy(aircraft: Weight | None, hospital: Hospital) -> bool:
    order, pad = list(Weight), hospital.helipad_weight
    return bool(aircraft and pad and order.index(aircraft) > order.index(pad))
