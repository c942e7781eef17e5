"""The Treatment Dispatch Manager."""

from field_app.jobs.dispatch.screen import DispatchScreen
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(screen=DispatchScreen, menu=(*PAPERWORK, REQUESTS), documents=["transport-log"])
