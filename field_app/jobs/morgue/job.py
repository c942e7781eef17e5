"""The Morgue Manager."""

from field_app.jobs.morgue.screen import MorgueScreen
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(
    screen=MorgueScreen,
    menu=(*PAPERWORK, REQUESTS),
    documents=["morgue-record"],
    keeps_custody=True,
)
