"""The field treatment sites and shelters, as their own doors and the scene see them."""

from collections.abc import Callable

import flet as ft

from field_app.parts.door.send_on import SendOnSheet
from field_app.parts.hospitals.field_site import FieldSiteFormSheet, field_site_in_words
from field_app.parts.hospitals.room import status_choices
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet, text
from shared_models.hospitals.field_sites import FieldSite, field_site_named, field_sites
from shared_models.overview.census import census


def field_site_rows(app: App, on_tap: Callable[[str], OnTap]) -> ft.Control:
    def line(site: FieldSite) -> ft.Control:
        note = joined(site.kind.label, census(app.fold, site.name).whereabouts_in_words())
        return keyed(site.name, InfoRow(site.name, note, on_tap(site.name)))

    return Rows(list(field_sites(app.fold).values()), line, "None has been added.")


def field_site_parts(app: App, name: str) -> list[Part]:
    if (site := field_site_named(app.fold, name)) is None:
        return [quiet("The adding of this site has been taken back.")]
    who = census(app.fold, name).whereabouts_in_words() or "none yet"
    actions = {
        "Send on": call(app.open, SendOnSheet, name),
        "Change its room": call(app.open, FieldSiteFormSheet, name),
    }
    return [
        keyed("who", text(f"Patients: {who}.", 16, 600)),
        keyed("what", quiet(field_site_in_words(app, site))),
        keyed("actions", button_grid(actions, 2)),
        *status_choices(app, name),
    ]


@component
def FieldSitesSheet(app: App) -> ft.Control:
    add = button("Add one", call(app.open, FieldSiteFormSheet), Look.PRIMARY, ft.Icons.ADD)
    return sheet(
        app,
        "Field sites and shelters",
        quiet("Each is a destination for the categories that it takes, and is no hospital."),
        field_site_rows(app, lambda name: call(app.open, _OneSiteSheet, name)),
        foot=add,
    )


@component
def _OneSiteSheet(app: App, name: str) -> ft.Control:
    return sheet(app, name, *field_site_parts(app, name))
