"""Sending a vehicle off. One tap on a hospital records the departure."""

from collections.abc import Callable

import flet as ft

from field_app.hospitals.table import KEY, remaining_in_words, remaining_text, traits
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import call, component, memo, use_choice, use_draft, use_kept
from field_app.ui.inputs import Field, Tick, use_counts
from field_app.ui.sheets import sheet
from field_app.ui.taps import OnTap
from field_app.ui.widgets import (
    Look,
    badge,
    beside,
    button,
    column,
    grid,
    heading,
    quiet,
    row,
    text,
    tile,
)
from shared_models.hospitals.loads import HospitalLoad, hospital_loads
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.text import clean_line
from shared_models.transport.commands import depart
from shared_models.transport.vehicles import vehicle_named
from shared_models.triage.categories import TRANSPORTED, Counts, largest


@component
def DepartSheet(app: App, listed: str | None) -> ft.Control:
    """With no listed vehicle, its name is typed, or is unknown."""
    vehicle = vehicle_named(app.fold, listed) if listed else None
    trip = vehicle.loading if vehicle else None
    name, elsewhere, radio = use_draft(listed or ""), use_draft(""), use_draft(False)
    counted, is_counting = use_counts((*TRANSPORTED, None)), use_choice(trip is None)

    async def send(hospital: str | None) -> None:
        called, aboard = name.value.strip(), [Counts()]

        def decide(fold: Fold) -> Action:
            known = vehicle_named(fold, called)
            records = known.loading.records if known and known.loading else Counts()
            aboard[0] = largest(records, counted.counts())
            where = clean_line(hospital or "", "The hospital's name") or None
            return depart(
                fold, app.author, called or None, where, counted.counts(), radio=radio.value
            )

        def said() -> str:
            where = hospital or "an unknown hospital"
            return f"{called or 'a vehicle'} left for {where} with {aboard[0].in_words()}"

        await app.submit(decide, said)

    stable_send = use_kept(lambda: send)
    across = 1 if app.is_phone else 2
    head_count = column(
        heading("Head count of everyone aboard, tagged or not"),
        grid(counted.steppers(), across),
        Tick(radio, "Heard on the radio"),
    )
    labels = ", ".join(each.patient.label for each in trip.riders) if trip else ""
    return sheet(
        app,
        f"{listed} departs" if listed else "Other departure",
        None if listed else Field(name, "Vehicle (blank if unknown)"),
        beside(
            text(f"Aboard: {trip.records.in_words()} ({labels})", 16, 600),
            None if is_counting.value else button("Add a head count", call(is_counting.set, True)),
        )
        if trip
        else None,
        head_count if is_counting.value else None,
        heading("Tap the destination. Figures are the room remaining."),
        destinations(app, stable_send),
        quiet(KEY, 12),
        beside(
            Field(elsewhere, "Other hospital"),
            button("Send there", lambda: send(elsewhere.value.strip() or None), Look.TINTED),
        ),
        button("Destination unknown", lambda: send(None), Look.BARE),
        wide=True,
    )


def destinations(app: App, choose: Callable[[str], object]) -> ft.Control:
    cells = [_Destination(each, call(choose, each.name)) for each in hospital_loads(app.fold)]
    return grid(cells, 1 if app.is_phone else 2)


@memo
def _Destination(load: HospitalLoad, on_tap: OnTap) -> ft.Control:
    note = ", ".join(traits(load.hospital)) or load.hospital.group
    words = column(text(load.name, 15, 700, lines=1), quiet(note, 12, lines=2), gap=0)
    figures = (
        row(
            badge(category, 18),
            text(
                remaining_text(room),
                16,
                700 if room.remaining else 400,
                theme.ALARM if (room.remaining or 0) < 0 else theme.INK,
                width=24,
                dense=True,
            ),
            gap=3,
        )
        for category, room in load.room.items()
    )
    name = f"{load.name}. Remaining {remaining_in_words(load)}."
    return tile(name, beside(words, *figures, gap=2), on_tap, padding=(10, 0), height=theme.TARGET)
