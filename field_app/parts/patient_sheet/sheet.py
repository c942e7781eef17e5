"""A patient's sheet: all that can be known and said of them, the likeliest first."""

from functools import partial

import flet as ft

from field_app.parts.conflicts.questions import question_card
from field_app.parts.maps.scene import map_button
from field_app.parts.morgue.custody import CustodySheet
from field_app.parts.patients import care
from field_app.parts.patients.about import AboutSheet, summary_of
from field_app.parts.patients.corrections import record_keeping
from field_app.parts.patients.details import (
    NameSheet,
    add_photo,
    add_position,
    detail_lines,
    open_description,
    open_note,
)
from field_app.parts.patients.guided import GuidedSheet
from field_app.parts.places.own import SITE, own_site
from field_app.parts.places.picker import place_options
from field_app.ui.app import App, about, outcome
from field_app.ui.buttons import Look, button, button_grid, option, option_grid
from field_app.ui.category_buttons import CategoryChoices
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, column, grid, row
from field_app.ui.sheets import sheet
from field_app.ui.text import badge, heading, named, notice, quiet, text
from shared_models.access.jobs import Job
from shared_models.counting.commands import assess
from shared_models.details import slots
from shared_models.overview.conflicts import patient_questions
from shared_models.patients.attribution import as_met_by
from shared_models.patients.commands import move
from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient, is_awaiting, patient_of
from shared_models.patients.traits import Trait, trait_of
from shared_models.patients.wording import category_outcome, place_outcome
from shared_models.treatment.areas import TREATMENT_AREAS, better_area, move_to_site, site_of
from shared_models.treatment.dispatch import is_ready, mark_ready
from shared_models.triage.categories import Category
from shared_models.triage.protocol import Guided

_NOT_BREATHING = "Not declared dead. A clinician must re-check, and make it Immediate or Deceased."


@component
def PatientSheet(app: App, record: str) -> ft.Control:
    patient = patient_of(app.fold, record)
    if patient is None:
        return sheet(app, "Patient", quiet("This record has been taken back."))
    retriage = partial(_retriage, app, patient)
    keys = CategoryChoices(
        "Re-triage as", app.categories, retriage, app.asks_again, app.is_sideways
    )
    age_group = trait_of(patient, Trait.AGE_GROUP)
    guided = call(app.open, GuidedSheet, patient.label, age_group, retriage)
    additions = {
        "Age, sex, injuries": call(app.open, AboutSheet, patient),
        "Name": call(app.open, NameSheet, record),
        "Description": call(open_description, app, patient),
        "Note": call(open_note, app, patient),
        "Photo": call(add_photo, app, record),
        "Position": call(add_position, app, record),
        "Guided triage": guided,
    }
    return sheet(
        app,
        patient.label,
        _summary(app, patient),
        notice(_NOT_BREATHING) if patient.category is Category.NOT_BREATHING else None,
        *(question_card(app, question) for question in patient_questions(app.fold, patient)),
        *detail_lines(
            app, patient, slots.NAME, slots.DESCRIPTION, slots.INJURIES, slots.NOTE, slots.POSITION
        ),
        map_button(app, patient),
        *care.care_lines(app, patient),
        heading("Not dead? Tap their category" if patient.dead else "Re-triage"),
        keyed("categories", keys),
        *(() if patient.dead else (care.care_buttons(app, patient), *_moves(app, patient))),
        heading("Add, if there is time"),
        button_grid(additions, 2 if app.is_phone else 3),
        record_keeping(app, record),
        foot=_next_step(app, patient),
        tall=True,
    )


def _summary(app: App, patient: Patient) -> ft.Control:
    state = summary_of(patient)
    history = [f"Also tagged {', '.join(patient.tags[1:])}."] if patient.tags[1:] else []
    history += [f"Found in {patient.sectors[0]}."] if patient.sectors else []
    for event in patient.triages[:1]:
        history.append(f"Triaged {app.when_and_who(event)}.")
        if (guided := event.fact.guided) and guided.result is not patient.category:
            history.append(f"The protocol gave {guided.result.word}.")
    words = column(text(state, 16, 600), quiet(" ".join(history)), gap=2)
    words.expand = 1
    return named(f"{state}. {' '.join(history)}", row(badge(patient.category, 44), words, gap=12))


def _moves(app: App, patient: Patient) -> list[Part]:
    place, labels = patient.whereabouts, {area: area.label for area in TREATMENT_AREAS}
    endings = [
        option(
            label,
            place.area is Area.RELEASED and place.refused == refused,
            call(_move, app, patient, Area.RELEASED, refused),
        )
        for label, refused in (("Released", False), ("Refused care", True))
    ]
    has_left = any(leg.begun for leg in patient.legs)
    sites = place_options(app, SITE, place.site or "", partial(_move_to_site, app, patient))
    return [
        heading(f"Move to, at {_site(app, patient)}" if sites else "Move to"),
        notice("This patient has left. A move to an area takes them off that trip.")
        if has_left
        else None,
        option_grid(labels, place.area, partial(_move, app, patient)),
        sites,
        grid(endings, 2),
    ]


def _next_step(app: App, patient: Patient) -> Part:
    """What is most likely wanted now, under the thumb."""
    if patient.dead:
        return button("Morgue record", call(app.open, CustodySheet, patient.id), Look.PRIMARY)
    is_waiting = is_awaiting(app.fold, patient)
    first = None
    if area := better_area(patient):
        first = button(f"Move to the {area.label}", call(_move, app, patient, area), Look.PRIMARY)
    elif patient.category is Category.NOT_BREATHING:
        return None
    elif is_waiting and patient.category and care.is_due(app, patient):
        unchanged = call(_retriage, app, patient, patient.category)
        first = button(f"Re-checked: still {patient.category.word}", unchanged, Look.PRIMARY)
    if not is_waiting:
        return first
    toggle = call(set_ready, app, patient.id, patient.label, not is_ready(patient))
    if is_ready(patient):
        readiness = button("Ready. Tap if not", toggle, icon=ft.Icons.CHECK)
    else:
        look = Look.TINTED if first else Look.PRIMARY
        readiness = button("Mark ready for transport", toggle, look)
    return grid([first, readiness]) if first else readiness


async def set_ready(app: App, record: str, label: str, ready: bool) -> None:
    decide = about(record, lambda now: mark_ready(now, ready=ready))
    await app.record(decide, f"{label} is {'' if ready else 'not '}ready for transport")


async def _retriage(
    app: App,
    patient: Patient,
    category: Category,
    guided: Guided | None = None,
    age_group: str | None = None,
) -> None:
    decide = about(
        patient.id,
        lambda now: assess(as_met_by(now, app.author.writer), category, guided, age_group),
    )
    said = outcome(app, patient.id, lambda now: category_outcome(now, category, patient.category))
    await (app.submit if guided else app.record)(decide, said)


async def _move(app: App, patient: Patient, area: Area, refused: bool = False) -> None:
    decide = about(patient.id, lambda now: move(now, area, _site(app, now), refused=refused))
    await app.record(decide, outcome(app, patient.id, place_outcome))


def _site(app: App, patient: Patient) -> str:
    """A device that works at a site receives there. Any other goes by the patient's sector."""
    is_at_one = app.membership.site or app.job is Job.TREATMENT
    return patient.whereabouts.site or (own_site(app) if is_at_one else site_of(app.fold, patient))


async def _move_to_site(app: App, patient: Patient, site: str) -> None:
    decide = about(patient.id, lambda now: move_to_site(now, site))
    await app.record(decide, outcome(app, patient.id, place_outcome))
