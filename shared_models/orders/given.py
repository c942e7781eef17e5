"""The orders that people give: a message, a withdrawal, and its all clear."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, caution
from shared_models.log.context import Context
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.orders.audience import EVERYONE, Audience, audience_name
from shared_models.organisation.chart import GROUPS_MAX
from shared_models.text import Labelled, clean_line

TEXT_LENGTH_MAX = 200
"""All of it fits above a phone's screen, so nobody acknowledges what they could not read."""

_ORDERS: Topic = ("orders", "")


class OrderKind(Labelled):
    MESSAGE = "message"
    WITHDRAW = "withdraw"
    ALL_CLEAR = "all_clear"
    HAZARD = "hazard"
    LOADING_AREA = "loading_area"
    APPOINTED = "appointed"
    RELIEVED = "relieved"


GIVEN_KINDS = (OrderKind.MESSAGE, OrderKind.WITHDRAW, OrderKind.ALL_CLEAR)
"""The others follow from other records."""
_OPENINGS = {OrderKind.WITHDRAW: "Withdraw now.", OrderKind.ALL_CLEAR: "All clear."}


@fact("order.given")
class OrderGiven(Fact):
    topic = _ORDERS
    typed_as = "Order"
    can_be_undone = False

    order: OrderKind
    text: str = ""
    turn: int
    """One more than the orders that its author held, which puts them in order with no clock."""
    group: int = 0
    position: Code = ""
    vehicle: str = ""

    def __post_init__(self) -> None:
        if self.order not in GIVEN_KINDS:
            raise FirstwaveError("An order is a message, a withdrawal or an all clear.")
        if len(self.text) > TEXT_LENGTH_MAX:
            raise FirstwaveError(f"An order has at most {TEXT_LENGTH_MAX} characters.")
        named = list(filter(None, (self.group, self.position, self.vehicle)))
        if named[1:] or not 0 <= self.group <= GROUPS_MAX:
            raise FirstwaveError("An order is for everyone, or one group, position or unit.")

    @property
    def audience(self) -> Audience:
        return Audience(group=self.group, position=self.position, vehicle=self.vehicle)

    def words(self) -> str:
        return f"{_OPENINGS.get(self.order, '')} {self.text}".strip()

    def words_in(self, context: Context) -> str:
        whom = audience_name(context.fold, self.audience)
        return f"To {whom.lower() if self.audience == EVERYONE else whom}: {self.words()}"


@fact("order.ended")
class OrderEnded(Fact):
    """A message that is out of date is owed to nobody else."""

    order: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("order_ended", self.order)]

    def words_in(self, context: Context) -> str:
        ended = of_kind(filter(None, [context.fold.events.get(self.order)]), OrderGiven)
        return f"Ended the message: {ended[0].fact.words()}" if ended else ""


@dataclass(frozen=True)
class Order:
    """Anything that a device at the scene is shown until it acknowledges."""

    id: str
    event: Event[Fact]
    """Its writer is the giver, who is not told."""
    kind: OrderKind
    words: str
    audience: Audience = EVERYONE
    stands: bool = True

    @property
    def is_withdrawal(self) -> bool:
        return self.kind is OrderKind.WITHDRAW


@derived
def given_orders(fold: Fold) -> tuple[Order, ...]:
    """In the order given. An all clear lifts only the withdrawals that its author could see."""
    given = sorted(of_kind(fold.about(_ORDERS), OrderGiven), key=lambda event: event.fact.turn)
    by_audience = defaultdict(list)
    for event in given:
        if event.fact.order is not OrderKind.MESSAGE:
            by_audience[event.fact.audience].append(event)
    in_force = {event for said in by_audience.values() for event in standing(said)}
    ended = set(fold.keys_of("order_ended"))

    def order(event: Event[OrderGiven]) -> Order:
        said = event.fact
        stands = event.id not in ended if said.order is OrderKind.MESSAGE else event in in_force
        return Order(event.id, event, said.order, said.words(), said.audience, stands)

    return tuple(map(order, given))


def give_order(fold: Fold, kind: OrderKind, text: str, audience: Audience = EVERYONE) -> Action:
    """A withdrawal or an all clear takes the place of the last to the same people."""
    text = clean_line(text, "A message to the scene", TEXT_LENGTH_MAX)
    if kind is OrderKind.MESSAGE and not text:
        raise FirstwaveError("Type the message first.")
    earlier = (
        order.event
        for order in given_orders(fold)
        if order.stands
        and order.audience == audience
        and OrderKind.MESSAGE not in (kind, order.kind)
    )
    said = OrderGiven(
        order=kind,
        text=text,
        turn=len(given_orders(fold)) + 1,
        group=audience.group,
        position=audience.position,
        vehicle=audience.vehicle,
        replaces=ids(earlier),
    )
    return Action([said])


def give_all_clear(fold: Fold, withdrawal: Order) -> Action:
    """Of the withdrawal that someone is looking at, and of none that has come since."""
    now = next((order for order in given_orders(fold) if order.id == withdrawal.id), None)
    if now is None or not now.stands:
        raise FirstwaveError("A later order has taken the place of that withdrawal.")
    (said,) = give_order(fold, OrderKind.ALL_CLEAR, "", withdrawal.audience).facts
    lifted = Action([replace(said, replaces=(withdrawal.id,))])
    return lifted + caution("This says that it is safe to go back in.")


def end_message(message: Order) -> Action:
    return Action([OrderEnded(order=message.id)])
