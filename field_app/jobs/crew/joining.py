"""A crew's first screen: which unit it is."""

from dataclasses import replace

import flet as ft

from field_app.jobs.crew.frame import frame
from field_app.parts.places.picker import place_options
from field_app.parts.staging.check_in import area_to_say, own_area, use_unit_form
from field_app.ui.app import App
from field_app.ui.components import component, keyed
from field_app.ui.inputs import Suggestions
from field_app.ui.layout import Part
from field_app.ui.text import text
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind
from shared_models.transport.crew_steps import (
    check_in_as,
    due_typed,
    set_out_as,
    units_without_crew,
)

_OFFERED = 6


@component
def WhichUnit(app: App) -> ft.Control:
    form, writer = use_unit_form(), app.author.writer

    def arrives(fold: Fold) -> Action:
        return check_in_as(fold, writer, form.name.value, form.said_kind, area_to_say(app))

    def sets_out(fold: Fold) -> Action:
        due_ms = due_typed(form.minutes.value, app.now_ms())
        return set_out_as(fold, writer, form.name.value, form.said_kind, due_ms)

    offered = tuple(vehicle.name for vehicle in units_without_crew(app.fold)[-_OFFERED:])
    name, *rest = form.parts(app)
    return frame(
        app,
        [
            keyed("question", text("Which unit are you?", 22, 700)),
            name,
            keyed("offered", Suggestions(form.name, offered, 3)) if offered else None,
            area_options(app),
            *rest,
        ],
        form.buttons(app, app.record, ("On our way", sets_out), ("Check in", arrives)),
    )


def area_options(app: App) -> Part:
    async def choose(name: str) -> None:
        await app.remember(lambda membership: replace(membership, staging=name))

    return place_options(app, PlaceKind.STAGING_AREA, own_area(app), choose)
