"""Entering a head count of those who have come to a door on their own."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import call, component, use_draft
from field_app.ui.inputs import Tick, use_counts
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from shared_models.counting.head_counts import Scope, head_count
from shared_models.errors import FirstwaveError
from shared_models.hospitals.walk_ins import count_walk_ins, walk_ins_at
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.triage.categories import TRANSPORTED, Category


@component
def WalkInsSheet(app: App, hospital: str) -> ft.Control:
    last = head_count(app.fold, Scope.WALK_INS, hospital)
    start = walk_ins_at(app.fold, hospital).came
    draft, radio = use_counts((*TRANSPORTED, Category.DECEASED, None), start), use_draft(False)

    def decide(fold: Fold) -> Action:
        if not (draft.numbers() or last):
            raise FirstwaveError("Enter a number for at least one category.")
        return count_walk_ins(fold, hospital, draft.counts(), radio=radio.value)

    def said() -> str:
        return f"walk-ins in all: {walk_ins_at(app.fold, hospital).came.in_words()}"

    earlier = f" Last counted {app.when_and_who(last.source)}." if last else ""
    return sheet(
        app,
        "Head count: Walk-ins",
        quiet(f"Count all who came on their own. Leave out any tagged at the scene.{earlier}"),
        *draft.steppers(),
        Tick(radio, "Heard on the radio"),
        foot=save_button(app, "Save head count", call(app.submit, decide, said)),
    )
