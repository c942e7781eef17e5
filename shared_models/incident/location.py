"""Where the scene is, and how far each hospital is from it."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from shared_models.incident.opening import opening
from shared_models.log.action import Action
from shared_models.log.event import ids
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.plans.plan import Hospital, check_position

_LOCATED: Topic = ("located", "")
_EARTH_KM = 6371


class Position(NamedTuple):
    latitude: float
    longitude: float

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
    latitude: float | None
    longitude: float | None

    def __post_init__(self) -> None:
        check_position(self.latitude, self.longitude)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_LOCATED]


def _position(latitude: float | None, longitude: float | None) -> Position | None:
    return None if latitude is None or longitude is None else Position(latitude, longitude)


def position_of(hospital: Hospital) -> Position | None:
    return _position(hospital.latitude, hospital.longitude)


def scene_position(fold: Fold) -> Position | None:
    said = next(iter(fold.latest(_LOCATED, Located)), None) or opening(fold)
    return _position(said.fact.latitude, said.fact.longitude) if said else None


def locate_scene(fold: Fold, position: Position | None) -> Action:
    seen = ids(fold.latest(_LOCATED, Located))
    latitude, longitude = position or (None, None)
    return Action([Located(latitude=latitude, longitude=longitude, replaces=seen)])
