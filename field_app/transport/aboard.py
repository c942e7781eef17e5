"""After a departure by head count: clearing from the queue those who were aboard."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import call, component, use_choice
from field_app.ui.lists import Rows, patient_row
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, grid, quiet, text
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient
from shared_models.patients.wording import where_is
from shared_models.text import plural
from shared_models.transport.commands import put_aboard
from shared_models.transport.corrections import likely_aboard, may_be_aboard
from shared_models.transport.radio import departure_sentence
from shared_models.transport.trips import trips


@component
def AboardSheet(app: App, trip_id: str) -> ft.Control:
    chosen = use_choice(frozenset[str]())
    trip = trips(app.fold).get(trip_id)
    if trip is None or not trip.progress.begun:
        return sheet(app, "Who was aboard?", quiet("This departure has been taken back."))
    waiting = may_be_aboard(app.fold, trip)
    picked = [each for each in waiting if each.id in chosen.value]

    def decide(fold: Fold) -> Action:
        still = (each for each in may_be_aboard(fold, trip) if each.id in chosen.value)
        return Action.of(put_aboard(each, trip_id, trip.vehicle) for each in still)

    def line(patient: Patient) -> ft.Control:
        on_tap = call(chosen.set, chosen.value ^ {patient.id})
        return patient_row(patient, where_is(patient), on_tap, chosen=patient.id in chosen.value)

    first = frozenset(each.id for each in likely_aboard(app.fold, trip))
    clear = button(
        f"Clear {len(picked)} from the queue",
        call(app.act, decide, f"{plural(len(picked), 'patient')} aboard"),
        Look.PRIMARY,
    )
    guess = button(f"Choose the first {len(first)}", call(chosen.set, first), Look.TINTED)
    return sheet(
        app,
        "Who was aboard?",
        text(departure_sentence(trip), 16, 600),
        quiet(
            "These match the head count. Anyone left in the queue may be sent for a second time."
        ),
        Rows(waiting, line, "Nobody in the queue matches."),
        foot=grid([button("None of these", app.close), clear if picked else guess], 2),
    )
