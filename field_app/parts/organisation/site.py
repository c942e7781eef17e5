"""The site plan, which every member can read."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, column
from field_app.ui.lists import ListRow
from field_app.ui.prompts import Prompt, PromptSheet, Typed
from field_app.ui.sheets import sheet
from field_app.ui.text import heading
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.site import SITES, place, where_is_site


def site_parts(app: App) -> list[Part]:
    return [heading("Site plan"), _rows(app)]


@component
def SiteSheet(app: App) -> ft.Control:
    return sheet(app, "Site plan", _rows(app), tall=True)


def _rows(app: App) -> ft.Control:
    def line(site: str) -> ft.Control:
        where = where_is_site(app.fold, site)
        icon = ft.Icons.PLACE if where else ft.Icons.ADD_LOCATION_OUTLINED
        on_tap = None if app.only_watches else call(_edit, app, site)
        return keyed(site, ListRow(SITES[site], icon, where or "Not set", on_tap))

    return column(*map(line, SITES), gap=4)


def _edit(app: App, site: str) -> None:
    start = {"where": where_is_site(app.fold, site)}

    def decide(fold: Fold, typed: Typed) -> Action:
        return Action() if typed == start else place(fold, site, typed["where"])

    form = Prompt(
        title=SITES[site],
        labels={"where": "Where"},
        start=start,
        advice="As you would say it on the radio. With several groups, give each one's.",
        decide=decide,
        said=lambda: f"{SITES[site]}, {where_is_site(app.fold, site) or 'not set'}",
    )
    app.open(PromptSheet, form)
