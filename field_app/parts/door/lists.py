"""A door's screen: who is inbound, who has come, and taking each tag."""

from collections.abc import Callable
from functools import partial

import flet as ft

from field_app.device.status import duration
from field_app.parts.door.arrival import ArrivalSheet, care_in_words, register
from field_app.parts.door.vehicles import VehiclesHereSheet
from field_app.parts.door.walk_ins import WalkInsSheet
from field_app.parts.freshness.age import Age
from field_app.parts.patients.care import tourniquet_marks
from field_app.parts.tags.entry import hear_tags, scan_button, take_or_issue
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, memo, use_choice
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, beside, card, column, scroller
from field_app.ui.lists import Rows, patient_row
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar, halves, panels
from field_app.ui.text import heading, joined, named, quiet, text
from shared_models.counting.head_counts import Scope, head_count
from shared_models.hospitals.door import (
    arrived_at,
    disposition_of,
    head_counts_arrived_at,
    inbound,
    is_here,
    trips_arrived_at,
)
from shared_models.hospitals.inbound_changes import refusal_of
from shared_models.hospitals.walk_ins import walk_ins_at
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.overview.census import census
from shared_models.patients.patient import Patient
from shared_models.patients.search import matching
from shared_models.patients.wording import where_is
from shared_models.text import plural
from shared_models.transport.commands import trip_arrives
from shared_models.transport.vehicles import trip_name
from shared_models.transport.wording import vehicle_in_words
from shared_models.trips.trip import Trip
from shared_models.trips.unfilled import may_be_counted_twice


@component
def Door(app: App, hospital: str, own_word: Callable[[App, str], list[Part]]) -> ft.Control:
    """`own_word` gives the first panel, in which the place says what it can take."""
    typed = use_choice("")

    async def come(tag: str) -> None:
        typed.set("")
        if not await register(app, hospital, tag) and app.asks_again:
            typed.set(tag)

    async def enter() -> None:
        """A scanner may send Enter twice, and the second must not make a walk-in."""
        if typed.value.strip():
            await take_or_issue(app, typed, come)

    hear_tags(app, come)
    coming, here = inbound(app.fold, hospital), arrived_at(app.fold, hospital)
    figures = census(app.fold, hospital)
    groups: list[list[Part]] = [
        own_word(app, hospital),
        [
            heading(f"Inbound ({figures.inbound})"),
            Rows(coming, lambda trip: _trip_card(app, hospital, trip), "Nobody is on the way."),
        ],
        [
            heading(f"Arrived ({figures.received})"),
            _unnamed(app, hospital),
            Rows(matching(here, typed.value), partial(_arrived_row, app, hospital), "Nobody."),
            button("Walk-ins by head count", call(app.open, WalkInsSheet, hospital)),
            button("Vehicles that have arrived", call(app.open, VehiclesHereSheet, hospital))
            if trips_arrived_at(app.fold, hospital)
            else None,
        ],
    ]
    verb = "Arrived" if typed.value.strip() else "Walk-in"
    door = button(
        verb, call(take_or_issue, app, typed, come), Look.TINTED, name=f"{verb}, at the door"
    )
    scan = scan_button(app, labelled=not app.is_phone)
    entry = keyed("entry", beside(Field(typed, "Tag", enter, is_tag=True), door, scan))
    receipt = keyed("receipt", ReceiptBar(app, app.receipt, "Scan each tag at the door."))
    age = keyed("age", Age(app.ticker, app))
    if not metrics.is_wide:
        cards = [keyed(f"panel {at}", card(column(*panel))) for at, panel in enumerate(groups)]
        if metrics.is_narrow or app.is_sideways:
            return column(scroller(age, entry, *cards), receipt, expand=1)
        return column(age, scroller(*cards), receipt, entry, expand=1)
    return column(age, keyed("panels", panels(*groups)), halves(receipt, entry), expand=1)


def _trip_card(app: App, hospital: str, trip: Trip) -> ft.Control:
    name = trip_name(trip.id, trip.vehicle)
    due = f"Left {app.clock(trip.time_ms)}, no expected time"
    if trip.expected_ms is not None:
        wait_ms = trip.expected_ms - app.now_ms()
        due = f"Expected {app.clock(trip.expected_ms)}, " + (
            f"in {duration(wait_ms + 59_999)}" if wait_ms > 0 else "due now"
        )
    refusal = refusal_of(app.fold, trip.id)
    warning = joined(trip.remarks, f"Still coming, though {refusal}" if refusal else "")
    title = joined(name, "by air" if trip.air else "", f"from {trip.origin}" if trip.origin else "")
    aboard = tuple(
        (patient, care_in_words(app, patient), tuple(tourniquet_marks(app, patient)))
        for patient in (rider.patient for rider in trip.riders if not rider.is_off)
    )
    return keyed(trip.id, _TripCard(app, hospital, trip, title, due, warning, aboard))


@memo
def _TripCard(
    app: App,
    hospital: str,
    trip: Trip,
    title: str,
    due: str,
    warning: str,
    aboard: tuple[tuple[Patient, str, tuple[str, ...]], ...],
) -> ft.Control:
    """Each aboard has a note and marks."""
    words = column(
        text(title, 16, 700),
        text(trip.still_aboard.in_words(), 15, 600),
        text(warning, 15, 700, theme.ALARM) if warning else None,
        quiet(due, 13),
        gap=0,
    )

    def arrive(fold: Fold) -> Action:
        return trip_arrives(fold, trip.id, trip.vehicle, hospital)

    def line(patient: Patient, note: str, marks: tuple[str, ...]) -> ft.Control:
        on_tap = call(app.open, ArrivalSheet, hospital, patient.id)
        return patient_row(patient, note, on_tap, marks=marks)

    top = beside(
        named(f"{title}, {trip.still_aboard.in_words()}. {due}. {warning}".strip(), words),
        button(
            "Arrived",
            call(app.record, arrive, f"{vehicle_in_words(trip.id, trip.vehicle)} arrived"),
            Look.PRIMARY,
            name=f"{trip_name(trip.id, trip.vehicle)} has arrived",
        ),
    )
    rows = (line(*rider) for rider in aboard)
    return card(column(top, *rows, gap=6), padding=8, colour=theme.SHADE)


def _arrived_row(app: App, hospital: str, patient: Patient) -> ft.Control:
    disposition = disposition_of(patient, hospital)
    state = disposition.label if disposition else ("walk-in" if patient.walk_in else "")
    note = state if is_here(patient, hospital) else where_is(patient)
    marks = ["Possible duplicate"] if may_be_counted_twice(app.fold, patient) else []
    return patient_row(
        patient, note, call(app.open, ArrivalSheet, hospital, patient.id), marks=marks
    )


def _unnamed(app: App, hospital: str) -> Part:
    counted = head_count(app.fold, Scope.WALK_INS, hospital)
    came = walk_ins_at(app.fold, hospital).came.total
    notes = [
        f"{trip.untagged} on {vehicle_in_words(trip.id, trip.vehicle)}, by head count"
        for trip in head_counts_arrived_at(app.fold, hospital)
    ]
    if counted:
        at = app.clock(counted.source.time_ms)
        notes.append(f"{plural(came, 'walk-in')} in all, last counted {at}")
    return quiet(". ".join(notes) + ".") if notes else None
