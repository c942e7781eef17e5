"""What someone who takes a position needs to know, short enough for one screen."""

from collections.abc import Callable, Mapping, Sequence

from shared_models.log.fold import Fold
from shared_models.orders.answers import answers_to
from shared_models.orders.audience import EVERYONE, audience_name, seats_among
from shared_models.orders.given import Order, OrderKind
from shared_models.orders.owed import public_orders, withdrawals
from shared_models.orders.relief import predecessors, reliefs
from shared_models.organisation.chart import Seat
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import open_places
from shared_models.overview.concerns import needing_attention
from shared_models.overview.radio import patients_sentence, units_sentence
from shared_models.overview.reports import is_report_due
from shared_models.overview.totals import totals
from shared_models.overview.waiting import waiting_by_sector

_LINES_MAX = 4
"""Of orders. Every hazard and all that is unsettled is given, however long that is."""


def briefing(
    fold: Fold, seat: Seat, heard_ms: Mapping[str, int], now_ms: int, clock: Callable[[int], str]
) -> dict[str, list[str]]:
    """The lines under each heading."""
    hazards = [hazard.in_words for hazard in open_places(fold, PlaceKind.HAZARD)]
    unsettled = [concern.title for concern in needing_attention(fold, heard_ms, now_ms)]
    unsettled += ["A report is due"] if is_report_due(fold, now_ms) else []
    orders = [
        f"{clock(order.event.time_ms)} {_to_whom(fold, order)}{order.words}"
        for order in _orders_for(fold, seat)
    ]
    return {
        "Hazards": hazards or ["None recorded."],
        "Orders": _first_few(orders) or ["None stand."],
        "Patients": [patients_sentence(fold), *_by_sector(fold)],
        "Units": [units_sentence(fold) or "None listed."],
        "Unsettled": unsettled or ["Nothing just now."],
    }


def untold_predecessors(fold: Fold, seat: Seat) -> list[str]:
    """Those who were relieved by another, and whose device is not known to have shown them so."""
    told = {
        order.audience.device
        for order, about in reliefs(fold).items()
        if about == seat
        and order.kind is OrderKind.RELIEVED
        and (order.event.writer == order.audience.device or answers_to(fold, order.id))
    }
    return [term.fact.holder for term in predecessors(fold, seat) if term.fact.device not in told]


def _orders_for(fold: Fold, seat: Seat) -> list[Order]:
    """Withdrawals, and then the newest. Hazards have a heading of their own.

    An all clear beside a withdrawal that stands would be read as lifting it.
    """
    left_out = {OrderKind.HAZARD, *([OrderKind.ALL_CLEAR] if withdrawals(fold) else [])}
    relevant = [
        order
        for order in public_orders(fold)
        if order.stands
        and order.kind not in left_out
        and (order.is_withdrawal or _concerns(fold, order, seat))
    ]
    return sorted(relevant, key=lambda order: (not order.is_withdrawal, -order.event.time_ms))


def _concerns(fold: Fold, order: Order, seat: Seat) -> bool:
    """It is for the position, or an earlier holder gave it."""
    givers = {term.fact.device for term in predecessors(fold, seat)}
    return order.event.writer in givers or seat in seats_among(fold, order.audience)


def _to_whom(fold: Fold, order: Order) -> str:
    return "" if order.audience == EVERYONE else f"To {audience_name(fold, order.audience)}: "


def _first_few(lines: Sequence[str]) -> list[str]:
    more = [f"{len(lines) - _LINES_MAX} more under Messages."] if lines[_LINES_MAX:] else []
    return [*lines[:_LINES_MAX], *more]


def _by_sector(fold: Fold) -> list[str]:
    """Only where there are several, and they add up to those still on scene."""
    sectors = [waiting for waiting in waiting_by_sector(fold) if waiting.total.most]
    if len(sectors) < 2 or totals(fold).shown.left_unknown_sector.total:
        return []
    return ["; ".join(f"{one.sector or 'Elsewhere'}: {one.total}" for one in sectors)]
