"""Entering a head count: of a sector, the whole scene, a treatment area or walk-ins."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import option_grid
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Tick, use_counts
from field_app.ui.layout import Part
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from shared_models.counting.head_counts import Scope, count_heads, head_count
from shared_models.counting.sectors import sector_names
from shared_models.errors import FirstwaveError
from shared_models.hospitals.walk_ins import count_walk_ins, walk_ins_at
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.triage.categories import TRANSPORTED, Category

_Subject = tuple[Scope, str]


@component
def HeadCountSheet(app: App, scope: Scope, name: str, radioed: bool = False) -> ft.Control:
    subject = use_choice((scope, name))
    # Each subject starts from its own last count, so each gets a form of its own.
    return ft.Stack([keyed(repr(subject.value), _Form(app, subject, radioed))])


def _title(subject: _Subject) -> str:
    scope, name = subject
    titles = {Scope.SCENE: "Whole scene"}
    return "Walk-ins" if scope is Scope.WALK_INS else titles.get(scope, name)


def _subjects(app: App, subject: Draft[_Subject]) -> Part:
    if subject.value[0] in (Scope.AREA, Scope.WALK_INS):
        return None
    names = dict.fromkeys((*sector_names(app.fold), app.membership.sector))
    every: list[_Subject] = [*((Scope.SECTOR, name) for name in names), (Scope.SCENE, "")]
    titles = {choice: _title(choice) for choice in every}
    return option_grid(titles, subject.value, subject.set, min(len(every), 3))


@component
def _Form(app: App, subject: Draft[_Subject], radioed: bool) -> ft.Control:
    scope, name = subject.value
    title, last = _title(subject.value), head_count(app.fold, scope, name)
    categories: list[Category | None] = [*TRANSPORTED, Category.DECEASED]
    start = last.counts if last else None
    if scope is Scope.WALK_INS:
        categories, start = [*categories, None], walk_ins_at(app.fold, name).came
    draft, radio = use_counts(categories, start), use_draft(radioed)

    def decide(fold: Fold) -> Action:
        if not (draft.numbers() or last):
            raise FirstwaveError("Enter a number for at least one category.")
        if scope is Scope.WALK_INS:
            return count_walk_ins(fold, name, draft.counts(), radio=radio.value)
        return count_heads(fold, scope, name, draft.counts(), radio=radio.value)

    def said() -> str:
        if scope is Scope.WALK_INS:
            return f"walk-ins in all: {walk_ins_at(app.fold, name).came.in_words()}"
        return f"{title}, head count of {draft.counts().total}"

    whom = "all who have come on their own so far" if scope is Scope.WALK_INS else "everyone"
    earlier = f" Last counted {app.when_and_who(last.source)}." if last else ""
    return sheet(
        app,
        f"Head count: {title}",
        _subjects(app, subject),
        quiet(f"Count {whom}, tagged or not.{earlier}"),
        *draft.steppers(),
        Tick(radio, "Heard on the radio"),
        foot=save_button(app, "Save head count", call(app.submit, decide, said)),
    )
