"""A sheet of text fields and one button."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import Draft, component, use_kept
from field_app.ui.inputs import Field, use_second_tap
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, quiet
from shared_models.log.action import Action
from shared_models.log.fold import Fold

Typed = dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Form:
    title: str
    labels: Mapping[str, str]
    decide: Callable[[Fold, Typed], Action] = lambda fold, typed: Action()
    said: str = ""
    keep: Callable[[Typed], Awaitable[object]] | None = None
    """In place of `decide`, for a form that does more than record. It closes the sheet itself."""
    advice: str = ""
    start: Mapping[str, str] = field(default_factory=dict)
    numbers: tuple[str, ...] = ()
    verb: str = "Save"
    second_tap: Callable[[Typed], str] | None = None
    """For the few forms that ask twice: what the button then says."""


@component
def FormSheet(app: App, form: Form) -> ft.Control:
    drafts = use_kept(lambda: {each: Draft(form.start.get(each, "")) for each in form.labels})
    second_tap = use_second_tap()

    def typed() -> Typed:
        return {key: draft.value for key, draft in drafts.items()}

    async def save() -> None:
        if keep := form.keep:
            await app.attempt(lambda: keep(typed()))
        elif form.second_tap is None or second_tap.confirms(form.second_tap(typed())):
            await app.submit(lambda fold: form.decide(fold, typed()), form.said)

    on_enter = save if len(drafts) == 1 else None
    fields = (
        Field(drafts[key], label, on_enter, is_number=key in form.numbers)
        for key, label in form.labels.items()
    )
    foot = button(form.verb, save, Look.PRIMARY)
    if second_tap.value:
        foot = button(str(second_tap.value), save, Look.ALARM)
    return sheet(app, form.title, *fields, quiet(form.advice) if form.advice else None, foot=foot)
