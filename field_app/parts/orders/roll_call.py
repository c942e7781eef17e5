"""Who has an order and who has not, with the words to read to those whom the app has missed."""

import flet as ft

from field_app.device.status import ago
from field_app.parts.freshness.age import stale_note
from field_app.parts.freshness.contacts import use_heard
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Signal, call, component, keyed, use_kept
from field_app.ui.layout import Part, beside, card, column, grid
from field_app.ui.lists import TickTile
from field_app.ui.server_answers import use_answer
from field_app.ui.sheets import sheet
from field_app.ui.text import alarm, captioned, heading, joined, named, notice, quiet, text
from shared_models.incident.devices import source_of
from shared_models.orders.audience import EVERYONE, audience_name
from shared_models.orders.given import Order, OrderKind, end_message, give_all_clear, given_orders
from shared_models.orders.owed import order_with_id
from shared_models.overview.roll_call import (
    Called,
    Progress,
    Roll,
    answer_by_radio,
    may_be_outdated,
    radio_call,
    roll_call,
)
from shared_models.overview.sources import is_silent

_ASK_EVERY_S = 10
_NAMES_SHOWN = 8


def route_of(app: App, order: Order) -> str:
    whom = "everyone" if order.audience == EVERYONE else audience_name(app.fold, order.audience)
    giver = source_of(app.fold, order.event)
    return joined(
        app.clock(order.event.time_ms), giver if order.audience.device else f"{giver} to {whom}"
    )


def own_last_order(app: App) -> Order | None:
    given = reversed(given_orders(app.fold))
    return next((order for order in given if order.event.writer == app.author.writer), None)


def use_roll(app: App, order: Order) -> Roll:
    """The server also knows of the devices that have recorded nothing."""
    answer = use_answer(lambda: app.device.server.scene_devices(app.log), _ASK_EVERY_S)
    devices = answer.value.devices if answer.value else ()
    return roll_call(app.fold, order, app.device.last_records(app.log), devices)


def radio_advice(app: App, roll: Roll) -> list[Part]:
    if not roll.order.stands:
        return []
    names = [called.name for called in roll.unreached]
    more = f" and {len(names) - _NAMES_SHOWN} more" if names[_NAMES_SHOWN:] else ""
    if _is_unsent(app, roll.order) and not app.status.is_current:
        warning = alarm("Not sent: this device is out of reach. Use the radio.", 15)
    elif names:
        missed = f"Not reached by the app: {', '.join(names[:_NAMES_SHOWN])}{more}."
        warning = notice(missed, ft.Icons.SETTINGS_INPUT_ANTENNA)
    else:
        warning = quiet("Crews that are not in the app hear it only on the radio.")
    words = radio_call(app.fold, roll.order)
    script = column(quiet("Read on the radio", 13), text(words, 16, 700), gap=2)
    return [warning, named(f"Read on the radio: {words}", card(script, colour=theme.SHADE))]


@component
def RollCallSheet(app: App, order_id: str) -> ft.Control:
    if (order := order_with_id(app.fold, order_id)) is None:
        return sheet(app, "Who has it", quiet("The site plan has changed since.", 16))
    return _RollCall(app.ticker, app, order)


@component
def _RollCall(ticker: Signal, app: App, order: Order) -> ft.Control:
    heard, roll, turns = use_heard(app), use_roll(app, order), use_kept(dict[str, int])
    # Those still wanted come first, and after that no answer moves a row.
    for called in sorted(roll.called, key=lambda one: one.progress):
        turns.setdefault(called.key, len(turns))
    in_turn = sorted(roll.called, key=lambda one: turns[one.key])
    rows = [_row(app, roll, called, heard.get(called.device)) for called in in_turn]
    said = captioned(order.words, joined(route_of(app, order), "" if order.stands else "ended"))
    hint = "reports out" if order.is_withdrawal else "answers"
    return sheet(
        app,
        "Roll call" if order.is_withdrawal else "Who has it",
        # Not at the foot, where one tap too many on the last sheet would land on it.
        beside(said, _ending(app, order)),
        *radio_advice(app, roll),
        None if _is_unsent(app, order) else stale_note(app, "answers may be missing"),
        heading(roll.in_words),
        quiet(f"Tick each one who {hint} on the radio.") if rows else None,
        keyed("roll", grid(rows, 1 if app.is_phone else 2)),
        wide=True,
        tall=True,
    )


def _ending(app: App, order: Order) -> Part:
    if order.stands and order.is_withdrawal:
        label, look = ("Tap again", Look.ALARM) if app.asks_again else ("All clear", Look.PLAIN)
        return button(label, call(_lift, app, order), look)
    if order.stands and order.kind is OrderKind.MESSAGE:
        said = "the message is ended, and is shown to nobody else"
        return button("End it", call(app.record, lambda fold: end_message(order), said))
    return None


async def _lift(app: App, withdrawal: Order) -> None:
    lifted = await app.act(lambda fold: give_all_clear(fold, withdrawal), "all clear")
    if lifted and (given := own_last_order(app)):
        app.open(RollCallSheet, given.id)


def _row(app: App, roll: Roll, called: Called, heard_ms: int | None) -> ft.Control:
    is_done = roll.is_done(called)
    state = called.in_words + (f" at {app.clock(called.answer.time_ms)}" if called.answer else "")
    contact = "" if is_done else _contact(app, roll.order, called, heard_ms)
    note = joined(called.post, state, contact)
    on_tap = call(_tick, app, roll.order, called, is_done)
    return keyed(called.key, TickTile(f"{called.name}, {note}", called.name, note, is_done, on_tap))


def _contact(app: App, order: Order, called: Called, heard_ms: int | None) -> str:
    if not called.device or called.device == app.author.writer:
        return ""
    if heard_ms is None:
        return "not heard from"
    now_ms = app.now_ms()
    last = f"{'silent, last ' if is_silent(heard_ms, now_ms) else ''}heard {ago(now_ms - heard_ms)}"
    should_have_it = order.stands and app.status.is_current and not _is_unsent(app, order)
    is_missing = should_have_it and called.progress is Progress.NOT_REACHED
    if is_missing and may_be_outdated(order, heard_ms, now_ms):
        return f"{last}, so its app may be too old to show orders"
    return last


async def _tick(app: App, order: Order, called: Called, is_done: bool) -> None:
    if not (is_done and called.answer):
        said = f"{called.name} {'is out' if order.is_withdrawal else 'was told by radio'}"
        await app.record(lambda fold: answer_by_radio(order, called), said)
    elif called.answer.fact.is_for_another:
        await app.take_back([called.answer], f"the tick for {called.name}")
    else:
        app.say(f"{called.name} answered on their own device.")


def _is_unsent(app: App, order: Order) -> bool:
    return order.event.id in app.local_log.working_copy.unsent
