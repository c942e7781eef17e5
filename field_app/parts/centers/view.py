"""A center as this device knows it."""

from dataclasses import replace

from field_app.parts.plans.draft import plan_in_use
from field_app.ui.app import App
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG
from shared_models.centers.activations import Activation, endings
from shared_models.centers.fields import Clock
from shared_models.centers.forms import Center
from shared_models.incident.opening import opening
from shared_models.log.fold import Fold


def clock_of(app: App) -> Clock:
    zone = plan_in_use(app).time_zone
    return Clock(app.now_ms(), lambda time_ms: app.host.local_time(time_ms, zone))


def county_of(app: App) -> Fold:
    return app.fold_of(COUNTY_LOG)


def center_of(app: App, earlier: Activation | None = None) -> Center:
    """The one on screen, as it is or as it was."""
    device, held = app.device, dict(app.details)
    incidents: dict[str, Fold] = {}
    for log in earlier.incidents if earlier else app.membership.follows:
        # Linked incidents fold as one, and count once.
        if incidents.keys().isdisjoint(device.linked(log)) and opening(app.fold_of(log)):
            incidents[log] = app.fold_of(log)
            held |= device.details(log)
    keepers = (keeper.name for keeper in app.profile.credentials if app.log in keeper.center_roles)
    ended, hospital = endings(app.fold), next(keepers, "")
    center = Center(
        own=app.fold,
        county=county_of(app),
        incidents=tuple(incidents.values()),
        plan=plan_in_use(app),
        clock=clock_of(app),
        hospital="" if app.log == AGENCY_LOG else hospital or app.incident_name,
        held=held,
        device=app.author.writer,
        since_ms=ended[-1].time_ms if ended else 0,
    )
    if earlier is None:
        return center
    return replace(center, own=earlier.fold, since_ms=earlier.since_ms, until_ms=earlier.ended_ms)
