"""A facility's evacuation: who is still here, sending them off, and who has arrived."""

from collections.abc import Callable

import flet as ft

from field_app.parts.hospitals.field_site import FieldSiteFormSheet
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.patients.importing import ImportSheet
from field_app.parts.transport.departure import which_vehicle
from field_app.parts.transport.log import arrives
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component, keyed, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, beside, column, grid
from field_app.ui.lists import InfoRow, ListRow, RowAction, Rows, toggled
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, quiet, text
from shared_models.details import slots
from shared_models.details.notes import readable_values
from shared_models.evacuation.roll import Standing, by_travel, roll
from shared_models.evacuation.sending import places_in, send_residents
from shared_models.hospitals.door import is_inbound
from shared_models.hospitals.loads import HospitalLoad, destination_loads
from shared_models.hospitals.status import Status
from shared_models.patients.patient import Patient, awaiting_among
from shared_models.patients.traits import travel_words
from shared_models.patients.wording import where_is
from shared_models.reunification.likeness import words_in
from shared_models.text import natural_order, plural
from shared_models.transport.vehicles import trip_name
from shared_models.trips.trip import transport_log

_Chosen = Draft[tuple[str, ...]]
_SHOWN = 12


def open_evacuation(app: App) -> None:
    """Who is chosen outlasts the sheets that open over this one."""
    app.open(_EvacuationSheet, Draft(()), Draft(""))


@component
def _EvacuationSheet(app: App, chosen: _Chosen, typed: Draft[str]) -> ft.Control:
    now = roll(app.fold)
    going = tuple(patient.id for patient in awaiting_among(app.fold, chosen.value))
    take_in = button("Import a list of residents", call(app.open, ImportSheet), Look.TINTED)
    if not now.total:
        hint = (
            "Import the facility's list, with how each must travel. Then send them off from here."
        )
        return sheet(app, "Evacuation", quiet(hint, 16), foot=take_in)

    def group(title: str, some: list[Patient], are_here: bool = False) -> Part:
        found = _found(app, some, typed.value)
        ids = tuple(patient.id for patient in found)
        label = "None" if set(ids) <= set(going) else "All"
        rest = tuple(record for record in going if record not in ids)
        every = call(chosen.set, rest if label == "None" else (*rest, *ids))
        choose = button(label, every, Look.BARE, name=f"Choose {label.lower()}: {title}", height=48)
        rows = Rows(found, lambda one: _row(app, one, chosen if are_here else None), "", _SHOWN)
        top = beside(heading(f"{title} ({len(some)})"), choose if are_here else None)
        return keyed(title, column(top, rows)) if found else None

    here = by_travel(now.people.get(Standing.STILL_HERE, ()))
    others = {one.label: some for one, some in now.people.items() if one is not Standing.STILL_HERE}
    sent = ", ".join(f"{name or 'Unknown'} {number}" for name, number in now.sent_to().items())

    def begin_afresh() -> None:
        chosen.set(())
        typed.set("")

    def choose_where() -> None:
        app.open(_SendSheet, going, Draft(""), begin_afresh)

    send = button(f"Send {len(going)}", choose_where, Look.PRIMARY)
    return sheet(
        app,
        "Evacuation",
        text(now.summary, 20, 700),
        quiet(f"{now.parts.capitalize()}." + (f" Sent to: {sent}." if sent else ""), 15),
        keyed("trips", column(*_under_way(app))),
        keyed("find", Field(typed, "Find a name or a room")),
        *(group(f"Still here: {how}", some, True) for how, some in here.items()),
        *(group(title, some) for title, some in others.items()),
        take_in,
        foot=send if going else quiet("Tap those who leave together.", 15) if here else None,
        tall=True,
    )


