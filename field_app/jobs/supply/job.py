"""The Medical Supply Coordinator."""

from field_app.jobs.supply.screen import SupplyScreen
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(screen=SupplyScreen, menu=(*PAPERWORK, REQUESTS), documents=["supply-log"])
