"""The door of a field treatment site or a shelter."""

from field_app.jobs.field_site.screen import FieldSiteScreen
from field_app.parts.menu import PAPERWORK, REQUESTS
from field_app.parts.messages.notices import notices_for
from field_app.ui.app import App
from field_app.ui.job import Calls, JobSetup
from shared_models.hospitals.door import inbound_ids
from shared_models.hospitals.field_sites import field_site_named


def _site(app: App) -> str:
    site = field_site_named(app.fold, app.membership.field_site)
    return site.name if site else ""


def _calls(app: App) -> Calls:
    coming = inbound_ids(app.fold, app.party) if app.party else frozenset()
    return Calls(once=coming | {notice.id for notice in notices_for(app)})


JOB = JobSetup(
    screen=FieldSiteScreen,
    menu=(*PAPERWORK, REQUESTS),
    calls=_calls,
    party=_site,
    settles_conflicts=False,
)
