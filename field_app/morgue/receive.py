"""Receiving a body, and correcting its particulars afterwards."""

import flet as ft

from field_app.patients.details import is_withheld, merged_values, use_name
from field_app.patients.sheet import PatientSheet
from field_app.ui.app import App, about
from field_app.ui.components import call, component, use_draft
from field_app.ui.inputs import Field, use_second_tap
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, column, heading, notice
from shared_models.details.detail import Sort
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.morgue.custody import receive
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import Patient, patient_of, patient_tagged
from shared_models.patients.tags import tag_preview
from shared_models.patients.whereabouts import Place
from shared_models.patients.wording import state_of


@component
def ReceiveSheet(app: App, record: str | None) -> ft.Control:
    """With no record, the tag is typed, or there is none."""
    listed = patient_of(app.fold, record) if record else None
    known = merged_values(app, listed, Sort.MORGUE)
    found_in = next(iter(listed.sectors), "") if listed else ""
    is_held = bool(listed and listed.place is Place.MORGUE)
    tag, second_tap = use_draft(""), use_second_tap()
    location = use_draft(known.get("location", "" if is_held else found_in))
    effects = use_draft(known.get("effects", ""))
    name = use_name(merged_values(app, listed, Sort.IDENTITY))

    def subject() -> Patient | None:
        return listed or patient_tagged(app.fold, tag_preview(tag.value))

    def take(patient: Patient) -> Action:
        particulars, identity = (
            {"location": location.value, "effects": effects.value},
            name.values(),
        )
        if listed is None:
            # The form began blank, so a blank in it must not wipe what is already recorded.
            given = {key: each for key, each in particulars.items() if each.strip()}
            particulars = merged_values(app, patient, Sort.MORGUE) | given
            identity = identity or merged_values(app, patient, Sort.IDENTITY)
        return receive(
            app.fold, app.author, patient, app.details, particulars=particulars, identity=identity
        )

    def decide(fold: Fold) -> Action:
        return (
            about(listed.id, take)(fold) if listed else for_tag(fold, app.author, tag.value, take)
        )

    async def save() -> None:
        patient = subject()
        label = patient.label if patient else tag_preview(tag.value) or "a body with no tag"
        if (patient and patient.dead) or second_tap.confirms(label):
            await app.submit(decide, f"particulars of {label}" if is_held else f"{label} received")

    verb = "Save" if is_held else "Receive into the morgue"
    foot = button(verb, save, Look.PRIMARY)
    if second_tap.value:
        foot = button("Tap again to record this death", save, Look.ALARM)
    living = subject() if second_tap.value else None
    hidden = listed and any(is_withheld(app, listed, each) for each in (Sort.MORGUE, Sort.IDENTITY))
    return sheet(
        app,
        listed.label if listed else "Receive a body",
        notice("More is recorded than this device holds or may read.") if hidden else None,
        None if listed else Field(tag, "Tag number (blank if none)", is_tag=True),
        Field(location, "Original location"),
        Field(effects, "Personal effects"),
        heading("Identity, if known"),
        name.form(dead=True),
        button("Correct the category or place", call(app.open, PatientSheet, listed.id), Look.BARE)
        if listed
        else None,
        foot=column(
            notice(state_of(living)) if living else None,
            foot,
        ),
    )
