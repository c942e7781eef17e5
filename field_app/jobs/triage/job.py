"""Triage personnel."""

from field_app.jobs.triage.positions import PositionsSheet
from field_app.jobs.triage.screen import TriageScreen
from field_app.parts.menu import PAPERWORK
from field_app.ui.job import JobSetup, MenuItem

JOB = JobSetup(
    screen=TriageScreen,
    menu=(MenuItem("Positions of patients", PositionsSheet), *PAPERWORK),
    opens_at_once=True,
    hears_centers=False,
)
