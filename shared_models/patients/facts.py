"""The events that make up a patient's record. Each sets one value, and names a random record id."""

import enum
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.text import name_key
from shared_models.triage.categories import Category


class Area(enum.StrEnum):
    """Where a patient can be moved without a vehicle."""

    FOUND = "found"
    IMMEDIATE = "immediate"
    DELAYED = "delayed"
    MINOR = "minor"
    RELEASED = "released"
    MORGUE = "morgue"

    @property
    def ends_care(self) -> bool:
        return self in (Area.RELEASED, Area.MORGUE)

    @property
    def label(self) -> str:
        if self is Area.FOUND:
            return "Where found"
        return self.value.capitalize() + ("" if self.ends_care else " area")


@dataclass(frozen=True, kw_only=True)
class AboutRecord(Fact):
    record: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("record", self.record)]


@fact("patient.tagged")
class Tagged(AboutRecord):
    tag: str

    def __post_init__(self) -> None:
        require_text(tag=self.tag)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("tag", self.tag)]


@fact("patient.triaged")
class Triaged(AboutRecord):
    category: Category | None
    """None only where an undo takes back a patient's first category."""
    undoes: str | None = None

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("triage_by", writer)]


@dataclass(frozen=True, kw_only=True)
class InSector(AboutRecord):
    sector: str | None = None

    def __post_init__(self) -> None:
        require_text(sector=self.sector)

    def topics(self, writer: str) -> Iterable[Topic]:
        named = [("sector", name_key(self.sector))] if self.sector else []
        return [*super().topics(writer), *named]


@fact("patient.found")
class Found(InSector):
    """A first record at the scene. It sets both the sector and the whereabouts."""


@fact("patient.sector_set")
class SectorSet(InSector):
    pass


@fact("patient.moved")
class Moved(AboutRecord):
    area: Area


@dataclass(frozen=True, kw_only=True)
class OnLeg(AboutRecord):
    leg: int = 0
    """0 from the scene to a hospital; 1 and up for onward transfers."""

    def __post_init__(self) -> None:
        if self.leg < 0:
            raise FirstwaveError("leg must not be negative.")


@fact("patient.loaded")
class Loaded(OnLeg):
    trip: str
    vehicle: str | None = None
    category: Category | None = None
    """The category on joining the trip, in which the trip counts this patient."""

    def topics(self, writer: str) -> Iterable[Topic]:
        named = [("vehicle", name_key(self.vehicle))] if self.vehicle else []
        return [*super().topics(writer), ("trip", self.trip), *named]


@fact("patient.departed")
class Departed(Loaded):
    """Said afresh of each patient aboard, so that leaving outranks a concurrent move."""


@fact("patient.arrived")
class Arrived(OnLeg):
    hospital: str
    first: bool = False
    """The arrival made this record."""

    def __post_init__(self) -> None:
        super().__post_init__()
        require_text(hospital=self.hospital)


@fact("patient.unloaded")
class Unloaded(AboutRecord):
    """Takes back the loadings and arrivals that it replaces."""


@fact("patient.withdrawn")
class Withdrawn(AboutRecord):
    """Takes back a record made by mistake. It holds only while it names every event of it."""
