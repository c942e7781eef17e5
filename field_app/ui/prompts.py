"""A sheet of text fields and one button."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field

import flet as ft

from field_app.ui.app import App, Said
from field_app.ui.buttons import Look, button
from field_app.ui.components import component, use_drafts, values_of
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import Field
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from shared_models.log.action import Action
from shared_models.log.fold import Fold

Typed = dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Prompt:
    title: str
    labels: Mapping[str, str]
    decide: Callable[[Fold, Typed], Action] = lambda fold, typed: Action()
    said: Said = ""
    keep: Callable[[Typed], Awaitable[object]] | None = None
    """In place of `decide`, for a prompt that does more than record. It closes the sheet itself."""
    advice: str = ""
    start: Mapping[str, str] = field(default_factory=dict)
    numbers: tuple[str, ...] = ()
    verb: str = "Save"


@component
def PromptSheet(app: App, prompt: Prompt) -> ft.Control:
    drafts = use_drafts({key: prompt.start.get(key, "") for key in prompt.labels})

    async def save() -> None:
        if keep := prompt.keep:
            await app.attempt(lambda: keep(values_of(drafts)))
        else:
            await app.submit(lambda fold: prompt.decide(fold, values_of(drafts)), prompt.said)

    on_enter = save if len(drafts) == 1 else None
    fields = (
        Field(drafts[key], label, on_enter, is_number=key in prompt.numbers)
        for key, label in prompt.labels.items()
    )
    foot = save_button(app, prompt.verb, save)
    return sheet(
        app, prompt.title, *fields, quiet(prompt.advice) if prompt.advice else None, foot=foot
    )


def changed_from(start: Mapping[str, str], typed: Typed) -> Typed:
    return {key: value for key, value in typed.items() if value != start[key]}


def save_button(app: App, verb: str, on_tap: OnTap) -> ft.Control:
    """A form's one button."""
    if app.asks_again:
        return button("Tap again to confirm", on_tap, Look.ALARM)
    return button(verb, on_tap, Look.PRIMARY)
