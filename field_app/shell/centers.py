"""What reaches a device that is enrolled for a center, whatever its job.

Each import is made when it is first needed, so a phone at the scene starts with none of that code.
"""

import asyncio
import logging

from field_app.parts.alerts.own import alerts_banner
from field_app.parts.centers.gate import open_logs
from field_app.parts.messages.notices import call_banner, how_many_more
from field_app.ui.app import App
from field_app.ui.components import keyed
from field_app.ui.job import Alert, Calls
from field_app.ui.layout import Part

_FOLLOW_EVERY_S = 0.5

_logger = logging.getLogger("firstwave")


async def follow(app: App) -> None:
    while True:
        try:
            if _takes_part(app) or (app.log and app.job.is_center):
                from field_app.shell.center_logs import follow_once

                await follow_once(app)
            else:
                app.device.follow(())
        except Exception:
            _logger.exception("Could not follow the county's logs")
        await asyncio.sleep(_FOLLOW_EVERY_S)


def banners(app: App) -> list[Part]:
    if not (waiting := _alerts(app)):
        return [alerts_banner(app)] if _takes_part(app) else []
    more = how_many_more(len(waiting) - 1)
    return [keyed("alert", call_banner(waiting[0].words + more, waiting[0].answers))]


def calls(app: App) -> Calls:
    return Calls({alert.id for alert in _alerts(app)})


def _takes_part(app: App) -> bool:
    return bool(open_logs(app)) and (app.setup.hears_centers or not app.log)


def _alerts(app: App) -> list[Alert]:
    """The most pressing first."""
    if not _takes_part(app):
        return []
    from field_app.shell.center_alerts import bed_polls, duty_calls, incident_messages

    return [*duty_calls(app), *bed_polls(app), *incident_messages(app)]
