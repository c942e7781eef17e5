"""The Transportation Group Supervisor."""

from field_app.jobs.transportation.next_up import NextSheet
from field_app.jobs.transportation.screen import TransportScreen
from field_app.parts.menu import LEADING, PAPERWORK, REQUESTS
from field_app.parts.messages.notices import urgent_notices
from field_app.parts.patients.upgrades import upgrade_calls
from field_app.ui.job import JobSetup, MenuItem

JOB = JobSetup(
    screen=TransportScreen,
    menu=(MenuItem("Next departures", NextSheet), *LEADING, *PAPERWORK, REQUESTS),
    documents=["worksheet", "hospital-capacity", "transport-log", "staging-log"],
    calls=lambda app: urgent_notices(app) | upgrade_calls(app),
    keeps_watch=True,
)
