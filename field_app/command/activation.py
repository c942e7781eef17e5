"""Declaring an alert, a level and the end, and seeing who has acknowledged."""

import flet as ft

from field_app.command.notifications import Notified
from field_app.ui.app import App
from field_app.ui.components import call, component, keyed
from field_app.ui.inputs import use_second_tap
from field_app.ui.lists import tick_row
from field_app.ui.sheets import sheet
from field_app.ui.widgets import (
    Look,
    Part,
    button,
    card,
    column,
    grid,
    heading,
    named,
    option,
    quiet,
    text,
)
from shared_models.command.notices import acknowledge, acknowledgement
from shared_models.command.positions import source_of
from shared_models.command.totals import totals
from shared_models.hospitals.loads import hospital_loads
from shared_models.incident.activation import (
    Stage,
    declaration,
    declare,
    is_over,
    levels,
    stage_of,
    suggested_level,
    to_notify,
)
from shared_models.incident.circumstances import is_noted, note_circumstance, triggers
from shared_models.incident.opening import plan_of
from shared_models.plans.plan import NO_PLAN
from shared_models.text import plural


def stage_in_words(app: App) -> str:
    declared = declaration(app.fold)
    if declared is None or declared.fact.stage is None:
        return "Nothing declared"
    return f"{declared.fact.words()}, {app.clock(declared.time_ms)}"


def _suggestion(app: App) -> str:
    count = totals(app.fold).to_transport
    level, declared = suggested_level(app.fold, count), declaration(app.fold)
    is_news = (
        level and not is_over(app.fold) and not (declared and declared.fact.level == level.name)
    )
    return f"{count} to transport suggests {level.name}." if level and is_news else ""


def activation_card(app: App) -> ft.Control:
    declared, names = declaration(app.fold), [each.name for each in hospital_loads(app.fold)]
    heard = sum(1 for each in names if declared and acknowledgement(app.fold, declared.id, each))
    note = (
        f"{_suggestion(app)} "
        f"{f'{heard} of {len(names)} hospitals have acknowledged.' * bool(declared)}"
    ).strip()
    words = column(text(stage_in_words(app), 17, 700), quiet(note) if note else None, gap=2)
    change = button(
        "Change" if declared else "Alert or activate",
        call(app.open, ActivationSheet),
        Look.TINTED,
        name="Activation",
        height=48,
    )
    return card(
        column(named(f"{stage_in_words(app)}. {note}", words), None if app.only_watches else change)
    )


@component
def ActivationSheet(app: App) -> ft.Control:
    second_tap, fold = use_second_tap(), app.fold
    declared, stage = declaration(fold), stage_of(fold)

    async def say(stage: Stage, level: str = "") -> None:
        if stage is not Stage.TERMINATED or second_tap.confirms(stage):
            await app.record(
                lambda now: declare(now, stage, level), f"{level or stage}. The hospitals are told"
            )

    choices = [option("Alert", stage is Stage.ALERT, call(say, Stage.ALERT))]
    for level in levels(fold):
        is_current = (
            stage is Stage.ACTIVATED and declared is not None and declared.fact.level == level.name
        )
        choices.append(
            option(f"Activate {level.name}", is_current, call(say, Stage.ACTIVATED, level.name))
        )
    endings = [
        option("Cancel", stage is Stage.CANCELLED, call(say, Stage.CANCELLED)),
        button("Tap again to terminate", call(say, Stage.TERMINATED), Look.ALARM)
        if second_tap.value
        else option("Terminate", stage is Stage.TERMINATED, call(say, Stage.TERMINATED)),
    ]
    by = f" Declared by {source_of(fold, declared)}." if declared else ""
    return sheet(
        app,
        "Activation",
        text(f"{stage_in_words(app)}.{by} {_suggestion(app)}".strip(), 16, 600),
        grid(choices, 2 if app.is_phone else 3),
        grid(endings, 2),
        keyed("notified", Notified(app, app.log)),
        *_circumstances(app),
        *_told(
            app, "Hospitals that have acknowledged", [each.name for each in hospital_loads(fold)]
        ),
        *_told(app, "The plan also wants these told", to_notify(fold)),
        wide=True,
        tall=True,
    )


def _circumstances(app: App) -> list[Part]:
    async def note(circumstance: str, holds: bool) -> None:
        said = f"{circumstance}. The duty officer is called" if holds else "not so after all"
        await app.record(lambda fold: note_circumstance(fold, circumstance, holds=holds), said)

    noted = {each: is_noted(app.fold, each) for each in triggers(app.fold)}
    rows = [
        tick_row(each, "Noted" * is_so, call(note, each, not is_so))
        for each, is_so in noted.items()
    ]
    patients = plural((plan_of(app.fold) or NO_PLAN).duty_patients, "patient")
    title = f"The EMS duty officer is called at {patients}{', or for any of these' * bool(rows)}"
    return [heading(title), grid(rows, 1 if app.is_phone else 3)]


def _told(app: App, title: str, parties: list[str]) -> list[Part]:
    declared = declaration(app.fold)
    if declared is None or not parties:
        return []

    def line(party: str) -> ft.Control:
        done = acknowledgement(app.fold, declared.id, party)
        note = f"{app.clock(done.time_ms)}{', by phone' * done.fact.radio}" if done else ""
        return tick_row(party, note, call(_mark, app, declared.id, party, done is None))

    return [heading(title), grid([line(each) for each in parties], 1 if app.is_phone else 3)]


async def _mark(app: App, notice: str, party: str, done: bool) -> None:
    said = f"{party} {'knows' if done else 'has not been told'}"
    await app.record(lambda fold: acknowledge(fold, notice, party, done=done, radio=True), said)
