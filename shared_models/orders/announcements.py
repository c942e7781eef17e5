"""What the site plan announces by itself: a hazard, and a loading area that moves or closes.

They are read from the plan's own records, so it does not matter which screen or release set them.
"""

from collections.abc import Iterator

from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold, derived
from shared_models.orders.answers import answers_to
from shared_models.orders.given import Order, OrderKind
from shared_models.organisation.places import PlaceKind, with_its_kind
from shared_models.organisation.site import (
    SAME_SPOT_KM,
    Placed,
    ScenePlace,
    open_places,
    place_title,
    places_of,
)
from shared_models.text import same_name

_REPEATS_MAX = 20
"""How far back the first account of a spot is sought."""
_ACCOUNTS_MAX = 3
"""Of one place, given concurrently."""


@derived
def announcements(fold: Fold) -> tuple[Order, ...]:
    hazards = (_of_hazard(fold, hazard) for hazard in open_places(fold, PlaceKind.HAZARD))
    moves = (_of_loading_area(fold, area) for area in places_of(fold, PlaceKind.LOADING_AREA))
    every = (order for announced in (*hazards, *moves) for order in announced)
    return tuple({order.id: order for order in every}.values())


def _of_hazard(fold: Fold, hazard: ScenePlace) -> Iterator[Order]:
    present = [account for account in hazard.accounts if not account.fact.closed]
    for account in present[:_ACCOUNTS_MAX]:
        first = _first_to_say(fold, account)
        words = ", ".join(filter(None, (with_its_kind("Hazard", hazard.name), _spot(account))))
        yield Order(first.id, first, OrderKind.HAZARD, words)


def _of_loading_area(fold: Fold, area: ScenePlace) -> Iterator[Order]:
    """Saying for the first time where it is moves nothing."""
    title = with_its_kind("Loading area", place_title(fold, area))
    for account in area.accounts[:_ACCOUNTS_MAX]:
        first, spot = _first_to_say(fold, account), _spot(account)
        state = "is closed" if account.fact.closed else f"is now at: {spot}" if spot else ""
        undoing = _undone_move(fold, account)
        if undoing and state:
            yield Order(undoing.id, undoing, OrderKind.LOADING_AREA, f"Correction. {title} {state}")
        elif state and (account.fact.closed or any(map(_spot, _replaced(fold, first)))):
            yield Order(first.id, first, OrderKind.LOADING_AREA, f"{title} {state}")


def _undone_move(fold: Fold, account: Event[Placed]) -> Event[Fact] | None:
    """The Undo of a move from here, if the move had reached anyone."""
    topic, *_ = account.fact.topics(account.writer)
    undoings = [
        undoing
        for move in fold.history(topic)
        if account.id in move.fact.replaces
        and (undoing := fold.undoing(move.id))
        and answers_to(fold, move.id)
    ]
    return max(undoings, key=lambda undoing: undoing.time_ms, default=None)


def _first_to_say(fold: Fold, account: Event[Placed]) -> Event[Placed]:
    """Saving a place again where it was is no news."""
    for _ in range(_REPEATS_MAX):
        earlier = _replaced(fold, account)
        if not earlier or not all(_is_same(account.fact, other.fact) for other in earlier):
            break
        account = earlier[0]
    return account


def _replaced(fold: Fold, account: Event[Placed]) -> list[Event[Placed]]:
    topic, *_ = account.fact.topics(account.writer)
    replaced = set(account.fact.replaces)
    return [earlier for earlier in of_kind(fold.about(topic), Placed) if earlier.id in replaced]


def _is_same(one: Placed, other: Placed) -> bool:
    here, there = one.position, other.position
    is_far = here and there and here.km_to(there) > SAME_SPOT_KM
    return same_name(one.where, other.where) and one.closed == other.closed and not is_far


def _spot(account: Event[Placed]) -> str:
    return account.fact.where or ("the spot on the map" if account.fact.position else "")
