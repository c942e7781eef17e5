"""After a departure by head count: clearing from the queue those who were aboard."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, use_choice
from field_app.ui.layout import grid
from field_app.ui.lists import Rows, patient_row
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet, text
from shared_models.overview.radio import departure_sentence
from shared_models.patients.patient import Patient
from shared_models.patients.wording import where_is
from shared_models.text import plural
from shared_models.transport.aboard import may_be_aboard, say_who_was_aboard
from shared_models.transport.wording import vehicle_in_words
from shared_models.trips.trip import departed_trip, trips


@component
def AboardSheet(app: App, trip_id: str) -> ft.Control:
    chosen = use_choice(frozenset[str]())
    trip = departed_trip(app.fold, trip_id)
    if trip is None:
        return sheet(app, "Who was aboard?", quiet("This departure has been taken back."))
    waiting = may_be_aboard(app.fold, trip)
    picked = [queued.id for queued in waiting if queued.id in chosen.value]

    def receipt() -> str:
        now = trips(app.fold)[trip_id]
        tags = ", ".join(rider.patient.label for rider in now.riders)
        aboard = joined(tags, f"{now.untagged} untagged" if now.untagged else "")
        return f"aboard {vehicle_in_words(now.id, now.vehicle)}: {aboard}"

    def line(patient: Patient) -> ft.Control:
        on_tap = call(chosen.set, chosen.value ^ {patient.id})
        return patient_row(patient, where_is(patient), on_tap, chosen=patient.id in chosen.value)

    these = f"{plural(len(picked), 'was', 'were')} aboard"
    answer = call(app.act, lambda fold: say_who_was_aboard(fold, trip_id, picked), receipt)
    return sheet(
        app,
        "Who was aboard?",
        text(departure_sentence(trip), 16, 600),
        quiet("Tap each who was aboard. The others stay in the queue."),
        Rows(waiting, line, "Nobody in the queue matches."),
        # The main button says only what someone knows.
        foot=grid([button("Ask me later", app.close), button(these, answer, Look.PRIMARY)])
        if picked
        else grid(
            [button("None of these", answer), button("Ask me later", app.close, Look.PRIMARY)]
        ),
    )
