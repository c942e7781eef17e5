"""The vehicles that have come to a hospital, so that a wrong tap can be put right later."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import beside, column
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet, text
from shared_models.hospitals.door import trips_arrived_at
from shared_models.transport.corrections import withdraw_arrival
from shared_models.transport.vehicles import trip_name
from shared_models.transport.wording import vehicle_in_words
from shared_models.trips.trip import Trip


@component
def VehiclesHereSheet(app: App, hospital: str) -> ft.Control:
    def line(trip: Trip) -> ft.Control:
        name, at = trip_name(trip.id, trip.vehicle), app.clock(trip.progress.arrivals[0].time_ms)
        words = column(text(name, 16, 700), quiet(f"{at}, with {trip.load.in_words()}"), gap=0)
        said = f"{vehicle_in_words(trip.id, trip.vehicle)} has not arrived"
        on_tap = call(app.act, lambda fold: withdraw_arrival(trip), said)
        return keyed(trip.id, beside(words, button("Not here", on_tap, Look.TINTED, name=said)))

    rows = Rows(trips_arrived_at(app.fold, hospital)[::-1], line, "None has arrived.")
    return sheet(app, "Vehicles that have arrived", rows)
