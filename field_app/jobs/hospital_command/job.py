"""A hospital's command. Its code loads when it is first needed."""

import flet as ft

from field_app.parts.centers import gate
from field_app.ui.app import App
from field_app.ui.job import JobSetup
from shared_models.access.jobs import Job


def _screen(app: App) -> ft.Control:
    from field_app.jobs.hospital_command.screen import CommandScreen

    return CommandScreen(app)


JOB = JobSetup(
    screen=_screen,
    calls=gate.request_calls,
    in_an_incident=Job.HOSPITAL,
    settles_conflicts=False,
    keeps_watch=True,
)
