"""The site plan, which every member can read."""

import flet as ft

from field_app.parts.places.editor import NewPlaceSheet, PlaceSheet
from field_app.parts.places.picker import place_row
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, column
from field_app.ui.lists import ListRow, Rows
from field_app.ui.prompts import Prompt, PromptSheet, Typed
from field_app.ui.sheets import sheet
from field_app.ui.text import heading
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import (
    OTHER_SITES,
    ScenePlace,
    every_place,
    place,
    place_title,
    position_of_site,
    where_is_site,
)

_SHOWN_FIRST = 40


def site_parts(app: App) -> list[Part]:
    return [heading("Site plan"), _rows(app), _add(app, Look.TINTED)]


@component
def SiteSheet(app: App) -> ft.Control:
    return sheet(app, "Site plan", _rows(app), foot=_add(app, Look.PRIMARY), tall=True)


def _add(app: App, look: Look) -> Part:
    add = call(app.open, _KindSheet)
    return None if app.only_watches else button("Add a place", add, look, ft.Icons.ADD)


@component
def _KindSheet(app: App) -> ft.Control:
    def added(name: str) -> None:
        app.close()
        app.keep_receipt()

    kinds = sorted(PlaceKind, key=lambda kind: kind is not PlaceKind.HAZARD)
    taps = {kind.label: call(app.open, NewPlaceSheet, kind, added) for kind in kinds}
    return sheet(app, "Add a place", button_grid(taps, 2))


def _rows(app: App) -> ft.Control:
    def named(known: ScenePlace) -> ft.Control:
        on_tap = None if app.only_watches else call(app.open, PlaceSheet, known.kind, known.name)
        title = place_title(app.fold, known)
        says_kind = not known.kind.first or title == known.name
        says_kind &= known.kind.label.lower() not in title.lower()
        return place_row(app, known, title, known.kind.label if says_kind else "", on_tap)

    def other(site: str) -> ft.Control:
        where = where_is_site(app.fold, site)
        where = where or ("On the map" if position_of_site(app.fold, site) else "")
        icon = ft.Icons.PLACE if where else ft.Icons.ADD_LOCATION_OUTLINED
        on_tap = None if app.only_watches else call(_edit, app, site)
        return keyed(site, ListRow(OTHER_SITES[site], icon, where or "Not set", on_tap))

    places = keyed("places", Rows(every_place(app.fold), named, "", _SHOWN_FIRST))
    return column(places, *map(other, OTHER_SITES), gap=6)


def _edit(app: App, site: str) -> None:
    start = {"where": where_is_site(app.fold, site)}

    def decide(fold: Fold, typed: Typed) -> Action:
        return Action() if typed == start else place(fold, site, typed["where"])

    def said() -> str:
        pin = ". Its spot on the map has not moved" if position_of_site(app.fold, site) else ""
        return f"{OTHER_SITES[site]}, {where_is_site(app.fold, site) or 'not set'}{pin}"

    form = Prompt(
        title=OTHER_SITES[site],
        labels={"where": "Where"},
        start=start,
        advice="As you would say it on the radio. With several treatment sites, give each one's.",
        decide=decide,
        said=said,
    )
    app.open(PromptSheet, form)
