"""Treatment: who is in each area, and receiving the next."""

import flet as ft

from field_app.patients.sheet import PatientSheet
from field_app.triage.head_count import HeadCountSheet
from field_app.ui import theme
from field_app.ui.app import App, about
from field_app.ui.components import Draft, OnTap, call, component, keyed, memo, use_choice
from field_app.ui.inputs import Field
from field_app.ui.lists import Rows, matching, patient_row
from field_app.ui.sheets import ReceiptBar
from field_app.ui.widgets import Look, button, card, column, heading, named, quiet, row, text, tile
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.commands import for_tag
from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient, patient_of
from shared_models.patients.wording import where_is
from shared_models.treatment.areas import (
    TreatmentArea,
    area_for,
    awaiting_treatment,
    receive,
    treatment_areas,
)
from shared_models.triage.categories import Category
from shared_models.triage.head_counts import Scope

_THREE_ACROSS_FROM = 960


@component
def TreatmentScreen(app: App) -> ft.Control:
    chosen = use_choice(Area.IMMEDIATE)
    areas = treatment_areas(app.fold)
    receipt = ReceiptBar(app, app.receipt, "Tap a patient to re-triage or move them.")
    if app.width >= _THREE_ACROSS_FROM:
        panels = (
            card(column(_banner(each), _AreaPanel(app, each, None), expand=1), expand=1)
            for each in areas
        )
        return column(row(*panels, gap=12, expand=1, fill=True), receipt, expand=1)
    tabs = (
        _Tab(each.area, each.reported, each.area is chosen.value, call(chosen.set, each.area))
        for each in areas
    )
    shown = next(each for each in areas if each.area is chosen.value)
    return column(row(*tabs), keyed(shown.area, _AreaPanel(app, shown, receipt)), expand=1)


@memo
def _Tab(area: Area, count: int, is_chosen: bool, on_tap: OnTap) -> ft.Control:
    category = Category(area)
    fill, ink = theme.CATEGORY_COLOURS[category]
    ink = ink if is_chosen else theme.INK
    word = f"{theme.CATEGORY_LETTERS[category]} \N{MIDDLE DOT} {category.word}"
    return tile(
        f"{area.label}, {count} here{', selected' if is_chosen else ''}",
        column(
            text(count, 26, 700, ink, centred=True), text(word, 13, 600, ink, centred=True), gap=0
        ),
        on_tap,
        colour=fill if is_chosen else theme.PAPER,
        edge=fill,
        edge_width=3,
        padding=(2, 0),
        height=68,
        expand=1,
    )


def _banner(area: TreatmentArea) -> ft.Control:
    category = Category(area.area)
    fill, ink = theme.CATEGORY_COLOURS[category]
    word = f"{theme.CATEGORY_LETTERS[category]} \N{MIDDLE DOT} {area.area.label}"
    return named(
        f"{area.area.label}, {area.reported} here",
        ft.Container(
            row(text(word, 19, 700, ink, expand=1), text(area.reported, 34, 700, ink)),
            bgcolor=fill,
            border_radius=10,
            padding=ft.Padding.symmetric(horizontal=14, vertical=8),
        ),
    )


@component
def _AreaPanel(app: App, area: TreatmentArea, receipt: ft.Control | None) -> ft.Control:
    tag = use_choice("")
    coming = [
        each
        for each in awaiting_treatment(app.fold)
        if area_for(each.category) in (area.area, None)
    ]
    counted = area.head_count
    figures = f"{len(area.patients)} recorded here\n" + (
        f"Head count {counted.counts.total} at {app.clock(counted.source.time_ms)}"
        if counted
        else "No head count"
    )

    def here(patient: Patient) -> ft.Control:
        since = f"since {app.clock(patient.whereabouts.since_ms or patient.first_seen_ms)}"
        return patient_row(patient, since, call(app.open, PatientSheet, patient.id))

    def awaited(patient: Patient) -> ft.Control:
        action = ("Receive", call(_receive_listed, app, patient.id, patient.label, area.area, tag))
        on_tap = call(app.open, PatientSheet, patient.id)
        return patient_row(patient, where_is(patient), on_tap, action=action)

    take = call(_receive_typed, app, tag, area.area)
    count = call(app.open, HeadCountSheet, Scope.AREA, area.area.value)
    empty = "No such tag in this list." if tag.value.strip() else "Nobody."
    return column(
        row(
            ft.Container(quiet(figures), expand=1),
            button("Head count", count, name=f"Head count, {area.area.label}"),
        ),
        column(
            heading(f"In this area ({len(area.patients)})"),
            Rows(matching(area.patients, tag.value), here, empty),
            heading(f"Still to be brought ({len(coming)})"),
            Rows(matching(coming, tag.value), awaited, empty, first=10),
            expand=1,
            scroll=True,
        ),
        receipt,
        row(
            Field(tag, "Tag number", take, expand=1, is_tag=True),
            button("Receive", take, Look.PRIMARY, name=f"Receive into the {area.area.label}"),
        ),
        expand=1,
    )


async def _receive_listed(app: App, record: str, label: str, area: Area, tag: Draft[str]) -> None:
    tag.set("")
    await app.record(
        about(record, lambda now: receive(now, area)), f"{label} is in the {area.label}"
    )


async def _receive_typed(app: App, tag: Draft[str], area: Area) -> None:
    """With no tag, this records a patient who has none."""
    typed, received = tag.value, []
    tag.set("")

    def take(patient: Patient) -> Action:
        received.append(patient)
        return receive(patient, area)

    def decide(fold: Fold) -> Action:
        return for_tag(fold, app.author, typed, take)

    def said() -> str:
        before = received[0]
        now = patient_of(app.fold, before.id) or before
        kind = theme.category_word(now.category) if before.events else "new"
        return f"{now.label} ({kind}) is in the {area.label}"

    if not await app.record(decide, said) and not tag.value:
        tag.set(typed)
