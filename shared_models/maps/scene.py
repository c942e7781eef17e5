"""The scene's places on the map, and putting them there."""

from collections.abc import Iterator
from itertools import pairwise

from shared_models.incident.location import Position, locate_scene, scene_position
from shared_models.incident.opening import length_unit_of
from shared_models.log.action import Action, caution
from shared_models.log.fold import Fold, derived
from shared_models.maps.spots import Arrow, Mark, Spot, Thing, in_letters
from shared_models.organisation.places import PlaceKind, with_its_kind
from shared_models.organisation.site import (
    OTHER_SITES,
    SAME_SPOT_KM,
    every_place,
    place_named,
    place_title,
    position_of_site,
    put_site,
    set_place,
    where_is_site,
)
from shared_models.overview.waiting import waiting_by_sector
from shared_models.text import name_key
from shared_models.treatment.areas import sites_in_use
from shared_models.triage.categories import Counts

_FAR_KM = 5
_DECIMALS = 6
_SCENE = Thing(kind=Mark.SCENE, name="", title="The scene")


def place_spots(fold: Fold) -> list[Spot]:
    """Hazards first."""
    return [thing for thing in _things(fold) if isinstance(thing, Spot)]


def not_on_the_map(fold: Fold) -> list[Thing]:
    return [thing for thing in _things(fold) if not isinstance(thing, Spot)]


def ways(fold: Fold) -> list[Arrow]:
    """From the way in, by staging and the loading area, to the way out."""
    first = {spot.kind: spot.position for spot in reversed(place_spots(fold))}
    within = [
        first[kind] for kind in (PlaceKind.STAGING_AREA, PlaceKind.LOADING_AREA) if kind in first
    ]
    within = within or [first[kind] for kind in (Mark.SCENE,) if kind in first]
    start, end = ([first[site]] if site in first else [] for site in ("route_in", "route_out"))
    route = [*start, *within, *end] if start or end else []
    return [Arrow(*pair) for pair in pairwise(route) if pair[0] != pair[1]]


def put_on_map(fold: Fold, thing: Thing, tapped: Position) -> Action:
    longitude = (tapped.longitude + 180) % 360 - 180
    position = Position(round(tapped.latitude, _DECIMALS), round(longitude, _DECIMALS))
    km = scene.km_to(position) if (scene := scene_position(fold)) else 0
    length = length_unit_of(fold).words(km)
    if thing.kind == Mark.SCENE:
        far = f"This moves the scene {length}, and changes the minutes to each hospital."
        return locate_scene(fold, position) + caution(far, when=km > _FAR_KM)
    far = f"{thing.title} would be {length} from the scene."
    if thing.kind in OTHER_SITES:
        was = position_of_site(fold, thing.kind)
        where = _still_true(where_is_site(fold, thing.kind), was, position)
        return put_site(fold, thing.kind, where, position) + caution(far, when=km > _FAR_KM)
    known = place_named(fold, PlaceKind(thing.kind), thing.name)
    closed = f"{known.name} has just been {known.closed_word.lower()}. This brings it back."
    return (
        set_place(
            fold,
            known.kind,
            known.name,
            _still_true(known.where, known.position, position),
            position,
        )
        + caution(far, when=km > _FAR_KM)
        + caution(closed, when=known.is_closed)
    )


def where_in_words(fold: Fold, thing: Thing) -> str:
    if thing.kind in set(PlaceKind):
        return place_named(fold, PlaceKind(thing.kind), thing.name).where
    return where_is_site(fold, thing.kind)


def _still_true(where: str, was: Position | None, now: Position) -> str:
    """Words for the old spot would send a crew there."""
    return "" if was and was.km_to(now) > SAME_SPOT_KM else where


@derived
def _things(fold: Fold) -> tuple[Thing, ...]:
    others = (
        _at(
            Thing(kind=site, name="", title=title),
            position_of_site(fold, site),
            where_is_site(fold, site),
        )
        for site, title in OTHER_SITES.items()
    )
    return (*_places(fold), *others, _at(_SCENE, scene_position(fold), ""))


def _places(fold: Fold) -> Iterator[Thing]:
    sectors = {name_key(row.sector): row for row in waiting_by_sector(fold)}
    sites = {name_key(site): counts for site, counts in sites_in_use(fold).items()}
    for known in (known for known in every_place(fold) if not known.is_closed):
        is_hazard, title = known.kind is PlaceKind.HAZARD, place_title(fold, known)
        title = with_its_kind(known.kind.label, title) if not known.kind.first else title
        counts, figures, said = None, "", ""
        if known.kind is PlaceKind.SECTOR and (row := sectors.get(name_key(known.name))):
            counts, said = row.counts, f"Found here and still on scene: {row.in_words}"
            is_exact = row.total.least == row.total.most
            figures = in_letters(counts) if is_exact else str(row.total)
        elif known.kind is PlaceKind.TREATMENT_SITE:
            counts = sites.get(name_key(known.name), Counts())
            figures, said = in_letters(counts), f"In treatment: {counts.in_words()}"
        doubt = "Two devices put it in different spots" if known.has_rival_positions else ""
        if known.position is None:
            yield Thing(kind=known.kind, name=known.name, title=title)
            continue
        yield Spot(
            kind=known.kind,
            name=known.name,
            title=title,
            position=known.position,
            figures=figures,
            note=". ".join(filter(None, (doubt, known.where, said))),
            counts=counts,
            is_alarming=is_hazard or bool(doubt),
        )


def _at(thing: Thing, position: Position | None, note: str) -> Thing:
    if position is None:
        return thing
    return Spot(kind=thing.kind, name=thing.name, title=thing.title, position=position, note=note)
