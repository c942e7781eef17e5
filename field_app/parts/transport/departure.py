"""Sending a vehicle off. One tap on a hospital records the departure."""

import flet as ft

from field_app.parts.conflicts.aboard import AboardSheet
from field_app.parts.hospitals.polls import poll_prompt
from field_app.parts.transport.destinations import Overrides, assumptions, ranked, with_overrides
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
from field_app.ui.inputs import CountsDraft, Field, Tick, use_counts
from field_app.ui.layout import beside, column, grid
from field_app.ui.prompts import Prompt, PromptSheet
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, text
from shared_models.destinations.advice import advise, depart_with, load_on
from shared_models.destinations.ranking import Load
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.overview.radio import departure_sentence
from shared_models.runs.progress import TripDeparted
from shared_models.transport.aboard import may_be_aboard
from shared_models.transport.assignments import assigned_hospital
from shared_models.transport.vehicles import vehicle_named
from shared_models.triage.categories import TRANSPORTED, Category, Counts, count_typed
from shared_models.trips.trip import trips


async def send_off(
    app: App,
    vehicle: str,
    hospital: str | None,
    load: Load,
    counted: Counts | None = None,
    radio: bool = False,
) -> None:
    """The receipt is the sentence to read on the radio."""
    departed: list[str] = []

    def decide(fold: Fold) -> Action:
        action = depart_with(fold, app.author, vehicle, hospital, load, counted, radio=radio)
        departed.extend(said.trip for said in action.facts if isinstance(said, TripDeparted))
        return action

    def sentence() -> str:
        return departure_sentence(trips(app.fold)[departed[0]])

    is_recorded = await (app.act if app.sheets else app.record)(decide, sentence)
    if is_recorded and may_be_aboard(app.fold, trips(app.fold)[departed[0]]):
        app.open(AboardSheet, departed[0])


def open_other_means(app: App) -> None:
    async def keep(typed: dict[str, str]) -> None:
        counted = Counts(unknown=count_typed(typed["count"], "How many") or 0)
        if not counted.total:
            raise FirstwaveError("Say how many left.")
        await send_off(app, "", None, Load(counts=counted), counted)

    form = Prompt(
        title="Left by other means",
        labels={"count": "How many"},
        numbers=("count",),
        advice=(
            "In police cars, private cars or on foot, to an unknown hospital. An estimate will do."
        ),
        keep=keep,
    )
    app.open(PromptSheet, form)


def _start_counting(is_counting: Draft[bool], counted: CountsDraft, aboard: Counts) -> None:
    for category, draft in counted.drafts.items():
        draft.set(str(aboard[category] or ""))
    is_counting.set(True)


@component
def DepartSheet(app: App, listed: str | None) -> ft.Control:
    """With no listed vehicle, its name is typed, or is unknown."""
    name, elsewhere, radio = use_choice(listed or ""), use_draft(""), use_draft(False)
    vehicle = vehicle_named(app.fold, name.value)
    trip = vehicle.loading if vehicle else None
    others = [category for category in Category if trip and trip.records[category]]
    counted, is_counting = use_counts((*TRANSPORTED, *others, None)), use_choice(trip is None)
    overrides: Overrides = use_choice({})
    use_watching(*counted.drafts.values())
    try:
        load = with_overrides(load_on(vehicle, counted.counts()), overrides)
    except FirstwaveError:
        load = with_overrides(load_on(vehicle, Counts()), overrides)

    async def send(hospital: str | None) -> None:
        await app.attempt(lambda: send_counted(hospital))

    async def send_counted(hospital: str | None) -> None:
        counts = counted.counts()
        now = with_overrides(load_on(vehicle_named(app.fold, name.value), counts), overrides)
        await send_off(app, name.value.strip(), hospital, now, counts, radio.value)

    async def send_elsewhere() -> None:
        if elsewhere.value.strip():
            await send(elsewhere.value)
        else:
            app.say("Type the hospital's name, or tap Destination unknown.", failed=True)

    head_count = column(
        heading("Head count of everyone aboard, tagged or not"),
        grid(counted.steppers(), 1 if app.is_phone else 2),
        Tick(radio, "Heard on the radio"),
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
        None if listed else keyed("vehicle", Field(name, "Vehicle (blank if unknown)")),
        aboard,
        keyed("count", head_count) if is_counting.value else None,
        assumptions(load, overrides),
        poll_prompt(app),
        heading("Tap the destination. Figures are the room remaining."),
        ranked(app, advise(app.fold, load), send, assigned),
        keyed("other", beside(Field(elsewhere, "Other hospital"), other)),
        button("Destination unknown", lambda: send(None), Look.BARE),
        wide=True,
        tall=True,
    )
