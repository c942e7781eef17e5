"""One hospital, judged for one load by the five rules. docs/destinations.md gives them."""

import enum
import math

from shared_models.destinations.options import Fit, Load, Situation
from shared_models.destinations.travel import travel_to
from shared_models.hospitals.loads import HospitalLoad
from shared_models.hospitals.status import FieldSiteKind, Status
from shared_models.plans.plan import Hospital, Weight
from shared_models.triage.categories import Category

_WAIT_MINUTES: dict[Category | None, int] = {
    Category.IMMEDIATE: 10,
    Category.DELAYED: 5,
    Category.MINOR: 2,
}
"""What each patient who is already there is reckoned to add, where room is unknown."""
_UNTIMED_MINUTES = 60


class Specialty(enum.IntEnum):
    """Best first."""

    PEDIATRIC_TRAUMA_CENTER = enum.auto()
    TRAUMA_CENTER = enum.auto()
    NONE = enum.auto()


class Candidate:
    def __init__(self, state: HospitalLoad, load: Load, situation: Situation) -> None:
        self.state, self.hospital = state, state.hospital
        self.load, self.situation = load, situation
        self.travel = travel_to(self.hospital, situation.origin, situation.plan, air=load.air)
        self.category = load.most_urgent
        self.room = state.room[self.category] if self.category else None
        self.refusal = _refusal(state, load)
        self.fit = self._fit()
        self.specialty = self._specialty()
        self.detour_minutes = 0
        """Past the nearest that suits an Immediate as well, where that is over the plan's limit."""

    @property
    def standing(self) -> tuple[float, Specialty]:
        """By the first three rules. A field site comes after the hospitals that fit as well."""
        return self.fit + (0.5 if self.state.field_site else 0), self.specialty

    def key(self, place_in_plan: int, by_plan_order: bool) -> tuple[float, ...]:
        distance = place_in_plan if by_plan_order and self.state.planned else self.travel.reach
        is_outward = self.goes_far and self.fit <= Fit.ROOM_UNKNOWN
        along = math.inf if distance is None else -distance if is_outward else distance
        fit, specialty = self.standing
        if self.fit is Fit.DIVERSION:
            return (fit, self._fit_by_room(), specialty, along)
        if self.fit in (Fit.FULL, Fit.FULL_TOO_FAR):
            return (fit, self._share_after(), specialty, along)
        return (fit, specialty, self.detour_minutes, not self.treats_burns, self._turn(), along)

    def _turn(self) -> float:
        """Unknown room never fills, so after the first round each such hospital takes a turn."""
        if self.fit is not Fit.ROOM_UNKNOWN or (
            self.situation.is_first_round and not self.load.air
        ):
            return 0
        ahead = self.state.burden[self.category]
        if self.goes_far:
            return ahead
        # The unit is needed back, so the next turn must be worth the drive.
        minutes = _UNTIMED_MINUTES if self.travel.minutes is None else self.travel.minutes
        return minutes + ahead * _WAIT_MINUTES.get(self.category, _WAIT_MINUTES[Category.DELAYED])

    @property
    def treats_burns(self) -> bool:
        return self.load.burns and self.hospital.burn_center

    @property
    def goes_far(self) -> bool:
        situation = self.situation
        return self.load.air or (not situation.is_first_round and situation.has_units_to_spare)

    @property
    def is_too_far(self) -> bool:
        return not self.load.air and (self.travel.reach or 0) > 1

    @property
    def diverts(self) -> bool:
        return self.state.status is Status.DIVERSION and not self.situation.diversion_cancelled

    @property
    def _is_second_best(self) -> bool:
        """Any hospital that may have room is better than a shelter, or a tent for an Immediate."""
        site = self.state.field_site
        return site is not None and (
            site.kind is FieldSiteKind.SHELTER or self.category is Category.IMMEDIATE
        )

    def _fit(self) -> Fit:
        if self.refusal:
            return Fit.NEVER
        return Fit.DIVERSION if self.diverts else self._fit_by_room()

    def _fit_by_room(self) -> Fit:
        remaining, too_far = self.room.remaining if self.room else None, self.is_too_far
        if remaining is None:
            return Fit.UNKNOWN_TOO_FAR if too_far else Fit.ROOM_UNKNOWN
        if remaining >= self.load.counts[self.category]:
            if self._is_second_best:
                return Fit.UNKNOWN_TOO_FAR if too_far else Fit.ROOM_UNKNOWN
            return Fit.ROOM_TOO_FAR if too_far else Fit.ROOM
        return Fit.FULL_TOO_FAR if too_far else Fit.FULL

    def _specialty(self) -> Specialty:
        if not (self.hospital.is_trauma_center and self.load.needs_trauma_center):
            return Specialty.NONE
        is_for_children = self.load.child and self.hospital.pediatric_trauma != "no"
        return Specialty.PEDIATRIC_TRAUMA_CENTER if is_for_children else Specialty.TRAUMA_CENTER

    def _share_after(self) -> float:
        assert self.room
        after = self.room.burden + self.load.counts[self.category]
        # Of those that stated no capacity at all, the least burdened comes first.
        return after / self.room.available if self.room.available else 1e6 + after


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
