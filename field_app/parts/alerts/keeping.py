"""Who can have alerts, and the task that keeps them working for as long as the app is open."""

import asyncio
import contextlib
import logging

from field_app.device.ports import Unreachable
from field_app.ui.app import App
from shared_models.access.jobs import Job, Where
from shared_models.errors import FirstwaveError
from shared_models.sync.alerts import ALERTED_KINDS, Station

_LOOK_EVERY_S = 2
_CHECK_EVERY_S, _CHECK_AGAIN_S = 60, 10
_ASK_OF_HOSPITALS_S = 10

_logger = logging.getLogger("firstwave")


def waits_for_calls(app: App) -> bool:
    return bool(app.profile.enrolled_as & ALERTED_KINDS)


def can_have_alerts(app: App) -> bool:
    is_at_scene = bool(app.log) and app.job.where is Where.SCENE and not app.only_watches
    return waits_for_calls(app) or is_at_scene or app.alerts.is_wanted


async def keep_alerts(app: App) -> None:
    """A phone at the scene on which nobody has turned them on asks nothing of anyone."""
    now_s = asyncio.get_running_loop().time
    checked: object = None
    asked, check_s, ask_s = "", 0.0, 0.0
    while True:
        try:
            alerts, before = app.alerts, _shown(app)
            alerts.station = _station(app)
            facts = (alerts.station, app.profile.credentials, app.profile.wants_alerts)
            takes_part = waits_for_calls(app) or app.profile.wants_alerts is not None
            if takes_part and (facts != checked or now_s() >= check_s):
                checked, check_s = facts, now_s() + _CHECK_EVERY_S
                await alerts.check()
                if alerts.browser and not alerts.at_server:
                    check_s = now_s() + _CHECK_AGAIN_S
                elif not (alerts.is_wanted or waits_for_calls(app)):
                    check_s = float("inf")
            board = app.log if app.job is Job.COORDINATING else ""
            if board != asked:
                alerts.hospitals, asked, ask_s = None, board, 0
            if board and now_s() >= ask_s:
                ask_s = now_s() + _ASK_OF_HOSPITALS_S
                await _ask_of_hospitals(app, board)
            if _shown(app) != before:
                app.device.on_change()
        except Exception:
            _logger.exception("Could not attend to alerts")
        await asyncio.sleep(_LOOK_EVERY_S)


def _station(app: App) -> Station | None:
    if not app.log or app.job.is_center:
        return None
    here = app.membership
    return Station(log=app.log, job=app.job, sector=here.sector, site=here.site)


async def _ask_of_hospitals(app: App, log: str) -> None:
    """A server of the first release knows nothing of it, and the board then says nothing."""
    with contextlib.suppress(Unreachable, FirstwaveError):
        app.alerts.hospitals = await app.device.server.hospital_alerts(log)


def _shown(app: App) -> object:
    alerts = app.alerts
    return alerts.browser, alerts.at_server, alerts.refusal, alerts.is_reachable, alerts.hospitals
