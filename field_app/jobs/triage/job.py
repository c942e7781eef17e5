"""Triage personnel."""

from field_app.jobs.triage.screen import TriageScreen
from field_app.parts.menu import PAPERWORK
from field_app.ui.job import JobSetup

JOB = JobSetup(screen=TriageScreen, menu=PAPERWORK, opens_at_once=True, hears_centers=False)
