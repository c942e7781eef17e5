"""The Ground and the Air Ambulance Coordinators' shares of staging."""

from shared_models.log.fold import Fold
from shared_models.organisation.chart import seats_of
from shared_models.organisation.posts import AIR_COORDINATOR, GROUND_COORDINATOR
from shared_models.text import Labelled
from shared_models.transport.call_signs import kind_guessed
from shared_models.transport.listings import VehicleKind


class Fleet(Labelled):
    ALL = "all"
    GROUND = "ground"
    AIR = "air"

    def has(self, kind: VehicleKind | None) -> bool:
        return self is Fleet.ALL or (kind is VehicleKind.AIR) == (self is Fleet.AIR)

    def kind_for(self, call_sign: str) -> VehicleKind | None:
        """What the Air Ambulance Coordinator checks in flies, unless its call sign says not."""
        is_air = self is Fleet.AIR and kind_guessed(call_sign) in (None, VehicleKind.AIR)
        return VehicleKind.AIR if is_air else None


def fleet_of(fold: Fold, device: str) -> Fleet:
    """By the position that it holds."""
    shares = {GROUND_COORDINATOR: Fleet.GROUND, AIR_COORDINATOR: Fleet.AIR}
    held = {shares[seat.post.title] for seat in seats_of(fold, device) if seat.post.title in shares}
    return held.pop() if len(held) == 1 else Fleet.ALL
