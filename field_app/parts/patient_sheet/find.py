"""Finding anyone by any part of a tag."""

import flet as ft

from field_app.parts.morgue.custody import CustodySheet, item_row
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.tags.entry import hear_tags, tag_field, take_tag
from field_app.ui.app import App, outcome
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.lists import ListRow, RowAction, Rows, patient_row
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined
from shared_models.corrections.deleting import Deleted, deleted_patients, restore
from shared_models.log.action import Action
from shared_models.morgue.custody import items
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import Patient, patient_tagged
from shared_models.patients.search import matching, search
from shared_models.patients.tags import tag_preview
from shared_models.patients.wording import where_is
from shared_models.triage.categories import category_word


async def find_or_create(app: App, tag: str) -> None:
    """What a scan does on a screen that has no use of its own for one."""
    if is_new := patient_tagged(app.fold, tag) is None:
        await app.record(
            lambda fold: for_tag(fold, app.author, tag, lambda _: Action()), f"{tag}, a new patient"
        )
    if patient := patient_tagged(app.fold, tag):
        _open(app, patient)
        if is_new:
            app.keep_receipt()


def _open(app: App, patient: Patient) -> None:
    app.open(CustodySheet if app.setup.keeps_custody and patient.dead else PatientSheet, patient.id)


@component
def FindSheet(app: App) -> ft.Control:
    typed = use_choice("")

    async def show(tag: str) -> None:
        if patient := patient_tagged(app.fold, tag):
            _open(app, patient)
        else:
            typed.set(tag)

    def line(patient: Patient) -> ft.Control:
        others = (f"also {tag}" for tag in patient.tags[1:])
        return patient_row(patient, joined(where_is(patient), *others), call(_open, app, patient))

    hear_tags(app, show, in_sheet=True)
    part = tag_preview(typed.value)
    found = search(app.fold, part)
    deleted = [record for record in deleted_patients(app.fold) if matching([record.patient], part)]
    things = [item for item in items(app.fold) if part and part in item.label]
    nobody = "No tag on this device holds that." if part else "Nobody has a tag yet."
    return sheet(
        app,
        "Find a patient",
        tag_field(app, typed, "Any part of a tag", lambda: take_tag(app, typed.value, show)),
        *(item_row(app, item) for item in things[:10]),
        Rows(found, line, "" if things or deleted else nobody, first=10),
        heading(f"Deleted, and in no count ({len(deleted)})") if deleted else None,
        keyed("deleted", Rows(deleted, lambda record: _deleted_row(app, record), "", first=5))
        if deleted
        else None,
        tall=True,
    )


def _deleted_row(app: App, deleted: Deleted) -> ft.Control:
    patient, deletion = deleted.patient, deleted.deletion
    note = f"Deleted {app.when_and_who(deletion)}"

    def restored(now: Patient) -> str:
        return f"{now.label} restored ({category_word(now.category)}, {where_is(now)})"

    said = outcome(app, patient.id, restored)
    action = RowAction("Restore", call(app.record, lambda fold: restore(deleted), said))
    return keyed(patient.id, ListRow(patient.label, patient.category, note, None, (action,)))
