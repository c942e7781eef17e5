"""The screen that a withdrawal fills."""

import asyncio

import flet as ft

from field_app.parts.orders.listening import acknowledge
from field_app.parts.orders.roll_call import route_of
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import button
from field_app.ui.components import call, component, use_choice, use_task
from field_app.ui.layout import MIDDLE, column
from field_app.ui.metrics import metrics
from field_app.ui.text import announced, centred, drill_mark
from shared_models.orders.given import Order

_DEAF_FOR_S = 1.5
"""A thumb that was on its way to a triage key must not acknowledge what nobody has read."""
_BUTTON_HEIGHT = 64
_LONG_FROM = 100


@component
def WithdrawalAlarm(app: App, order: Order) -> ft.Control:
    """It lies over the screen and any sheet, which keep all that was being entered."""
    listens = use_choice(False)

    async def wait() -> None:
        await asyncio.sleep(_DEAF_FOR_S)
        listens.set(True)

    use_task(wait)
    ink, is_low = theme.ON_ALARM, app.is_short
    why = order.words.partition(". ")[2]
    words = column(
        None if is_low else ft.Icon(ft.Icons.DIRECTIONS_RUN, ink, 96),
        ft.Row([drill_mark()], alignment=MIDDLE) if app.is_drill else None,
        centred("WITHDRAW", 40 if app.is_cramped else 72, 700, ink, lines=1),
        centred(why, 18 if is_low else 24 if app.is_phone else 32, 700, ink) if why else None,
        centred(route_of(app, order), 16, 600, ink),
        centred("Leave now. What you were entering is kept.", 16, 400, ink),
        gap=4 if is_low else 12,
        # A column that scrolls takes all the height, and so cannot be centred.
        scroll=is_low or metrics.is_enlarged or len(why) > _LONG_FROM,
    )
    heard = button("Acknowledge", call(acknowledge, app, order), height=_BUTTON_HEIGHT)
    return ft.Container(
        column(
            ft.Container(announced(words), alignment=ft.Alignment.CENTER, expand=1),
            heard if listens.value else ft.Container(height=_BUTTON_HEIGHT),
            expand=1,
        ),
        bgcolor=theme.ALARM,
        padding=ft.Padding.symmetric(horizontal=max(16, (app.width - 720) / 2), vertical=12),
    )
