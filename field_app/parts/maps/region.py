"""The map of the region, for the facility and the wall."""

from dataclasses import replace

import flet as ft

from field_app.parts.freshness.age import stale_note
from field_app.parts.maps.frame import Map, map_sheet, spot_rows
from field_app.parts.maps.picture import Picture
from field_app.ui.app import App
from field_app.ui.components import Draft, component, use_choice, use_draft
from field_app.ui.layout import card, column
from field_app.ui.sheets import sheet
from field_app.ui.text import captioned, named, quiet, text
from shared_models.incident.location import Position
from shared_models.maps.geometry import View
from shared_models.maps.region import Region, region_of
from shared_models.maps.spots import Mark, Spot
from shared_models.text import plural

_CLOSEST_ZOOM = 12
_KEY = "Figures are the room left for Immediate, Delayed and Minor. A trip is placed by its ETA."


def _picture(region: Region, view: Draft[View | None]) -> Picture:
    return Picture(
        spots=region.spots,
        arrows=region.arrows,
        frame=region.frame,
        closest_zoom=_CLOSEST_ZOOM,
        view=view,
        has_arrow_heads=False,
    )


def _key(region: Region) -> str:
    missing = [plural(region.trips_left_out, "more trip")] if region.trips_left_out else []
    missing += region.unplaced
    return f"{_KEY} Not on the map: {', '.join(missing)}." if missing else _KEY


@component
def RegionMapSheet(app: App) -> ft.Control:
    region, chosen = region_of(app.fold, app.now_ms()), use_choice("")
    view: Draft[View | None] = use_draft(None)
    if not region.frame:
        return sheet(app, "The region", quiet("Neither the scene nor a hospital has a position."))

    def tapped(position: Position, near: Spot | None) -> None:
        chosen.set(near.key if near else "")

    def show(spot: Spot) -> None:
        chosen.set(spot.key)
        view.set(None if spot.position in region.frame else View(spot.position, _CLOSEST_ZOOM - 2))

    picked = next((spot for spot in region.spots if spot.key == chosen.value), None)
    listed = sorted(
        (spot for spot in region.spots if spot.note), key=lambda spot: spot.kind != Mark.TRIP
    )
    return map_sheet(
        app,
        "The region",
        replace(_picture(region, view), chosen=chosen.value, on_tap=tapped),
        card(captioned(picked.title, picked.note)) if picked else None,
        stale_note(app, "room and trips may have changed"),
        quiet(_key(region), 13),
        spot_rows(listed, chosen.value, show),
    )


@component
def RegionPanel(app: App, size: float) -> ft.Control:
    """For a screen that nobody handles."""
    region = region_of(app.fold, app.now_ms())
    view: Draft[View | None] = use_draft(None)
    drawn = ft.Container(Map(app, replace(_picture(region, view), size=size * 0.8)), expand=1)
    trips = sum(spot.kind == Mark.TRIP for spot in region.spots) + region.trips_left_out
    title = f"The region: {plural(trips, 'trip')} on the way"
    return named(
        f"Map. {title}",
        column(text(title, size, 700), drawn, quiet(_key(region), size * 0.75), expand=1),
    )
