"""Where and how a body was found, asked before it is moved."""

import flet as ft

from field_app.patients.details import (
    Photo,
    amending,
    is_withheld,
    merged_values,
    take_photo,
    take_position,
    use_name,
)
from field_app.ui.app import App
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_kept
from field_app.ui.inputs import Field
from field_app.ui.metrics import metrics
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, column, grid, heading, notice, quiet, row, text
from shared_models.details import slots
from shared_models.details.notes import add_entry, latest_notes
from shared_models.log.action import Action, caution
from shared_models.log.fold import Fold
from shared_models.morgue.commands import find_dead, receive
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import Patient, patient_of, patient_tagged
from shared_models.patients.whereabouts import Place

_LABELS = {
    "location": "Where found",
    "grid": "Grid reference",
    "found_by": "Found by",
    "how": "How found, and signs",
    "effects": "Personal effects",
}
_LOCATING = ("location", "grid", "position")


@component
def ReceiveSheet(app: App, record: str | None, tag: str) -> ft.Control:
    """For a known record, or else for a tag that may be new."""

    def subject(fold: Fold) -> Patient | None:
        return patient_of(fold, record) if record else patient_tagged(fold, tag)

    patient = subject(app.fold)
    known = use_kept(lambda: merged_values(app, patient, slots.PARTICULARS))
    known_name = use_kept(lambda: merged_values(app, patient, slots.NAME))
    drafts = use_kept(lambda: {each: Draft(known.get(each, "")) for each in _LABELS})
    position, photo = use_choice(known.get("position", "")), use_choice("")
    name, last_moving = use_name(known_name), use_choice(False)
    has_tried = use_choice(False)
    is_held = bool(patient and patient.place is Place.MORGUE)
    label = patient.label if patient else tag
    if known_name and not merged_values(app, patient, slots.NAME):
        return sheet(app, label, quiet("What this device may read has changed. Open this again."))

    def particulars() -> dict[str, str]:
        return {"position": position.value} | {key: each.value for key, each in drafts.items()}

    def entries(now: Patient) -> Action:
        action = amending(app, now, slots.PARTICULARS, known, particulars())
        if photo.value:
            action += add_entry(app.fold, app.author, now, slots.PHOTO, {"jpeg": photo.value})
        return action + amending(app, now, slots.NAME, known_name, name.values())

    def is_located(now: Patient) -> bool:
        is_given = photo.value or any(particulars()[each].strip() for each in _LOCATING)
        is_given = is_given or any(map(merged_values(app, now, slots.PARTICULARS).get, _LOCATING))
        return bool(is_given) or _has_location_elsewhere(app, now)

    async def save(moving: bool) -> None:
        def command(now: Patient) -> Action:
            # The death goes first, so that no server takes the name for a living patient's.
            death = receive(now) if moving else find_dead(now)
            unplaced = caution(
                "No original location is given.", when=moving and not is_located(now)
            )
            return death + entries(now) + unplaced

        def decide(fold: Fold) -> Action:
            now = subject(fold)
            return command(now) if now else for_tag(fold, app.author, tag, command)

        if name.lacks_source:
            has_tried.set(True)
            app.redraw()
        else:
            last_moving.set(moving)
            await app.submit(decide, f"{label} received" if moving else f"particulars of {label}")

    async def locate() -> None:
        position.set(await take_position(app) or position.value)

    async def photograph() -> None:
        photo.set(await take_photo(app) or photo.value)

    def saver(verb: str, short: str, moving: bool, look: Look) -> ft.Control:
        if app.asks_again and last_moving.value is moving:
            verb, short, look = "Tap again to record it", "Tap again", Look.ALARM
        label = short if metrics.is_narrow else verb
        return button(label, call(save, moving), look, name=verb, expand=1)

    fields = {key: keyed(key, Field(each, _LABELS[key])) for key, each in drafts.items()}
    tools = [
        button("Position", locate, Look.TINTED, ft.Icons.MY_LOCATION),
        button("Photo", photograph, Look.TINTED, ft.Icons.PHOTO_CAMERA_OUTLINED),
    ]
    choices = (
        [saver("Save", "Save", False, Look.PRIMARY)]
        if is_held
        else [
            saver("Save, and leave it there", "Leave", False, Look.PLAIN),
            saver("Receive into the morgue", "Receive", True, Look.PRIMARY),
        ]
    )
    # The question is at the far end of the form, so it comes to whoever has passed it over.
    asks_source = has_tried.value and name.lacks_source
    hidden = patient and any(is_withheld(app, patient, e) for e in (slots.PARTICULARS, slots.NAME))
    return sheet(
        app,
        label,
        notice("More is recorded than this device holds or may read.") if hidden else None,
        None if patient else quiet("If the body has no tag, write this id on tape."),
        heading("Original location, before any move"),
        grid(tools, 2),
        text(position.value) if position.value else None,
        Photo(photo.value) if photo.value else None,
        *fields.values(),
        heading("Identity, if known"),
        keyed("name", name.form(dead=True, asks_source=not asks_source)),
        foot=column(
            name.sources(dead=True) if asks_source else None,
            row(*choices),
        ),
    )


def _has_location_elsewhere(app: App, patient: Patient) -> bool:
    taken = any(latest_notes(patient, each) for each in (slots.POSITION, slots.PHOTO))
    return taken or is_withheld(app, patient, slots.PARTICULARS)
