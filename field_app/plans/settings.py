"""A plan's title, rules and levels of activation."""

import contextlib
from dataclasses import replace

import flet as ft

from field_app.parts.plans import draft
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import Draft, call, component, use_choice, use_draft, use_drafts
from field_app.ui.inputs import CountsDraft, Field, Tick, one_of
from field_app.ui.layout import grid
from field_app.ui.lists import ListRow
from field_app.ui.prompts import Prompt, PromptSheet, Typed
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet
from shared_models.errors import FirstwaveError
from shared_models.plans.editing import lines_typed, names_typed, with_level
from shared_models.plans.lengths import LengthUnit
from shared_models.plans.plan import RECHECK_MINUTES, Level, Plan
from shared_models.text import clean_line, plural
from shared_models.triage.categories import TRANSPORTED, Category, count_typed
from shared_models.triage.protocols import JUMPSTART, PROTOCOLS, START, is_for_all_ages

_LIMITS = {
    "first_round": "Ground units in the first round",
    "ground_minutes_max": "Longest ground trip, minutes",
    "immediate_detour_minutes": "An Immediate's longest detour, minutes",
    "handover_minutes": "A unit's stay at a hospital, minutes",
}
_UNITS = {unit.value: unit.name.capitalize() for unit in LengthUnit}
_AGENCY = {
    "agency_state_id": "Agency's unique state ID",
    "agency_number": "Agency number",
    "agency_state": "State's code, as 06 for California",
}


def _needed(typed: Draft[str], what: str) -> int:
    if (number := count_typed(typed.value, what)) is None:
        raise FirstwaveError(f"{what} needs a number.")
    return number


def open_title(app: App) -> None:
    async def keep(typed: Typed) -> None:
        title, zone = clean_line(typed["title"], "The title"), typed["zone"].strip()
        if not title:
            raise FirstwaveError("Give the plan a title.")
        if not (spelled := app.host.zone_named(zone)):
            raise FirstwaveError("The time zone must be a name such as America/Los_Angeles.")
        await draft.edit(app, plan, lambda now: replace(now, title=title, time_zone=spelled))

    plan = draft.drafted(app)
    labels = {"title": "Title", "zone": "Time zone"}
    start = {"title": plan.title, "zone": plan.time_zone}
    app.open(
        PromptSheet, Prompt(title="Title and time zone", labels=labels, start=start, keep=keep)
    )


