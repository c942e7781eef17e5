"""Guided triage: one large question at a time."""

from collections.abc import Awaitable, Callable
from dataclasses import replace

import flet as ft

from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option, tile
from field_app.ui.category_buttons import CategoryChoices, category_button
from field_app.ui.components import Draft, call, component, use_choice
from field_app.ui.layout import Part, column, grid
from field_app.ui.sheets import sheet
from field_app.ui.text import announced, quiet, text
from shared_models.incident.opening import plan_of
from shared_models.patients.traits import TRAIT_VALUES, Trait
from shared_models.plans.plan import protocol_for
from shared_models.triage.categories import Category
from shared_models.triage.protocol import Answer, Guided, Protocol, Step
from shared_models.triage.protocols import alternative_to, walk_in_words

OnResult = Callable[[Category, Guided, str | None], Awaitable[object]]
"""Given the category to record, the walk, and any age group. It closes the sheet."""

_ANSWER_HEIGHT = 76


def protocol_here(app: App, *, child: bool) -> Protocol:
    return protocol_for(plan_of(app.fold), child=child, preferred=app.membership.protocol)


@component
def GuidedSheet(app: App, who: str, age_group: str | None, on_result: OnResult) -> ft.Control:
    age: Draft[str | None] = use_choice(age_group)
    answers: Draft[tuple[Answer, ...]] = use_choice(())
    accepted = use_choice(False)
    protocol = protocol_here(app, child=age.value == "child")
    now, title = protocol.after(answers.value), f"{protocol.name}: {who}"
    back = button("Back", call(answers.set, answers.value[:-1]), icon=ft.Icons.ARROW_BACK)
    if isinstance(now, Step):
        choices = (_answer(answer, (*answers.value, answer), answers) for answer in now.answers)
        return sheet(
            app,
            title,
            back if answers.value else _setting(app, protocol, age),
            foot=column(
                text(now.first, 18, 600, theme.ACCENT) if now.first else None,
                announced(text(now.question, 28, 700)),
                *choices,
                gap=12,
            ),
            tall=app.is_phone,
            pins_foot=False,
        )

    async def record(category: Category) -> None:
        accepted.set(category is result)
        await on_result(category, now, age.value)

    result = now.result
    verb = "Tap again for" if app.asks_again and accepted.value else "Record"
    return sheet(
        app,
        title,
        back,
        text(f"{walk_in_words(now)}.", 18, 600),
        quiet("You decide. To override, choose another category. Both are kept."),
        CategoryChoices(
            "Override as",
            [other for other in app.categories if other is not result],
            record,
            app.asks_again and not accepted.value,
        ),
        foot=category_button(
            result, f"{verb} {result.word}", call(record, result), top=verb, height=104
        ),
        tall=app.is_phone,
    )


def _answer(
    answer: Answer, walked: tuple[Answer, ...], answers: Draft[tuple[Answer, ...]]
) -> ft.Control:
    label = text(answer.label, 21, 700, theme.ON_TINT, centred=True)
    on_tap = call(answers.set, walked)
    return tile(answer.label, label, on_tap, colour=theme.TINT, edge=None, height=_ANSWER_HEIGHT)


def _setting(app: App, protocol: Protocol, age: Draft[str | None]) -> Part:
    other = alternative_to(protocol)

    async def switch() -> None:
        await app.remember(lambda membership: replace(membership, protocol=other.key))

    ages = [
        option(label, (age.value or "adult") == key, call(age.set, key))
        for key, label in reversed(TRAIT_VALUES[Trait.AGE_GROUP].items())
    ]
    return grid([*ages, button(f"Use {other.name}", switch, Look.BARE)], 3)
