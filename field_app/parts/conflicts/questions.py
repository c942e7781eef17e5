"""Open questions and conflicts. One tap settles each."""

import flet as ft

from field_app.parts.conflicts.aboard import AboardSheet
from field_app.parts.devices.entries import DeviceEntriesSheet
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import column, grid
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import alarm, text
from shared_models.overview.conflicts import questions_for, settle
from shared_models.overview.question import Question


@component
def QuestionsSheet(app: App) -> ft.Control:
    rows = Rows(
        questions_for(app.fold, app.rights),
        lambda question: question_card(app, question),
        "Nothing is in question.",
    )
    return sheet(app, "To settle", rows)


def question_card(app: App, question: Question) -> ft.Control:
    choices = [
        button(choice.label, call(_settle, app, question.key, question.subject, choice.label))
        for choice in question.choices
    ]
    if question.trip:
        choices.insert(0, button("Choose who", call(app.open, AboardSheet, question.trip)))
    if question.device:
        look = call(app.open, DeviceEntriesSheet, question.device)
        choices.insert(0, button("See its entries", look))
    is_brief = all(len(choice.label) < 24 for choice in question.choices)
    content = column(
        text(question.subject, 16, 700, theme.ON_NOTICE),
        alarm(question.text)
        if question.urgent
        else text(question.text, 14, colour=theme.ON_NOTICE),
        None if app.only_watches else grid(choices, 2 if is_brief else 1),
        gap=4,
    )
    box = ft.Container(content, bgcolor=theme.NOTICE, border_radius=theme.RADIUS, padding=10)
    return keyed(question.key, box)


async def _settle(app: App, key: str, subject: str, label: str) -> None:
    said = f"{subject.partition(':')[0]}. {label}"
    await app.record(lambda fold: settle(fold, app.author, key, label), said)
