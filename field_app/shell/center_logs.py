"""Which other logs a screen beyond the scene draws on, so that it has them offline too."""

from dataclasses import replace

from field_app.parts.centers import gate
from field_app.parts.centers.view import center_of
from field_app.ui import navigation
from field_app.ui.app import App
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG
from shared_models.agency.beds import close_polls
from shared_models.agency.requests import requests_in
from shared_models.centers.state import chosen_incidents, in_drill, may_be_of_activation

_FOLLOWED_MAX = 12


async def follow_once(app: App) -> None:
    if not app.log and (log := gate.centers(app).get(app.job)):
        # Its link has only now been answered, and so named the center.
        await navigation.go(app, log, app.job)
    standing = tuple(gate.open_logs(app))
    if not (app.log and app.job.is_center):
        app.device.follow(standing)
        return
    log, center, follows = app.log, center_of(app), _incidents(app)
    name, drill = center.hospital or center.plan.title, in_drill(center)
    await app.identity.change_membership(
        log, lambda membership: replace(membership, follows=follows, name=name, drill=drill)
    )
    app.device.follow((*standing, *follows))
    if app.log == AGENCY_LOG and all(map(app.device.is_live, (AGENCY_LOG, COUNTY_LOG))):
        await app.device.record(
            COUNTY_LOG,
            lambda county: close_polls(replace(center, county=county), app.author),
            app.job.position,
        )


def _incidents(app: App) -> tuple[str, ...]:
    """Those chosen, running or of this activation, and any with a request that is not settled."""
    enrolment, device, before = app.device.enrolment, app.device, app.membership.follows
    if enrolment.incidents is None or not all(device.is_loaded(log) for log in (app.log, *before)):
        return before
    own, listed = app.fold, {listing.id: listing for listing in enrolment.incidents}
    chosen = [log for log, counted in chosen_incidents(own).items() if counted]
    running = [log for log in listed if log in enrolment.running]
    recent = [log for log in listed if may_be_of_activation(own, listed[log].opened_ms)]
    waiting = [
        log
        for log in before
        if not all(asked.is_settled for asked in requests_in([app.fold_of(log)]))
    ]
    wanted = list(dict.fromkeys((*chosen, *running, *recent, *waiting)))[:_FOLLOWED_MAX]
    return tuple(dict.fromkeys((*(log for log in listed if log in wanted), *wanted)))
