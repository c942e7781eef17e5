"""A receiving hospital."""

from field_app.jobs.hospital.screen import HospitalScreen
from field_app.parts.menu import PAPERWORK
from field_app.parts.messages.notices import notices_for
from field_app.ui.app import App
from field_app.ui.job import Calls, JobSetup
from shared_models.hospitals.door import inbound_ids, worsened_inbound
from shared_models.hospitals.loads import name_in
from shared_models.hospitals.polls import awaited_poll
from shared_models.plans.plan import Hospital


def _hospital(app: App) -> str:
    chosen = Hospital(name=app.membership.hospital)
    return name_in(app.fold, next(iter(app.own_hospitals), chosen))


def _calls(app: App) -> Calls:
    if not app.party:
        return Calls()
    waiting = {notice.id for notice in notices_for(app)}
    if poll := awaited_poll(app.fold, app.party):
        waiting.add(f"poll {poll.number}")
    worse = {f"{trip.id} {trip.worsened}" for trip in worsened_inbound(app.fold, app.party)}
    return Calls(waiting, inbound_ids(app.fold, app.party) | worse)


JOB = JobSetup(
    screen=HospitalScreen,
    menu=PAPERWORK,
    calls=_calls,
    party=_hospital,
    by_invitation=False,
    settles_conflicts=False,
    keeps_watch=True,
)
