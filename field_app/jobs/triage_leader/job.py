"""The Triage Unit Leader."""

from field_app.jobs.triage_leader.screen import LeaderScreen
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(screen=LeaderScreen, menu=(*PAPERWORK, REQUESTS), documents=["patient-list"])
