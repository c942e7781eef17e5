"""A county's background map, and the part of it that a device keeps."""

import itertools
from dataclasses import dataclass

from shared_models.incident.location import Position
from shared_models.maps.geometry import TILE_DOTS, projected

KEPT_MB = 20
_KEPT_ZOOMS = range(8, 20)
_AROUND, _AROUND_CLOSEST = 2, 4
"""Tiles on each side of the scene's own."""


@dataclass(frozen=True, kw_only=True)
class TileSet:
    id: str
    """Another file has another, so that no tile's address is used twice."""
    zoom_min: int
    zoom_max: int
    credit: str = ""

    def path(self, zoom: object, x: object, y: object) -> str:
        return f"tiles/{self.id}/{zoom}/{x}/{y}"

    def round(self, scene: Position) -> list[str]:
        """The nearest at every zoom come first, in case the rest do not fit in `KEPT_MB`."""
        zooms = [zoom for zoom in _KEPT_ZOOMS if self.zoom_min <= zoom <= self.zoom_max]
        wanted = []
        for zoom in zooms:
            x, y = (int(dots // TILE_DOTS) for dots in projected(scene, zoom))
            reach = _AROUND_CLOSEST if zoom in zooms[-2:] else _AROUND
            for right, down in itertools.product(range(-reach, reach + 1), repeat=2):
                if 0 <= x + right < 2**zoom and 0 <= y + down < 2**zoom:
                    wanted.append((max(abs(right), abs(down)), zoom, x + right, y + down))
        return [self.path(*tile) for _, *tile in sorted(wanted)]
