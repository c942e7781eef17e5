"""Giving the scene's position, from which hospitals' distances are measured."""

import re

import flet as ft

from field_app.patients.details import take_position
from field_app.ui.app import App
from field_app.ui.components import call, component, use_draft
from field_app.ui.inputs import Field, use_second_tap
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, quiet
from shared_models.errors import FirstwaveError
from shared_models.hospitals.loads import hospital_loads
from shared_models.incident.location import Position, locate_scene, position_of, scene_position
from shared_models.log.fold import Fold

_PAIR = re.compile(r"\s*(-?[0-9]+(?:\.[0-9]+)?)\s*[,; ]\s*(-?[0-9]+(?:\.[0-9]+)?)\s*(\(.*\))?")
_FAR_KM = 300


def _position_in(typed: str) -> Position | None:
    pair = _PAIR.fullmatch(typed.replace("\N{MINUS SIGN}", "-"))
    if typed.strip() and pair is None:
        raise FirstwaveError("Write latitude and longitude in degrees, as 38.44, -122.71.")
    return Position(float(pair[1]), float(pair[2])) if pair else None


def _nearest_km(fold: Fold, scene: Position) -> float:
    placed = filter(None, (position_of(each.hospital) for each in hospital_loads(fold)))
    return min(map(scene.km_to, placed), default=0)


@component
def LocationSheet(app: App) -> ft.Control:
    known = scene_position(app.fold)
    typed = use_draft(f"{known.latitude}, {known.longitude}" if known else "")

    second_tap = use_second_tap()

    async def save() -> None:
        position = _position_in(typed.value)
        km = _nearest_km(app.fold, position) if position else 0
        if km > _FAR_KM and not second_tap.confirms(position):
            raise FirstwaveError(
                f"That is {km:,.0f} km from the nearest hospital. Check the order and the minus "
                "sign, or tap Save again."
            )
        await app.submit(lambda fold: locate_scene(fold, position), "the scene's position")

    async def here() -> None:
        if position := await take_position(app):
            typed.set(position)
            await app.attempt(save)

    return sheet(
        app,
        "The scene's position",
        quiet("Advice, expected times and the plot of hospitals are measured from it."),
        button("This device is at the scene", here, Look.TINTED, ft.Icons.MY_LOCATION),
        Field(typed, "Latitude, longitude", call(app.attempt, save)),
        foot=button("Save", call(app.attempt, save), Look.PRIMARY),
    )
