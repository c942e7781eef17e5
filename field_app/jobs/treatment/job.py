"""The treatment areas."""

from field_app.jobs.treatment.screen import TreatmentScreen
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(screen=TreatmentScreen, menu=(*PAPERWORK, REQUESTS), documents=["treatment-logs"])
