"""One hospital, as the scene and the facility see it."""

import flet as ft

from field_app.parts.freshness.age import stale_note
from field_app.parts.hospitals.room import AnswerForm, status_choices
from field_app.parts.hospitals.traits import traits
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import beside
from field_app.ui.prompts import Prompt, PromptSheet
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet
from shared_models.hospitals.loads import load_at
from shared_models.hospitals.status import comment, comment_on


@component
def HospitalSheet(app: App, hospital: str) -> ft.Control:
    load, said = load_at(app.fold, hospital), comment_on(app.fold, hospital)
    form = Prompt(
        title=f"Comment on {hospital}",
        labels={"text": "Comment"},
        start={"text": said},
        advice="It stands on the capacity form. Leave patients' names out.",
        decide=lambda fold, typed: comment(fold, hospital, typed["text"]),
        said="comment",
    )
    return sheet(
        app,
        hospital,
        stale_note(app, "its room and status may have changed"),
        quiet(joined(*traits(load.hospital))) if load and traits(load.hospital) else None,
        quiet(f"Phone {load.hospital.phone}", 16) if load and load.hospital.phone else None,
        keyed("answer", AnswerForm(app, hospital, True)),
        *status_choices(app, hospital),
        beside(
            quiet(said or "No comment."),
            button("Comment", call(app.open, PromptSheet, form), Look.TINTED),
        ),
    )
