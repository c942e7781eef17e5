"""Setting a drill's exercise, printing its cards, and its score so far."""

from collections import Counter

import flet as ft

from field_app.parts.records.exporting import open_reports
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import grid
from field_app.ui.printer import Printer, Printing, print_button
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet, text
from shared_models.exercises.cards import deal
from shared_models.exercises.scoring import Verdict, exercise_of, marks, set_exercise
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.text import plural
from shared_models.triage.categories import count_typed


@component
def ExerciseSheet(app: App) -> ft.Control:
    held = exercise_of(app.fold)
    size = use_draft(str(len(held.fact.key) if held else 30))
    seed = use_draft(str(held.fact.seed if held else 1))
    opened = use_draft(app.device.mark())

    def decide(fold: Fold) -> Action:
        number = count_typed(seed.value, "The exercise's number") or 0
        return set_exercise(
            fold, number, deal(number, count_typed(size.value, "Casualties") or 0, plan_of(fold))
        )

    def said() -> str:
        now = exercise_of(app.fold)
        return f"exercise {now.fact.seed}, of {plural(len(now.fact.key), 'card')}" if now else ""

    async def save() -> None:
        if await app.record(decide, said, opened=opened.value):
            opened.set(app.device.mark())

    counts = Counter(mark.verdict for mark in marks(app.fold))
    after = [
        print_button("Print the cards", call(app.open, _CardsSheet)),
        button("Full report", call(open_reports, app, "after-action-report"), Look.TINTED),
    ]
    return sheet(
        app,
        "Exercise",
        quiet("Trainees scan each card and triage it. One number always gives the same cards."),
        Field(size, "Casualties", is_number=True),
        Field(seed, "Exercise number", is_number=True),
        heading(f"Score of exercise {held.fact.seed}") if held else None,
        grid([text(f"{verdict}: {counts[verdict]}", 16, 600) for verdict in Verdict], 2)
        if held
        else None,
        grid(after, 2) if held else None,
        foot=save_button(app, "Set this exercise", save),
    )


@component
def _CardsSheet(app: App) -> ft.Control:
    async def make(run: Printing) -> tuple[str, bytes]:
        from paperwork.handouts.cards import CardPages

        held = exercise_of(app.fold)
        seed, size = (held.fact.seed, len(held.fact.key)) if held else (0, 0)
        pages = CardPages(deal(seed, size, plan_of(app.fold)), seed, run.paper, run.fonts)
        await run.work_through(f"{done} of {size}" for done in pages.draw())
        return f"exercise-{seed}.pdf", pages.finished()

    advice = "Six to a page. Keep back the instructor's key at the end."
    return Printer(app, "Print casualty cards", None, advice, make)
