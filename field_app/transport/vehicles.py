"""The ambulances attached: attaching, loading and unloading."""

import flet as ft

from field_app.patients.sheet import PatientSheet
from field_app.transport.departure import DepartSheet
from field_app.transport.loading import LoadSheet, Selection, chosen_patients, load_chosen
from field_app.ui import theme
from field_app.ui.app import App, about
from field_app.ui.components import call, component, keyed, memo, use_draft
from field_app.ui.inputs import Field
from field_app.ui.lists import RowAction, Rows, patient_row
from field_app.ui.metrics import metrics
from field_app.ui.sheets import sheet
from field_app.ui.taps import OnTap
from field_app.ui.widgets import (
    Look,
    beside,
    button,
    card,
    column,
    grid,
    heading,
    option,
    quiet,
    scrolling,
    text,
    tile,
)
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.transport.commands import unload
from shared_models.transport.vehicles import Vehicle, VehicleKind, attach, vehicle_named, vehicles


@component
def VehiclesPanel(app: App, selection: Selection) -> ft.Control:
    name = use_draft("")
    known, chosen = vehicles(app.fold), len(chosen_patients(app.fold, selection))

    async def add() -> None:
        called = name.value.strip()
        name.set("")
        if not await _attach(app, called):
            name.set(called)

    def line(vehicle: Vehicle) -> ft.Control:
        if not vehicle.on_scene:
            return keyed(f"{vehicle.name} away", _Away(app, vehicle))
        take = call(load_chosen, app, selection, vehicle.name)
        if not chosen:
            take = call(app.open, LoadSheet, vehicle.name)
        return keyed(vehicle.name, _OnScene(app, vehicle, chosen, take))

    listed = sorted(known, key=lambda each: not each.on_scene)
    return column(
        heading(f"Ambulances Attached ({len(known)})"),
        scrolling(Rows(listed, line, "None yet. Name one below.")),
        beside(Field(name, "Ambulance name", add), button("Attach", add, Look.TINTED)),
        expand=None if metrics.is_narrow else 1,
    )


async def _attach(app: App, name: str) -> bool:
    def decide(fold: Fold) -> Action:
        known = vehicle_named(fold, name)
        return attach(fold, name, known.kind if known else None)

    return await app.record(decide, f"{name} is on scene")


async def _unload(app: App, record: str, label: str) -> None:
    await app.record(about(record, unload), f"{label} unloaded")


def _title(vehicle: Vehicle, state: str) -> ft.Control:
    note = f"{vehicle.kind.label} \N{MIDDLE DOT} {state}" if vehicle.kind else state
    return column(text(vehicle.name, 16, 700), quiet(note, 13, lines=2), gap=0)


@memo
def _OnScene(app: App, vehicle: Vehicle, chosen: int, take: OnTap) -> ft.Control:
    name, riders = vehicle.name, vehicle.loading.riders if vehicle.loading else ()
    state = f"{len(riders)} aboard" if riders else "Empty"
    aboard = (
        patient_row(
            each.patient,
            "",
            call(app.open, PatientSheet, each.patient.id),
            RowAction("Unload", call(_unload, app, each.patient.id, each.patient.label)),
        )
        for each in riders
    )
    top = beside(
        tile(
            f"{name}, {state}",
            _title(vehicle, state),
            call(app.open, _VehicleSheet, name),
            colour=theme.SHADE,
            edge=None,
            padding=(6, 8),
        ),
        button(
            f"Load {chosen}" if chosen else "Load",
            take,
            Look.PRIMARY if chosen else Look.PLAIN,
            name=f"Load {name}",
        ),
        button(
            "Depart",
            call(app.open, DepartSheet, name),
            Look.PRIMARY if riders and not chosen else Look.PLAIN,
            name=f"Depart {name}",
        ),
        gap=6,
    )
    return card(column(top, *aboard, gap=6), padding=6, colour=theme.SHADE)


@memo
def _Away(app: App, vehicle: Vehicle) -> ft.Control:
    trip = vehicle.last_trip
    hospital = trip.hospital if trip and trip.hospital else "an unknown hospital"
    state = f"{'At' if trip and trip.progress.arrivals else 'To'} {hospital}"
    back = button(
        "Back on scene", call(_attach, app, vehicle.name), Look.BARE, name=f"{vehicle.name} is back"
    )
    words = ft.Container(_title(vehicle, state), padding=ft.Padding.only(left=6))
    return card(beside(words, back, gap=0), padding=6)


@component
def _VehicleSheet(app: App, name: str) -> ft.Control:
    vehicle = vehicle_named(app.fold, name)
    kind = vehicle.kind if vehicle else None

    async def set_kind(chosen: VehicleKind) -> None:
        await app.submit(lambda fold: attach(fold, name, chosen), f"{name} is {chosen.label}")

    release = call(
        app.submit, lambda fold: attach(fold, name, kind, attached=False), f"{name} released"
    )
    return sheet(
        app,
        name,
        heading("Kind of vehicle"),
        grid([option(each.label, each is kind, call(set_kind, each)) for each in VehicleKind], 3),
        foot=None if vehicle and vehicle.loading else button("Release from the scene", release),
    )
