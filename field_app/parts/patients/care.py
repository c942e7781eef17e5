"""Vital signs, treatments, tourniquets and re-checks."""

from collections.abc import Callable

import flet as ft

from field_app.device.status import duration
from field_app.ui.app import App, about, outcome
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed, use_choice, use_draft, use_kept
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, beside, grid
from field_app.ui.prompts import Prompt, PromptSheet
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet, text
from shared_models.details import slots
from shared_models.details.notes import latest_notes
from shared_models.details.slots import in_words
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action
from shared_models.patients.commands import set_category
from shared_models.patients.patient import Patient
from shared_models.patients.wording import category_outcome
from shared_models.treatment.care import CLOCK_SLACK_MS, overdue_ms, record_treatment, record_vitals
from shared_models.treatment.tourniquets import (
    Limb,
    apply_tourniquet,
    set_tourniquet,
    tourniquet_outcome,
    tourniquets,
)
from shared_models.triage.categories import Category

_TREATMENTS = (
    "Airway",
    "Oxygen",
    "Dressing",
    "Wound packing",
    "Chest seal",
    "Chest decompression",
    "IV or IO",
    "Splint",
    "Pain relief",
    "Warming",
)
_VITALS = {
    "pulse": "Pulse",
    "breaths": "Breaths a minute",
    "pressure": "Blood pressure",
    "oxygen": "SpO2 %",
}


def is_due(app: App, patient: Patient) -> bool:
    return overdue_ms(plan_of(app.fold), patient, app.now_ms()) is not None


def tourniquet_marks(app: App, patient: Patient) -> list[str]:
    def age(at_ms: int) -> str:
        ago_ms = app.now_ms() - at_ms
        return "still to come: check the time" if ago_ms < -CLOCK_SLACK_MS else duration(ago_ms)

    return [
        f"Tourniquet, {limb.label.lower()}, {app.clock(at_ms)} ({age(at_ms)})"
        for limb, at_ms in sorted(tourniquets(patient).items())
    ]


def care_marks(app: App, patient: Patient) -> list[str]:
    late_ms = overdue_ms(plan_of(app.fold), patient, app.now_ms())
    late = f", {duration(late_ms)} ago" if late_ms and late_ms >= 60_000 else ""
    return ([f"Re-check due{late}"] if late_ms is not None else []) + tourniquet_marks(app, patient)


def care_lines(app: App, patient: Patient) -> list[Part]:
    """The last vital signs, and every treatment. Earlier vital signs are in the history."""
    held = app.details
    entries = (*latest_notes(patient, slots.VITALS)[-1:], *latest_notes(patient, slots.TREATMENT))
    said = (
        f"{app.clock(event.time_ms)} {in_words(held[event.fact.detail].contents.values)}"
        for event in entries
        if event.fact.detail in held
    )
    timers = (notice(mark, ft.Icons.TIMER_OUTLINED) for mark in tourniquet_marks(app, patient))
    return [*timers, *(text(words, 15) for words in said)]


def care_buttons(app: App, patient: Patient) -> ft.Control:
    sheets = {
        "Vital signs": call(_open_vitals, app, patient),
        "Treatment": call(app.open, _TreatmentSheet, patient),
        "Tourniquet": call(app.open, _TourniquetSheet, patient),
    }
    return button_grid(sheets, 3)


def _open_vitals(app: App, patient: Patient) -> None:
    form = Prompt(
        title=f"Vital signs of {patient.label}",
        labels=_VITALS,
        numbers=("pulse", "breaths", "oxygen"),
        advice="Any one is enough. They count as a re-check.",
        decide=lambda fold, typed: about(
            patient.id, lambda now: record_vitals(fold, app.author, now, typed)
        )(fold),
        said=f"vital signs of {patient.label}",
    )
    app.open(PromptSheet, form)


@component
def _TreatmentSheet(app: App, patient: Patient) -> ft.Control:
    other = use_draft("")

    async def give(treatment: str = "") -> None:
        given = treatment or other.value
        decide = about(patient.id, lambda now: record_treatment(app.fold, app.author, now, given))
        await app.submit(decide, f"{given.strip()} for {patient.label}")

    return sheet(
        app,
        f"Treatment of {patient.label}",
        button_grid({treatment: call(give, treatment) for treatment in _TREATMENTS}, 2),
        beside(Field(other, "Other, or drug and dose", give), button("Save", give, Look.PRIMARY)),
    )


@component
def _TourniquetSheet(app: App, patient: Patient) -> ft.Control:
    written, last = use_choice(""), use_choice("")
    applied = use_kept(lambda: tourniquets(patient))
    is_timed = bool(written.value.strip())

    async def change(limb: Limb, command: Callable[[Patient], Action]) -> None:
        if app.asks_again and last.value != limb:
            app.receipt = None
        last.set(limb)
        said = outcome(app, patient.id, lambda now: tourniquet_outcome(now, limb, app.clock))
        await app.submit(about(patient.id, command), said)

    async def apply(limb: Limb) -> None:

        if limb in applied and not written.value.strip():
            since = app.clock(applied[limb])
            app.say(f"It is on since {since}. To correct that, first type the time.", failed=True)
        else:
            await change(
                limb, lambda now: apply_tourniquet(now, limb, app.time_typed(written.value))
            )

    def limb_key(limb: Limb) -> ft.Control:
        if app.asks_again and last.value == limb:
            return button(f"{limb.label}: tap again", call(apply, limb), Look.ALARM)
        if limb not in applied:
            return button(limb.label, call(apply, limb), Look.PRIMARY)
        words = "correct the time" if is_timed else f"on since {app.clock(applied[limb])}"
        return button(f"{limb.label}: {words}", call(apply, limb), Look.TINTED)

    def removal(limb: Limb) -> ft.Control:
        take_off = call(change, limb, lambda now: set_tourniquet(now, limb, None))
        return button(f"Take off: {limb.label.lower()}", take_off)

    return sheet(
        app,
        f"Tourniquet on {patient.label}",
        keyed("time", Field(written, "Time, if not now", is_number=True)),
        quiet("Tap the limb. If it went on earlier, first type the time, as 1405."),
        *map(removal, sorted(applied)),
        foot=grid([limb_key(limb) for limb in Limb], 2),
        pins_foot=False,
    )


async def recategorise(app: App, patient: Patient, category: Category) -> None:
    said = outcome(app, patient.id, lambda now: category_outcome(now, category, patient.category))
    await app.record(about(patient.id, lambda now: set_category(now, category)), said)
