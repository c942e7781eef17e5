"""A center as this device knows it."""

from field_app.parts.centers import gate
from field_app.parts.plans.draft import plan_in_use
from field_app.ui.app import App
from shared_models.access.jobs import Job
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, is_center
from shared_models.centers.activations import endings
from shared_models.centers.fields import Clock
from shared_models.centers.forms import Center
from shared_models.incident.opening import opening
from shared_models.log.fold import Fold


def clock_of(app: App) -> Clock:
    zone = plan_in_use(app).time_zone
    return Clock(app.now_ms(), lambda time_ms: app.host.local_time(time_ms, zone))


def county_of(app: App) -> Fold:
    return app.fold_of(COUNTY_LOG)


def center_of(app: App) -> Center:
    """The one on screen. From any other screen it is this device's own, without its incidents."""
    device, is_shown, own = app.device, is_center(app.log), gate.centers(app)
    log = app.log if is_shown else own.get(Job.HOSPITAL_COMMAND, AGENCY_LOG)
    held, incidents = dict(device.details(log)), dict[str, Fold]()
    for followed in app.membership.follows if is_shown else ():
        # Linked incidents fold as one, and count once.
        if incidents.keys().isdisjoint(device.linked(followed)) and opening(app.fold_of(followed)):
            incidents[followed] = app.fold_of(followed)
            held |= device.details(followed)
    keepers = (keeper.name for keeper in app.profile.credentials if log in keeper.center_roles)
    ended, hospital = endings(app.fold_of(log)), next(keepers, "")
    return Center(
        own=app.fold_of(log),
        county=county_of(app),
        incidents=tuple(incidents.values()),
        plan=plan_in_use(app),
        clock=clock_of(app),
        hospital="" if log == AGENCY_LOG else hospital or app.incident_name,
        held=held,
        device=app.author.writer,
        since_ms=ended[-1].time_ms if ended else 0,
    )
