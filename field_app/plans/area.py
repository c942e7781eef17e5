"""Narrowing a long list of hospitals to some counties, or to those near enough."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option
from field_app.ui.components import call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import beside, column, grid
from field_app.ui.lists import toggled
from field_app.ui.text import heading, quiet
from paperwork.readers.hospital_area import Area, counties_like
from shared_models.errors import FirstwaveError
from shared_models.incident.location import position_typed
from shared_models.plans.lengths import LengthUnit
from shared_models.text import typed_number

_OFFERED = 8
_DISTANCE_MAX = 20_000


@component
def AreaChoice(
    app: App, counties: Counter[str], area: Area, unit: LengthUnit, choose: Callable[[Area], object]
) -> ft.Control:
    typed, within, near = use_choice(""), use_draft(""), use_draft("")

    def toggle(county: str) -> None:
        typed.set("")
        choose(replace(area, counties=toggled(area.counties, county)))

    async def measure() -> None:
        distance = typed_number(within.value.strip() or "0", _DISTANCE_MAX)
        if distance is None:
            raise FirstwaveError(f"Write the distance as a whole number of {unit.short}.")
        choose(replace(area, near=position_typed(near.value), within_km=distance * unit.in_km))

    is_long = len(counties) > _OFFERED
    like = counties_like(typed.value, counties) if typed.value.strip() or not is_long else []
    offered = dict.fromkeys((*area.counties, *like[:_OFFERED]))
    options = (
        option(f"{county} ({counties[county]})", county in area.counties, call(toggle, county))
        for county in offered
    )
    apply = call(app.attempt, measure)
    return column(
        heading("Which hospitals"),
        keyed("county", Field(typed, "Find a county")) if is_long else None,
        keyed("counties", grid(options, 2 if app.is_phone else 3)),
        quiet("No county is called that.") if typed.value.strip() and not like else None,
        keyed(
            "within",
            beside(
                Field(within, f"And all within, {unit.short}", apply, is_number=True),
                button("Apply", apply, Look.TINTED),
            ),
        ),
        keyed("near", Field(near, "Of this latitude, longitude", apply)),
        quiet("With no position, it is measured from the middle of the chosen counties.", 13),
    )
