"""A plan's contents. An incident carries a copy of the plan with which it began."""

import enum
import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.lengths import LengthUnit
from shared_models.text import digest, name_key
from shared_models.triage.categories import Category, check_count
from shared_models.triage.protocol import Protocol
from shared_models.triage.protocols import JUMPSTART, PROTOCOLS, START, is_for_all_ages

PLAN_VERSION = 1
HOSPITALS_MAX = 300
FORMER_NAMES_MAX = 20

RECHECK_MINUTES = {
    Category.IMMEDIATE: 5,
    Category.DELAYED: 15,
    Category.MINOR: 30,
    Category.EXPECTANT: 15,
}

TRAUMA_NUMERALS = {1: "I", 2: "II", 3: "III", 4: "IV"}
HAZARDOUS = "Hazardous materials"
DUTY_TRIGGERS = (
    "Serious injuries or special circumstances",
    "A bus, train or aircraft",
    HAZARDOUS,
    "A health facility may be evacuated",
    "An EMS vehicle has crashed",
    "The duty officer is asked for",
)
BED_TYPES = (
    "Emergency department",
    "Adult ICU",
    "Medical/surgical",
    "Burn",
    "Pediatric ICU",
    "Pediatrics",
    "Adult psychiatric",
    "Negative-flow isolation",
    "Operating rooms",
)
BED_TYPES_MAX = 30

FirstWave = int | Literal["-"]
"""How many a hospital takes unasked. "-" is none of that category; no entry is unknown."""


class Weight(enum.StrEnum):
    """The class of an aircraft, or the heaviest that a helipad bears."""

    LIGHT = "light"
    MEDIUM = "medium"
    HEAVY = "heavy"


def check_position(latitude: float | None, longitude: float | None) -> None:
    if abs(latitude or 0) > 90 or abs(longitude or 0) > 180:
        raise FirstwaveError("Latitude runs from -90 to 90, and longitude from -180 to 180.")


@dataclass(frozen=True, kw_only=True)
class Hospital:
    name: str
    group: str = ""
    trauma_level: int | None = None
    pediatric_trauma: Literal["no", "yes", "only"] = "no"
    burn_center: bool = False
    helipad: bool = True
    helipad_weight: Weight | None = None
    phone: str = ""
    first_wave: dict[Category, FirstWave] = field(default_factory=dict)
    latitude: float | None = None
    longitude: float | None = None
    travel_minutes: int | None = None
    former_names: tuple[str, ...] = ()
    """Oldest first. Records name a hospital as it was then called, so each of these still means it.

    One that it has gone back to keeps its place here.
    """

    def __post_init__(self) -> None:
        if len(self.former_names) > FORMER_NAMES_MAX:
            raise FirstwaveError(f"A hospital may have at most {FORMER_NAMES_MAX} former names.")
        check_position(self.latitude, self.longitude)
        for value in (*self.first_wave.values(), self.travel_minutes):
            check_count(value if isinstance(value, int) else 0)

    @property
    def names(self) -> tuple[str, ...]:
        """All that it has had. The first is its lasting identity."""
        if name_key(self.name) in map(name_key, self.former_names):
            return self.former_names
        return (*self.former_names, self.name)

    @property
    def other_names(self) -> tuple[str, ...]:
        return tuple(name for name in self.former_names if name_key(name) != name_key(self.name))

    def is_called(self, name: str) -> bool:
        return name_key(name) in map(name_key, self.names)

    def once_called(self, *earlier: str) -> "Hospital":
        """With `earlier` ahead of the names that it has."""
        names = {name_key(name): name for name in (*earlier, *self.names)}
        if next(reversed(names)) == name_key(self.name):
            names.popitem()
        return replace(self, former_names=tuple(names.values()))

    @property
    def is_trauma_center(self) -> bool:
        return self.trauma_level in (1, 2, 3)

    @property
    def trauma_label(self) -> str:
        """As "Level II trauma". Blank for a hospital with no level."""
        level = self.trauma_level
        return f"Level {TRAUMA_NUMERALS.get(level, level)} trauma" if level else ""


