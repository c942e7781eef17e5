"""Loading one patient by their tag, which may be new to the app, and unloading one."""

import flet as ft

from field_app.parts.tags.entry import hear_tags, tag_field, take_tag
from field_app.ui.app import App, about, outcome
from field_app.ui.buttons import option_grid
from field_app.ui.components import Draft, call, component, use_choice
from field_app.ui.lists import RowAction
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import Patient, patient_tagged
from shared_models.patients.tags import tag_preview
from shared_models.patients.wording import state_of, where_is
from shared_models.transport.commands import load_as, unload
from shared_models.triage.categories import TRANSPORTED, Category


@component
def LoadSheet(app: App, vehicle: str) -> ft.Control:
    tag = use_choice("")
    category: Draft[Category | None] = use_choice(None)
    known = patient_tagged(app.fold, tag_preview(tag.value))

    def decide(fold: Fold, meant: str) -> Action:
        if not (meant or category.value):
            raise FirstwaveError("Type the tag, or choose a category for a patient with none.")
        return for_tag(
            fold, app.author, meant, lambda now: load_as(fold, now, vehicle, category.value)
        )

    async def checked(meant: str) -> None:
        before = patient_tagged(app.fold, meant)
        was = f" (was: {where_is(before)})" if before and before.legs else ""
        is_new = " (new to the app)" if meant and not before else ""
        await app.act(
            lambda fold: decide(fold, meant),
            f"{meant or 'a patient with no tag'} loaded on {vehicle}{was}{is_new}",
        )

    async def save() -> None:
        await (take_tag(app, tag.value, checked) if tag_preview(tag.value) else checked(""))

    async def scanned(read: str) -> None:
        tag.set(read)

    hear_tags(app, scanned, in_sheet=True)
    choices = option_grid({kind: kind.word for kind in TRANSPORTED}, category.value, category.set)
    return sheet(
        app,
        f"Load {vehicle}",
        quiet("Scan or type the tag. It can be one that the app has not seen."),
        tag_field(app, tag, "Tag number", save),
        notice(state_of(known)) if known else None,
        None if known and known.category else choices,
        foot=save_button(app, "Load this patient", save),
    )


def unload_action(app: App, patient: Patient) -> RowAction:
    return RowAction("Unload", call(_unload, app, patient.id, patient.label))


async def _unload(app: App, record: str, label: str) -> None:
    said = outcome(app, record, lambda now: f"{label} unloaded. {state_of(now)}")
    await app.record(about(record, unload), said)
