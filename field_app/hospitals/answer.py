"""Entering a hospital's word on how many more it can take."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import call, component, use_kept
from field_app.ui.inputs import use_counts
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, quiet, text
from shared_models.hospitals.answers import Offer, answer
from shared_models.hospitals.loads import load_at
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.triage.categories import TRANSPORTED, Category, Counts


@component
def AnswerSheet(app: App, hospital: str) -> ft.Control:
    load, more = load_at(app.fold, hospital), use_counts(TRANSPORTED)
    # The figures that were read out to the hospital, whatever leaves for it during the call.
    already = use_kept(lambda: load.burden if load else Counts())

    def decide(fold: Fold) -> Action:
        offers: dict[Category, Offer | None] = {
            category: Offer(already=already[category], more=number)
            for category, number in more.numbers().items()
            if category
        }
        return answer(fold, hospital, offers, radio=hospital not in app.rights.hospitals)

    phone = load.hospital.phone if load else ""
    return sheet(
        app,
        hospital,
        quiet(f"Phone {phone}") if phone else None,
        text(f"Already there or on the way: {already.in_words()}."),
        text("How many more can it take?", 16, 700),
        *more.steppers(),
        quiet("A blank leaves that category as it was."),
        foot=button("Save answer", call(app.submit, decide, f"answer of {hospital}"), Look.PRIMARY),
    )
