"""A map with a scale and north, over the county's tiles if it has any.

Only `frame.py` imports this, once a map is wanted, so that a start does not load `flet_map`.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import flet as ft
import flet_map as fm

from field_app.parts.maps import marks
from field_app.parts.maps.picture import Picture
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import (
    Draft,
    call,
    component,
    handler,
    keyed,
    use_choice,
    use_kept,
    use_watching,
)
from field_app.ui.layout import Part, column, row
from field_app.ui.text import named, quiet, shortened, text
from shared_models.incident.location import Position
from shared_models.incident.opening import length_unit_of
from shared_models.maps.geometry import (
    ZOOM_MAX,
    ZOOM_MIN,
    Dot,
    View,
    between,
    framing,
    projected,
    scale_bar,
)
from shared_models.maps.labels import free_boxes
from shared_models.maps.spots import Arrow, Mark, Spot

_FILLED = 0.8
_SCALE_DOTS_MAX, _SCALE_DOTS_HIGH, _CREDIT_DOTS = 110, 26, 20
_LABELS_MOVE_DOTS = 60
_ON_TOP = (Mark.PATIENT, Mark.SCENE)
_TAP_DOTS = 28
_LABELLED_MAX = 60
_GESTURES = (
    fm.InteractionFlag.DRAG
    | fm.InteractionFlag.PINCH_MOVE
    | fm.InteractionFlag.PINCH_ZOOM
    | fm.InteractionFlag.SCROLL_WHEEL_ZOOM
)


@component
def MapDrawing(app: App, picture: Picture) -> ft.Control:
    """Flet cannot be told of a new view, so one makes a new map. Fingers move the one there is."""
    size = use_choice((app.width / 2, app.height / 2))
    room = (size.value[0] * _FILLED, size.value[1] * _FILLED)
    asked = picture.view.value or framing(picture.frame, room, picture.closest_zoom)
    seen: Draft[dict[View, View]] = use_kept(lambda: Draft({}))
    step: Draft[tuple[float, ...]] = use_choice(())
    remade = use_choice(0)
    use_watching(picture.view)
    now = seen.value.get(asked, asked)

    def hold_still() -> None:
        if picture.view.value is None:
            picture.view.set(asked)

    def moved(event: Any) -> None:
        centre = Position(event.camera.center.latitude, event.camera.center.longitude)
        if event.has_gesture:
            seen.set({asked: View(centre, event.camera.zoom)})
            zoom = round(event.camera.zoom, 2)
            # The scale and the labels follow, in steps that are few enough to keep up with.
            step.set((zoom, *(dots // _LABELS_MOVE_DOTS for dots in projected(centre, zoom))))
            hold_still()

    async def tapped(event: Any) -> None:
        here = Position(event.coordinates.latitude, event.coordinates.longitude)
        from_here = View(here, seen.value.get(asked, asked).zoom)
        apart = {spot: math.hypot(*from_here.dot(spot.position)) for spot in picture.spots}
        near = min(apart, key=apart.__getitem__, default=None)
        hold_still()
        if picture.on_tap:
            hit = near if near and apart[near] < _TAP_DOTS else None
            await handler(call(picture.on_tap, here, hit))(event)

    def zoom(by: int) -> None:
        centre, level = seen.value.get(asked, asked)
        seen.set({})
        picture.view.set(View(centre, min(max(level + by, ZOOM_MIN), ZOOM_MAX)))

    def show_all() -> None:
        seen.set({})
        remade.set(remade.value + 1)
        picture.view.set(None)

    drawn = fm.Map(
        layers=[*_tiles(app), *_layers(picture, now, size.value)],
        initial_center=_at(asked.centre),
        initial_zoom=asked.zoom,
        min_zoom=ZOOM_MIN,
        max_zoom=ZOOM_MAX,
        bgcolor=theme.SHADE,
        interaction_configuration=fm.InteractionConfiguration(
            flags=_GESTURES, keyboard_configuration=fm.KeyboardConfiguration.disabled()
        ),
        on_position_change=moved,
        on_tap=tapped,
    )
    keys = {
        "Zoom in": (ft.Icons.ADD, call(zoom, 1)),
        "Zoom out": (ft.Icons.REMOVE, call(zoom, -1)),
        "Show everything": (ft.Icons.FIT_SCREEN, show_all),
    }
    buttons = [
        button("", tap, Look.PLAIN, icon, name=name, height=48)
        for name, (icon, tap) in keys.items()
    ]
    layers = [
        # The list beside it says the same in words.
        keyed(f"{asked} {remade.value}", ft.Semantics(content=drawn, exclude_semantics=True)),
        ft.Container(_credit(app), left=4, top=4, right=4, alignment=ft.Alignment.TOP_LEFT),
        ft.Container(_scale(app, now), left=4, bottom=4),
    ]
    framed = ft.Container(
        ft.Stack(layers, fit=ft.StackFit.EXPAND),
        border=ft.Border.all(1, theme.RULE),
        border_radius=theme.RADIUS,
        clip_behavior=ft.ClipBehavior.HARD_EDGE,
        on_size_change=lambda event: size.set((event.width, event.height)),
        expand=1,
    )
    if picture.on_tap is None:
        return framed
    if app.is_phone and not app.is_sideways:
        tools = row(*(ft.Container(key, expand=1) for key in buttons), gap=4)
        return column(framed, tools, gap=4, expand=1)
    return row(framed, ft.Column([*buttons], spacing=4), gap=4, expand=1, fill=True)


def _at(position: Position) -> fm.MapLatitudeLongitude:
    return fm.MapLatitudeLongitude(*position)


def _tiles(app: App) -> Iterator[fm.MapLayer]:
    if tiles := app.host.start.site.tiles:
        yield fm.TileLayer(
            url_template=app.host.start.base + tiles.path("{z}", "{x}", "{y}"),
            min_zoom=tiles.zoom_min - 1,
            min_native_zoom=tiles.zoom_min,
            max_native_zoom=tiles.zoom_max,
            display_mode=fm.InstantaneousTileDisplay(),
        )


def _layers(picture: Picture, view: View, size: Dot) -> list[fm.MapLayer]:
    across = picture.size * 2
    chosen = [spot for spot in picture.spots if spot.key == picture.chosen]
    circles = [
        fm.CircleMarker(
            radius=spot.accuracy_m,
            coordinates=_at(spot.position),
            use_radius_in_meter=True,
            color=ft.Colors.with_opacity(0.16 if spot in chosen else 0.05, theme.ACCENT),
            border_color=ft.Colors.with_opacity(0.8 if spot in chosen else 0.3, theme.ACCENT),
            border_stroke_width=1,
        )
        for spot in picture.spots
        if spot.accuracy_m
    ]
    circles += [
        fm.CircleMarker(radius=across * 0.8, coordinates=_at(spot.position), color=theme.INK)
        for spot in chosen
    ]
    lines = [
        fm.PolylineMarker(coordinates=list(map(_at, arrow)), color=theme.QUIET, stroke_width=2)
        for arrow in picture.arrows
    ]
    named_first = sorted(picture.spots, key=lambda spot: spot not in chosen)
    in_front = sorted(named_first, key=lambda spot: (spot not in chosen, spot.kind not in _ON_TOP))
    pins = [
        fm.Marker(marks.pin(spot, across), _at(spot.position), width=across, height=across)
        for spot in reversed(in_front)
    ]
    heads = [_arrow_head(arrow, across) for arrow in picture.arrows if picture.has_arrow_heads]
    return [
        fm.CircleLayer(circles=circles),
        fm.PolylineLayer(polylines=lines),
        fm.MarkerLayer(markers=[*heads, *pins, *_labels(named_first, view, picture.size, size)]),
    ]


def _arrow_head(arrow: Arrow, across: float) -> fm.Marker:
    head = ft.Icon(
        ft.Icons.NAVIGATION, theme.QUIET, across * 0.8, rotate=arrow.start.bearing_to(arrow.end)
    )
    return fm.Marker(head, _at(between(*arrow, 0.5)), width=across, height=across)


def _labels(spots: Sequence[Spot], view: View, size: float, room: Dot) -> Iterator[fm.Marker]:
    """Those for which there is no room appear as the map is enlarged."""
    across, down = room[0] / 2, room[1] / 2
    every = ((spot, view.dot(spot.position)) for spot in spots)
    in_view = [(spot, (x, y)) for spot, (x, y) in every if abs(x) < across and abs(y) < down]
    dots = [dot for _, dot in in_view[:_LABELLED_MAX]]
    sizes = [marks.label_size(spot, size) for spot, _ in in_view[:_LABELLED_MAX]]
    frame = (-across, _CREDIT_DOTS - down, across, down - _SCALE_DOTS_HIGH)
    for (spot, (x, y)), box in zip(in_view, free_boxes(dots, sizes, size, frame), strict=False):
        if box:
            left, top, right, bottom = box
            # Its words' width is a guess, so it has room to spare on the side away from the pin.
            side = ft.Alignment(-1 if left >= x else 1 if right <= x else 0, 0)
            left, right = left - (1 + side.x) * size * 2, right + (1 - side.x) * size * 2
            wide, high = right - left, bottom - top
            yield fm.Marker(
                ft.Container(marks.label(spot, size), alignment=side),
                _at(spot.position),
                width=wide,
                height=high,
                alignment=ft.Alignment(
                    (left + right - 2 * x) / wide, (top + bottom - 2 * y) / high
                ),
            )


def _scale(app: App, view: View) -> ft.Control:
    unit = length_unit_of(app.fold)
    metres, words = scale_bar(_SCALE_DOTS_MAX * view.metres_a_dot, unit)
    edge = ft.BorderSide(2, theme.INK)
    bar = ft.Container(
        width=metres / view.metres_a_dot,
        height=7,
        border=ft.Border(left=edge, right=edge, bottom=edge),
    )
    north = [ft.Icon(ft.Icons.NAVIGATION, theme.INK, 16), text("N", 12, 700, dense=True)]
    shown = ft.Row(
        [*north, ft.Container(width=4), bar, text(words, 12, 600, dense=True)],
        spacing=4,
        tight=True,
    )
    return named(f"North is up. The scale shows {words}.", _backed(shown))


def _credit(app: App) -> Part:
    tiles = app.host.start.site.tiles
    if not (tiles and tiles.credit):
        return None
    return _backed(quiet(shortened(tiles.credit, 120), 10))


def _backed(content: ft.Control) -> ft.Control:
    return ft.Container(
        content,
        bgcolor=ft.Colors.with_opacity(0.85, theme.PAPER),
        border_radius=4,
        padding=ft.Padding.symmetric(horizontal=4, vertical=2),
    )
