"""A crew's first screen: which unit it is."""

from dataclasses import replace

import flet as ft

from field_app.jobs.crew.frame import frame
from field_app.parts.places.picker import place_options
from field_app.parts.staging.check_in import own_area, use_unit_form
from field_app.ui.app import App, Decide
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.inputs import Suggestions
from field_app.ui.layout import Part, grid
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
from shared_models.transport.staging import (
    check_in_words,
)

_OFFERED = 6


@component
def WhichUnit(app: App) -> ft.Control:
    form, writer = use_unit_form(), app.author.writer

    def arrives(fold: Fold) -> Action:
        return check_in_as(fold, writer, form.name.value, form.said_kind, own_area(app))

    def sets_out(fold: Fold) -> Action:
        due_ms = due_typed(form.minutes.value, app.now_ms())
        return set_out_as(fold, writer, form.name.value, form.said_kind, due_ms)

    def saving(label: str, decide: Decide, is_likelier: bool) -> ft.Control:
        on_tap = call(app.record, decide, lambda: check_in_words(app.fold, form.name.value))
        return button(label, on_tap, Look.PRIMARY if is_likelier else Look.PLAIN)

    offered = tuple(vehicle.name for vehicle in units_without_crew(app.fold)[-_OFFERED:])
    name, *rest = form.parts(app)
    is_away = bool(form.minutes.value.strip())
    return frame(
        app,
        [
            keyed("question", text("Which unit are you?", 22, 700)),
            name,
            keyed("offered", Suggestions(form.name, offered, 3)) if offered else None,
            area_options(app),
            *rest,
        ],
        grid([saving("On our way", sets_out, is_away), saving("Check in", arrives, not is_away)]),
    )


def area_options(app: App) -> Part:
    async def choose(name: str) -> None:
        await app.remember(lambda membership: replace(membership, staging=name))

    return place_options(app, PlaceKind.STAGING_AREA, own_area(app), choose)
