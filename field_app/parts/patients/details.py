"""A patient's name, notes, photos and position: details, which are read only by role."""

import base64
from dataclasses import dataclass

import flet as ft

from field_app.ui import theme
from field_app.ui.app import App, about
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import Draft, call, component, keyed, memo, use_kept, use_watching
from field_app.ui.inputs import Field, Tick
from field_app.ui.layout import Part, column
from field_app.ui.position import take_position
from field_app.ui.prompts import Prompt, PromptSheet, Typed
from field_app.ui.sheets import sheet
from field_app.ui.text import named, quiet, text
from shared_models.details import slots
from shared_models.details.notes import (
    Values,
    add_entry,
    amend,
    is_withheld,
    merged,
    note,
    readable_values,
)
from shared_models.details.slots import NAME_SOURCES, Slot, in_words
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, patient_of

_PHOTOS_SHOWN = 4


def merged_values(app: App, patient: Patient | None, slot: Slot) -> dict[str, str]:
    return merged(readable_values(patient, slot, app.details) if patient else [])


def amending(app: App, patient: Patient, slot: Slot, start: Values, typed: Values) -> Action:
    return amend(app.fold, app.author, patient, slot, start, typed, app.details)


def detail_lines(app: App, patient: Patient, *shown: Slot) -> list[Part]:
    held = app.details
    said = (in_words(value) for slot in shown for value in readable_values(patient, slot, held))
    photos = [value.get("jpeg", "") for value in readable_values(patient, slots.PHOTO, held)]
    return [
        *(text(words) for words in said if words),
        *(keyed(f"photo {at}", Photo(photo)) for at, photo in enumerate(photos[-_PHOTOS_SHOWN:])),
        quiet("More is recorded than this device holds or may read.")
        if is_withheld(app.fold, patient, held)
        else None,
    ]


@memo
def Photo(jpeg: str) -> ft.Control:
    # As bytes, since Flet would take text that is not base64 for an address to fetch.
    picture = ft.Image(base64.b64decode(jpeg), height=220, fit=ft.BoxFit.CONTAIN)
    return named("Photo", ft.Container(picture, bgcolor=theme.SHADE, border_radius=theme.RADIUS))


async def take_photo(app: App) -> str:
    """A JPEG in base64, or blank."""
    jpeg = await app.host.ask("photo")
    if jpeg == "unreadable":
        app.say("That file is not a picture that this browser can read.", failed=True)
        return ""
    return jpeg


async def add_photo(app: App, record: str) -> None:
    if jpeg := await take_photo(app):
        values = {"jpeg": jpeg}
        decide = about(
            record, lambda now: add_entry(app.fold, app.author, now, slots.PHOTO, values)
        )
        await app.record(decide, "photo")


async def add_position(app: App, record: str) -> None:
    if position := await take_position(app):
        decide = about(
            record,
            lambda now: note(
                app.fold, app.author, now, slots.POSITION, {"position": position}, app.details
            ),
        )
        await app.record(decide, f"position {position}")


def open_form(app: App, patient: Patient, slot: Slot, labels: Values, advice: str) -> None:
    start = merged_values(app, patient, slot)

    def decide(fold: Fold, typed: Typed) -> Action:
        return about(patient.id, lambda now: amending(app, now, slot, start, typed))(fold)

    title = f"{slot.label}: {patient.label}"
    form = Prompt(title=title, labels=labels, start=start, advice=advice, decide=decide, said=title)
    app.open(PromptSheet, form)


def open_description(app: App, patient: Patient) -> None:
    advice = "For a family's search. Field crews other than you cannot read it."
    open_form(app, patient, slots.DESCRIPTION, {"text": "Sex, age, clothes, marks"}, advice)


def open_note(app: App, patient: Patient) -> None:
    advice = "Other crews can read this. Leave the name out."
    open_form(app, patient, slots.NOTE, {"note": "Injuries and care"}, advice)


@dataclass(frozen=True)
class NameDraft:
    name: Draft[str]
    source: Draft[str]
    confirmed: Draft[bool]

    @classmethod
    def of(cls, values: Values) -> "NameDraft":
        is_confirmed = values.get("confirmed") == "yes"
        return cls(
            Draft(values.get("name", "")), Draft(values.get("source", "")), Draft(is_confirmed)
        )

    @property
    def lacks_source(self) -> bool:
        return bool(self.name.value.strip()) and self.source.value not in NAME_SOURCES

    def values(self) -> dict[str, str]:
        return slots.name_values(self.name.value, self.source.value, confirmed=self.confirmed.value)

    def sources(self, *, dead: bool) -> ft.Control:
        chosen, unlikely = self.source.value, ("list", "patient") if dead else ("list",)
        offered = {
            key: how for key, how in NAME_SOURCES.items() if key not in unlikely or key == chosen
        }
        sources = option_grid(offered, chosen, self.source.set, 2)
        return column(text("How is the name known?", 15, 600), sources)

    def form(self, *, dead: bool, asks_source: bool = True) -> ft.Control:
        return column(
            Field(self.name, "Name"),
            self.sources(dead=dead) if asks_source else None,
            Tick(self.confirmed, "The identity is confirmed"),
        )


@component
def NameSheet(app: App, record: str) -> ft.Control:
    patient = patient_of(app.fold, record)
    start = use_kept(lambda: merged_values(app, patient, slots.NAME))
    draft = use_kept(lambda: NameDraft.of(start))
    use_watching(draft.source)
    if patient is None or (start and not merged_values(app, patient, slots.NAME)):
        return sheet(app, "Name", quiet("This device may no longer read this name."))
    decide = about(record, lambda now: amending(app, now, slots.NAME, start, draft.values()))
    readers = "the morgue" if patient.dead else "command, the coordinating facility"
    return sheet(
        app,
        f"Name of {patient.label}",
        draft.form(dead=patient.dead),
        quiet(f"Only this device, {readers}, reunification and the patient's hospital read it."),
        foot=button("Save", call(app.submit, decide, f"name of {patient.label}"), Look.PRIMARY),
    )
