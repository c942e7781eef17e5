"""A plan's contents. An incident carries a copy of the plan with which it began."""

from dataclasses import dataclass, field
from typing import Literal

from shared_models.errors import FirstwaveError
from shared_models.text import name_key
from shared_models.triage.categories import Category

PLAN_VERSION = 1

RECHECK_MINUTES = {
    Category.IMMEDIATE: 5,
    Category.DELAYED: 15,
    Category.MINOR: 30,
    Category.EXPECTANT: 15,
}

FirstWave = int | Literal["-"]
"""How many a hospital takes unasked. "-" is none of that category; no entry is unknown."""


@dataclass(frozen=True, kw_only=True)
class Hospital:
    name: str
    group: str = ""
    trauma_level: int | None = None
    pediatric_trauma: Literal["no", "yes", "only"] = "no"
    helipad: bool = True
    phone: str = ""
    first_wave: dict[Category, FirstWave] = field(default_factory=dict)
    latitude: float | None = None
    longitude: float | None = None


@dataclass(frozen=True, kw_only=True)
class Plan:
    v: int
    name: str
    title: str
    time_zone: str
    sample: bool = False
    note: str = ""
    hospitals: tuple[Hospital, ...] = ()
    adult_protocol: str = "start"
    child_protocol: str = "jumpstart"
    recheck_minutes: dict[Category, int] = field(default_factory=dict)
    """A category that is left out has its entry in `RECHECK_MINUTES`."""

    def __post_init__(self) -> None:
        names = {name_key(each.name) for each in self.hospitals}
        if len(names) < len(self.hospitals) or "" in names:
            raise FirstwaveError("Each hospital in a plan needs a name of its own.")
        if any(each < 1 for each in self.recheck_minutes.values()):
            raise FirstwaveError("A re-check interval must be at least one minute.")

    def hospital_named(self, name: str) -> Hospital | None:
        key = name_key(name)
        return next((each for each in self.hospitals if name_key(each.name) == key), None)
