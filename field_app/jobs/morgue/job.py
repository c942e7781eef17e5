"""The Morgue Manager."""

from field_app.jobs.morgue.screen import MorgueScreen
from field_app.parts.menu import OWN_MORGUE, PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(
    screen=MorgueScreen,
    menu=(OWN_MORGUE, *PAPERWORK, REQUESTS),
    documents=["morgue-record"],
    keeps_custody=True,
)
