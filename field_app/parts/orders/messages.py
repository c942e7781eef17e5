"""Messages: to anyone at the scene, and between the scene, the facility and hospitals."""

from collections.abc import Sequence

import flet as ft

from field_app.parts.messages.who_was_told import Told
from field_app.parts.orders.listening import is_at_scene
from field_app.parts.orders.reports import ReportSheet, SentReportSheet
from field_app.parts.orders.roll_call import (
    RollCallSheet,
    radio_advice,
    route_of,
    use_roll,
)
from field_app.parts.orders.withdraw import WithdrawSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option, option_grid, tile
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_draft
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import Field, Tick
from field_app.ui.layout import Part, beside, card, column, grid
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, named, quiet, text
from shared_models.access.jobs import FACILITY, HOSPITALS, SCENE
from shared_models.log.action import Action
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.orders.audience import (
    EVERYONE,
    Audience,
    audience_name,
    group_audiences,
    position_audiences,
    unit_audiences,
)
from shared_models.orders.given import Order, OrderKind, give_order
from shared_models.orders.owed import public_orders
from shared_models.overview import notices
from shared_models.overview.notices import Message, message_with, party_name
from shared_models.overview.report_forms import REPORT_FORMS

Addressee = Audience | str
"""People at the scene, or else a party."""
Said = Order | Event[Message]


def speaking_buttons(app: App, *, with_messages: bool = False) -> ft.Control:
    """The facility enters a report that it hears on the radio."""
    withdraw = button("Withdraw", call(app.open, WithdrawSheet), Look.ALARM)
    messages = button("Messages", call(app.open, MessagesSheet), Look.TINTED)
    label = "Send a report" if is_at_scene(app) else "Enter a radioed report"
    report = button(label, call(app.open, ReportSheet), Look.TINTED)
    return grid(
        [withdraw if is_at_scene(app) else None, messages if with_messages else None, report]
    )


@component
def MessagesSheet(app: App) -> ft.Control:
    party = SCENE if is_at_scene(app) else app.party
    typed, relayed = use_draft(""), use_draft(False)
    usual: dict[str, Addressee] = {SCENE: EVERYONE, FACILITY: SCENE}
    to = use_choice(usual.get(party, FACILITY))

    async def send() -> None:
        words, other, is_relayed = typed.value, to.value, relayed.value

        def decide(fold: Fold) -> Action:
            if isinstance(other, Audience):
                return give_order(fold, OrderKind.MESSAGE, words, other)
            return message_with(party, other, words, relayed=is_relayed)

        if await app.record(decide, "message"):
            typed.set("")

    afar: dict[Addressee, str] = {SCENE: "With the scene", HOSPITALS: "To all hospitals"}
    return sheet(
        app,
        "Messages",
        speaking_buttons(app) if party in (SCENE, FACILITY) else None,
        keyed("to", _Addressees(app, to)) if party == SCENE else None,
        option_grid(afar, to.value, to.set) if party == FACILITY else None,
        keyed("entry", beside(Field(typed, "Message", send), button("Send", send, Look.PRIMARY))),
        None if isinstance(to.value, Audience) else Tick(relayed, "They said this on the radio"),
        quiet("Everyone in the incident can read this. Leave patients' names out."),
        keyed("said", _Conversation(app, party)),
        tall=True,
    )


@component
def _Addressees(app: App, to: Draft[Addressee]) -> ft.Control:
    """The choices open in place, since another sheet would lose what is typed."""
    is_open, chosen = use_choice(False), to.value

    def choose(addressee: Addressee) -> None:
        is_open.set(False)
        to.set(addressee)

    def choices(title: str, audiences: Sequence[Audience]) -> list[Part]:
        labels = {audience: audience_name(app.fold, audience) for audience in audiences}
        return [heading(title), option_grid(labels, chosen, choose, 2)] if labels else []

    some = chosen if isinstance(chosen, Audience) and chosen != EVERYONE else None
    first = [
        option("To everyone at the scene", chosen == EVERYONE, call(choose, EVERYONE)),
        option("To the facility", chosen == FACILITY, call(choose, FACILITY)),
    ]
    whom = audience_name(app.fold, some) if some else "a group, a position or a unit"
    other = option(f"To {whom}", some is not None, lambda: is_open.set(not is_open.value))
    usual = grid([*first, other]) if app.is_sideways else column(grid(first), other)
    if not is_open.value:
        return usual
    return column(
        usual,
        *choices("Groups", group_audiences(app.fold)),
        *choices("Positions", position_audiences(app.fold)),
        *choices("Units", unit_audiences(app.fold)),
    )


@component
def _Conversation(app: App, party: str) -> ft.Control:
    """Newest first. Under the last thing that was said from here is whom it has missed."""
    orders = public_orders(app.fold) if party in (SCENE, FACILITY) else ()
    every: list[Said] = [*reversed(orders), *notices.messages_seen_by(app.fold, party)]
    every.sort(key=lambda said: -_event_of(said).time_ms)

    def is_own(said: Said) -> bool:
        if isinstance(said, Order):
            return said.event.writer == app.author.writer
        return said.fact.sender == party and not said.fact.radio

    last = next(filter(is_own, every), None)

    def line(said: Said) -> ft.Control:
        if isinstance(said, Order):
            return keyed(said.id, _OwnOrder(app, said) if said == last else _order_card(app, said))
        if said != last or said.fact.form:
            return message_card(app, said)
        told = Told(app, said, notices.readers_of(app.fold, said.fact))
        return keyed(said.id, column(message_card(app, said), told))

    return Rows(every, line, "No messages yet.")


def _event_of(said: Said) -> Event[Fact]:
    return said.event if isinstance(said, Order) else said


@component
def _OwnOrder(app: App, order: Order) -> ft.Control:
    roll = use_roll(app, order)
    return column(_order_card(app, order, roll.in_words), *radio_advice(app, roll))


def _order_card(app: App, order: Order, state: str = "") -> ft.Control:
    note = joined(route_of(app, order), state if order.stands else "ended")
    return _card(note, order.words, call(app.open, RollCallSheet, order.id))


def message_card(app: App, message: Event[Message]) -> ft.Control:
    said = message.fact
    readers = notices.readers_of(app.fold, said)
    seen = sum(1 for reader in readers if notices.acknowledgement(app.fold, message.id, reader))
    state = "acknowledged" if seen else "not acknowledged"
    state = f"{seen} of {len(readers)} acknowledged" if readers[1:] else state
    to = party_name(said.to).lower() if said.to[0] == "@" else said.to
    form = REPORT_FORMS.get(said.form)
    note = joined(
        app.clock(message.time_ms),
        form.title if form else f"{party_name(said.sender)} to {to}",
        "report" if said.report and not form else "",
        "by radio" if said.radio else state,
    )
    on_tap = call(app.open, SentReportSheet, message) if form else None
    return keyed(message.id, _card(note, said.text, on_tap))


def _card(note: str, words: str, on_tap: OnTap | None) -> ft.Control:
    """One that opens may be cut short."""
    lines = 3 if on_tap else None
    content = column(quiet(note, 13), text(words, 15, 600, lines=lines), gap=2)
    if on_tap is None:
        return named(f"{note}: {words}", card(content, padding=10))
    return tile(f"{words}. {note}", content, on_tap, padding=(10, 16))
