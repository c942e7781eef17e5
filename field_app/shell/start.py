"""The start screen: open an incident, or go to one."""

import flet as ft

from field_app.parts.centers import gate
from field_app.parts.incident.known_incidents import known_incidents
from field_app.parts.plans.draft import is_overtaken, plan_in_use
from field_app.parts.tags.entry import scan_button
from field_app.parts.tags.printing import TagsSheet
from field_app.plans.editor import PlanSheet
from field_app.shell import centers
from field_app.shell.servers import ServersSheet
from field_app.shell.stored import StoredSheet
from field_app.shell.this_device import shortfalls
from field_app.ui import navigation, theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call, component, keyed, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, beside, column, grid, row
from field_app.ui.lists import Rows
from field_app.ui.sheets import ReceiptBar, sheet
from field_app.ui.text import applicable, drill_mark, heading, notice, quiet, text
from shared_models.access.roles import CredentialKind
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import Listing

_WIDTH = 560


@component
def StartScreen(app: App) -> ft.Control:
    link = use_draft("")

    async def join() -> None:
        await navigation.follow_link(app, link.value)

    app.hear_scans(lambda text: navigation.follow_link(app, text))
    listed = known_incidents(app)
    only_administers = app.profile.enrolled_as == {CredentialKind.ADMINISTRATOR}
    masthead = column(
        text("Firstwave", 30, 700, theme.ON_NAVY),
        text(_standing(app), 15, colour=theme.ON_NAVY_QUIET),
        gap=4,
    )
    preparations = [
        button("Print tags", call(app.open, TagsSheet), icon=ft.Icons.PRINT),
        button("Plan", call(app.open, PlanSheet), icon=ft.Icons.EDIT_OUTLINED),
        button("Check this device", call(app.host.tell, "visit", "ready")),
        button("Servers", call(app.open, ServersSheet)),
    ]
    opener = button(
        "Open an incident", call(app.open, _OpenSheet), Look.PRIMARY, ft.Icons.ADD, height=68
    )
    body = column(
        *_notices(app),
        *centers.banners(app),
        _administration(app),
        *(
            button(job.label, call(navigation.go, app, log, job), Look.TINTED)
            for job, log in gate.centers(app).items()
        ),
        heading("Incidents") if listed else None,
        Rows(listed, lambda listing: _incident_row(app, listing), "", 6) if listed else None,
        button("Remove old incidents", call(app.open, StoredSheet), Look.BARE)
        if any(listing.id in app.identity.memberships for listing in listed)
        else None,
        heading("Joining a scene?"),
        quiet("Scan the scene's QR code, or paste its link here. An enrolment link goes here too."),
        beside(
            Field(link, "Link", join),
            button("Join", join, Look.TINTED),
            scan_button(app, labelled=False),
        ),
        heading("Before an incident"),
        grid(preparations, 2),
        gap=12,
        expand=1,
        scroll=True,
    )
    receipt = ReceiptBar(app, app.receipt) if app.receipt else None
    foot = column(receipt, None if only_administers else opener)
    side = max((app.width - _WIDTH) / 2, 16)
    margins = ft.Padding.symmetric(
        horizontal=side, vertical=8 if app.is_sideways else 16 if app.is_phone else 28
    )
    page = column(body, foot, expand=1) if app.is_phone else column(foot, body, gap=24, expand=1)
    return column(
        ft.Container(masthead, bgcolor=theme.NAVY, padding=margins),
        ft.Container(page, padding=margins, expand=1),
        gap=0,
        expand=1,
    )


def _administration(app: App) -> Part:
    if CredentialKind.ADMINISTRATOR not in app.profile.enrolled_as:
        return None
    from field_app.administration.panel import AdministrationPanel

    return keyed("administration", AdministrationPanel(app))


def _standing(app: App) -> str:
    profile = app.profile
    if profile.enrolling:
        return "Enrolling this device. That needs a signal."
    if profile.credentials:
        return f"Enrolled as {' and '.join(credential.name for credential in profile.credentials)}"
    return "Triage, treatment and transport at a mass-casualty incident"


def _notices(app: App) -> list[Part]:
    enrolment = app.device.enrolment
    messages = {
        enrolment.refusal: enrolment.refusal,
        "If you have moved it to the Home Screen, open Firstwave from its icon.": (
            enrolment.refusal and app.host.start.is_ios_tab
        ),
        "Your changes to the plan are not in use: it has changed since. Open Plan to choose.": (
            is_overtaken(app)
        ),
        "The server is out of reach. You can still open an incident and record.": (
            not enrolment.reachable
        ),
        "Click anywhere once, so that a new incident can sound.": navigation.watches_from_afar(app)
        and not app.has_sound,
        "This browser's storage has failed. Nothing will be kept once the app is closed.": (
            app.device.store.failing
        ),
        "This is not HTTPS: no encryption, no live scanning, and no reopening without a signal.": (
            not (app.host.start.reopens_offline or app.host.start.inside_another_app)
        ),
    }
    remedies = (
        beside(notice(each.words), button(each.remedy, each.on_tap, Look.TINTED))
        for each in shortfalls(app)
        if each.on_tap
    )
    return [*map(notice, applicable(messages)), *remedies]


def _incident_row(app: App, listing: Listing) -> ft.Control:
    when = app.host.local_time(listing.opened_ms, plan_in_use(app).time_zone)
    waiting = app.device.waiting(listing.id)
    note = f"{when} \N{MIDDLE DOT} {waiting} waiting to be sent" if waiting else when
    words = column(text(listing.name, 17, 700, lines=2), quiet(note), gap=2)
    words.expand = 1
    content = row(
        words,
        drill_mark() if listing.drill else None,
        ft.Icon(ft.Icons.CHEVRON_RIGHT, theme.QUIET, 24),
    )
    name = f"{listing.name}, {'drill, ' if listing.drill else ''}{note}"
    on_tap = call(navigation.enter_listed, app, listing)
    return keyed(listing.id, tile(name, content, on_tap, padding=(14, 12)))


@component
def _OpenSheet(app: App) -> ft.Control:
    name, is_opening = use_draft(""), use_draft(False)
    plan = plan_in_use(app)

    async def open_as(drill: bool) -> None:
        if is_opening.value:
            return
        is_opening.set(True)
        clock = app.host.local_time(app.now_ms(), plan.time_zone)[-5:]
        called = name.value.strip() or f"{'Drill' if drill else 'Incident'} {clock}"
        try:
            await navigation.go(app, await app.device.open_incident(called, plan, drill=drill))
        except FirstwaveError as error:
            is_opening.set(False)
            app.say(error.message, failed=True)

    drill = button("Drill", lambda: open_as(True), Look.NOTICE, height=68)
    real = button("Real incident", lambda: open_as(False), Look.PRIMARY, height=68)
    return sheet(
        app,
        "Open an incident",
        Field(name, "Name or place (optional)"),
        quiet(f"Plan: {plan.title}. {plan.note}"),
        None
        if app.profile.credentials
        else notice(
            "This device is not enrolled. The county will not see the incident until an "
            "enrolled device scans its code."
        ),
        foot=grid([drill, real]),
    )
