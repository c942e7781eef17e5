"""Entering the head count of a treatment area."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import call, component, use_draft
from field_app.ui.inputs import Tick, use_counts
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind, unless_first
from shared_models.patients.facts import Area
from shared_models.treatment.areas import count_area, treatment_area
from shared_models.triage.categories import Category, Counts


@component
def AreaCountSheet(app: App, area: Area, site: str) -> ft.Control:
    category, now = Category(area), treatment_area(app.fold, area, site)
    title = ", ".join(filter(None, (area.label, unless_first(PlaceKind.TREATMENT_SITE, site))))
    draft = use_counts([category], Counts.by_category({category: now.counted or 0}))
    radio = use_draft(False)

    def decide(fold: Fold) -> Action:
        if not (draft.numbers() or now.head_count):
            raise FirstwaveError("Enter the number who are in the area.")
        return count_area(fold, area, site, draft.counts().total, radio=radio.value)

    def said() -> str:
        return f"{title}, head count of {draft.counts().total}"

    earlier = f" Last counted {app.when_and_who(now.head_count.source)}." if now.head_count else ""
    return sheet(
        app,
        f"Head count: {title}",
        quiet(f"Count everyone who is in the area now, tagged or not.{earlier}"),
        *draft.steppers(),
        Tick(radio, "Heard on the radio"),
        foot=save_button(app, "Save head count", call(app.submit, decide, said)),
    )
