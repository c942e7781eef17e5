"""A hospital of a plan, as a row of a list."""

import flet as ft

from field_app.parts.hospitals.traits import traits
from field_app.ui.components import keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.lists import ListRow
from field_app.ui.text import joined
from shared_models.plans.plan import Hospital
from shared_models.triage.categories import TRANSPORTED


def hospital_row(hospital: Hospital, on_tap: OnTap | None) -> ft.Control:
    wave = " / ".join(str(hospital.first_wave.get(category, "?")) for category in TRANSPORTED)
    note = joined(
        f"Formerly {', '.join(hospital.other_names)}" if hospital.other_names else "",
        hospital.group,
        *traits(hospital),
        f"first wave {wave}".replace(" ", "\N{NO-BREAK SPACE}"),
        f"{hospital.travel_minutes} min" if hospital.travel_minutes else "",
        hospital.phone,
    )
    return keyed(
        hospital.name, ListRow(hospital.name, ft.Icons.LOCAL_HOSPITAL_OUTLINED, note, on_tap)
    )
