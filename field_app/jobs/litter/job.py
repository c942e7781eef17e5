"""A litter team."""

from field_app.jobs.litter.screen import LitterScreen
from field_app.parts.menu import OWN_SITE, PAPERWORK, REQUESTS
from field_app.ui.app import App
from field_app.ui.job import Calls, JobSetup
from shared_models.litters.queue import rival_claims


def _calls(app: App) -> Calls:
    """Another team has gone for the same patient."""
    return Calls(once=rival_claims(app.fold, app.author.writer))


JOB = JobSetup(screen=LitterScreen, menu=(OWN_SITE, *PAPERWORK, REQUESTS), calls=_calls)
