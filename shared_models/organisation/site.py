"""The site plan: where each place and each other part of the scene is."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from shared_models.errors import FirstwaveError
from shared_models.incident.location import Position
from shared_models.log.action import Action, caution
from shared_models.log.event import Event, ids
from shared_models.log.facts import Code, Fact, PlaceName, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.organisation.places import (
    PlaceKind,
    group_if_new,
    next_place_name,
    place_names,
    place_topics,
    spelled_place,
    unless_first,
    with_its_kind,
)
from shared_models.plans.plan import check_position
from shared_models.text import clean_line, name_key, same_name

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
OTHER_SITES = {key: label for key, label in SITES.items() if key not in set(PlaceKind)}
"""The parts of the plan of which there is one, and which are no `PlaceKind`."""
_LABELS = {kind.value: kind.label for kind in PlaceKind} | SITES
_WHERE_LENGTH_MAX = 300
SAME_SPOT_KM = 0.05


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

    @property
    def position(self) -> Position | None:
        if self.latitude is None or self.longitude is None:
            return None
        return Position(self.latitude, self.longitude)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_topic(self.site, self.name), *place_topics(self.site, self.name)]

    def words(self) -> str:
        subject = with_its_kind(_LABELS.get(self.site, "A site"), self.name)
        if self.closed:
            return f"{subject}, {'cleared' if self.site == PlaceKind.HAZARD else 'closed'}"
        if self.name:
            return ", ".join(filter(None, (subject, self.where)))
        return f"{subject}: {self.where or ('on the map' if self.position else 'not set')}"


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
        return next(filter(None, (account.fact.position for account in self.accounts)), None)

    @property
    def is_closed(self) -> bool:
        """Open stands against a concurrent closing, so that no hazard goes unseen."""
        return bool(self.accounts) and all(account.fact.closed for account in self.accounts)

    @property
    def closed_word(self) -> str:
        return "Cleared" if self.kind is PlaceKind.HAZARD else "Closed"

    @property
    def has_rival_positions(self) -> bool:
        return len({account.fact.position for account in self.accounts} - {None}) > 1

    @property
    def is_in_doubt(self) -> bool:
        """Two devices put it in different spots, or each added a place of this name."""
        said = {account.fact.where for account in self.accounts} - {""}
        return len(said) > 1 or self.has_rival_positions

    @property
    def in_words(self) -> str:
        """As it is said on the radio: "Helispot 2, ball field"."""
        return ", ".join(filter(None, (self.name, self.where)))


@derived
def places_of(fold: Fold, kind: PlaceKind) -> tuple[ScenePlace, ...]:
    return tuple(place_named(fold, kind, name) for name in place_names(fold, kind))


def open_places(fold: Fold, kind: PlaceKind) -> list[ScenePlace]:
    return [known for known in places_of(fold, kind) if not known.is_closed]


def every_place(fold: Fold) -> list[ScenePlace]:
    """Hazards first, and what is closed last."""
    every = (known for kind in PlaceKind for known in places_of(fold, kind))
    return sorted(every, key=lambda known: (known.is_closed, known.kind is not PlaceKind.HAZARD))


def place_named(fold: Fold, kind: PlaceKind, name: str) -> ScenePlace:
    """A blank name is the first of its kind."""
    accounts = fold.latest(_topic(kind, unless_first(kind, name)), Placed)
    return ScenePlace(kind, name or kind.first, tuple(accounts))


def place_title(fold: Fold, known: ScenePlace) -> str:
    """One of a kind needs no number."""
    is_alone = place_names(fold, known.kind) == (known.kind.first,)
    return SITES.get(known.kind, known.kind.label) if is_alone else known.name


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


def name_for_new_place(fold: Fold, kind: PlaceKind, typed: str) -> str:
    """A blank takes the next number. A hazard is of no use without a name."""
    if kind is PlaceKind.HAZARD and not typed.strip():
        raise FirstwaveError("Say what the hazard is.")
    return spelled_place(fold, kind, typed.strip() or next_place_name(fold, kind))


def add_place(
    fold: Fold,
    kind: PlaceKind,
    name: str,
    where: str = "",
    position: Position | None = None,
    group: int = 1,
) -> Action:
    """Of a place that is there already, what is left blank stays, and so does its group."""
    name = spelled_place(fold, kind, name)
    if name not in place_names(fold, kind):
        return set_place(fold, kind, name, where, position) + group_if_new(fold, kind, name, group)
    known = place_named(fold, kind, name)
    if not (where.strip() or position or known.is_closed):
        return Action()
    moved = set_place(fold, kind, name, where.strip() or known.where, position or known.position)
    doubt = f"{name} is there already: {known.where}. This moves it."
    return moved + caution(
        doubt, when=known.where and not same_name(where or known.where, known.where)
    )


def close_place(fold: Fold, kind: PlaceKind, name: str) -> Action:
    known = place_named(fold, kind, name)
    blank = Placed(site=kind.value, name=unless_first(kind, name), where="")
    said = known.accounts[0].fact if known.accounts else blank
    return _in_place_of_earlier(fold, replace(said, closed=True))


def where_is_site(fold: Fold, site: str) -> str:
    return _in_words(fold.latest(_topic(site, ""), Placed))


def place(fold: Fold, site: str, where: str) -> Action:
    """With no words, it leaves the map too."""
    where = clean_line(where, SITES[site], _WHERE_LENGTH_MAX)
    return put_site(fold, site, where, position_of_site(fold, site) if where else None)


def position_of_site(fold: Fold, site: str) -> Position | None:
    said = (event.fact.position for event in fold.latest(_topic(site, ""), Placed))
    return next(filter(None, said), None)


def put_site(fold: Fold, site: str, where: str, position: Position | None) -> Action:
    latitude, longitude = position or (None, None)
    said = Placed(site=site, where=where, latitude=latitude, longitude=longitude)
    return _in_place_of_earlier(fold, said)


def _in_place_of_earlier(fold: Fold, said: Placed) -> Action:
    seen = ids(fold.latest(_topic(said.site, said.name), Placed))
    return Action([replace(said, replaces=seen)])


def _topic(site: str, name: str) -> Topic:
    return "site", f"{site} {name_key(name)}"


def _in_words(accounts: Iterable[Event[Placed]]) -> str:
    """Both, where two were given concurrently."""
    return " / ".join(sorted({account.fact.where for account in accounts} - {""}))
