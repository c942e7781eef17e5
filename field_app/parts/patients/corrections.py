"""Putting a record right: another tag, a merge, a split, a record of nobody, and erasure."""

import flet as ft

from field_app.parts.patients.history import HistorySheet
from field_app.parts.tags.entry import hear_tags, tag_field, take_tag
from field_app.ui.app import App, about
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.inputs import use_second_tap
from field_app.ui.layout import Part, grid
from field_app.ui.lists import RowAction, Rows, patient_row
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, quiet
from shared_models.corrections.deleting import delete
from shared_models.corrections.erasure import erase
from shared_models.patients.merging import add_tag, merge, split
from shared_models.patients.patient import Patient, by_tag, patient_of, patient_tagged, record_alone
from shared_models.patients.search import search
from shared_models.patients.tags import tag_preview
from shared_models.patients.wording import where_is


def record_keeping(app: App, record: str) -> ft.Control:
    history = button("History", call(app.open, HistorySheet, record), icon=ft.Icons.HISTORY)
    return grid([history, button("Merge or split", call(app.open, CorrectionsSheet, record))])


@component
def CorrectionsSheet(app: App, record: str) -> ft.Control:
    typed = use_choice("")
    patient = patient_of(app.fold, record)

    async def attach(tag: str) -> None:
        if patient_tagged(app.fold, tag):
            # A merge is chosen from the list, where the other patient can be seen.
            typed.set(tag)
        else:
            await app.act(
                about(record, lambda now: add_tag(app.fold, now, tag)), f"tag {tag} added"
            )

    hear_tags(app, attach, in_sheet=True)
    if patient is None:
        return sheet(app, "Correct the record", quiet("This record has been taken back."))
    tag, label = tag_preview(typed.value), patient.label
    others = [other for other in search(app.fold, tag) if other.id != patient.id] if tag else []
    is_new = tag and not patient_tagged(app.fold, tag)
    add = call(take_tag, app, tag, attach)
    remove = about(record, lambda now: delete(app.fold, now))
    return sheet(
        app,
        f"Correct {label}",
        heading("The same person has another tag or record"),
        keyed("other", tag_field(app, typed, "The other tag")),
        Rows(others, lambda other: _merge_row(app, patient, other), "", 5) if others else None,
        button(f"Add {tag} as a new tag", add, Look.TINTED) if is_new else None,
        heading("Two people share this record"),
        *_split_rows(app, patient),
        heading("Other mistakes"),
        button(
            "There is no such patient",
            call(app.act, remove, f"{label} is deleted. Find can restore them"),
        ),
        _EraseButton(app, patient)
        if app.rights.in_command and erase(app.fold, patient).facts
        else None,
        tall=True,
    )


def _merge_row(app: App, patient: Patient, other: Patient) -> ft.Control:
    decide = about(patient.id, lambda now: about(other.id, lambda them: merge(now, them))(app.fold))
    on_tap = call(app.act, decide, f"{patient.label} and {other.label} are one patient")
    return patient_row(other, where_is(other), on_tap, RowAction("Merge", on_tap))


def _split_rows(app: App, patient: Patient) -> list[Part]:
    if len(patient.records) == 1:
        return [quiet("It was recorded only once. Triage the second person with a new id.")]

    def said() -> str:
        now = filter(None, (patient_of(app.fold, record) for record in patient.records))
        labels = dict.fromkeys(person.label for person in by_tag(now))
        return f"split into {' and '.join(labels)}. Check both"

    def line(part: Patient) -> ft.Control:
        first = min(part.events, key=lambda event: event.time_ms)
        note = joined(where_is(part), f"{app.when_and_who(first)}")
        decide = about(part.id, lambda now: split(app.fold, now, (part.id,)))
        on_tap = call(app.act, decide, said)
        return patient_row(part, note, on_tap, RowAction("Split off", on_tap))

    parts = (record_alone(app.fold, record) for record in patient.records)
    return [line(piece) for piece in sorted(parts, key=lambda patient: patient.first_seen_ms)]


@component
def _EraseButton(app: App, patient: Patient) -> ft.Control:
    second_tap = use_second_tap()

    decide = about(patient.id, lambda now: erase(app.fold, now))
    on_tap = call(app.act, decide, f"details of {patient.label} erased")
    label = "Erase name, notes and photos everywhere"
    return second_tap.button(label, "Tap again: this cannot be undone", on_tap, Look.BARE)
