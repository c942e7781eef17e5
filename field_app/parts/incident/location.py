"""Giving the scene's position, from which hospitals' distances are measured."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import component, use_draft, use_kept
from field_app.ui.inputs import Field
from field_app.ui.position import take_position
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet
from shared_models.incident.location import (
    locate_scene,
    position_typed,
    positions_given,
    scene_position,
)
from shared_models.log.action import Action
from shared_models.log.fold import Fold


@component
def LocationSheet(app: App) -> ft.Control:
    opened = use_kept(lambda: positions_given(app.fold))
    typed, given = use_draft(str(opened[0]) if opened else ""), positions_given(app.fold)

    def decide(fold: Fold) -> Action:
        position = position_typed(typed.value)
        is_untouched = opened == ([position] if position else [])
        return Action() if is_untouched else locate_scene(fold, position)

    def said() -> str:
        now = scene_position(app.fold)
        return f"the scene is at {now}" if now else "the scene has no position"

    async def save() -> None:
        await app.submit(decide, said)

    async def here() -> None:
        if position := await take_position(app):
            typed.set(position)
            await save()

    rivals = " and ".join(map(str, given))
    return sheet(
        app,
        "The scene's position",
        notice(f"Different positions were given: {rivals}. The first is used. Save the right one.")
        if given[1:]
        else quiet("Advice, expected times and the plot of hospitals are measured from it."),
        button("This device is at the scene", here, Look.TINTED, ft.Icons.MY_LOCATION),
        Field(typed, "Latitude, longitude", save),
        foot=save_button(app, "Save", save),
    )
