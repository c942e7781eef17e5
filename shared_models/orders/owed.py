"""The orders that stand, and those that one device has yet to acknowledge."""

from dataclasses import replace

from shared_models.incident.closing import is_after_closing
from shared_models.log.action import Action
from shared_models.log.fold import Fold, derived
from shared_models.orders.announcements import announcements
from shared_models.orders.answers import own_answers, receive, received_by
from shared_models.orders.audience import Listener, is_among
from shared_models.orders.given import Order, OrderKind, given_orders
from shared_models.orders.relief import reliefs

_FIRST = (OrderKind.WITHDRAW, OrderKind.HAZARD, OrderKind.ALL_CLEAR)


@derived
def public_orders(fold: Fold) -> tuple[Order, ...]:
    """All that were given, in turn, and then what the site plan announces now."""
    return tuple(
        order if is_after_closing(fold, order.event) else replace(order, stands=False)
        for order in (*given_orders(fold), *announcements(fold))
    )


def order_with_id(fold: Fold, order_id: str) -> Order | None:
    return next((order for order in public_orders(fold) if order.id == order_id), None)


@derived
def withdrawals(fold: Fold) -> tuple[Order, ...]:
    """Those that stand."""
    return tuple(order for order in public_orders(fold) if order.stands and order.is_withdrawal)


def withdrawals_for(fold: Fold, listener: Listener) -> list[Order]:
    return [order for order in withdrawals(fold) if is_among(fold, listener, order.audience)]


@derived
def owed_to(fold: Fold, listener: Listener) -> tuple[Order, ...]:
    """The most pressing first. No all clear is shown while another withdrawal stands."""
    personal = (order for order in reliefs(fold) if is_after_closing(fold, order.event))
    done = {answer.order for answer in own_answers(fold, listener.device)}
    is_withdrawn = withdrawals_for(fold, listener)
    owed = [
        order
        for order in (*public_orders(fold), *personal)
        if order.stands
        and order.id not in done
        and order.event.writer != listener.device
        and not (is_withdrawn and order.kind is OrderKind.ALL_CLEAR)
        and is_among(fold, listener, order.audience)
    ]
    return tuple(sorted(owed, key=lambda order: (*_FIRST, order.kind).index(order.kind)))


@derived
def newly_come(fold: Fold, listener: Listener) -> tuple[Order, ...]:
    """Of those that it is owed, the ones that it has not yet said that it has."""
    received = received_by(fold, listener.device)
    return tuple(order for order in owed_to(fold, listener) if order.id not in received)


def say_received(fold: Fold, listener: Listener) -> Action:
    return receive(newly_come(fold, listener))


@derived
def announced_by(fold: Fold, device: str) -> tuple[Order, ...]:
    """What a device's change to the site plan has announced, until it has seen who has that."""
    seen = {answer.order for answer in own_answers(fold, device)}
    return tuple(
        order
        for order in announcements(fold)
        if order.event.writer == device
        and order.id not in seen
        and is_after_closing(fold, order.event)
    )
