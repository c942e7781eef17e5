"""The coordinating facility."""

from field_app.jobs.coordinating.screen import Board
from field_app.parts.centers import gate
from field_app.parts.menu import LEADING, PAPERWORK, REQUESTS
from field_app.parts.messages.notices import urgent_notices
from field_app.ui.job import JobSetup

JOB = JobSetup(
    screen=Board,
    menu=(*LEADING, *PAPERWORK, REQUESTS),
    documents=["hospital-capacity"],
    calls=lambda app: urgent_notices(app) | gate.unseen_reports(app),
    by_invitation=False,
    for_watchers=True,
    keeps_watch=True,
)
