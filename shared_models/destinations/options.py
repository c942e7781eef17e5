"""What the advice is given, and what it gives back."""

import enum
from dataclasses import dataclass

from shared_models.destinations.travel import Travel
from shared_models.hospitals.loads import HospitalLoad
from shared_models.incident.location import Position
from shared_models.plans.plan import NO_PLAN, Plan, Weight
from shared_models.triage.categories import TRANSPORTED, Category, Counts


@dataclass(frozen=True, kw_only=True)
class Load:
    counts: Counts
    air: bool = False
    weight: Weight | None = None
    child: bool | None = None
    """Everyone aboard is a child. None is not known, and is taken for an adult."""
    trauma: bool | None = None
    """None is not known, and is taken for trauma."""
    burns: bool = False
    contaminated: bool = False
    is_bls: bool = False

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
    als_waiting: str = ""
    """An ALS unit that stands empty at the scene."""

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
    travel: Travel
    way: str
    """As "about 12 min (6 mi), back in 39 min". Blank if the distance is not known."""

    @property
    def name(self) -> str:
        return self.hospital.name

    @property
    def minutes(self) -> int | None:
        return self.travel.minutes


@dataclass(frozen=True)
class Advice:
    options: tuple[Option, ...]
    """Every hospital, best first. A person may choose any of them."""
    to_poll: tuple[str, ...]
    """The trauma centers that could take this load, when none of them is known to have room."""
    warnings: tuple[str, ...] = ()
    """Of the load, wherever it goes."""

    @property
    def first(self) -> Option | None:
        return next((option for option in self.options if option.fit is not Fit.NEVER), None)

    def minutes_to(self, hospital: str | None) -> int | None:
        return next((option.minutes for option in self.options if option.name == hospital), None)

    def assigned_or_first(self, assigned: str | None) -> Option | None:
        return next((option for option in self.options if option.name == assigned), self.first)
