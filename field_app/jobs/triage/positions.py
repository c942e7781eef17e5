"""Choosing whether each patient who is found gets this device's position."""

from dataclasses import replace

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import component
from field_app.ui.position import take_fix
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet, text


@component
def PositionsSheet(app: App) -> ft.Control:
    is_on = app.profile.marks_positions

    async def switch() -> None:
        # The browser asks its question now, and not over a patient.
        if is_on or await take_fix(app):
            await app.identity.change_profile(lambda now: replace(now, marks_positions=not is_on))
            app.redraw()

    return sheet(
        app,
        "Positions of patients",
        text("Each new tag gets this device's position." if is_on else "This is off.", 16, 600),
        quiet(
            "Litter teams can then find them on the map. A tap never waits for a position, and "
            "a tally has none. It uses more battery."
        ),
        foot=button("Turn it off" if is_on else "Turn it on", switch, Look.PRIMARY),
    )
