"""What a map is to show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from field_app.ui.components import Draft
from shared_models.incident.location import Position
from shared_models.maps.geometry import View
from shared_models.maps.spots import Arrow, Spot


@dataclass(frozen=True, kw_only=True)
class Picture:
    spots: Sequence[Spot]
    """The earlier have the first claim to a label."""
    arrows: Sequence[Arrow]
    frame: Sequence[Position]
    closest_zoom: float
    view: Draft[View | None]
    """None frames `frame`. It is set once someone handles the map, which then holds still."""
    chosen: str = ""
    size: float = 13
    has_arrow_heads: bool = True
    on_tap: Callable[[Position, Spot | None], object] | None = None
