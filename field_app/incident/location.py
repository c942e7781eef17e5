"""Giving the scene's position, from which hospitals' distances are measured."""

import re

import flet as ft

from field_app.patients.details import take_position
from field_app.ui.app import App
from field_app.ui.components import call, component, use_draft
from field_app.ui.inputs import Field
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, quiet
from shared_models.errors import FirstwaveError
from shared_models.incident.location import Position, locate_scene, scene_position
from shared_models.log.action import Action
from shared_models.log.fold import Fold

_PAIR = re.compile(r"\s*(-?[0-9]+(?:\.[0-9]+)?)\s*[,; ]\s*(-?[0-9]+(?:\.[0-9]+)?)\s*(\(.*\))?")


@component
def LocationSheet(app: App) -> ft.Control:
    known = scene_position(app.fold)
    typed = use_draft(f"{known.latitude}, {known.longitude}" if known else "")

    def decide(fold: Fold) -> Action:
        pair = _PAIR.fullmatch(typed.value.replace("\N{MINUS SIGN}", "-"))
        if typed.value.strip() and pair is None:
            raise FirstwaveError("Write latitude and longitude in degrees, as 38.44, -122.71.")
        return locate_scene(fold, Position(float(pair[1]), float(pair[2])) if pair else None)

    save = call(app.submit, decide, "the scene's position")

    async def here() -> None:
        if position := await take_position(app):
            typed.set(position)
            await app.submit(decide, "the scene's position")

    return sheet(
        app,
        "The scene's position",
        quiet("Advice, expected times and the plot of hospitals are measured from it."),
        button("This device is at the scene", here, Look.TINTED, ft.Icons.MY_LOCATION),
        Field(typed, "Latitude, longitude", save),
        foot=button("Save", save, Look.PRIMARY),
    )
