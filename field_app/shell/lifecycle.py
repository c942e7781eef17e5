"""Starts the app, hears the page, and paces the redrawing that other people's records cause."""

import asyncio
import contextlib
import itertools
import logging
import time
from collections.abc import Callable

from field_app.device.ports import Unreachable
from field_app.device.status import Reach
from field_app.parts.alerts.keeping import keep_alerts
from field_app.parts.centers import gate
from field_app.parts.orders.listening import confirm_receipt, order_calls, sounding_withdrawal
from field_app.shell import centers
from field_app.shell.handover import TakeCodesSheet
from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.double_taps import taps
from field_app.ui.host import Conditions
from field_app.ui.job import Calls
from field_app.ui.pad import PadEntry
from field_app.ui.position import fix_told
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.incident.activation import is_over
from shared_models.sync.hand_over import is_code

_BEAT_S = 2
_TICK_S = 5
_TICKS_A_REDRAW = 4
"""Times in lists, such as how long a patient has waited, move on without any news."""
_LISTEN_S = 1
_CALL_AGAIN_S = 20
_SIREN_AGAIN_S = 4
_REDRAW_GAP_S = 0.25
_ANSWER_FIRST_S = 0.05
"""A scan or a screen reader's tap has no finger, and its answer must not wait for the rest."""
_STILL_AFTER_TOUCH_S = 1.0
_STILL_WHILE_HELD_S = 5.0

_logger = logging.getLogger("firstwave")


class _Pacer:
    """Draws news at once when idle, in batches under load, and never under a thumb."""

    def __init__(self, app: App) -> None:
        self._app = app
        self._wake = asyncio.Event()
        self._still_until_s = 0.0
        self._status_due = False

    def changed(self) -> None:
        self._app.is_stale = True
        self._wake.set()

    def status_changed(self) -> None:
        def draw() -> None:
            self._status_due = False
            self._app.ticker.send()

        if not self._status_due:
            self._status_due = True
            asyncio.get_running_loop().call_later(_REDRAW_GAP_S, draw)

    def touched(self, *, down: bool) -> None:
        still_s = _STILL_WHILE_HELD_S if down else _STILL_AFTER_TOUCH_S
        self._still_until_s = time.monotonic() + still_s

    async def run(self) -> None:
        while True:
            await self._wake.wait()
            await asyncio.sleep(_ANSWER_FIRST_S)
            self._wake.clear()
            if time.monotonic() < self._still_until_s:
                self._wake.set()
            elif self._app.is_stale:
                await _open_new_incident(self._app)
                navigation.tell_loudness(self._app)
                self._app.redraw()
            await asyncio.sleep(_REDRAW_GAP_S)


async def run(app: App, draw: Callable[[], None]) -> None:
    pacer = _Pacer(app)
    app.device.on_change, app.device.on_status = pacer.changed, pacer.status_changed
    app.device.on_fault = lambda error: app.host.tell("failed", repr(error))
    try:
        await app.device.start()
        navigation.apply_text_size(app)
        await navigation.resume(app)
        if app.host.start.link:
            await navigation.follow_link(app, app.host.start.link)
        navigation.tell_loudness(app)
        if app.host.start.was_restarted:
            app.say("The app stopped and was restarted. Check your last entry.", failed=True)
        draw()
        app.host.tell("drawn")
        await _keep_running(app, pacer)
    except Exception as error:
        app.host.tell("failed", repr(error))
        raise


async def _keep_running(app: App, pacer: _Pacer) -> None:
    await asyncio.gather(
        _beat(app),
        pacer.run(),
        _tick(app, pacer),
        _hear_page(app, pacer),
        _sound_calls(app),
        _attend_to_orders(app),
        _follow_others(app, pacer),
        centers.follow(app),
        keep_alerts(app),
    )


async def _beat(app: App) -> None:
    """When these stop, the page covers the screen and starts the app again."""
    while True:
        await asyncio.sleep(_BEAT_S)
        app.beat()


