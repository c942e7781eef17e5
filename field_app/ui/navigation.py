"""Going to an incident and a job: by a link, from the list, or on starting."""

import contextlib
from dataclasses import replace
from functools import partial

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component
from field_app.ui.installing import EnrolElsewhereSheet
from field_app.ui.sheets import answers, sheet
from field_app.ui.text import quiet, text
from shared_models.access.jobs import Job
from shared_models.access.links import Link, base_of, read_link
from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import is_center
from shared_models.errors import FirstwaveError
from shared_models.incident.devices import device_name, name_device
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.sync.messages import Listing

_CALLED_BY_ALERTS = {CredentialKind.HOSPITAL, CredentialKind.COORDINATING}


async def resume(app: App) -> None:
    """Each tab keeps its own place; a new one starts where the device last was."""
    log, _, job = (app.host.start.place or app.profile.current).partition(" ")
    if log in app.identity.memberships:
        await go(app, log, next((candidate for candidate in Job if candidate == job), None))


async def follow_link(app: App, url: str, *, insists: bool = False) -> None:
    try:
        link, address = read_link(url), _server_named(app, url)
    except FirstwaveError as error:
        app.say(error.message, failed=True)
    else:
        known = app.device.servers.known_as(address) if address else ""
        start = app.host.start
        if link.enrolment and (start.is_ios_tab or start.inside_another_app) and not insists:
            app.open(EnrolElsewhereSheet, url, partial(follow_link, app, url, insists=True))
        elif known is None:
            app.open(_OtherServerSheet, link, address)
        else:
            await _take_link(app, link, known)
    app.host.tell("link_stored")


def _server_named(app: App, url: str) -> str:
    """Blank for this page's own link, and for one that was pasted without its beginning."""
    is_own = url.startswith(app.host.start.base) or "://" not in url.partition("#")[0]
    return "" if is_own else base_of(url)


async def _take_link(app: App, link: Link, address: str) -> None:
    await app.device.take_link(link, address)
    await go(app, link.incident, link.job)


@component
def _OtherServerSheet(app: App, link: Link, address: str) -> ft.Control:
    async def use_it() -> None:
        await app.device.servers.add(address)
        app.host.tell("call_servers", address)
        await _take_link(app, link, address)

    accept = button("Use this server too", use_it, Look.PRIMARY)
    without = button("Join without it", call(_take_link, app, link, ""))
    return sheet(
        app,
        "Another server",
        text(address, 17, 700),
        quiet(
            "This code is from a server that this device has not used. If it is your agency's, "
            "such as a laptop at the scene, use it. It will be sent what you record. "
            "If the browser asks about the local network, allow it.",
            16,
        ),
        foot=answers(app, None if link.enrolment else without, accept),
    )


async def enter_listed(app: App, listing: Listing) -> None:
    await app.identity.change_membership(
        listing.id,
        lambda membership: replace(
            membership, name=membership.name or listing.name, drill=listing.drill
        ),
    )
    await go(app, listing.id, app.job if app.log and app.setup.is_unattended else None)


async def go(app: App, log: str, job: Job | None = None) -> None:
    """A blank log is the start screen."""
    job = job or app.identity.membership(log).job or _likely_job(app)
    if log and job.is_center != is_center(log):
        log, job = ("", _likely_job(app)) if is_center(log) else (log, _likely_job(app))
    app.job = job
    app.sheets, app.receipt, app.scanner.is_on = [], None, False
    app.others = app.others if log == app.log else ()
    app.device.show(log)
    app.redraw()
    app.host.tell("remember", f"{log} {job}")
    app.host.tell("keep_awake", "on" if log and app.setup.keeps_watch else "")
    tell_loudness(app)
    await app.identity.change_profile(lambda profile: replace(profile, current=log))
    if log:
        await app.identity.change_membership(log, lambda membership: replace(membership, job=job))
        app.device.spawn(introduce(app, log))


async def introduce(app: App, log: str) -> None:
    """Tell an incident the name or unit that this device carries, if it has not heard it."""
    await app.device.local_log(log).loaded.wait()
    writer, name = app.author.writer, app.profile.name

    def decide(fold: Fold) -> Action:
        return Action() if device_name(fold, writer) == name else name_device(fold, writer, name)

    # A device that only watches writes nothing.
    with contextlib.suppress(FirstwaveError):
        await app.device.record(log, decide, app.job.position)


async def rename_device(app: App, name: str) -> None:
    await app.identity.change_profile(lambda profile: replace(profile, name=name))
    await introduce(app, app.log)


def apply_text_size(app: App) -> None:
    app.host.tell("text_size", str(app.profile.text_percent or ""))


def must_be_heard(app: App) -> bool:
    """Its work is to wait for a call."""
    return app.setup.keeps_watch if app.log else watches_from_afar(app)


def tell_loudness(app: App) -> None:
    app.host.tell("must_be_heard", "on" if must_be_heard(app) else "")


def watches_from_afar(app: App) -> bool:
    kinds = app.profile.enrolled_as - {CredentialKind.ADMINISTRATOR}
    return bool(kinds) and CredentialKind.AGENCY not in kinds


def new_incident(app: App) -> Listing | None:
    """One that the server has listed since this tab first asked, and that nobody here has seen.

    To a hospital or the facility, one that is on alert or activated is news however early it began.
    """
    listed = app.device.enrolment.incidents
    if listed is None:
        return None
    if app.seen_incidents is None:
        app.seen_incidents = {listing.id for listing in listed}
    is_called = app.profile.enrolled_as & _CALLED_BY_ALERTS
    old = app.seen_incidents.difference(app.device.enrolment.declared if is_called else ())
    entered = {log for log, own in app.identity.memberships.items() if own.job or own.name}
    known = old | entered | app.dismissed_incidents
    return next((listing for listing in listed if listing.id not in known), None)


def _likely_job(app: App) -> Job:
    if app.own_hospitals:
        return Job.HOSPITAL
    if watches_from_afar(app):
        return Job.COORDINATING
    return Job.TRIAGE if app.is_phone else Job.TRANSPORTATION
