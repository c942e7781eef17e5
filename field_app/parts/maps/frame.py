"""A map in a sheet, with the list that says the same in words."""

import json
from collections.abc import Callable, Sequence

import flet as ft

from field_app.parts.maps.marks import symbol
from field_app.parts.maps.picture import Picture
from field_app.ui.app import App
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, column, row, scroller
from field_app.ui.lists import ListRow, Rows
from field_app.ui.metrics import metrics
from field_app.ui.sheets import sheet
from shared_models.incident.location import scene_position
from shared_models.maps.spots import Spot
from shared_models.maps.tiles import KEPT_MB

_LIST_WIDTH = 340
_ROWS_FIRST = 20


@component
def Map(app: App, picture: Picture) -> ft.Control:
    from field_app.parts.maps.drawing import MapDrawing

    def keep_tiles() -> None:
        if (tiles := app.host.start.site.tiles) and scene:
            app.host.tell("keep_tiles", json.dumps({"paths": tiles.round(scene), "mb": KEPT_MB}))

    scene = scene_position(app.fold)
    ft.use_effect(keep_tiles, [scene, app.status.is_current])
    return MapDrawing(app, picture)


def map_sheet(app: App, title: str, picture: Picture, top: Part, *listed: Part) -> ft.Control:
    """`top` stays in sight as the list scrolls, where there is height for that."""
    drawn = keyed("map", ft.Container(Map(app, picture), expand=3))
    is_beside = app.is_sideways or not app.is_phone
    is_pinned = not (app.is_short or metrics.is_narrow)
    words = column(
        top if is_pinned else None, scroller(None if is_pinned else top, *listed), expand=1
    )
    if is_beside:
        width = min(_LIST_WIDTH * metrics.scale, app.width * 0.4)
        body: ft.Control = row(drawn, ft.Container(words, width=width), gap=12, expand=1, fill=True)
    else:
        body = column(drawn, ft.Container(words, expand=2), expand=1)
    return sheet(app, title, body, width=app.width, fills=True)


def spot_rows(spots: Sequence[Spot], chosen: str, choose: Callable[[Spot], object]) -> ft.Control:
    def line(spot: Spot) -> ft.Control:
        shown = ListRow(
            spot.title, symbol(spot), spot.note, call(choose, spot), (), spot.key == chosen
        )
        return keyed(spot.key, shown)

    return keyed("spots", Rows(spots, line, "", _ROWS_FIRST))
