"""A litter team."""

from field_app.jobs.litter.screen import LitterScreen
from field_app.parts.menu import OWN_SITE, PAPERWORK, REQUESTS
from field_app.ui.app import App
from field_app.ui.job import Calls, JobSetup
from shared_models.litters.queue import carries


def _calls(app: App) -> Calls:
    """Another team has gone for the same patient."""
    writer = app.author.writer
    doubled = (carry for carry in carries(app.fold) if carry.is_doubled and carry.claims_by(writer))
    return Calls(once={claim.id for carry in doubled for claim in carry.claims_besides(writer)})


JOB = JobSetup(screen=LitterScreen, menu=(OWN_SITE, *PAPERWORK, REQUESTS), calls=_calls)
