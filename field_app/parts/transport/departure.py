"""Sending a vehicle off. One tap on a hospital records the departure."""

import flet as ft

from field_app.parts.conflicts.aboard import AboardSheet
from field_app.parts.hospitals.field_site import FieldSiteFormSheet
from field_app.parts.hospitals.polls import poll_prompt
from field_app.parts.transport.destinations import Overrides, assumptions, ranked, with_overrides
from field_app.parts.transport.origin import origin_choices, use_origin
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import (
    Draft,
    call,
    component,
    keyed,
    use_choice,
    use_draft,
    use_watching,
)
from field_app.ui.inputs import CountsDraft, Field, Suggestions, Tick, use_counts
from field_app.ui.layout import beside, column, grid
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet, text
from shared_models.destinations.advice import advise, load_on, loaded_on
from shared_models.destinations.departing import depart_with
from shared_models.destinations.options import Load
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.overview.radio import departure_sentence
from shared_models.overview.waiting import UntaggedWaiting, site_holding
from shared_models.runs.progress import TripDeparted
from shared_models.transport.aboard import may_be_aboard
from shared_models.transport.assignments import assigned_hospital
from shared_models.transport.radioed import Radioed, patients_named, tags_typed
from shared_models.transport.vehicles import vehicle_named, vehicles_here
from shared_models.triage.categories import TRANSPORTED, Category, Counts, count_typed
from shared_models.trips.trip import trips

_VEHICLES_OFFERED = 3


async def send_off(
    app: App,
    vehicle: str,
    hospital: str | None,
    load: Load,
    counted: Counts | None = None,
    radio: bool = False,
    said: Radioed | None = None,
) -> None:
    """The receipt is the sentence to read on the radio."""
    departed: list[str] = []

    def decide(fold: Fold) -> Action:
        action = depart_with(fold, app.author, vehicle, hospital, load, counted, said, radio=radio)
        departed.extend(fact.trip for fact in action.facts if isinstance(fact, TripDeparted))
        return action

    def sentence() -> str:
        return departure_sentence(trips(app.fold)[departed[0]])

    is_recorded = await (app.act if app.sheets else app.record)(decide, sentence)
    if is_recorded and may_be_aboard(app.fold, trips(app.fold)[departed[0]]):
        app.open(AboardSheet, departed[0])


@component
def OtherMeansSheet(app: App) -> ft.Control:
    typed, origin = use_draft(""), use_origin()

    async def save() -> None:
        counted = Counts(unknown=count_typed(typed.value, "How many") or 0)
        if not counted.total:
            raise FirstwaveError("Say how many left.")
        said = Radioed(origin.sector.value, origin.site.value)
        await send_off(app, "", None, Load(counts=counted), counted, said=said)

    return sheet(
        app,
        "Left by other means",
        Field(typed, "How many", call(app.attempt, save), is_number=True),
        origin_choices(app, origin),
        quiet(
            "In police cars, private cars or on foot, to an unknown hospital. An estimate will do."
        ),
        foot=save_button(app, "Save", call(app.attempt, save)),
    )


def _start_counting(is_counting: Draft[bool], counted: CountsDraft, aboard: Counts) -> None:
    for category, draft in counted.drafts.items():
        draft.set(str(aboard[category] or ""))
    is_counting.set(True)


@component
def DepartSheet(app: App, listed: str | None, group: UntaggedWaiting | None = None) -> ft.Control:
    """With no listed vehicle, its name is typed, or is unknown. It starts with one of a `group`."""
    name, elsewhere, radio = use_choice(listed or ""), use_draft(""), use_draft(group is not None)
    vehicle, tags = vehicle_named(app.fold, name.value), use_choice("")
    trip = vehicle.loading if vehicle else None
    others = [category for category in Category if trip and trip.records[category]]
    counted = use_counts(
        (*TRANSPORTED, *others, None), Counts.of([group.category] if group else ())
    )
    is_counting = use_choice(trip is None)
    origin = use_origin(*((group.sector or None, site_holding(app.fold, group)) if group else ()))
    overrides: Overrides = use_choice({})
    use_watching(*counted.drafts.values())

    def load_now() -> Load:
        carrier = vehicle_named(app.fold, name.value)
        named = patients_named(app.fold, tags_typed(app.fold, tags.value), loaded_on(carrier))
        return with_overrides(load_on(carrier, counted.counts(), named), overrides)

    try:
        load = load_now()
    except FirstwaveError:
        load = with_overrides(load_on(vehicle, Counts()), overrides)

    async def send(hospital: str | None) -> None:
        await app.attempt(lambda: send_counted(hospital))

    async def send_counted(hospital: str | None) -> None:
        said = Radioed(origin.sector.value, origin.site.value, tags_typed(app.fold, tags.value))
        called = name.value.strip()
        await send_off(app, called, hospital, load_now(), counted.counts(), radio.value, said)

    async def send_elsewhere() -> None:
        if elsewhere.value.strip():
            await send(elsewhere.value)
        else:
            app.say("Type the hospital's name, or tap Destination unknown.", failed=True)

    across = 1 if app.is_phone else 2
    head_count = column(
        origin_choices(app, origin),
        heading("Head count of everyone aboard, tagged or not"),
        keyed("steppers", grid(counted.steppers(), across)),
        keyed(
            "tags",
            grid(
                [Field(tags, "Tags heard, if any", is_tag=True), Tick(radio, "Heard on the radio")],
                across,
            ),
        ),
    )
    aboard = None
    if trip:
        labels = ", ".join(rider.patient.label for rider in trip.riders)
        start = call(_start_counting, is_counting, counted, trip.records)
        count = None if is_counting.value else button("Add a head count", start)
        aboard = beside(text(f"Aboard: {trip.records.in_words()} ({labels})", 16, 600), count)
    assigned = assigned_hospital(app.fold, vehicle.name) if vehicle else None
    other = button("Send there", send_elsewhere, Look.TINTED)
    return sheet(
        app,
        f"{listed} departs" if listed else "Other departure",
        None
        if listed
        else keyed("vehicle", which_vehicle(app, name, "Vehicle (blank if unknown)")),
        aboard,
        keyed("count", head_count) if is_counting.value else None,
        assumptions(app, load, overrides),
        poll_prompt(app),
        heading("Tap the destination. Figures are the room remaining."),
        ranked(app, advise(app.fold, load), send, assigned),
        keyed("other", beside(Field(elsewhere, "Other hospital"), other)),
        button("Add a field site or shelter", call(app.open, FieldSiteFormSheet), Look.BARE),
        button("Destination unknown", lambda: send(None), Look.BARE),
        wide=True,
        tall=True,
    )


def which_vehicle(app: App, name: Draft[str], label: str) -> ft.Control:
    """The empty ones that are first in line are a tap each."""
    empty = [vehicle for vehicle in vehicles_here(app.fold) if not vehicle.loading]
    empty.sort(key=lambda vehicle: vehicle.state.turn)
    offered = tuple(vehicle.name for vehicle in empty[:_VEHICLES_OFFERED])
    field = keyed("name", Field(name, label))
    choices = Suggestions(name, offered, _VEHICLES_OFFERED) if offered else None
    return column(field, choices) if app.is_phone else grid([field, choices])
