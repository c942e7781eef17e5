"""A receiving hospital: its answer and status, beside its door."""

from dataclasses import replace

import flet as ft

from field_app.parts.centers import gate
from field_app.parts.door.lists import Door
from field_app.parts.hospitals.room import AnswerForm, remaining_in_words, status_choices
from field_app.parts.incident.activation import stage_in_words
from field_app.parts.incident.other_incidents import others_sent_words
from field_app.parts.messages.who_was_told import use_reach
from field_app.parts.orders.messages import MessagesSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, column, grid, scroller
from field_app.ui.text import heading, notice, quiet, text
from shared_models.access.jobs import FACILITY, SCENE
from shared_models.hospitals.loads import HospitalLoad, hospital_names, load_at
from shared_models.hospitals.polls import awaited_poll
from shared_models.hospitals.status import statuses
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.overview.totals import totals
from shared_models.sync.reach import Heard, heard_by


@component
def HospitalScreen(app: App) -> ft.Control:
    return Door(app, app.party, _own_word) if app.party else _which_hospital(app)


def _which_hospital(app: App) -> ft.Control:
    async def choose(name: str) -> None:
        await app.remember(lambda membership: replace(membership, hospital=name))

    names = [button(name, call(choose, name)) for name in hospital_names(app.fold)]
    advice = "This device is not enrolled as a hospital, so what it enters is marked as relayed."
    return scroller(
        heading("For which hospital?"),
        quiet(advice),
        grid(names, 2 if app.is_phone else 4),
    )


def _own_word(app: App, hospital: str) -> list[Part]:
    poll, load = awaited_poll(app.fold, hospital), load_at(app.fold, hospital)
    figures = totals(app.fold)
    asked = f"You were polled at {app.clock(poll.opened_ms)}. Please answer." if poll else ""
    scene = (
        f"{stage_in_words(app)}. Patients: {figures.total_range}, "
        f"{figures.still_on_scene_range} still on scene."
    )
    return [
        keyed("name", text(hospital, 20, 700)),
        keyed("scene", quiet(scene)),
        None
        if app.has_sound
        else notice("Click anywhere once, so that alerts can sound.", ft.Icons.VOLUME_OFF),
        notice(asked, ft.Icons.NOTIFICATIONS_ACTIVE) if poll else None,
        keyed("answer", AnswerForm(app, hospital, False)),
        keyed("delivery", _Delivery(app, load)) if load else None,
        *status_choices(app, hospital),
        button("Messages", call(app.open, MessagesSheet), Look.TINTED),
        *gate.for_hospital(app),
    ]


@component
def _Delivery(app: App, load: HospitalLoad) -> ft.Control:
    """Whether those who choose destinations have this hospital's answer and status."""
    said: list[Event[Fact]] = [*load.answers, *statuses(app.fold, load.name)[:1]]
    reach = use_reach(app, said)

    def has_all(party: str) -> bool:
        return all(heard_by(party, reach.get(event.id)) is Heard.ON_DEVICE for event in said)

    others = others_sent_words(app, load.name)
    besides = f" {others}, who are not in this figure." if others else ""
    room = quiet(f"Room remaining: {remaining_in_words(load)}.{besides}")
    if not said:
        return room
    update = f"update of {app.clock(max(event.time_ms for event in said))}"
    if has_all(SCENE):
        return column(room, quiet(f"The scene has your {update}."), gap=2)
    has_it = "The coordinating facility has it."
    advice = has_it if has_all(FACILITY) else "Call the coordinating facility."
    missed = f"Your {update} is not known to have reached the scene. {advice}"
    return column(room, notice(missed, ft.Icons.PHONE_OUTLINED), gap=4)
