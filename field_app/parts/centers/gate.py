"""The only way from the scene's screens into the centers'.

Each import is made when it is first needed, so a phone at the scene starts with none of that code.
"""

from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call
from field_app.ui.job import Calls
from field_app.ui.layout import Part
from shared_models.access.jobs import Job
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG


def open_logs(app: App) -> list[str]:
    """The standing logs that this device's credentials open."""
    credentials = app.profile.credentials
    return list(dict.fromkeys(log for held in credentials for log in held.center_roles))


def centers(app: App) -> dict[Job, str]:
    """Each job that this device can do beyond the scene, with its log."""
    own = (log for log in reversed(open_logs(app)) if log != COUNTY_LOG)
    return {Job.AGENCY if log == AGENCY_LOG else Job.HOSPITAL_COMMAND: log for log in own}


def status_reports(app: App) -> Part:
    if not open_logs(app):
        return None
    from field_app.parts.centers.status_reports import reports_card

    return reports_card(app)


def unseen_reports(app: App) -> Calls:
    if not open_logs(app):
        return Calls()
    from field_app.parts.centers import status_reports

    return Calls(once={report.id for report in status_reports.unseen_reports(app)})


def for_hospital(app: App) -> list[Part]:
    """The ways from a receiving hospital's screen to its bed poll and its command."""
    if not (log := centers(app).get(Job.HOSPITAL_COMMAND)):
        return []
    from field_app.parts.centers.beds import bed_poll_button

    command = call(navigation.go, app, log, Job.HOSPITAL_COMMAND)
    return [bed_poll_button(app, app.is_drill), button("Hospital command", command, Look.TINTED)]


def open_requests(app: App) -> None:
    from field_app.parts.centers.requests import SceneRequestsSheet

    app.open(SceneRequestsSheet)


def request_calls(app: App) -> Calls:
    from field_app.parts.centers import requests

    return requests.request_calls(app)
