"""The menu: every other job, and everything that is not a job."""

from dataclasses import replace

import flet as ft

from field_app.parts.alerts.hospitals import HospitalAlertsSheet
from field_app.parts.alerts.keeping import can_have_alerts
from field_app.parts.alerts.own import AlertsSheet
from field_app.parts.centers import gate
from field_app.parts.incident.linking import LinkingSheet
from field_app.parts.orders.listening import is_at_scene
from field_app.parts.orders.messages import speaking_buttons
from field_app.parts.organisation.device_name import DeviceNameSheet
from field_app.parts.tags.printing import TagsSheet
from field_app.shell.devices import DevicesSheet
from field_app.shell.handover import HandOverSheet
from field_app.shell.invite import invitable_jobs, open_invite
from field_app.shell.releases import ReleasesSheet
from field_app.shell.servers import ServersSheet
from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import button_grid, option
from field_app.ui.components import call, component
from field_app.ui.layout import card, column, grid
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet, text
from shared_models.access.jobs import INCIDENT_JOBS, Job
from shared_models.incident.devices import source_of
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import UNREADABLE, Unreadable
from shared_models.text import plural

_NEXT_THEME = {"": "dark", "dark": "light", "light": ""}
_NEXT_TEXT_PERCENT = {0: 130, 130: 160, 160: 200}


@component
def MenuSheet(app: App) -> ft.Control:
    profile, rights = app.profile, app.rights
    in_center = app.job.is_center
    may_link = rights.may_close_or_link and not in_center
    offered = [job for job in INCIDENT_JOBS if app.jobs[job].for_watchers or not app.only_watches]
    # From a center, the way back is to the latest incident that it draws on.
    incident = next(iter(app.membership.follows), "") if in_center else app.log
    if way_back := app.setup.in_an_incident:
        offered = [way_back] if incident else []
    jobs = [
        option(job.label, job is app.job, call(navigation.go, app, log, job))
        for job, log in (dict.fromkeys(offered, incident) | gate.centers(app)).items()
    ]
    across = 2 if app.is_phone else 4
    here = {
        item.label: call(app.open, item.opens) if item.is_sheet else call(item.opens, app)
        for item in app.setup.menu
        if item.when(app)
    }
    text_size = f"{profile.text_percent}%" if profile.text_percent else "automatic"
    unreadable = len(app.fold.about(UNREADABLE))
    entries = {
        "Invite": (call(open_invite, app), bool(invitable_jobs(app))),
        profile.name or "Your name or unit": (
            call(app.open, DeviceNameSheet),
            not app.only_watches,
        ),
        "Print tags": (call(app.open, TagsSheet), True),
        "Sync with no signal": (call(app.open, HandOverSheet), not (app.only_watches or in_center)),
        "Alerts": (call(app.open, AlertsSheet), can_have_alerts(app)),
        "Hospitals' alerts": (call(app.open, HospitalAlertsSheet), app.job is Job.COORDINATING),
        "Test the sound": (call(_test_sound, app), navigation.must_be_heard(app)),
        "Servers": (call(app.open, ServersSheet), True),
        "Check this device": (call(app.host.tell, "visit", "ready"), not app.device.store.failing),
        "Devices": (call(app.open, DevicesSheet), rights.in_command),
        "Release of details": (call(app.open, ReleasesSheet), rights.in_command and not in_center),
        "Link incidents": (call(app.open, LinkingSheet), may_link),
        plural(unreadable, "unread record"): (call(app.open, _UnreadableSheet), unreadable > 0),
        f"Screen: {profile.theme or 'automatic'}": (call(_next_theme, app), True),
        f"Text: {text_size}": (call(_next_text_size, app), True),
        "All incidents": (call(navigation.go, app, ""), True),
    }
    return sheet(
        app,
        "Menu",
        speaking_buttons(app, with_messages=True) if is_at_scene(app) else None,
        heading("Your job"),
        grid(jobs, across),
        heading("This incident") if here else None,
        button_grid(here, across),
        heading("More"),
        button_grid({label: tap for label, (tap, shown) in entries.items() if shown}, across),
        quiet(f"Firstwave {app.host.start.site.version}", 12),
        wide=True,
    )


def _test_sound(app: App) -> None:
    app.host.tell("chime")
    app.say("If you heard no chime, turn up the volume.")


async def _next_text_size(app: App) -> None:
    await app.identity.change_profile(
        lambda profile: replace(
            profile, text_percent=_NEXT_TEXT_PERCENT.get(profile.text_percent, 0)
        )
    )
    navigation.apply_text_size(app)


async def _next_theme(app: App) -> None:
    await app.identity.change_profile(
        lambda profile: replace(profile, theme=_NEXT_THEME.get(profile.theme, ""))
    )
    app.redraw()


@component
def _UnreadableSheet(app: App) -> ft.Control:
    def line(event: Event[Unreadable]) -> ft.Control:
        title = text(f"From {source_of(app.fold, event)}", 15, 600)
        return card(column(title, quiet(event.fact.reason), gap=2))

    return sheet(
        app,
        "Unread records",
        quiet(
            "This version of the app cannot read these, so they are in none of its figures. They "
            "are kept and passed on. Close and reopen the app with a signal to get any update."
        ),
        Rows(of_kind(app.fold.about(UNREADABLE), Unreadable), line, ""),
    )
