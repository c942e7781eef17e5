"""A patient's sheet: re-triage, move, and the details that this device may read."""

import flet as ft

from field_app.command.questions import question_card
from field_app.patients.details import details_section
from field_app.ui import theme
from field_app.ui.app import App, about
from field_app.ui.components import call, component
from field_app.ui.inputs import SecondTap, use_second_tap
from field_app.ui.sheets import sheet
from field_app.ui.widgets import badge, column, grid, heading, named, option, quiet, row, text, tile
from shared_models.command.attention import patient_questions
from shared_models.command.positions import source_of
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient, patient_of
from shared_models.patients.wording import where_is
from shared_models.treatment.areas import TREATMENT_AREAS
from shared_models.triage.categories import Category


@component
def PatientSheet(app: App, record: str) -> ft.Control:
    second_tap = use_second_tap()
    patient = patient_of(app.fold, record)
    if patient is None:
        return sheet(app, "Patient", quiet("This record has been taken back."))
    areas = [*TREATMENT_AREAS, Area.MORGUE if patient.dead else Area.RELEASED]
    moves = [
        option(each.label, patient.whereabouts.area is each, call(_move, app, patient, each))
        for each in areas
    ]
    return sheet(
        app,
        patient.label,
        _summary(app, patient),
        *(question_card(app, each) for each in patient_questions(app.fold, patient)),
        heading("Re-triage"),
        grid([_category_button(app, patient, each, second_tap) for each in Category], 3),
        heading("Move to"),
        grid(moves, 2),
        details_section(app, patient),
    )


def _summary(app: App, patient: Patient) -> ft.Control:
    state = f"{theme.category_word(patient.category)} \N{MIDDLE DOT} {where_is(patient)}"
    history = [f"Found in {patient.sectors[0]}."] if patient.sectors else []
    for event in patient.triages[:1]:
        history.append(f"Triaged {app.clock(event.time_ms)} by {source_of(app.fold, event)}.")
    words = column(text(state, 16, 600), quiet(" ".join(history)), gap=2)
    words.expand = 1
    return named(f"{state}. {' '.join(history)}", row(badge(patient.category, 44), words, gap=12))


def _category_button(
    app: App, patient: Patient, category: Category, second_tap: SecondTap
) -> ft.Control:
    async def retriage() -> None:
        is_death = category is Category.DECEASED and not patient.dead
        if not is_death or second_tap.confirms(patient.id):
            decide = about(patient.id, lambda now: set_category(now, category))
            await app.record(decide, f"{patient.label} is {category.word}")

    fill, ink = theme.CATEGORY_COLOURS[category]
    asks = category is Category.DECEASED and second_tap.value is not None
    letter = "Tap again" if asks else theme.CATEGORY_LETTERS[category]
    content = column(
        text(letter, 16, 700, ink, centred=True),
        text(category.word, 14, 600, ink, centred=True),
        gap=0,
    )
    return tile(
        f"{category.word}: tap again to confirm" if asks else f"Re-triage as {category.word}",
        content,
        retriage,
        colour=fill,
        edge=theme.category_edge(category),
        padding=(4, 0),
        height=theme.TARGET,
    )


async def _move(app: App, patient: Patient, area: Area) -> None:
    said = "released" if area is Area.RELEASED else f"moved to the {area.label}"
    await app.record(about(patient.id, lambda now: move(now, area)), f"{patient.label} {said}")
