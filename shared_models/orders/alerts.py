"""Which withdrawal is worth waking a device for."""

from collections.abc import Iterable, Set

from shared_models.access.jobs import Where
from shared_models.log.fold import Fold
from shared_models.orders.answers import own_answers
from shared_models.orders.audience import EVERYONE, Listener, is_among
from shared_models.orders.given import Order
from shared_models.orders.owed import withdrawals

AT_ONCE_MAX = 20


def new_withdrawals(fold: Fold, new: Set[str]) -> list[Order]:
    """Of those ids, a few that stand. No flood of others can hide one that is for everyone."""
    latest_first = (order for order in reversed(withdrawals(fold)) if order.id in new)
    return sorted(latest_first, key=lambda order: order.audience != EVERYONE)[:AT_ONCE_MAX]


def first_owed(fold: Fold, listener: Listener, orders: Iterable[Order]) -> Order | None:
    """As `owed_to` judges, without its cost of reading every order for every device."""
    if listener.job is None or listener.job.where is not Where.SCENE:
        return None
    done = {answer.order for answer in own_answers(fold, listener.device)}
    owed = (
        order
        for order in orders
        if order.id not in done
        and order.event.writer != listener.device
        and is_among(fold, listener, order.audience)
    )
    return next(owed, None)