@dataclass(frozen=True, kw_only=True)
class Level:
    """A level of activation. Levels are never compared between plans."""

    name: str
    from_patients: int = 0
    """The count of patients to transport from which it is suggested."""
    first_wave: dict[Category, int] = field(default_factory=dict)
    """For each hospital that has no first wave of its own."""
    notify: tuple[str, ...] = ()
    """Besides those of the levels below."""
    cancels_diversion: bool = False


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
    levels: tuple[Level, ...] = ()
    """Lowest first."""
    alert_notify: tuple[str, ...] = ()
    first_round: int = 5
    ground_minutes_max: int = 60
    ground_km_max: int = 60
    immediate_detour_minutes: int = 15
    """How far past the nearest suitable hospital an Immediate may be sent by road."""
    handover_minutes: int = 15
    """How long a unit stays at a hospital."""
    length_unit: LengthUnit = LengthUnit.KILOMETRES
    checklists: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """By a position's title as it was first worded, in place of ours."""
    duty_patients: int = 10
    """From how many patients the duty officer is called."""
    duty_triggers: tuple[str, ...] = DUTY_TRIGGERS
    bed_types: tuple[str, ...] = BED_TYPES
    report_minutes: int = 15
    """Between the scene's reports. 0 keeps no clock."""
    agency_state_id: str = ""
    """This and the next two name the agency in NEMSIS: dAgency.01, .02 and .04."""
    agency_number: str = ""
    agency_state: str = ""

    def __post_init__(self) -> None:
        for what, named in (("hospital", self.hospitals), ("level", self.levels)):
            names = {name_key(item.name) for item in named}
            if len(names) < len(named) or "" in names:
                raise FirstwaveError(f"Each {what} in a plan needs a name of its own.")
        if len(self.hospitals) > HOSPITALS_MAX:
            raise FirstwaveError(f"A plan may have at most {HOSPITALS_MAX} hospitals.")
        for hospital in self.hospitals:
            for name in hospital.other_names:
                if self._by_name[name_key(name)] is not hospital or not name.strip():
                    raise FirstwaveError(
                        f'"{name[:80]}" is a former name of {hospital.name[:80]}, so no other '
                        "hospital in the plan can have it."
                    )
        if any(minute < 1 for minute in self.recheck_minutes.values()):
            raise FirstwaveError("A re-check interval must be at least one minute.")
        if min(self.ground_minutes_max, self.ground_km_max) < 1:
            raise FirstwaveError("The longest ground trip must be at least 1 minute and 1 km.")
        if not all(
            0 <= each <= 240 for each in (self.immediate_detour_minutes, self.handover_minutes)
        ):
            raise FirstwaveError("An Immediate's detour and a hand-over are from 0 to 240 minutes.")
        if not 0 <= self.report_minutes <= 24 * 60:
            raise FirstwaveError("Reports are at most 1,440 minutes apart. 0 keeps no clock.")
        if self.duty_patients < 1:
            raise FirstwaveError("The duty officer is called from at least 1 patient.")
        if not 1 <= len(set(map(name_key, self.bed_types))) == len(self.bed_types) <= BED_TYPES_MAX:
            raise FirstwaveError(
                f"A plan has from 1 to {BED_TYPES_MAX} bed types, each named once."
            )
        limits = (("state ID", self.agency_state_id, 50), ("number", self.agency_number, 15))
        for what, text, most in limits:
            if len(text) > most or not text.isprintable() or text != text.strip():
                raise FirstwaveError(f"The agency's {what} is one line of up to {most} characters.")
        if not re.fullmatch(r"([0-9]{2})?", self.agency_state):
            raise FirstwaveError("The agency's state is its two-digit code, as 06 for California.")

    @cached_property
    def _by_name(self) -> dict[str, Hospital]:
        former = {name_key(name): known for known in self.hospitals for name in known.former_names}
        return former | {name_key(known.name): known for known in self.hospitals}

    def hospital_named(self, name: str) -> Hospital | None:
        """Now or formerly."""
        return self._by_name.get(name_key(name))

    def known_as(self, name: str) -> Hospital:
        """Of one that is not in the plan, nothing is known but the name."""
        return self.hospital_named(name) or Hospital(name=name)

    def same_as(self, hospital: Hospital) -> Hospital | None:
        """This plan's entry for a hospital of an earlier or a later one."""
        found = map(self.hospital_named, (hospital.name, *hospital.former_names))
        return next(filter(None, found), None)


NO_PLAN = Plan(v=PLAN_VERSION, name="", title="", time_zone="")
"""The defaults, for a device that has joined and not yet reached a server."""


def plan_id(plan: Plan) -> str:
    return digest(codec.dumps(plan))


def plan_name_for(title: str) -> str:
    words = "".join(letter if letter.isalnum() else " " for letter in title.casefold()).split()
    return "-".join(words) or "plan"


def protocol_for(plan: Plan | None, *, child: bool, preferred: str = "") -> Protocol:
    """A device that has joined with no signal has no plan yet, and uses the usual pair.

    A responder may have `preferred` another to the plan's. START's is JumpSTART for a child.
    """
    if preferred == START.key:
        return JUMPSTART if child else START
    planned = (plan.child_protocol if child else plan.adult_protocol) if plan else ""
    chosen = preferred or planned
    return PROTOCOLS.get(chosen) or (JUMPSTART if child else START)


def categories_under(plan: Plan | None) -> tuple[Category, ...]:
    """Those that a person may give. Not breathing belongs to the NHS's protocols."""
    keys = (plan.adult_protocol, plan.child_protocol) if plan else ()
    is_nhs = any(map(is_for_all_ages, keys))
    return tuple(kind for kind in Category if is_nhs or kind is not Category.NOT_BREATHING)
