"""Staging, and the Ground and Air Ambulance Coordinators."""

from field_app.jobs.staging.screen import StagingScreen
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.ui.app import App
from field_app.ui.job import Calls, JobSetup
from shared_models.transport.vehicles import vehicles_here


def _calls(app: App) -> Calls:
    """Whoever is at staging must wave on a unit that Transportation calls up."""
    return Calls(
        once={
            stay.call.id
            for vehicle in vehicles_here(app.fold)
            if (stay := vehicle.stay) and stay.call and stay.call.writer != app.author.writer
        }
    )


JOB = JobSetup(
    screen=StagingScreen,
    menu=(*PAPERWORK, REQUESTS),
    documents=["staging-log"],
    calls=_calls,
    settles_conflicts=False,
    keeps_watch=True,
)
