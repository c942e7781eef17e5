"""Starting a poll, and seeing who has not answered."""

import flet as ft

from field_app.device.status import duration
from field_app.parts.alerts.hospitals import alerts_of
from field_app.parts.freshness.age import stale_note
from field_app.parts.hospitals.sheet import HospitalSheet
from field_app.parts.messages.who_was_told import heard_in_words, reach_summary, use_reach
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, card, column, grid
from field_app.ui.lists import ListRow
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, named, notice, quiet, text
from shared_models.destinations.advice import trauma_centers_to_poll
from shared_models.hospitals.answers import current_poll, open_poll
from shared_models.hospitals.loads import HospitalLoad, trauma_centers
from shared_models.hospitals.polls import (
    awaited_poll,
    last_asking,
    open_polls,
    polls,
    silent_hospitals,
)
from shared_models.sync.reach import Heard, heard_by
from shared_models.text import plural


def silence_of(app: App, hospital: str) -> str:
    poll = awaited_poll(app.fold, hospital)
    return f"No answer for {duration(app.now_ms() - poll.opened_ms)}" if poll else ""


async def start_poll(app: App, hospitals: tuple[str, ...] = ()) -> None:
    asked = plural(len(hospitals), "trauma center") if hospitals else "all hospitals"
    await app.record(
        lambda fold: open_poll(fold, hospitals),
        lambda: f"Poll {current_poll(app.fold)} of {asked} started",
    )


def poll_prompt(app: App) -> Part:
    full = trauma_centers_to_poll(app.fold)
    if not full or app.only_watches:
        return None
    poll = call(start_poll, app, full)
    ask = button("Poll them", poll, Look.PRIMARY, name="Poll the trauma centers", height=48)
    why = notice("The trauma centers in reach are full, and Immediates are waiting.")
    return keyed("prompt", column(why, ask, gap=4))


def _state(app: App) -> tuple[str, str]:
    for poll in polls(app.fold)[-1:]:
        silent = len(poll.unanswered)
        waited = duration(app.now_ms() - poll.opened_ms)
        owed = f"{silent} of {len(poll.asked)} have not answered in {waited}."
        return (
            f"Poll {poll.number}, {app.clock(poll.opened_ms)}",
            owed if silent else "All have answered.",
        )
    return "No poll yet", "The first wave applies."


def _use_heard(app: App) -> dict[str, Heard]:
    """Of each hospital that was asked. An answer shows that the question came."""
    silent = {load.name: last_asking(app.fold, load.name) for load in silent_hospitals(app.fold)}
    reach = use_reach(app, silent.values())
    asked = {name: Heard.ACKNOWLEDGED for poll in open_polls(app.fold)[-1:] for name in poll.asked}
    return asked | {
        name: heard_by(name, reach.get(asking.id)) for name, asking in silent.items() if asking
    }


@component
def PollCard(app: App) -> ft.Control:
    title, note = _state(app)
    if missed := [*_use_heard(app).values()].count(Heard.NOT_REACHED):
        note += f" {missed} not reached."
    words = named(f"{title}. {note}", column(text(title, 17, 700), quiet(note), gap=2))
    taps = {"Start a poll": call(start_poll, app), "Who is silent": call(app.open, PollSheet)}
    actions = None if app.only_watches else button_grid(taps, height=48)
    return card(column(words, poll_prompt(app), actions))


@component
def PollSheet(app: App) -> ft.Control:
    silent, heard = silent_hospitals(app.fold), _use_heard(app)
    centers = trauma_centers(app.fold)

    def line(load: HospitalLoad) -> ft.Control:
        how, phone = heard[load.name], load.hospital.phone
        note = joined(
            silence_of(app, load.name),
            heard_in_words(how, phone),
            "" if how is Heard.NOT_REACHED else phone,
            alerts_of(app, load.name),
        )
        on_tap = call(app.open, HospitalSheet, load.name)
        return keyed(load.name, ListRow(load.name, ft.Icons.PHONE_OUTLINED, note, on_tap))

    everyone = button("Poll all", call(start_poll, app), Look.PRIMARY)
    some = button("Poll trauma centers", call(start_poll, app, centers), Look.TINTED)
    return sheet(
        app,
        "Polls",
        stale_note(app, "more may have answered"),
        text(". ".join(_state(app)), 16, 600),
        reach_summary(app, heard, None),
        heading("Tap one to enter its answer from the phone") if silent else None,
        *map(line, silent),
        foot=grid([everyone, some if centers else None]),
    )
