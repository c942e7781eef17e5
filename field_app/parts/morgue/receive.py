"""Where and how a body was found, asked before it is moved."""

import flet as ft

from field_app.parts.morgue.drafts import LABELS, Receiving, drop, receiving_form
from field_app.parts.patients.details import Photo, amending, merged_values, take_photo
from field_app.parts.places.own import own_place
from field_app.ui.app import App, about
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice, use_watching
from field_app.ui.inputs import Field, use_second_tap
from field_app.ui.layout import column, grid, row
from field_app.ui.lists import ListRow, RowAction
from field_app.ui.metrics import metrics
from field_app.ui.position import take_position
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, notice, quiet, text
from shared_models.details import slots
from shared_models.details.notes import add_entry, is_withheld
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.morgue.commands import find_dead, receive, receiving_caution
from shared_models.morgue.custody import body_of, custody_outcome
from shared_models.organisation.places import PlaceKind
from shared_models.patients.attribution import as_dead
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import Patient
from shared_models.patients.whereabouts import Place
from shared_models.patients.wording import state_of


def open_receiving(app: App, tag: str, record: str | None = None) -> None:
    app.open(ReceiveSheet, receiving_form(app, tag, record))


@component
def UnfinishedRow(app: App, form: Receiving) -> ft.Control:
    second_tap = use_second_tap()

    def discard() -> None:
        if second_tap.confirms(form):
            drop(app, form)
            app.say(f"The unfinished form for {form.tag} is discarded.")

    resume = call(app.open, ReceiveSheet, form)
    action = RowAction("Tap again" if second_tap.value else "Discard", discard)
    icon, marks = ft.Icons.EDIT_NOTE, ("NOT SAVED",)
    return ListRow(form.tag, icon, "Unfinished form", resume, (action,), False, marks)


@component
def ReceiveSheet(app: App, form: Receiving) -> ft.Control:
    tag, known, known_name = form.tag, form.known, form.known_name
    position, photo, name, particulars = form.position, form.photo, form.name, form.particulars
    use_watching(position, photo, name.source)
    last_moving, has_tried = use_choice(False), use_choice(False)
    patient = form.subject(app.fold)
    is_held = bool(patient and patient.place is Place.MORGUE)
    label = patient.label if patient else tag
    if known_name and not merged_values(app, patient, slots.NAME):
        drop(app, form)
        return sheet(app, label, quiet("What this device may read has changed. Open this again."))

    def entries(now: Patient) -> Action:
        action = amending(app, now, slots.PARTICULARS, known, particulars())
        if photo.value:
            action += add_entry(app.fold, app.author, now, slots.PHOTO, {"jpeg": photo.value})
        return action + amending(app, now, slots.NAME, known_name, name.values())

    async def save(moving: bool) -> None:
        def command(now: Patient) -> Action:
            # The death goes first, so that no server takes the name for a living patient's.
            death = (
                receive(now, own_place(app, PlaceKind.MORGUE).name) if moving else find_dead(now)
            )
            typed = particulars() | {"jpeg": photo.value}
            unplaced = receiving_caution(app.fold, now, typed, app.details) if moving else Action()
            return death + entries(as_dead(now)) + unplaced

        def decide(fold: Fold) -> Action:
            if form.record:
                return about(form.record, command)(fold)
            return for_tag(fold, app.author, tag, command)

        def said() -> str:
            now = form.subject(app.fold)
            state = custody_outcome(body_of(app.fold, now)) if now else label
            return state if moving else f"particulars. {state}"

        if name.lacks_source:
            has_tried.set(True)
            app.redraw()
        else:
            last_moving.set(moving)
            if await app.submit(decide, said):
                drop(app, form)
                app.redraw()

    async def locate() -> None:
        position.set(await take_position(app) or position.value)

    async def photograph() -> None:
        photo.set(await take_photo(app) or photo.value)

    def saver(verb: str, short: str, moving: bool, look: Look) -> ft.Control:
        if app.asks_again and last_moving.value is moving:
            verb, short, look = "Tap again to record it", "Tap again", Look.ALARM
        label = short if metrics.is_narrow else verb
        return button(label, call(save, moving), look, name=verb, expand=1)

    fields = {key: keyed(key, Field(draft, LABELS[key])) for key, draft in form.fields.items()}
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
    hidden = patient and any(
        is_withheld(app.fold, patient, app.details, slot)
        for slot in (slots.PARTICULARS, slots.NAME)
    )
    return sheet(
        app,
        label,
        notice("More is recorded than this device holds or may read.") if hidden else None,
        notice(f"{state_of(patient)} Check the tag.")
        if patient and not patient.may_be_dead
        else None,
        None if patient else quiet("If the body has no tag, write this id on tape."),
        heading("Original location, before any move"),
        grid(tools, 2),
        text(position.value) if position.value else None,
        Photo(photo.value) if photo.value else None,
        *fields.values(),
        heading("Identity, if known"),
        keyed("name", name.form(dead=True, asks_source=not asks_source)),
        foot=column(name.sources(dead=True) if asks_source else None, row(*choices)),
    )
