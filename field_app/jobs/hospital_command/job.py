"""A hospital's command. Its code loads when it is first needed."""

import flet as ft

from field_app.parts.centers import gate
from field_app.ui.app import App
from field_app.ui.job import Alert, JobSetup
from shared_models.access.jobs import Job


def _screen(app: App) -> ft.Control:
    from field_app.jobs.hospital_command.screen import CommandScreen

    return CommandScreen(app)


def _alerts(app: App) -> list[Alert]:
    from field_app.parts.centers.messages import message_alerts

    return message_alerts(app)


JOB = JobSetup(
    screen=_screen,
    calls=gate.request_calls,
    alerts=_alerts,
    in_an_incident=Job.HOSPITAL,
    settles_conflicts=False,
    keeps_watch=True,
)
