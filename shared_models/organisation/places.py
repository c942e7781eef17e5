"""The named places of a scene, and the medical group that owns each.

A place exists once any event names it. Every kind but a hazard or an access point has a first
place, which needs no set-up, and which an event means when it names none.
"""

import enum
import itertools
from collections.abc import Iterable

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, replacing
from shared_models.log.facts import Fact, PlaceName, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.organisation.chart import GROUPS_MAX, group_count
from shared_models.text import clean_line, name_key, natural_order, same_name


class PlaceKind(enum.StrEnum):
    """Its value is in events. Those that the first release's site plan had keep their key."""

    SECTOR = "sector"
    TREATMENT_SITE = "treatment"
    STAGING_AREA = "staging"
    LOADING_AREA = "loading"
    HELISPOT = "helispot"
    MORGUE = "morgue"
    COMMAND_POST = "command_post"
    HAZARD = "hazard"
    ACCESS_POINT = "access"

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()

    @property
    def first(self) -> str:
        return "" if self in (PlaceKind.HAZARD, PlaceKind.ACCESS_POINT) else f"{self.label} 1"

    @property
    def with_article(self) -> str:
        return f"{'an' if self is PlaceKind.ACCESS_POINT else 'a'} {self.label.lower()}"

    @property
    def has_group(self) -> bool:
        """The others serve the whole scene."""
        return self in (
            PlaceKind.SECTOR,
            PlaceKind.TREATMENT_SITE,
            PlaceKind.LOADING_AREA,
            PlaceKind.MORGUE,
        )


FIRST_SECTOR, FIRST_SITE = PlaceKind.SECTOR.first, PlaceKind.TREATMENT_SITE.first


def place_topics(kind: str, name: str | None) -> list[Topic]:
    """For an event that names a place, and so makes it."""
    if not name:
        return []
    return [(f"place.{kind}", name_key(name)), (_spellings(kind, name_key(name)), name)]


@derived
def place_names(fold: Fold, kind: PlaceKind) -> tuple[str, ...]:
    names = {key: _spelling(fold, kind, key) for key in fold.keys_of(f"place.{kind}")}
    names |= {name_key(kind.first): kind.first} if kind.first else {}
    return tuple(sorted(names.values(), key=natural_order))


def spelled_place(fold: Fold, kind: PlaceKind, name: str) -> str:
    """The name as the incident already spells it."""
    name = clean_line(name, "A place's name")
    if not name:
        raise FirstwaveError(f"Give the {kind.label.lower()} a name.")
    return next((known for known in place_names(fold, kind) if same_name(known, name)), name)


def unless_first(kind: PlaceKind, name: str | None) -> str:
    """How an event names a place: the first by a blank."""
    return "" if same_name(name, kind.first) else name or ""


def with_its_kind(label: str, name: str) -> str:
    """As "Hazard: Gas leak", unless the name says it, as "Helispot 2" does."""
    if not name or name_key(label) in name_key(name):
        return name or label
    return f"{label}: {name}"


def next_place_name(fold: Fold, kind: PlaceKind) -> str:
    taken = set(map(name_key, place_names(fold, kind)))
    numbered = (f"{kind.label} {number}" for number in itertools.count(1))
    return next(name for name in numbered if name_key(name) not in taken)


@fact("place.grouped")
class PlaceGrouped(Fact):
    sort: PlaceKind
    name: PlaceName
    group: int

    def __post_init__(self) -> None:
        require_text(name=self.name)
        if not 1 <= self.group <= GROUPS_MAX:
            raise FirstwaveError(f"A medical group is numbered from 1 to {GROUPS_MAX}.")

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_group_topic(self.sort, self.name)]

    def words(self) -> str:
        return f"{self.name} belongs to medical group {self.group}"


def group_of(fold: Fold, kind: PlaceKind, name: str) -> int:
    """The first group has what was given to none, and what a removed group had."""
    given = (event.fact.group for event in fold.latest(_group_topic(kind, name), PlaceGrouped))
    return max((group for group in given if group <= group_count(fold)), default=1)


def give_to_group(fold: Fold, kind: PlaceKind, name: str, group: int) -> Action:
    return replacing(fold, PlaceGrouped(sort=kind, name=name, group=group))


def group_if_new(fold: Fold, kind: PlaceKind, name: str, group: int) -> Action:
    """To go with what adds a place. One that is there already keeps its group."""
    is_needed = kind.has_group and group > 1 and name not in place_names(fold, kind)
    return give_to_group(fold, kind, name, group) if is_needed else Action()


def _group_topic(kind: PlaceKind, name: str) -> Topic:
    return f"group of {kind}", name_key(name)


def _spellings(kind: str, key: str) -> str:
    """A family with a key for each spelling, which one more patient there does not touch."""
    return f"spellings of {kind} {key}"


@derived
def _spelling(fold: Fold, kind: PlaceKind, key: str) -> str:
    return min(fold.keys_of(_spellings(kind, key)))
