"""The Treatment Dispatch Manager."""

from field_app.jobs.dispatch.screen import DispatchScreen
from field_app.parts.menu import OWN_SITE, PAPERWORK, REQUESTS, SITE_COUNT
from field_app.ui.job import JobSetup

JOB = JobSetup(
    screen=DispatchScreen,
    menu=(OWN_SITE, SITE_COUNT, *PAPERWORK, REQUESTS),
    documents=["transport-log"],
)
