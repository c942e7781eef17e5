"""Which other logs a screen beyond the scene draws on, so that it has them offline too."""

from dataclasses import replace

from field_app.parts.centers import gate
from field_app.parts.centers.view import center_of
from field_app.ui import navigation
from field_app.ui.app import App
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG
from shared_models.agency.requests import requests_in
from shared_models.centers.state import in_drill, may_be_of_activation

_FOLLOWED_MAX = 12


async def follow_once(app: App) -> None:
    if not app.log and (log := gate.centers(app).get(app.job)):
        # Its link has only now been answered, and so named the center.
        await navigation.go(app, log, app.job)
    standing = tuple(log for log in gate.open_logs(app) if log in (COUNTY_LOG, AGENCY_LOG))
    if not (app.log and app.job.is_center):
        app.device.follow(standing)
        return
    log, center, follows = app.log, center_of(app), _incidents(app)
    name, drill = center.hospital or center.plan.title, in_drill(center)
    await app.identity.change_membership(
        log, lambda membership: replace(membership, follows=follows, name=name, drill=drill)
    )
    app.device.follow((*standing, *follows))


def _incidents(app: App) -> tuple[str, ...]:
    """Those running, those of this activation, and any with a request that is still open."""
    enrolment, device, before = app.device.enrolment, app.device, app.membership.follows
    if enrolment.incidents is None or not all(device.is_loaded(log) for log in (app.log, *before)):
        return before

    def is_waiting(log: str) -> bool:
        return log in before and any(asked.is_open for asked in requests_in([app.fold_of(log)]))

    wanted = (
        listing.id
        for listing in enrolment.incidents
        if listing.id in enrolment.running
        or may_be_of_activation(app.fold, listing.opened_ms)
        or is_waiting(listing.id)
    )
    return tuple(wanted)[:_FOLLOWED_MAX]
