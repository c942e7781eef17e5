"""A patient at a hospital's door, and afterwards."""

import flet as ft

from field_app.parts.conflicts.questions import question_card
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.patients.about import summary_of, traits_in_words
from field_app.parts.patients.care import care_lines, recategorise
from field_app.parts.patients.details import NameSheet, detail_lines, merged_values, open_form
from field_app.parts.transport.destinations import ranked
from field_app.ui.app import App, about, outcome
from field_app.ui.buttons import Look, button, button_grid, option
from field_app.ui.category_buttons import CategoryChoices
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Field, Tick
from field_app.ui.layout import grid
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, quiet, text
from shared_models.destinations.advice import advise, load_of
from shared_models.details import slots
from shared_models.hospitals.door import (
    Disposition,
    cancel_transfer,
    come_in,
    dispose,
    disposition_of,
    has_come,
    inbound,
    is_here,
    is_registered,
    transfer,
)
from shared_models.hospitals.field_sites import field_site_named
from shared_models.hospitals.loads import load_at
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.overview.conflicts import patient_questions
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import Patient, patient_of, patient_tagged
from shared_models.patients.whereabouts import Place
from shared_models.patients.wording import state_of, where_is
from shared_models.transport.wording import vehicle_in_words
from shared_models.triage.categories import Category, Counts, category_word


def care_in_words(app: App, patient: Patient) -> str:
    told = merged_values(app, patient, slots.INJURIES) | merged_values(app, patient, slots.NOTE)
    traits = (trait for trait in traits_in_words(patient) if trait != "Contaminated")
    return joined(*traits, *told.values())


async def register(app: App, hospital: str, tag: str) -> bool:
    """One scan is an arrival. The sheet opens only when there is something to ask.

    False if it was refused, or waits for a second tap.
    """
    known = patient_tagged(app.fold, tag)
    is_again = known is not None and is_registered(known, hospital)
    coming = inbound(app.fold, hospital)

    def said() -> str:
        still = {trip.id for trip in inbound(app.fold, hospital)}
        came = (trip for trip in coming if trip.id not in still and trip.load.total > 1)
        was = f" (was: {where_is(known)})" if known and known.hospital != hospital else ""
        return f"{tag} is here{was}" + "".join(
            f", and so is {vehicle_in_words(trip.id, trip.vehicle)} with {trip.brought}"
            for trip in came
        )

    def decide(fold: Fold) -> Action:
        return for_tag(fold, app.author, tag, lambda now: come_in(fold, now, hospital))

    if not (is_again or await app.record(decide, said)):
        return False
    patient = patient_tagged(app.fold, tag)
    if patient and (is_again or patient.category is None or patient_questions(app.fold, patient)):
        app.open(ArrivalSheet, hospital, patient.id)
        if not is_again:
            app.keep_receipt()
    return True


@component
def ArrivalSheet(app: App, hospital: str, record: str) -> ft.Control:
    patient = patient_of(app.fold, record)
    last: Draft[Disposition | None] = use_choice(None)
    if patient is None:
        return sheet(app, "Patient", quiet("This record has been taken back."))
    label = patient.label
    here, is_field_site = is_here(patient, hospital), field_site_named(app.fold, hospital)
    offered = [given for given in Disposition if given.ends_stay or not is_field_site]

    async def triage(category: Category) -> None:
        last.set(None)
        await recategorise(app, patient, category)

    async def choose(disposition: Disposition) -> None:
        last.set(disposition)
        decide = about(record, lambda now: dispose(now, hospital, disposition))
        await app.record(decide, outcome(app, record, stands))

    def stands(now: Patient) -> str:
        shown = disposition_of(now, hospital)
        return f"{label}: {shown.label.lower()}" if shown else state_of(now)

    def choice(disposition: Disposition) -> ft.Control:
        if app.asks_again and last.value is disposition:
            name = f"{disposition.label}: tap again to confirm"
            return button("Tap again", call(choose, disposition), Look.ALARM, name=name)
        is_chosen = disposition is disposition_of(patient, hospital)
        return option(disposition.label, is_chosen, call(choose, disposition))

    number = call(open_form, app, patient, slots.HOSPITAL_NUMBER, {"number": "Your own number"}, "")
    more = {
        "Your own number": None if is_field_site else number,
        "Name": call(app.open, NameSheet, record),
        "Transfer onward": call(app.open, _TransferSheet, hospital, patient) if here else None,
        "Full record": call(app.open, PatientSheet, record),
    }
    asks_again = app.asks_again and not last.value
    keys = CategoryChoices("Triage as", app.categories, triage, asks_again, app.is_sideways)
    categories = [
        heading(f"Category, now {category_word(patient.category)}"),
        keyed("categories", keys),
    ]
    stay = [
        heading("Disposition"),
        grid(
            [choice(disposition) for disposition in offered],
            2 if app.is_phone or is_field_site else 3,
        ),
    ]
    return sheet(
        app,
        label,
        text(summary_of(patient), 16, 600),
        *(question_card(app, question) for question in patient_questions(app.fold, patient)),
        *detail_lines(app, patient, slots.NAME, slots.HOSPITAL_NUMBER, slots.INJURIES, slots.NOTE),
        *care_lines(app, patient),
        *(() if has_come(patient, hospital) and not here else categories),
        *(stay if here else ()),
        button_grid(more, 2),
        foot=_next_step(app, hospital, patient),
    )


def _next_step(app: App, hospital: str, patient: Patient) -> ft.Control | None:
    record, said = patient.id, outcome(app, patient.id, state_of)
    arrive = call(app.act, about(record, lambda now: come_in(app.fold, now, hospital)), said)
    if not has_come(patient, hospital) or patient.hospital == hospital:
        has_arrived = has_come(patient, hospital) and is_here(patient, hospital)
        return None if has_arrived else save_button(app, "They have arrived", arrive)
    stay = call(app.act, about(record, lambda now: cancel_transfer(app.fold, now)), said)
    is_under_way = patient.place is Place.IN_TRANSIT
    label, on_tap = ("They never left", stay) if is_under_way else ("They are back", arrive)
    return save_button(app, label, on_tap) if app.asks_again else button(label, on_tap)


@component
def _TransferSheet(app: App, hospital: str, patient: Patient) -> ft.Control:
    vehicle, air = use_draft(""), use_choice(False)
    load = load_of([patient], Counts.of([patient.category]), None, air=air.value)
    advice = advise(app.fold, load, leaving=load_at(app.fold, hospital))

    async def send(to: str) -> None:
        minutes = advice.minutes_to(to)
        decide = about(
            patient.id,
            lambda now: transfer(
                app.fold, app.author, now, vehicle.value, to, air=air.value, minutes=minutes
            ),
        )
        await app.act(decide, outcome(app, patient.id, state_of))

    return sheet(
        app,
        f"Transfer {patient.label}",
        Field(vehicle, "Vehicle (blank if unknown)"),
        Tick(air, "By air"),
        heading("Tap the destination"),
        ranked(app, advice, send),
        wide=True,
    )
