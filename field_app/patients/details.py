"""A patient's name and notes. They are details: beside the log, and read only by role."""

from dataclasses import dataclass

import flet as ft

from field_app.ui.app import App, about
from field_app.ui.components import Draft, call, component, use_choice, use_draft
from field_app.ui.inputs import Field, Tick, use_second_tap
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, Part, button, column, grid, heading, option, quiet, text
from shared_models.details.detail import Sort
from shared_models.details.notes import (
    NAME_SOURCES,
    erase,
    is_erased,
    latest_notes,
    note,
    readable_values,
)
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.patients.patient import Patient


def merged_values(app: App, patient: Patient | None, sort: Sort) -> dict[str, str]:
    """What a form starts from. Concurrent entries are joined, so that saving loses neither."""
    entries = readable_values(patient, sort, app.details) if patient else []
    names = {name for each in entries for name in each}
    return {
        name: " / ".join(dict.fromkeys(each[name] for each in entries if name in each))
        for name in names
    }


def is_withheld(app: App, patient: Patient, sort: Sort) -> bool:
    notes, held = latest_notes(patient, sort), app.details
    return any(n.fact.detail not in held and not is_erased(app.fold, n.fact.detail) for n in notes)


def name_in_words(values: dict[str, str]) -> str:
    source = NAME_SOURCES.get(values.get("source", ""), "Source not given").lower()
    certainty = "confirmed" if values.get("confirmed") == "yes" else "not confirmed"
    return f"{values['name']} ({source}, {certainty})"


@dataclass(frozen=True)
class NameDraft:
    name: Draft[str]
    source: Draft[str]
    confirmed: Draft[bool]

    def values(self) -> dict[str, str]:
        if not self.name.value.strip():
            return {}
        if self.source.value not in NAME_SOURCES:
            raise FirstwaveError("Choose how the name is known.")
        confirmed = "yes" if self.confirmed.value else "no"
        return {"name": self.name.value, "source": self.source.value, "confirmed": confirmed}

    def form(self, *, dead: bool) -> ft.Control:
        sources = [
            option(label, self.source.value == key, call(self.source.set, key))
            for key, label in NAME_SOURCES.items()
            if not (dead and key == "patient") or self.source.value == key
        ]
        return column(
            Field(self.name, "Name"),
            quiet("How is the name known?"),
            grid(sources, 2),
            Tick(self.confirmed, "The identity is confirmed"),
        )


def use_name(values: dict[str, str]) -> NameDraft:
    return NameDraft(
        use_draft(values.get("name", "")),
        use_choice(values.get("source", "")),
        use_draft(values.get("confirmed") == "yes"),
    )


def details_section(app: App, patient: Patient) -> ft.Control:
    names = readable_values(patient, Sort.IDENTITY, app.details)
    notes = readable_values(patient, Sort.CARE, app.details)
    lines: list[Part] = [text(name_in_words(each)) for each in names if "name" in each]
    lines += [text(each["note"]) for each in notes if "note" in each]
    hidden = any(is_withheld(app, patient, each) for each in Sort)
    erasable = app.rights.in_command and (hidden or lines)
    return column(
        heading("Name and notes"),
        *lines,
        quiet("More is recorded than this device holds or may read.") if hidden else None,
        grid(
            [
                button("Name", call(app.open, _NameSheet, patient), Look.TINTED, ft.Icons.EDIT),
                button("Note", call(app.open, _NoteSheet, patient), Look.TINTED, ft.Icons.EDIT),
            ],
            2,
        ),
        _EraseButton(app, patient) if erasable else None,
    )


def _noting(app: App, patient: Patient, sort: Sort, values: dict[str, str]) -> Action:
    return note(app.fold, app.author, patient, sort, values, app.details)


@component
def _NameSheet(app: App, patient: Patient) -> ft.Control:
    draft = use_name(merged_values(app, patient, Sort.IDENTITY))
    decide = about(patient.id, lambda now: _noting(app, now, Sort.IDENTITY, draft.values()))
    readers = "the morgue" if patient.dead else "command, the coordinating facility"
    return sheet(
        app,
        f"Name of {patient.label}",
        draft.form(dead=patient.dead),
        quiet(f"Only this device, {readers} and the patient's hospital can read it."),
        foot=button("Save", call(app.submit, decide, f"name of {patient.label}"), Look.PRIMARY),
    )


@component
def _NoteSheet(app: App, patient: Patient) -> ft.Control:
    draft = use_draft(merged_values(app, patient, Sort.CARE).get("note", ""))
    decide = about(patient.id, lambda now: _noting(app, now, Sort.CARE, {"note": draft.value}))
    save = call(app.submit, decide, f"note on {patient.label}")
    return sheet(
        app,
        f"Note on {patient.label}",
        Field(draft, "Injuries and care", save),
        quiet("Other crews can read this. Leave the name out."),
        foot=button("Save", save, Look.PRIMARY),
    )


@component
def _EraseButton(app: App, patient: Patient) -> ft.Control:
    second_tap = use_second_tap()

    async def tap() -> None:
        if second_tap.confirms(patient.id):
            await app.record(about(patient.id, erase), f"details of {patient.label} erased")

    if second_tap.value:
        return button("Tap again: this cannot be undone", tap, Look.ALARM)
    return button("Erase these details everywhere", tap, Look.BARE)
