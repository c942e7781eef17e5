"""A device's own alerts: the offer of them, and the sheet that turns them on, off and tests."""

import flet as ft

from field_app.device.ports import Unreachable
from field_app.parts.alerts.keeping import waits_for_calls
from field_app.parts.alerts.wording import SETBACKS, obstacle, purpose, standing
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_task
from field_app.ui.layout import Part, grid, row
from field_app.ui.metrics import metrics
from field_app.ui.server_answers import OUT_OF_REACH
from field_app.ui.sheets import sheet
from field_app.ui.text import announced, notice, quiet, text
from shared_models.errors import FirstwaveError
from shared_models.sync.alerts import Ability, Failure


def alerts_banner(app: App) -> Part:
    """Offers them until someone chooses, and warns when those that were chosen stop working."""
    wants = app.profile.wants_alerts
    if not waits_for_calls(app) or app.alerts.browser is None or app.is_squeezed:
        return None
    show = call(app.open, AlertsSheet)
    if wants is False or (wants and not obstacle(app)):
        # The start screen has no menu.
        label = f"Alerts: {'on' if wants else 'off'}"
        return None if app.log else button(label, show, icon=ft.Icons.NOTIFICATIONS_OUTLINED)
    said = "Alerts are not working." if wants else "No alerts while this app is not in front."
    words = text(said, 13, 600, theme.ON_NOTICE, dense=metrics.is_narrow)
    hide = button(
        "", call(_decline, app), Look.BARE, ft.Icons.CLOSE, name="Do without alerts", height=44
    )
    strip = row(
        ft.Icon(ft.Icons.NOTIFICATIONS_OFF_OUTLINED, theme.ON_NOTICE, 16),
        announced(words, expand=1),
        button("Alerts", show, Look.PRIMARY, name="Alerts on this device", height=44),
        None if wants else hide,
        gap=6,
    )
    padding = ft.Padding.symmetric(horizontal=10, vertical=5)
    corners = 0 if app.log else theme.RADIUS
    return keyed(
        "alerts", ft.Container(strip, bgcolor=theme.NOTICE, padding=padding, border_radius=corners)
    )


@component
def AlertsSheet(app: App) -> ft.Control:
    alerts = app.alerts

    async def look() -> None:
        await alerts.check()
        app.redraw()

    use_task(look)
    headline, why = standing(app)
    is_gone = alerts.at_server and alerts.at_server.device.failure is Failure.GONE
    is_on = alerts.ability is Ability.ON and not is_gone
    is_barred = alerts.browser is None or alerts.browser.barrier
    turn_on = button("Turn alerts on", call(_turn_on, app), Look.PRIMARY)
    test = button("Send a test", call(_test, app), Look.PRIMARY)
    turn_off = button("Turn alerts off", call(_turn_off, app))
    actions = [
        test if is_on else None if is_barred else turn_on,
        turn_off if alerts.is_wanted else None,
    ]
    return sheet(
        app,
        "Alerts",
        text(headline, 17, 700),
        notice(why, ft.Icons.NOTIFICATIONS_OFF_OUTLINED) if obstacle(app) else text(why, 15),
        quiet(purpose(app)),
        foot=grid(actions) if any(actions) else None,
    )


async def _turn_on(app: App) -> None:
    """The test shows at once whether the server can get through."""
    setback, alerts = await app.alerts.turn_on(), app.alerts
    if alerts.ability is Ability.ON and alerts.at_server:
        await _test(app)
    elif not alerts.is_reachable:
        app.say(f"{OUT_OF_REACH} Turning alerts on needs it.", failed=True)
    elif setback and alerts.ability is Ability.OFF:
        app.say(SETBACKS[setback], failed=True)
    else:
        app.say("Alerts could not be turned on.", failed=True)


async def _test(app: App) -> None:
    app.say("Sending a test.")
    try:
        await app.alerts.check()
        await app.alerts.send_test()
    except Unreachable:
        app.say(OUT_OF_REACH, failed=True)
        return
    except FirstwaveError as refusal:
        app.say(refusal.message, failed=True)
        return
    known = app.alerts.at_server
    if known is None or known.is_testing:
        app.say("It is not known whether the test was sent.", failed=True)
    elif known.device.is_working and known.device.taken_ms:
        app.say("The test was sent. It should show in a moment.")
    else:
        app.say("The test did not get through.", failed=True)


async def _turn_off(app: App) -> None:
    await app.alerts.turn_off()
    app.say("Alerts are off.")


async def _decline(app: App) -> None:
    await app.alerts.turn_off()
    app.redraw()
