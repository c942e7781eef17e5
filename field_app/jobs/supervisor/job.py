"""The Medical Group Supervisor."""

from field_app.jobs.supervisor.screen import OverviewScreen
from field_app.parts.menu import LEADING, PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(
    screen=OverviewScreen,
    menu=(*LEADING, *PAPERWORK, REQUESTS),
    documents=["organisation", "worksheet", "orders", "scene-reports"],
    keeps_watch=True,
)
