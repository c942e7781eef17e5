"""Answering families."""

from field_app.jobs.reunification.screen import ReunificationScreen
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.ui.job import JobSetup

JOB = JobSetup(screen=ReunificationScreen, menu=(*PAPERWORK, REQUESTS))