def _under_way(app: App) -> list[ft.Control]:
    rows = []
    for trip in filter(is_inbound, transport_log(app.fold)):
        name, to = trip_name(trip.id, trip.vehicle), trip.hospital
        said = f"{name} arrived at {to}"
        confirm = call(arrives, app, trip, to or "", said)
        line = InfoRow(f"{name} to {to or 'an unknown place'}", f"{trip.load.total} aboard", None)
        arrived = button("Arrived", confirm, Look.TINTED, name=f"Confirm: {said}") if to else None
        rows.append(keyed(trip.id, beside(line, arrived)))
    return rows


def _said(app: App, patient: Patient, slot: slots.Slot, key: str) -> str:
    return "; ".join(values.get(key, "") for values in readable_values(patient, slot, app.details))


def _name(app: App, patient: Patient) -> str:
    return _said(app, patient, slots.NAME, "name") or patient.label


def _found(app: App, some: list[Patient], typed: str) -> list[Patient]:
    def holds(patient: Patient) -> bool:
        known = (_name(app, patient), _said(app, patient, slots.NOTE, "note"), *patient.tags)
        words = words_in(" ".join((*known, *patient.sectors)))
        return all(any(word.startswith(part) for word in words) for part in words_in(typed))

    found = filter(holds, some) if typed.strip() else some
    return sorted(found, key=lambda patient: natural_order(_name(app, patient)))


def _row(app: App, patient: Patient, chosen: _Chosen | None) -> ft.Control:
    show = call(app.open, PatientSheet, patient.id)
    state = joined(patient.category.word if patient.category else "", travel_words(patient))
    title, tags = _name(app, patient), ", ".join(patient.tags)
    notes = _said(app, patient, slots.NOTE, "note")[:120]
    mark = patient.category or ft.Icons.PERSON_OUTLINE
    if chosen is None:
        note = joined(where_is(patient), state, tags * (tags != title))
        return keyed(patient.id, ListRow(title, mark, note, show))
    is_chosen = patient.id in chosen.value
    toggle = call(chosen.set, toggled(chosen.value, patient.id))
    note = joined(state, *patient.sectors, tags * (tags != title), notes)
    actions = (RowAction("Open", show, ft.Icons.CHEVRON_RIGHT),)
    return keyed(patient.id, ListRow(title, mark, note, toggle, actions, is_chosen))


@component
def _SendSheet(
    app: App, records: tuple[str, ...], vehicle: Draft[str], on_sent: Callable[[], None]
) -> ft.Control:
    elsewhere = use_draft("")
    going = awaiting_among(app.fold, records)
    needs = ", ".join(f"{how}: {len(some)}" for how, some in by_travel(going).items())

    async def send(destination: str) -> None:
        called = vehicle.value.strip()
        if await app.act(
            lambda fold: send_residents(fold, app.author, records, called, destination),
            f"{plural(len(records), 'person', 'people')} left on {called} for {destination}",
        ):
            on_sent()

    def destination(there: HospitalLoad) -> ft.Control:
        places, sent = places_in(app.fold, there.name), there.burden.total
        note = joined(
            there.hospital.group if there.field_site else "",
            f"{sent} sent" + ("" if places is None else f", of {places} places"),
        )
        marks = () if there.status is Status.OPEN else (there.status.label,)
        return keyed(there.name, InfoRow(there.name, note, call(send, there.name), marks))

    places = sorted(destination_loads(app.fold), key=lambda there: not there.field_site)
    other = button("Send there", lambda: send(elsewhere.value.strip()), Look.TINTED)
    return sheet(
        app,
        f"Send {len(records)}",
        text(needs, 16, 700),
        quiet(", ".join(_name(app, patient) for patient in going), lines=4),
        keyed("vehicle", which_vehicle(app, vehicle, "Vehicle")),
        heading("Tap the destination"),
        keyed("places", grid(map(destination, places), 1 if app.is_phone else 2)),
        keyed("other", beside(Field(elsewhere, "Another facility"), other)),
        button("Add a field site or shelter", call(app.open, FieldSiteFormSheet), Look.BARE),
        tall=True,
    )
