"""A hospital's particulars, for a plan or for one incident."""

from collections.abc import Awaitable, Callable

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, use_choice, use_drafts
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import Field, one_of
from field_app.ui.layout import grid
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet
from paperwork.readers.hospital_row import hospital_in
from paperwork.tables.cells import Row
from shared_models.hospitals.loads import add_unplanned
from shared_models.plans.plan import TRAUMA_NUMERALS, Hospital, Weight
from shared_models.triage.categories import TRANSPORTED

_LABELS = {
    "hospital": "Name",
    "former_names": "Former names",
    "group": "County or group",
    "phone": "Phone",
    **{category.value: category.word for category in TRANSPORTED},
    "travel_minutes": "Minutes by road",
    "latitude": "Latitude",
    "longitude": "Longitude",
}
_RENAMING = "Renamed, it keeps its devices, addresses and logs. Add a different hospital afresh."
_LEVELS = {str(level): numeral for level, numeral in TRAUMA_NUMERALS.items()}
_CHILDREN = {"yes": "Pediatric trauma too", "only": "Children only"}
_HELIPADS = {
    "": "Any aircraft",
    "no": "No helipad",
    **{weight.value: f"Up to {weight}" for weight in Weight},
}


def _as_typed(hospital: Hospital) -> dict[str, str]:
    values = {
        **vars(hospital),
        **{category.value: number for category, number in hospital.first_wave.items()},
        "hospital": hospital.name,
        "former_names": "; ".join(hospital.other_names),
        "burn_center": "yes" if hospital.burn_center else "",
        "helipad": hospital.helipad_weight if hospital.helipad else "no",
    }
    return {key: "" if value is None else str(value) for key, value in values.items()}


@component
def HospitalEditor(
    app: App,
    hospital: Hospital | None,
    keep: Callable[[Hospital], Awaitable[object]],
    more: dict[str, OnTap],
) -> ft.Control:
    start = _as_typed(hospital) if hospital else {}
    typed = use_drafts({key: start.get(key, "") for key in _LABELS})
    picked = {
        key: use_choice(start.get(key, ""))
        for key in ("trauma_level", "pediatric_trauma", "burn_center", "helipad")
    }

    async def save() -> None:
        cells = {key: draft.value.strip() for key, draft in (typed | picked).items()}
        await keep(hospital_in(Row(0, cells, _LABELS), cells["group"]))

    def fields(*keys: str) -> ft.Control:
        return grid([Field(typed[key], _LABELS[key]) for key in keys])

    return sheet(
        app,
        hospital.name if hospital else "Add a hospital",
        fields("hospital"),
        quiet(_RENAMING if hospital else "Only the name is required."),
        heading("First wave: a number, - for none, or blank for unknown"),
        fields(*TRANSPORTED),
        heading("Trauma level"),
        one_of(_LEVELS, picked["trauma_level"]),
        one_of(_CHILDREN, picked["pediatric_trauma"]),
        one_of({"yes": "Burn center"}, picked["burn_center"]),
        heading("Helipad"),
        one_of(_HELIPADS, picked["helipad"], 2),
        heading("Where it is"),
        fields("latitude", "longitude"),
        fields("travel_minutes"),
        fields("group", "phone"),
        fields("former_names") if hospital else None,
        button_grid(more, 3),
        foot=button("Save hospital", call(app.attempt, save), Look.PRIMARY),
    )


def open_addition(app: App) -> None:
    async def keep(hospital: Hospital) -> None:
        await app.submit(lambda fold: add_unplanned(fold, hospital), f"{hospital.name} added")

    app.open(HospitalEditor, None, keep, {})
