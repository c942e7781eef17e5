"""Web Mercator, in which a map at zoom 0 is one tile across, and each zoom doubles that."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from shared_models.incident.location import Position
from shared_models.plans.lengths import LengthUnit

TILE_DOTS = 256
ZOOM_MIN, ZOOM_MAX = 3, 21
_LATITUDE_MAX = 85.05
_EQUATOR_M = 40_075_017
_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)

Dot = tuple[float, float]


class View(NamedTuple):
    centre: Position
    zoom: float

    @property
    def metres_a_dot(self) -> float:
        return _EQUATOR_M * math.cos(math.radians(self.centre.latitude)) / _across(self.zoom)

    def dot(self, position: Position) -> Dot:
        """To the right of the centre, and below it."""
        (x, y), (left, top) = projected(position, self.zoom), projected(self.centre, self.zoom)
        return x - left, y - top


def _across(zoom: float) -> float:
    return TILE_DOTS * math.pow(2, zoom)


def projected(position: Position, zoom: float) -> Dot:
    latitude = math.radians(min(max(position.latitude, -_LATITUDE_MAX), _LATITUDE_MAX))
    down = (1 - math.asinh(math.tan(latitude)) / math.pi) / 2
    return (position.longitude + 180) / 360 * _across(zoom), down * _across(zoom)


def framing(positions: Sequence[Position], room: Dot, closest: float) -> View:
    """The closest view, in quarters of a zoom, that has them all in so many dots."""
    xs, ys = zip(*(projected(position, 0) for position in positions), strict=True)
    fits = [
        math.log2(max(dots, 1) / span)
        for dots, span in zip(room, (max(xs) - min(xs), max(ys) - min(ys)), strict=True)
        if span
    ]
    x, y = ((max(axis) + min(axis)) / 2 / TILE_DOTS for axis in (xs, ys))
    centre = Position(math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * y)))), x * 360 - 180)
    return View(centre, max(math.floor(4 * min([*fits, closest])) / 4, ZOOM_MIN))


def moved(position: Position, east_m: float, north_m: float) -> Position:
    a_degree_m = _EQUATOR_M / 360
    east = east_m / a_degree_m / math.cos(math.radians(position.latitude))
    return Position(position.latitude + north_m / a_degree_m, position.longitude + east)


def between(start: Position, end: Position, share: float) -> Position:
    return Position(*(one + (other - one) * share for one, other in zip(start, end, strict=True)))


def way_to(start: Position, end: Position, unit: LengthUnit) -> str:
    """As "120 m north-east"."""
    point = _COMPASS[round(start.bearing_to(end) / (math.pi / 4)) % len(_COMPASS)]
    return f"{unit.near_words(start.km_to(end) * 1000)} {point}"


def scale_bar(metres_max: float, unit: LengthUnit) -> tuple[float, str]:
    """The longest round length that is no longer: its metres, and its words."""
    large_m = unit.in_km * 1000
    each_m, short = (large_m, unit.short) if metres_max >= large_m else unit.small
    power = 10 ** math.floor(math.log10(metres_max / each_m))
    count = max(step * power for step in (1, 2, 5) if step * power * each_m <= metres_max * 1.0001)
    return count * each_m, f"{count:,g} {short}"
