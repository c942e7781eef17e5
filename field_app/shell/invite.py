"""Inviting others by QR code. It needs no server."""

from functools import partial

import flet as ft

from field_app.parts.incident.invitations import (
    code_sheet,
    ensure_secret,
    joining_address,
    joining_link,
    secret_for,
)
from field_app.parts.tags.printing import PosterSheet
from field_app.ui.app import App
from field_app.ui.buttons import option_grid
from field_app.ui.components import Draft, call, component, use_choice
from field_app.ui.layout import column
from field_app.ui.printer import print_button
from field_app.ui.qr import link_actions
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet
from shared_models.access.jobs import INCIDENT_JOBS, Job
from shared_models.access.roles import Role

_WHAT_IT_GIVES = {
    Role.FIELD: "They can record, and read notes on care. They cannot read names.",
    Role.MORGUE: "They can record, and read all particulars of the dead.",
    Role.COMMAND: "They get command: names of the living, inviting, and removing devices.",
    Role.REUNIFICATION: "They can record, and search the names of the living and the dead.",
    Role.WATCH: "They can only watch the totals.",
}


def invitable_jobs(app: App) -> list[Job]:
    """Anyone can pass on the code that they joined with. Command can make any."""
    jobs = (job for job in INCIDENT_JOBS if app.jobs[job].by_invitation)
    if app.job.is_center:
        return []
    return [job for job in jobs if app.rights.in_command or secret_for(app, job.role)]


async def open_invite(app: App) -> None:
    jobs = invitable_jobs(app)
    job = app.job if app.job in jobs and not app.rights.in_command else jobs[0]
    await ensure_secret(app, job.role)
    app.open(_InviteSheet, job)


async def _choose(app: App, chosen: Draft[Job], job: Job) -> None:
    await ensure_secret(app, job.role)
    chosen.set(job)


@component
def _InviteSheet(app: App, first: Job) -> ft.Control:
    chosen = use_choice(first)
    job, secret = chosen.value, secret_for(app, chosen.value.role)
    base = joining_address(app)
    labels = {to: "Watch only" if to.role is Role.WATCH else to.label for to in invitable_jobs(app)}
    choices = option_grid(labels, job, partial(_choose, app, chosen), 2)
    if secret is None:
        return sheet(app, "Invite", notice("This code has been replaced."), choices)
    link = joining_link(app, job, secret)
    url = link.url(base)
    words = column(
        quiet(f"Have them point a phone's camera at this. {_WHAT_IT_GIVES[job.role]}"),
        choices if len(labels) > 1 else None,
        print_button("Print a poster", call(app.open, PosterSheet, link, base)),
        *link_actions(app, url),
        gap=12,
    )
    title = f"Invite: {job.label}" if job.role is not Role.WATCH else "Invite to watch"
    return code_sheet(app, title, url, f"QR code that joins as {job.label}", words)
