"""Loading patients: those chosen in the queue, or one whose paper tag is new to the app."""

import flet as ft

from field_app.parts.tags.entry import hear_tags, tag_field, take_tag
from field_app.ui.app import App
from field_app.ui.buttons import option_grid
from field_app.ui.components import Draft, component, use_choice
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import awaiting_among, patient_tagged
from shared_models.patients.tags import tag_preview
from shared_models.patients.wording import state_of, where_is
from shared_models.transport.commands import load, load_as
from shared_models.triage.categories import TRANSPORTED, Category

Selection = Draft[tuple[str, ...]]
"""The record ids of the patients chosen in the queue."""


async def load_chosen(app: App, selection: Selection, vehicle: str) -> None:
    chosen, labels = selection.value, list[str]()
    selection.set(())

    def decide(fold: Fold) -> Action:
        patients = awaiting_among(fold, chosen)
        labels.extend(patient.label for patient in patients)
        return Action.of(load(fold, patient, vehicle) for patient in patients)

    if not await app.record(decide, lambda: f"{', '.join(labels)} loaded on {vehicle}"):
        selection.set(chosen)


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
