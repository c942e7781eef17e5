"""The treatment areas."""

from field_app.jobs.treatment.screen import TreatmentScreen
from field_app.parts.menu import OWN_SITE, PAPERWORK, REQUESTS, SITE_COUNT
from field_app.ui.job import JobSetup

JOB = JobSetup(
    screen=TreatmentScreen,
    menu=(OWN_SITE, SITE_COUNT, *PAPERWORK, REQUESTS),
    documents=["treatment-logs"],
)
