"""Telling a device that it has been given a position, or relieved of one."""

from collections.abc import Iterator

from shared_models.log.event import Event, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.orders.audience import Audience
from shared_models.orders.given import Order, OrderKind
from shared_models.organisation.chart import Seat, seats
from shared_models.organisation.positions import PositionAssigned, assignments, holder_of
from shared_models.text import digest, name_key, same_name


@derived
def reliefs(fold: Fold) -> dict[Order, Seat]:
    if not fold.keys_of("position"):
        return {}
    return {order: seat for seat in seats(fold) for order in _of_seat(fold, seat)}


def predecessors(fold: Fold, seat: Seat) -> list[Event[PositionAssigned]]:
    """Those from whom its present holder took it."""
    now = assignments(fold, seat.key)
    replaced = {earlier for event in now for earlier in event.fact.replaces}
    return [
        earlier
        for earlier in _every_assignment(fold, seat)
        if earlier.id in replaced and earlier.fact.holder and not _still_holds(earlier, now)
    ]


def _of_seat(fold: Fold, seat: Seat) -> Iterator[Order]:
    """A device that was out of reach through several reliefs is told who holds it now."""
    now, every = assignments(fold, seat.key), _every_assignment(fold, seat)
    for given in now:
        if given.fact.device:
            words = f"You are now {seat.title}."
            yield _order(given, OrderKind.APPOINTED, words, given.fact.device)
    successors = {earlier: later for later in every for earlier in later.fact.replaces}
    in_turn = sorted(every, key=lambda event: event.time_ms)
    last_terms = {term.fact.device: term for term in in_turn if term.fact.device}
    holder = holder_of(fold, seat.key)
    words = f"You are relieved as {seat.title}. {holder or 'Nobody'} holds it now."
    for device, term in last_terms.items():
        if term.id in successors and not _still_holds(term, now):
            yield _order(successors[term.id], OrderKind.RELIEVED, words, device)


def _order(cause: Event[PositionAssigned], kind: OrderKind, words: str, device: str) -> Order:
    return Order(digest(f"{cause.id} {device}"), cause, kind, words, Audience(device=device))


def _still_holds(term: Event[PositionAssigned], now: list[Event[PositionAssigned]]) -> bool:
    """Two phones of one crew share a name, so a name counts only where a device is not known."""
    return any(
        term.fact.device == event.fact.device
        if term.fact.device and event.fact.device
        else same_name(term.fact.holder, event.fact.holder)
        for event in now
    )


def _every_assignment(fold: Fold, seat: Seat) -> list[Event[PositionAssigned]]:
    return of_kind(fold.about(("position", name_key(seat.key))), PositionAssigned)
