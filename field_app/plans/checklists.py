"""Editing each position's checklist in a plan."""

import flet as ft

from field_app.parts.plans import draft
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component, keyed, use_choice
from field_app.ui.inputs import Field
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from shared_models.organisation.duties import duties_of, has_own_duties, with_duties
from shared_models.organisation.posts import POSTS


@component
def ChecklistsSheet(app: App) -> ft.Control:
    plan = draft.drafted(app)
    rows = (
        button(
            f"{post.title}{' (edited)' if has_own_duties(plan, post.title) else ''}",
            call(app.open, _DutiesSheet, post.title),
        )
        for post in POSTS
    )
    return sheet(app, "Checklists", *rows, tall=True)


@component
def _DutiesSheet(app: App, title: str) -> ft.Control:
    plan = draft.use_opened(app)
    duties = use_choice([Draft(duty) for duty in duties_of(plan, title)])

    async def keep(typed: list[str] | None) -> None:
        await app.attempt(lambda: draft.edit(app, plan, lambda now: with_duties(now, title, typed)))

    return sheet(
        app,
        title,
        quiet("Empty a line to remove it."),
        *(
            keyed(str(at), Field(draft, f"Duty {at}", lines=3))
            for at, draft in enumerate(duties.value, 1)
        ),
        button("Add a duty", lambda: duties.set([*duties.value, Draft("")]), icon=ft.Icons.ADD),
        button("Use Firstwave's own", call(keep, None), Look.BARE)
        if has_own_duties(plan, title)
        else None,
        foot=button("Save", lambda: keep([draft.value for draft in duties.value]), Look.PRIMARY),
        tall=True,
    )
