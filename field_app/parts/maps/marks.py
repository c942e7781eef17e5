"""How each spot is drawn, on the map and in the list beside it."""

import flet as ft

from field_app.ui import theme
from field_app.ui.metrics import metrics
from field_app.ui.text import badge, shortened, text
from shared_models.maps.geometry import Dot
from shared_models.maps.spots import Mark, Spot, Thing
from shared_models.organisation.places import PlaceKind
from shared_models.triage.categories import Category

_ICONS: dict[str, ft.IconData] = {
    Mark.SCENE: ft.Icons.FLAG,
    Mark.HOSPITAL: ft.Icons.LOCAL_HOSPITAL,
    Mark.DEVICE: ft.Icons.MY_LOCATION,
    PlaceKind.SECTOR: ft.Icons.GRID_VIEW,
    PlaceKind.TREATMENT_SITE: ft.Icons.MEDICAL_SERVICES,
    PlaceKind.STAGING_AREA: ft.Icons.LOCAL_PARKING,
    PlaceKind.LOADING_AREA: ft.Icons.AIRPORT_SHUTTLE,
    PlaceKind.HELISPOT: ft.Icons.FLIGHT,
    PlaceKind.COMMAND_POST: ft.Icons.STAR,
    PlaceKind.HAZARD: ft.Icons.WARNING,
    "route_in": ft.Icons.LOGIN,
    "route_out": ft.Icons.LOGOUT,
}
_TITLE_LENGTH_MAX = 22
_LETTER_WIDTH = 0.6
_LINE_HEIGHT = 1.4


def symbol(thing: Thing) -> Category | ft.IconData | None:
    if isinstance(thing, Spot) and thing.kind in (Mark.PATIENT, Mark.TRIP):
        return thing.category
    return _ICONS.get(thing.kind, ft.Icons.PLACE)


def pin(spot: Spot, across: float) -> ft.Control:
    if not isinstance(icon := symbol(spot), ft.IconData):
        return badge(icon, across)
    return ft.Container(
        ft.Icon(icon, theme.PAPER, across * 0.62),
        bgcolor=theme.ALARM if spot.is_alarming else theme.ACCENT,
        border=ft.Border.all(1.5, theme.PAPER),
        shape=ft.BoxShape.CIRCLE,
        alignment=ft.Alignment.CENTER,
    )


def label_size(spot: Spot, size: float) -> Dot:
    lines, points = _lines(spot), size * metrics.scale
    return max(map(len, lines)) * points * _LETTER_WIDTH + 8, len(lines) * points * _LINE_HEIGHT + 2


def label(spot: Spot, size: float) -> ft.Control:
    ink = theme.ALARM if spot.is_alarming else theme.INK
    lines = (
        text(line, size, 400 if at else 700, ink, lines=1, dense=True)
        for at, line in enumerate(_lines(spot))
    )
    return ft.Container(
        ft.Column([*lines], spacing=0, tight=True),
        bgcolor=ft.Colors.with_opacity(0.85, theme.PAPER),
        border_radius=4,
        padding=ft.Padding.symmetric(horizontal=3),
    )


def _lines(spot: Spot) -> list[str]:
    return [shortened(spot.title, _TITLE_LENGTH_MAX), *filter(None, [spot.figures])]