async def _open_new_incident(app: App) -> None:
    """A facility's screen that shows no running incident shows the next one unasked."""
    listing = navigation.new_incident(app)
    # A link that names a center is about to lead there.
    is_idle = is_over(app.fold) if app.log else app.job not in gate.centers(app)
    if listing and is_idle and not app.sheets and navigation.watches_from_afar(app):
        await navigation.enter_listed(app, listing)
        app.host.tell("chime")


async def _sound_calls(app: App) -> None:
    """At once for anything new, and again and again for what a hospital must answer."""
    heard: set[str] = set()
    last_s = 0.0
    while True:
        await asyncio.sleep(_LISTEN_S)
        calls = (
            centers.calls(app) | order_calls(app) | (app.setup.calls(app) if app.log else Calls())
        )
        pressing, once = set(calls.until_answered), calls.once
        if listing := navigation.watches_from_afar(app) and navigation.new_incident(app):
            pressing.add(listing.id)
        if (pressing | once) - heard or (pressing and time.monotonic() - last_s > _CALL_AGAIN_S):
            app.host.tell("chime")
            last_s = time.monotonic()
        heard = pressing | once


async def _attend_to_orders(app: App) -> None:
    """A withdrawal sounds at once, even while a thumb holds up the drawing of it."""
    next_siren_s, now_s = 0.0, asyncio.get_running_loop().time
    while True:
        await asyncio.sleep(_LISTEN_S)
        try:
            if sounding_withdrawal(app) and now_s() >= next_siren_s:
                app.host.tell("siren")
                next_siren_s = now_s() + _SIREN_AGAIN_S
            await confirm_receipt(app)
        except Exception:
            _logger.exception("Could not attend to orders")


async def _follow_others(app: App, pacer: _Pacer) -> None:
    while True:
        log = app.log
        shows_others = app.setup.keeps_watch and not app.job.is_center
        if log and shows_others and app.status.reach is Reach.LIVE:
            with contextlib.suppress(Unreachable, FirstwaveError):
                others = (await app.device.server.others(log)).incidents
                if log == app.log and others != app.others:
                    app.others = others
                    pacer.changed()
        await asyncio.sleep(_TICK_S)


async def _tick(app: App, pacer: _Pacer) -> None:
    for count in itertools.count(1):
        await asyncio.sleep(_TICK_S)
        app.ticker.send()
        if count % _TICKS_A_REDRAW == 0:
            pacer.changed()


async def _scanned(app: App, text: str) -> None:
    if is_code(text) and not (app.sheets and app.sheets[-1].component is TakeCodesSheet):
        app.open(TakeCodesSheet, text)
    elif app.on_scan:
        await app.on_scan(text)
    else:
        app.say("Close this first, then scan again.", failed=True)


def _take_conditions(app: App, pacer: _Pacer, now: Conditions) -> None:
    if now.local_network == "granted" != app.conditions.local_network:
        app.device.signal_changed(present=True)
    app.conditions = now
    pacer.changed()
    pacer.status_changed()


async def _hear_page(app: App, pacer: _Pacer) -> None:
    while True:
        kind, text = await app.host.messages.get()
        try:
            match kind:
                case "touch":
                    pacer.touched(down=bool(text))
                    if text:
                        taps.finger_down(again=text == "again")
                case "conditions":
                    _take_conditions(app, pacer, codec.loads(Conditions, text))
                case "awaiting_tag":
                    app.pad.handed.set(text)
                case "pad_entry":
                    app.device.spawn(app.take_over_from_pad(codec.loads(PadEntry, text)))
                case "fix":
                    app.fix = fix_told(app, text)
                case "scan":
                    await _scanned(app, text)
                case "scanner_closed":
                    app.toggle_scanner()
                case "scanner_height":
                    app.scanner.height = float(text)
                    app.redraw()
                case "text_scale":
                    app.measure(float(text))
                case "back" if sounding_withdrawal(app):
                    # It would close a sheet that nobody can see, or leave the app.
                    app.host.tell("undo_back")
                case "back":
                    app.close()
                case "signal":
                    app.device.signal_changed(present=bool(text))
                case "tab":
                    await app.device.hear_tab(text)
                case "link":
                    await navigation.follow_link(app, text)
        except Exception:
            _logger.exception("Could not act on the page's %s message", kind)
