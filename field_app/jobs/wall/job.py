"""The wall view."""

from field_app.jobs.wall.screen import Wall
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(
    screen=Wall,
    menu=(*PAPERWORK, REQUESTS),
    for_watchers=True,
    settles_conflicts=False,
    keeps_watch=True,
    hears_centers=False,
    is_unattended=True,
)