@component
def RulesSheet(app: App) -> ft.Control:
    plan, names = draft.use_opened(app), {key: protocol.name for key, protocol in PROTOCOLS.items()}
    adult, child = use_choice(plan.adult_protocol), use_choice(plan.child_protocol)
    minutes = use_drafts(RECHECK_MINUTES | plan.recheck_minutes)
    limits = use_drafts({key: getattr(plan, key) for key in _LIMITS})
    unit = use_choice(plan.length_unit)
    furthest = use_draft(str(plan.length_unit.whole(plan.ground_km_max)))
    notify = use_draft(", ".join(plan.alert_notify))

    duty, reports = use_draft(str(plan.duty_patients)), use_draft(str(plan.report_minutes))
    triggers, beds = use_draft("\n".join(plan.duty_triggers)), use_draft("\n".join(plan.bed_types))
    agency = use_drafts({key: getattr(plan, key) for key in _AGENCY})

    def km_max() -> int:
        """As it was, unless it is retyped: 60 km would come back from miles as 59 or 60."""
        typed = _needed(furthest, "The longest ground trip")
        is_as_it_was = typed == unit.value.whole(plan.ground_km_max)
        return plan.ground_km_max if is_as_it_was else round(typed * unit.value.in_km)

    def choose_for_adults(key: str) -> None:
        if is_for_all_ages(key) or is_for_all_ages(child.value):
            child.set(JUMPSTART.key if key == START.key else key)
        adult.set(key)

    def choose_unit(key: str) -> None:
        with contextlib.suppress(FirstwaveError):
            furthest.set(str(LengthUnit(key).whole(km_max())))
        unit.set(LengthUnit(key))

    def change(now: Plan) -> Plan:
        first_round, minutes_max, detour, handover = (
            _needed(limits[key], label) for key, label in _LIMITS.items()
        )
        state_id, number, state = (clean_line(agency[key].value, _AGENCY[key]) for key in _AGENCY)
        return replace(
            now,
            adult_protocol=adult.value or now.adult_protocol,
            child_protocol=child.value or now.child_protocol,
            recheck_minutes={
                category: _needed(typed, category.word) for category, typed in minutes.items()
            },
            first_round=first_round,
            ground_minutes_max=minutes_max,
            ground_km_max=km_max(),
            immediate_detour_minutes=detour,
            handover_minutes=handover,
            length_unit=unit.value,
            alert_notify=names_typed(notify.value),
            report_minutes=_needed(reports, "The time between reports"),
            duty_patients=_needed(duty, "The number of patients"),
            duty_triggers=lines_typed(triggers.value),
            bed_types=lines_typed(beds.value),
            agency_state_id=state_id,
            agency_number=number,
            agency_state=state,
        )

    return sheet(
        app,
        "Protocols and rules",
        heading("Adults"),
        option_grid(names, adult.value, choose_for_adults, 2 if app.is_phone else 3),
        quiet("TST is Ten Second Triage, and MITT the Major Incident Triage Tool, of the NHS.", 13),
        heading("Children"),
        one_of(names, child, 2 if app.is_phone else 3),
        heading("Minutes between re-checks"),
        grid(
            [Field(typed, category.word, is_number=True) for category, typed in minutes.items()], 2
        ),
        heading("Destinations"),
        *(Field(limits[key], label, is_number=True) for key, label in _LIMITS.items()),
        option_grid(_UNITS, unit.value.value, choose_unit),
        Field(furthest, f"Longest ground trip, {unit.value}", is_number=True),
        Field(notify, "Who is told of an alert, as A, B, C"),
        heading("Reports from the scene"),
        Field(reports, "Minutes apart, or 0 for no clock", is_number=True),
        heading("The duty officer is called"),
        Field(duty, "From this many patients", is_number=True),
        Field(triggers, "Or for these, one to a line", lines=10, takes_breaks=True),
        heading("Bed polls"),
        Field(beds, "Bed types, one to a line", lines=14, takes_breaks=True),
        heading("For NEMSIS exports"),
        *(Field(agency[key], label) for key, label in _AGENCY.items()),
        foot=button("Save", call(app.attempt, lambda: draft.edit(app, plan, change)), Look.PRIMARY),
    )


@component
def LevelsSheet(app: App) -> ft.Control:
    rows = (
        ListRow(
            level.name,
            ft.Icons.FLAG_OUTLINED,
            f"From {plural(level.from_patients, 'patient')}",
            call(app.open, _LevelSheet, level),
        )
        for level in draft.drafted(app).levels
    )
    advice = (
        "With none, an incident is simply activated. "
        "A level's first wave is for hospitals with none of their own."
    )
    add = button("Add a level", call(app.open, _LevelSheet, None), Look.PRIMARY)
    return sheet(app, "Levels of activation", *rows, quiet(advice), foot=add)


@component
def _LevelSheet(app: App, was: Level | None) -> ft.Control:
    start, opened = was or Level(name=""), draft.use_opened(app)
    name, threshold = use_draft(start.name), use_draft(str(start.from_patients or ""))
    numbers: dict[Category | None, object] = {
        kind: start.first_wave.get(kind, "") for kind in TRANSPORTED
    }
    wave = CountsDraft(use_drafts(numbers))
    notify, cancels = use_draft(", ".join(start.notify)), use_draft(start.cancels_diversion)

    def typed() -> Level:
        return Level(
            name=clean_line(name.value, "The name"),
            from_patients=_needed(threshold, "Suggested from"),
            first_wave={category: count for category, count in wave.numbers().items() if category},
            notify=names_typed(notify.value),
            cancels_diversion=cancels.value,
        )

    async def save(keeps: bool) -> None:
        def change(plan: Plan) -> Plan:
            return with_level(plan, was, typed() if keeps else None)

        await app.attempt(lambda: draft.edit(app, opened, change))

    return sheet(
        app,
        start.name or "Add a level",
        Field(name, "Name"),
        Field(threshold, "Suggested from (patients)", is_number=True),
        heading("First wave for each hospital"),
        *wave.steppers(),
        Field(notify, "Who else is told, as A, B, C"),
        Tick(cancels, "It cancels diversion"),
        button("Remove this level", call(save, False), Look.BARE) if was else None,
        foot=button("Save", call(save, True), Look.PRIMARY),
    )
