"""A center's earlier activations, each to be printed as it was when it ended."""

from dataclasses import replace
from typing import cast

import flet as ft

from field_app.parts.centers.printing import open_printing
from field_app.parts.centers.view import center_of, clock_of
from field_app.ui.app import App
from field_app.ui.components import call, component, use_choice, use_task
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from shared_models.access.standing_logs import COUNTY_LOG
from shared_models.centers.activations import Activation, activations
from shared_models.centers.state import activation_of, as_it_was
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import opening
from shared_models.log.fold import Fold


@component
def EarlierSheet(app: App) -> ft.Control:
    found, clock = use_choice(cast(list[Activation] | None, None)), clock_of(app)

    async def read() -> None:
        whole = await app.device.old_logs.whole(app.log)
        found.set(activations(whole.fold)[-2::-1])

    def line(activation: Activation) -> ft.Control:
        entry = activation_of(Fold(app.log, activation.own))
        on_tap = call(app.attempt, lambda: _print(app, activation))
        ended = f"Ended {clock.at(activation.ended_ms)}"
        return InfoRow((entry["name"] if entry else "") or "Not named", ended, on_tap)

    use_task(read)
    return sheet(
        app,
        "Earlier activations",
        quiet("Each prints as it was when it ended."),
        quiet("Reading the records.") if found.value is None else Rows(found.value, line, "None."),
    )


async def _print(app: App, activation: Activation) -> None:
    asked_from, old_logs = app.top_sheet, app.device.old_logs
    app.say("Reading the records.")
    own, county = await old_logs.whole(app.log), await old_logs.whole(COUNTY_LOG)
    incidents, held = list[Fold](), own.details
    for log in activation.incidents:
        # Linked incidents fold as one, and count once.
        if not any(log in incident.events for incident in incidents):
            whole = await old_logs.whole(log)
            if not opening(whole.fold):
                raise FirstwaveError("One of its incidents is not on this device. Find a signal.")
            incidents.append(whole.fold)
            held |= whole.details
    center = replace(center_of(app), county=county.fold, incidents=tuple(incidents), held=held)
    if app.top_sheet is asked_from:
        app.receipt = None
        open_printing(app, None, as_it_was(center, activation))
