"""The only way from the scene's screens into the centers'.

Each import is made when it is first needed, so a phone at the scene starts with none of that code.
"""

import asyncio
import logging

import flet as ft

from field_app.ui.app import App
from field_app.ui.widgets import Part
from shared_models.access.links import Job
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG

_FOLLOW_EVERY_S = 0.5

_logger = logging.getLogger("firstwave")


def open_logs(app: App) -> list[str]:
    """The standing logs that this device's credentials open."""
    credentials = app.identity.profile.credentials
    return list(dict.fromkeys(log for e in credentials for log in e.kind.center_roles(e.name)))


def centers(app: App) -> dict[Job, str]:
    """Each job that this device can do beyond the scene, with its log."""
    own = (each for each in reversed(open_logs(app)) if each != COUNTY_LOG)
    return {Job.AGENCY if each == AGENCY_LOG else Job.HOSPITAL_COMMAND: each for each in own}


def _takes_part(app: App) -> bool:
    return bool(open_logs(app)) and not (app.log and app.job in (Job.TRIAGE, Job.WALL))


def screen(app: App) -> ft.Control:
    from field_app.jobs.agency.screen import AgencyScreen
    from field_app.jobs.hospital_command.screen import CommandScreen

    return AgencyScreen(app) if app.job is Job.AGENCY else CommandScreen(app)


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
    if not _takes_part(app):
        return []
    from field_app.shell.center_alerts import banners

    return banners(app)


def add_calls(app: App, pressing: set[str], once: set[str]) -> None:
    """To what sounds until it is answered, and to what sounds once."""
    if _takes_part(app):
        from field_app.shell.center_alerts import alerts, news

        pressing.update(each.id for each in alerts(app))
        once.update(news(app))


def status_reports(app: App) -> Part:
    if not open_logs(app):
        return None
    from field_app.parts.centers.status_reports import reports_card

    return reports_card(app)


def for_hospital(app: App) -> list[Part]:
    if Job.HOSPITAL_COMMAND not in centers(app):
        return []
    from field_app.jobs.hospital_command.screen import ways_in

    return ways_in(app)


def open_requests(app: App) -> None:
    from field_app.parts.centers.requests import SceneRequestsSheet

    app.open(SceneRequestsSheet)
