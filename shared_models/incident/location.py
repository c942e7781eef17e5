"""Where the scene is, and how far each hospital is from it."""

import math
import re
from typing import NamedTuple

from shared_models.errors import FirstwaveError
from shared_models.incident.opening import length_unit_of, opening, plan_of
from shared_models.log.action import Action, caution, replacing
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.plans.plan import Hospital, check_position

_LOCATED: Topic = ("located", "")
_EARTH_KM = 6371
_FAR_KM = 300
_PAIR = re.compile(r"\s*(-?[0-9]+(?:\.[0-9]+)?)\s*[,; ]\s*(-?[0-9]+(?:\.[0-9]+)?)\s*(\(.*\))?")


class Position(NamedTuple):
    latitude: float
    longitude: float

    def __str__(self) -> str:
        return f"{self.latitude}, {self.longitude}"

    def km_to(self, other: "Position") -> float:
        here, there = math.radians(self.latitude), math.radians(other.latitude)
        across = math.radians(other.longitude - self.longitude)
        half = math.sin((there - here) / 2) ** 2
        half += math.cos(here) * math.cos(there) * math.sin(across / 2) ** 2
        return 2 * _EARTH_KM * math.asin(math.sqrt(min(half, 1)))

    def bearing_to(self, other: "Position") -> float:
        """In radians, clockwise from north."""
        east = (other.longitude - self.longitude + 180) % 360 - 180
        return math.atan2(
            east * math.cos(math.radians(self.latitude)), other.latitude - self.latitude
        )


@fact("scene.located")
class Located(Fact):
    topic = _LOCATED

    latitude: float | None
    longitude: float | None

    def __post_init__(self) -> None:
        check_position(self.latitude, self.longitude)

    def words(self) -> str:
        return "Set the scene's position"


def _position(latitude: float | None, longitude: float | None) -> Position | None:
    return None if latitude is None or longitude is None else Position(latitude, longitude)


def position_of(hospital: Hospital) -> Position | None:
    return _position(hospital.latitude, hospital.longitude)


def position_typed(typed: str) -> Position | None:
    pair = _PAIR.fullmatch(typed.replace("\N{MINUS SIGN}", "-"))
    if typed.strip() and pair is None:
        raise FirstwaveError("Write latitude and longitude in degrees, as 38.44, -122.71.")
    return Position(float(pair[1]), float(pair[2])) if pair else None


def positions_given(fold: Fold) -> list[Position]:
    """More than one were given concurrently. Every device uses the first."""
    said = [event.fact for event in fold.latest(_LOCATED, Located)]
    given = [_position(located.latitude, located.longitude) for located in said]
    if not said and (opened := opening(fold)):
        given = [_position(opened.fact.latitude, opened.fact.longitude)]
    return list(dict.fromkeys(filter(None, given)))


def scene_position(fold: Fold) -> Position | None:
    return next(iter(positions_given(fold)), None)


def locate_scene(fold: Fold, position: Position | None) -> Action:
    latitude, longitude = position or (None, None)
    located = replacing(fold, Located(latitude=latitude, longitude=longitude))
    km = _to_nearest_hospital(fold, position) if position else 0
    far = length_unit_of(fold).words(km)
    doubt = f"That is {far} from the nearest hospital. Check the order and the minus sign."
    return located + caution(doubt, when=km > _FAR_KM)


def _to_nearest_hospital(fold: Fold, scene: Position) -> float:
    plan = plan_of(fold)
    placed = filter(None, map(position_of, plan.hospitals if plan else ()))
    return min(map(scene.km_to, placed), default=0)
