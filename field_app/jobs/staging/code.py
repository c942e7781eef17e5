"""The code that a crew scans to check in."""

from dataclasses import replace

import flet as ft

from field_app.parts.incident.invitations import (
    code_sheet,
    ensure_secret,
    joining_address,
    joining_link,
    secret_for,
)
from field_app.parts.staging.check_in import own_area
from field_app.parts.tags.printing import PosterSheet
from field_app.ui.app import App
from field_app.ui.components import call, component
from field_app.ui.layout import column
from field_app.ui.printer import print_button
from field_app.ui.qr import link_actions
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet
from shared_models.access.jobs import Job
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import open_places


async def open_code(app: App) -> None:
    await ensure_secret(app, Job.CREW.role)
    app.open(_CodeSheet)


@component
def _CodeSheet(app: App) -> ft.Control:
    title, secret = "Crews: scan to check in", secret_for(app, Job.CREW.role)
    if secret is None:
        return sheet(
            app, title, notice("This device has no code for crews. Ask a supervisor for theirs.")
        )
    is_one_of_several = open_places(app.fold, PlaceKind.STAGING_AREA)[1:]
    link = replace(
        joining_link(app, Job.CREW, secret), staging=own_area(app) if is_one_of_several else ""
    )
    base = joining_address(app)
    where = f" It checks them in at {link.staging}." if link.staging else ""
    words = column(
        quiet(f"Have them point a phone's camera at this, and give their call sign.{where}"),
        print_button("Print a poster", call(app.open, PosterSheet, link, base)),
        *link_actions(app, link.url(base)),
        gap=12,
    )
    return code_sheet(app, title, link.url(base), "QR code for ambulance crews", words)
