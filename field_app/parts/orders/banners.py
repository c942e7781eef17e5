"""How orders show on whatever screen is open.

Opening a sheet would lose what is typed on the one beneath, so over a sheet a banner opens none.
"""

from collections.abc import Callable

import flet as ft

from field_app.parts.messages.notices import call_banner, how_many_more, notice_banner, notices_for
from field_app.parts.orders.listening import acknowledge, is_at_scene, listener, owed, owes_a_report
from field_app.parts.orders.reports import ReportSheet
from field_app.parts.orders.roll_call import RollCallSheet, route_of
from field_app.parts.organisation.briefing import BriefingSheet
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, beside
from field_app.ui.sheets import sheet
from field_app.ui.text import announced, captioned, quiet, text
from shared_models.incident.devices import source_of
from shared_models.orders.answers import is_out, report_out
from shared_models.orders.audience import EVERYONE, audience_name
from shared_models.orders.given import Order, OrderKind
from shared_models.orders.owed import announced_by, withdrawals, withdrawals_for
from shared_models.orders.relief import reliefs
from shared_models.overview.notices import Message
from shared_models.overview.reports import last_report_ms

_MANY = 3
"""From here, they can be read and acknowledged together."""


def order_banners(app: App) -> list[ft.Control]:
    """They stand above the screen and its sheets alike."""
    if not is_at_scene(app):
        return []
    return [banner for banner in (_withdrawal_strip(app), _next_to_read(app)) if banner]


def prompt_banner(app: App) -> Part:
    """For the header: one thing at a time, and nothing while an order waits above it."""
    if _unread(app):
        return None
    return notice_banner(app, notices_for(app)) or (_prompt(app) if is_at_scene(app) else None)


def _unread(app: App) -> list[Order]:
    apart = (OrderKind.WITHDRAW, OrderKind.APPOINTED)
    return [order for order in owed(app) if order.kind not in apart]


def _next_to_read(app: App) -> Part:
    if not (unread := _unread(app)):
        typed = [told for told in notices_for(app) if isinstance(told.event.fact, Message)]
        return notice_banner(app, typed) if app.sheets and not app.is_squeezed else None
    first, more = unread[0], how_many_more(len(unread) - 1 + len(notices_for(app)))
    answers = {"Acknowledge": call(acknowledge, app, first)}
    if len(unread) >= _MANY and not app.sheets:
        answers["Read all"] = call(app.open, _UnreadSheet)
    message = f"{app.clock(first.event.time_ms)} {_speaker(app, first)}{first.words}{more}"
    return keyed("order", call_banner(message, answers, 2 if app.is_squeezed else None))


def _speaker(app: App, order: Order) -> str:
    if order.kind is OrderKind.MESSAGE:
        whom = (
            "" if order.audience == EVERYONE else f" to {audience_name(app.fold, order.audience)}"
        )
        return f"{source_of(app.fold, order.event)}{whom}: "
    return f"{source_of(app.fold, order.event)}: " if order.kind is OrderKind.ALL_CLEAR else ""


@component
def _UnreadSheet(app: App) -> ft.Control:
    unread = _unread(app)

    async def acknowledge_all() -> None:
        app.close()
        await acknowledge(app, *unread)

    lines = (keyed(order.id, captioned(order.words, route_of(app, order))) for order in unread)
    return sheet(
        app,
        "To acknowledge",
        *lines,
        None if unread else quiet("Nothing is waiting."),
        foot=button("Acknowledge all", acknowledge_all, Look.PRIMARY) if unread else None,
    )


def _withdrawal_strip(app: App) -> Part:
    """It stays until the all clear. Command also sees one that was given to others."""
    if app.is_squeezed or not (standing := withdrawals(app.fold)):
        return None
    me, own = app.author.writer, withdrawals_for(app.fold, listener(app))
    leaving = [one for one in own if one.event.writer != me and not is_out(app.fold, me, one)]
    others = [one for one in standing if app.rights.in_command or one.event.writer == me]
    if (order := next(iter((*leaving, *own, *others)), None)) is None:
        return None
    whom = "" if order.audience == EVERYONE else f"{audience_name(app.fold, order.audience)}: "
    said = f"{app.clock(order.event.time_ms)} {whom}{order.words}"
    words = text(said, 15, 700, theme.ON_ALARM, lines=4 if leaving else 2, dense=True)
    out = button("I am out", call(app.note, lambda fold: report_out(fold, me, order)), height=48)
    roll = button("Roll call", call(app.open, RollCallSheet, order.id), height=48)
    has_roll = not app.sheets and not (leaving and app.is_phone)
    strip = ft.Container(
        beside(announced(words), out if leaving else None, roll if has_roll else None),
        bgcolor=theme.ALARM,
        padding=ft.Padding.symmetric(horizontal=12, vertical=4),
    )
    return keyed("withdrawal", strip)


def _prompt(app: App) -> Part:
    if given := next((one for one in owed(app) if one.kind is OrderKind.APPOINTED), None):
        message, seat = given.words, reliefs(app.fold)[given]
        answer = {"Briefing": call(_see_to, app, given, BriefingSheet, seat.key)}
    elif own := next(iter(announced_by(app.fold, app.author.writer)), None):
        message = f"Announced. {own.words}"
        answer = {"Who has it": call(_see_to, app, own, RollCallSheet, own.id)}
    elif owes_a_report(app):
        last_ms = last_report_ms(app.fold, app.now_ms())
        message = "A report is due." + (f" Last at {app.clock(last_ms)}." if last_ms else "")
        answer = {"Report": call(app.open, ReportSheet)}
    else:
        return None
    return keyed("prompt", call_banner(message, answer, 3))


async def _see_to(
    app: App, order: Order, opened: Callable[[App, str], ft.Control], key: str
) -> None:
    app.open(opened, key)
    await acknowledge(app, order)
