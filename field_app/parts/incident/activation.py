"""Declaring an alert, a level and the end, and seeing who has acknowledged."""

import flet as ft

from field_app.parts.incident.duty import DutyOfficer
from field_app.parts.messages.who_was_told import heard_of, reach_summary, told_rows, use_reach
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option
from field_app.ui.components import call, component, keyed
from field_app.ui.inputs import use_second_tap
from field_app.ui.layout import Part, card, column, grid
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, named, quiet, text
from shared_models.hospitals.loads import hospital_names
from shared_models.incident.activation import (
    Stage,
    announcement,
    declaration,
    declare,
    is_activated_at,
    level_to_propose,
    levels,
    stage_of,
    to_notify,
)
from shared_models.incident.devices import source_of
from shared_models.overview.totals import totals
from shared_models.sync.reach import Heard


def stage_in_words(app: App) -> str:
    declared = declaration(app.fold)
    if declared is None or declared.fact.stage is None:
        return "Nothing declared"
    return f"{declared.fact.words()}, {app.clock(declared.time_ms)}"


def _suggestion(app: App) -> str:
    count = totals(app.fold).to_transport
    level = level_to_propose(app.fold, count)
    return f"{count} to transport suggests {level.name}." if level else ""


@component
def ActivationCard(app: App) -> ft.Control:
    declared, announced = declaration(app.fold), announcement(app.fold)
    reach, notes = use_reach(app, [announced]), [_suggestion(app)]
    if announced:
        heard = [
            *heard_of(app, announced, hospital_names(app.fold), reach.get(announced.id)).values()
        ]
        missed = heard.count(Heard.NOT_REACHED)
        notes += [
            f"{heard.count(Heard.ACKNOWLEDGED)} of {len(heard)} hospitals have acknowledged.",
            f"{missed} not reached." if missed else "",
        ]
    note = " ".join(filter(None, notes))
    words = column(text(stage_in_words(app), 17, 700), quiet(note) if note else None, gap=2)
    verb, on_tap = "Change" if declared else "Alert or activate", call(app.open, ActivationSheet)
    change = button(verb, on_tap, Look.TINTED, name="Activation", height=48)
    return card(
        column(named(f"{stage_in_words(app)}. {note}", words), None if app.only_watches else change)
    )


@component
def ActivationSheet(app: App) -> ft.Control:
    second_tap, fold = use_second_tap(), app.fold
    declared, stage = declaration(fold), stage_of(fold)
    announced = announcement(fold)
    reached = use_reach(app, [announced]).get(announced.id if announced else "")

    async def say(stage: Stage, level: str = "") -> None:
        if stage is not Stage.TERMINATED or second_tap.confirms(stage):
            await app.record(lambda now: declare(now, stage, level), lambda: stage_in_words(app))

    choices = [option("Alert", stage is Stage.ALERT, call(say, Stage.ALERT))]
    for level in levels(fold):
        activate = call(say, Stage.ACTIVATED, level.name)
        choices.append(option(f"Activate {level.name}", is_activated_at(fold, level), activate))
    endings = [
        option("Cancel the MCI", stage is Stage.CANCELLED, call(say, Stage.CANCELLED)),
        button("Tap again to terminate", call(say, Stage.TERMINATED), Look.ALARM)
        if second_tap.value
        else option("Terminate", stage is Stage.TERMINATED, call(say, Stage.TERMINATED)),
    ]
    by = f" Declared by {source_of(fold, declared)}." if declared else ""
    summary, lists = None, list[Part]()
    if announced:
        hospitals = heard_of(app, announced, hospital_names(app.fold), reached)
        summary = reach_summary(app, hospitals, reached)
        others = heard_of(app, announced, to_notify(fold), None)
        titles = ("Hospitals. Tick those whom you tell by phone", "The plan also wants these told")
        for title, heard in zip(titles, (hospitals, others), strict=True):
            rows = told_rows(app, announced, heard, 1 if app.is_phone else 3)
            lists += [heading(title), rows] if heard else []
    return sheet(
        app,
        "Activation",
        text(f"{stage_in_words(app)}.{by} {_suggestion(app)}".strip(), 16, 600),
        grid(choices, 2 if app.is_phone else 3),
        grid(endings, 2)
        if app.rights.may_close_or_link
        else quiet("Only command or the coordinating facility can cancel or terminate."),
        summary,
        keyed("duty", DutyOfficer(app)),
        *lists,
        wide=True,
        tall=True,
    )
