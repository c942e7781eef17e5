"""The site plan: where each place and each other part of the scene is."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from shared_models.incident.location import Position
from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.facts import Code, Fact, PlaceName, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.organisation.places import (
    PlaceKind,
    place_names,
    place_topics,
    spelled_place,
    unless_first,
)
from shared_models.plans.plan import check_position
from shared_models.text import clean_line, name_key

SITES = {
    "command_post": "Command post",
    "staging": "Ambulance staging",
    "immediate": "Immediate area",
    "delayed": "Delayed area",
    "minor": "Minor area",
    "morgue": "Morgue",
    "supply": "Medical supply",
    "loading": "Loading area",
    "helispot": "Helispot",
    "route_in": "Route in",
    "route_out": "Route out",
}
_LABELS = {kind.value: kind.label for kind in PlaceKind} | SITES
_WHERE_LENGTH_MAX = 300


@fact("site.placed")
class Placed(Fact):
    typed_as = "Site plan"

    site: Code
    """A `PlaceKind`, or another key of `SITES`."""
    where: str
    name: PlaceName = ""
    """Blank is the first of its kind."""
    latitude: float | None = None
    longitude: float | None = None
    closed: bool = False
    """A place that is no longer used, or a hazard that is over."""

    def __post_init__(self) -> None:
        check_position(self.latitude, self.longitude)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_topic(self.site, self.name), *place_topics(self.site, self.name)]

    def words(self) -> str:
        subject = f"{_LABELS.get(self.site, 'A site')} {self.name}".strip()
        if self.closed:
            return f"{subject}: {'cleared' if self.site == PlaceKind.HAZARD else 'closed'}"
        return f"{subject}: {self.where or 'not set'}" if self.where or not self.name else subject


@dataclass(frozen=True)
class ScenePlace:
    kind: PlaceKind
    name: str
    accounts: tuple[Event[Placed], ...]
    """More than one were given concurrently."""

    @property
    def where(self) -> str:
        return _in_words(self.accounts)

    @property
    def position(self) -> Position | None:
        for said in (account.fact for account in self.accounts):
            if said.latitude is not None and said.longitude is not None:
                return Position(said.latitude, said.longitude)
        return None

    @property
    def is_closed(self) -> bool:
        """Open stands against a concurrent closing, so that no hazard goes unseen."""
        return bool(self.accounts) and all(account.fact.closed for account in self.accounts)


@derived
def places_of(fold: Fold, kind: PlaceKind) -> tuple[ScenePlace, ...]:
    return tuple(place_named(fold, kind, name) for name in place_names(fold, kind))


def open_places(fold: Fold, kind: PlaceKind) -> list[ScenePlace]:
    return [known for known in places_of(fold, kind) if not known.is_closed]


def place_named(fold: Fold, kind: PlaceKind, name: str) -> ScenePlace:
    """A blank name is the first of its kind."""
    accounts = fold.latest(_topic(kind, unless_first(kind, name)), Placed)
    return ScenePlace(kind, name or kind.first, tuple(accounts))


def set_place(
    fold: Fold, kind: PlaceKind, name: str, where: str = "", position: Position | None = None
) -> Action:
    """Add a place, or say afresh where it is. One that was closed opens again."""
    latitude, longitude = position or (None, None)
    said = Placed(
        site=kind.value,
        name=unless_first(kind, spelled_place(fold, kind, name)),
        where=clean_line(where, "Where it is", _WHERE_LENGTH_MAX),
        latitude=latitude,
        longitude=longitude,
    )
    return _in_place_of_earlier(fold, said)


def close_place(fold: Fold, kind: PlaceKind, name: str) -> Action:
    known = place_named(fold, kind, name)
    blank = Placed(site=kind.value, name=unless_first(kind, name), where="")
    said = known.accounts[0].fact if known.accounts else blank
    return _in_place_of_earlier(fold, replace(said, closed=True))


def where_is_site(fold: Fold, site: str) -> str:
    return _in_words(fold.latest(_topic(site, ""), Placed))


def place(fold: Fold, site: str, where: str) -> Action:
    where = clean_line(where, SITES[site], _WHERE_LENGTH_MAX)
    return _in_place_of_earlier(fold, Placed(site=site, where=where))


def _in_place_of_earlier(fold: Fold, said: Placed) -> Action:
    seen = ids(fold.latest(_topic(said.site, said.name), Placed))
    return Action([replace(said, replaces=seen)])


def _topic(site: str, name: str) -> Topic:
    return "site", f"{site} {name_key(name)}"


def _in_words(accounts: Iterable[Event[Placed]]) -> str:
    """Both, where two were given concurrently."""
    return " / ".join(sorted({account.fact.where for account in accounts} - {""}))
