"""The events that make up a patient's record. Each sets one value, and names a random record id."""

import enum
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.facts import Code, Fact, PlaceName, Topic, fact, require_text
from shared_models.organisation.places import PlaceKind, place_topics, with_its_kind
from shared_models.text import name_key
from shared_models.triage.categories import Category
from shared_models.triage.protocol import Guided
from shared_models.triage.protocols import walk_in_words
from shared_models.triage.written import with_known_category, with_released_category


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
    def is_treatment(self) -> bool:
        return self is not Area.FOUND and not self.ends_care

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


@dataclass(frozen=True, kw_only=True)
class CertifiesDeath(Fact):
    """A step of custody after which a death stands against a concurrent living category."""


@dataclass(frozen=True, kw_only=True)
class RemovesBody(CertifiesDeath):
    """The step of custody by which a body leaves the scene."""


def custody_topic(record: str) -> Topic:
    return ("custody", record)


ABOARD_ANSWERED = "aboard_answered"
"""A family with a key for each departure of which someone has said who was not aboard."""


@fact("patient.tagged")
class Tagged(AboutRecord):
    tag: str
    not_on: tuple[Code, ...] = ()
    """For a new record: the departures whose "Who was aboard?" had been answered already."""

    def __post_init__(self) -> None:
        require_text(tag=self.tag)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("tag", self.tag)]

    def words(self) -> str:
        return f"Tagged {self.tag}"


@fact("patient.split")
class Split(Tagged):
    """Parts a record from another with the same tag, by replacing that tag with one of its own."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("split", self.tag)]

    def words(self) -> str:
        return f"Told apart from another patient with this tag, as {self.tag}"


@fact("patient.untagged")
class Untagged(AboutRecord):
    tag: str

    def words(self) -> str:
        return f"Tag {self.tag} taken off"


@fact("patient.merged")
class Merged(AboutRecord):
    other: str
    same: bool = True
    """False parts the two again."""

    @property
    def pair(self) -> tuple[str, str]:
        return self.record, self.other

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), *(("merge", record) for record in self.pair)]

    def words(self) -> str:
        return "Merged with another record" if self.same else "Split from another record"


@fact("patient.triaged")
class Triaged(AboutRecord):
    category: Category | None
    """None is not triaged, or a category that this release does not know."""
    undoes: str | None = None
    """The first release undid a triage by writing the earlier category afresh, and naming it."""
    guided: Guided | None = None
    as_known = staticmethod(with_known_category)
    as_written = staticmethod(with_released_category)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("triage_by", writer)]

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        if self.category is not Category.DECEASED:
            return ()
        return [(custody_topic(self.record), Fact), (("morgue", self.record), Fact)]

    def words(self) -> str:
        word = self.category.word if self.category else "not triaged"
        if self.guided is None:
            return f"Undone, back to {word}" if self.undoes else f"Triaged {word}"
        override = "" if self.guided.result is self.category else " by override"
        return f"Triaged {word}{override}. {walk_in_words(self.guided)}"


@dataclass(frozen=True, kw_only=True)
class InSector(AboutRecord):
    sector: str | None = None

    def __post_init__(self) -> None:
        require_text(sector=self.sector)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), *place_topics(PlaceKind.SECTOR, self.sector)]

    def words(self) -> str:
        return f"Found in {self.sector}" if self.sector else "Found"


@fact("patient.found")
class Found(InSector):
    """A first record at the scene. It sets both the sector and the whereabouts."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("triage_by", writer)]


@fact("patient.sector_set")
class SectorSet(InSector):
    pass


@fact("patient.moved")
class Moved(AboutRecord):
    area: Area
    refused: bool = False
    """With a release: the patient declined care or transport."""
    site: PlaceName = ""
    """With a treatment area: the treatment site, unless that is the first."""
    morgue: PlaceName = ""
    """With the morgue: which one, unless that is the first."""

    def topics(self, writer: str) -> Iterable[Topic]:
        in_morgue = [("morgue", self.record)] if self.area is Area.MORGUE else []
        site = place_topics(PlaceKind.TREATMENT_SITE, self.site)
        morgue = place_topics(PlaceKind.MORGUE, self.morgue)
        return [*super().topics(writer), *in_morgue, *site, *morgue]

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return [(custody_topic(self.record), Fact)] if self.area is Area.MORGUE else ()

    def words(self) -> str:
        if self.area is Area.RELEASED:
            return "Refused care" if self.refused else "Released"
        where = with_its_kind(self.area.label, self.morgue)
        return f"Moved to: {where}" + (f", {self.site}" if self.site else "")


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
    past: bool = False
    """Learned after the arrival. It says nothing of where the patient is now."""
    off_trip: bool = False
    """It took the patient off a trip that had left, to which unloading returns them."""
    departures: tuple[str, ...] = ()
    """Those of a trip that had left. The patient follows their run to a corrected vehicle."""
    as_known = staticmethod(with_known_category)
    as_written = staticmethod(with_released_category)

    def topics(self, writer: str) -> Iterable[Topic]:
        named = [("vehicle", name_key(self.vehicle))] if self.vehicle else []
        return [*super().topics(writer), ("trip", self.trip), *named]

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return [(("trip_progress", self.trip), Fact), (("record", self.record), Arrived)]

    def words(self) -> str:
        return f"Loaded on {self.vehicle or 'a vehicle'}"


@fact("patient.departed")
class Departed(Loaded):
    """Said afresh of each patient aboard, so that leaving outranks a concurrent move."""

    def words(self) -> str:
        return ""


@fact("patient.arrived")
class Arrived(OnLeg):
    hospital: str
    first: bool = False
    """The arrival made this record."""

    def __post_init__(self) -> None:
        super().__post_init__()
        require_text(hospital=self.hospital)

    def words(self) -> str:
        return f"Arrived at {self.hospital}"


@fact("patient.unloaded")
class Unloaded(AboutRecord):
    """Takes back the loadings and arrivals that it replaces."""

    def words(self) -> str:
        return "Taken off a trip"


@fact("patient.restored")
class Restored(AboutRecord):
    """Brings back a withdrawn record, merely by being an event that the withdrawal did not see."""

    def words(self) -> str:
        return "Record restored"


@fact("patient.withdrawn")
class Withdrawn(AboutRecord):
    """Takes back a record made by mistake. It holds only while it names every event of it."""

    def words(self) -> str:
        return "Record deleted"

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("withdrawn", self.record)]
