"""Sending a load on from a field site. One tap on a destination records it."""

import flet as ft

from field_app.parts.tags.entry import hear_tags
from field_app.parts.transport.destinations import ranked
from field_app.ui.app import App
from field_app.ui.components import (
    Draft,
    call,
    component,
    keyed,
    use_choice,
    use_draft,
    use_watching,
)
from field_app.ui.inputs import Field, use_counts
from field_app.ui.layout import grid
from field_app.ui.lists import Rows, patient_row
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet
from shared_models.destinations.advice import advise, load_of
from shared_models.errors import FirstwaveError
from shared_models.hospitals.loads import load_at
from shared_models.hospitals.onward import Onward, send_on, tagged_at
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.overview.radio import departure_sentence
from shared_models.patients.patient import Patient, patient_tagged
from shared_models.runs.progress import TripDeparted
from shared_models.triage.categories import NOBODY, TRANSPORTED
from shared_models.trips.trip import trips


@component
def SendOnSheet(app: App, site: str) -> ft.Control:
    vehicle, counted, sent = use_draft(""), use_counts(TRANSPORTED), use_draft("")
    chosen: Draft[frozenset[str]] = use_choice(frozenset())
    use_watching(*counted.drafts.values())
    here = tagged_at(app.fold, site)
    riders = [patient for patient in here if patient.id in chosen.value]
    try:
        counts = counted.counts()
    except FirstwaveError:
        counts = NOBODY
    advice = advise(app.fold, load_of(riders, counts, None), leaving=load_at(app.fold, site))

    async def send(to: str) -> None:
        def decide(fold: Fold) -> Action:
            said = Onward(
                origin=site,
                to=to,
                vehicle=vehicle.value,
                records=[patient.id for patient in riders],
                counted=counted.counts(),
                minutes=advice.minutes_to(to),
                radio=app.party != site,
            )
            action = send_on(fold, app.author, said)
            sent.set(next(fact.trip for fact in action.facts if isinstance(fact, TripDeparted)))
            return action

        await app.act(decide, lambda: departure_sentence(trips(app.fold)[sent.value]))

    async def scanned(tag: str) -> None:
        if (patient := patient_tagged(app.fold, tag)) and patient in tagged_at(app.fold, site):
            chosen.set(chosen.value | {patient.id})
        else:
            app.say(
                f"{tag} is not listed at {site}. Count them, or take them in first.", failed=True
            )

    def toggle(record: str) -> None:
        chosen.set(chosen.value ^ {record})

    def line(patient: Patient) -> ft.Control:
        return patient_row(patient, "", call(toggle, patient.id), chosen=patient in riders)

    hear_tags(app, scanned, in_sheet=True)
    return sheet(
        app,
        f"Send on from {site}",
        keyed("vehicle", Field(vehicle, "Vehicle (blank if unknown)")),
        heading(f"Tap or scan those aboard ({len(riders)})") if here else None,
        keyed("tags", Rows(here, line, "", 6)) if here else None,
        quiet("If any have no tag, count everyone aboard, tagged or not."),
        keyed("counts", grid(counted.steppers(), 1 if app.is_phone else 2)),
        heading("Tap the destination. Figures are the room remaining."),
        ranked(app, advice, send),
        wide=True,
        tall=True,
    )
