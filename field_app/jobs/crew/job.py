"""An ambulance's crew."""

from field_app.jobs.crew.screen import CrewScreen
from field_app.parts.menu import SCENE_MAP, SITE_PLAN
from field_app.ui.app import App
from field_app.ui.job import Calls, JobSetup
from shared_models.transport.crew_steps import instructions


def _calls(app: App) -> Calls:
    return Calls(once=instructions(app.fold, app.author.writer))


JOB = JobSetup(
    screen=CrewScreen,
    menu=(SITE_PLAN, SCENE_MAP),
    calls=_calls,
    settles_conflicts=False,
    keeps_watch=True,
)
