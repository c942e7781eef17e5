"""Which devices have an order, and who has acknowledged it."""

from collections.abc import Iterable, Sequence

from shared_models.errors import FirstwaveError
from shared_models.incident.devices import device_label
from shared_models.log.action import Action
from shared_models.log.context import Context
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact, ResponderName, Topic, fact
from shared_models.log.fold import Fold
from shared_models.orders.given import Order

_RECEIVED_MAX = 50


@fact("order.received")
class OrderReceived(Fact):
    """The app writes it unasked. Without one, nobody may take the order to have arrived."""

    can_be_undone = False

    orders: tuple[str, ...]

    def __post_init__(self) -> None:
        if len(self.orders) > _RECEIVED_MAX:
            raise FirstwaveError(f"A receipt names at most {_RECEIVED_MAX} orders.")

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("orders_heard_by", writer), *(("order_answers", order) for order in self.orders)]


@fact("order.acknowledged")
class OrderAcknowledged(Fact):
    order: str
    out: bool = False
    """They have withdrawn, and are safe."""
    device: str = ""
    """The carrier of this other device said so on the radio."""
    name: ResponderName = ""
    """This holder or unit, which has no device, said so on the radio."""

    def topics(self, writer: str) -> Iterable[Topic]:
        own = [] if self.is_for_another else [("orders_heard_by", writer)]
        return [("order_answers", self.order), *own]

    @property
    def is_for_another(self) -> bool:
        return bool(self.device or self.name)

    def words_in(self, context: Context) -> str:
        if not self.is_for_another:
            return "Reported out" if self.out else "Acknowledged an order"
        who = self.name or device_label(context.fold, self.device)
        return f"{who} {'is out' if self.out else 'was told by radio'}"


def answers_to(fold: Fold, order: str) -> Sequence[Event[Fact]]:
    return fold.about(("order_answers", order))


def own_answers(fold: Fold, device: str) -> list[OrderAcknowledged]:
    """Another's word on the radio counts in a roll call, and silences no device."""
    heard = fold.about(("orders_heard_by", device))
    return [event.fact for event in of_kind(heard, OrderAcknowledged)]


def received_by(fold: Fold, device: str) -> set[str]:
    receipts = of_kind(fold.about(("orders_heard_by", device)), OrderReceived)
    return {order for receipt in receipts for order in receipt.fact.orders}


def receive(orders: Sequence[Order]) -> Action:
    batches = (orders[at : at + _RECEIVED_MAX] for at in range(0, len(orders), _RECEIVED_MAX))
    return Action([OrderReceived(orders=tuple(order.id for order in batch)) for batch in batches])


def acknowledge_orders(fold: Fold, device: str, orders: Iterable[Order]) -> Action:
    done = {answer.order for answer in own_answers(fold, device)}
    return Action([OrderAcknowledged(order=order.id) for order in orders if order.id not in done])


def is_out(fold: Fold, device: str, withdrawal: Order) -> bool:
    return any(said.out and said.order == withdrawal.id for said in own_answers(fold, device))


def report_out(fold: Fold, device: str, withdrawal: Order) -> Action:
    if is_out(fold, device, withdrawal):
        return Action()
    return Action([OrderAcknowledged(order=withdrawal.id, out=True)])
