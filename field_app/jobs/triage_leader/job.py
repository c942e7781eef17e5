"""The Triage Unit Leader."""

from field_app.jobs.triage_leader.screen import LeaderScreen
from field_app.parts.menu import GROUPS, PAPERWORK, REQUESTS, SITE_COUNT
from field_app.ui.job import JobSetup

JOB = JobSetup(
    screen=LeaderScreen, menu=(SITE_COUNT, GROUPS, *PAPERWORK, REQUESTS), documents=["patient-list"]
)
