"""The joining links that this device can show."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.layout import row, scroller
from field_app.ui.qr import code_side, qr_code
from field_app.ui.sheets import sheet
from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.access.roles import Role
from shared_models.incident.invitations import invite, usable_secret


def secret_for(app: App, role: Role) -> str | None:
    own = app.local_log.own_fold
    return usable_secret(own, app.membership.offers.get(role, ()))


async def ensure_secret(app: App, role: Role) -> None:
    if secret_for(app, role) is None and app.rights.in_command:
        secret = app.author.new_id()
        await app.device.record(app.log, lambda fold: invite(role, secret), app.job.position)
        await app.identity.change_membership(
            app.log, lambda membership: membership.offering(role, secret)
        )


def joining_link(app: App, job: Job, secret: str) -> Link:
    return Link(
        incident=app.log,
        name=app.incident_name,
        drill=app.is_drill,
        role=job.role,
        invitation=secret,
        job=job,
    )


def joining_address(app: App) -> str:
    return app.device.server.address or app.host.start.site.public_url or app.host.start.base


def code_sheet(app: App, title: str, url: str, name: str, words: ft.Control) -> ft.Control:
    """`name` is the code's, for a screen reader."""
    code = qr_code(url, code_side(app, 288 if app.is_phone else 400), name)
    if app.is_phone:
        return sheet(app, title, code, words)
    both = row(code, scroller(words), gap=20, expand=1, fill=True)
    return sheet(app, title, both, wide=True, fills=True)
