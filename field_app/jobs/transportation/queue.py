"""Who waits for a vehicle: the tagged, and those known only by count."""

import flet as ft

from field_app.device.status import duration
from field_app.jobs.transportation.loading import Selection
from field_app.parts.counting.still_on_scene import still_on_scene
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.patients.care import tourniquet_marks
from field_app.parts.patients.upgrades import latest_upgrades, upgrade_marks
from field_app.parts.tags.entry import scan_button
from field_app.parts.transport.departure import DepartSheet
from field_app.parts.transport.evacuation import open_evacuation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.inputs import Field
from field_app.ui.layout import column, row, scrolling
from field_app.ui.lists import ListRow, RowAction, Rows, patient_row, toggled
from field_app.ui.metrics import metrics
from field_app.ui.text import heading, joined, quiet
from shared_models.overview.demand import has_residents_waiting
from shared_models.overview.waiting import (
    UntaggedWaiting,
    listed_twice,
    untagged_waiting,
    waiting_to_load,
)
from shared_models.patients.patient import Patient, awaiting_among
from shared_models.patients.search import matching
from shared_models.patients.wording import where_is
from shared_models.treatment.dispatch import not_ready, ready_queue
from shared_models.triage.categories import Counts, category_word, urgency

TWO_ACROSS_FROM = 720
"""The width from which the vehicles stand beside it."""


def _toggle(selection: Selection, record: str) -> None:
    selection.set(toggled(selection.value, record))


@component
def Queue(app: App, selection: Selection, leads_with_figures: bool) -> ft.Control:
    typed = use_choice("")
    ready, others = ready_queue(app.fold), not_ready(app.fold)
    untagged, twice = untagged_waiting(app.fold), listed_twice(app.fold)
    chosen = awaiting_among(app.fold, selection.value)

    def line(waiting: Patient | UntaggedWaiting) -> ft.Control:
        if isinstance(waiting, UntaggedWaiting):
            return _untagged_row(app, waiting)
        show = RowAction("Open", call(app.open, PatientSheet, waiting.id))
        return patient_row(
            waiting,
            _where(waiting),
            call(_toggle, selection, waiting.id),
            *([show] if app.is_cramped and chosen == [waiting] else []),
            chosen=waiting.id in selection.value,
            marks=[*upgrade_marks(app, waiting), *tourniquet_marks(app, waiting)],
        )

    title = f"Waiting ({waiting_to_load(app.fold)})" + (f", {len(chosen)} chosen" if chosen else "")
    show = call(app.open, PatientSheet, chosen[0].id) if len(chosen) == 1 else None
    unready = Counts.of(other.category for other in others) + Counts.of_numbers(
        (group.category, group.number) for group in untagged
    )
    behind = f"{unready.immediate} Immediate not yet ready" if unready.immediate else ""
    has_own_tab = app.is_short and app.width < TWO_ACROSS_FROM and not metrics.is_narrow
    searchable = len(ready) + len(others) > 10 or typed.value or has_own_tab
    find = Field(typed, "Find a tag", expand=1, is_tag=True) if searchable else None
    scan = scan_button(app, labelled=False) if has_own_tab else None
    rest: list[Patient | UntaggedWaiting] = [*matching(others, typed.value)]
    rest += () if typed.value.strip() else untagged
    rest.sort(key=lambda waiting: urgency(waiting.category))
    rows = column(
        # With no height to spare, these scroll with the list.
        keyed("figures", still_on_scene(app, in_brief=True)) if leads_with_figures else None,
        keyed("find", row(find, scan)) if app.is_cramped and find else None,
        keyed("roll", button("Evacuation roll", call(open_evacuation, app), Look.TINTED))
        if has_residents_waiting(app.fold)
        else None,
        latest_upgrades(app),
        quiet(joined(f"Ready, in order ({len(ready)})", behind)) if ready else None,
        keyed("ready", Rows(matching(ready, typed.value), line, "")) if ready else None,
        quiet(f"Not yet ready ({unready.total})") if ready else None,
        quiet(f"{twice} of those by count have since been tagged, or have left.", 13)
        if twice and untagged
        else None,
        keyed("others", Rows(rest, line, "No such tag." if typed.value else "Nobody.")),
    )
    opener = button("Open", show, Look.TINTED, name=f"Open {chosen[0].label}") if show else None
    return column(
        heading(title),
        scrolling(rows),
        None if app.is_cramped else row(find, opener),
        expand=None if metrics.is_narrow else 1,
    )


def _where(patient: Patient) -> str:
    """The Immediate area would only repeat "Immediate", and take a second line."""
    where = where_is(patient)
    if (area := patient.whereabouts.area) and str(area) == patient.category:
        return where.removeprefix(area.label).removeprefix(", ")
    return where


def _untagged_row(app: App, group: UntaggedWaiting) -> ft.Control:
    waited = "" if group.since_ms is None else duration(app.now_ms() - group.since_ms)
    note = joined(category_word(group.category), group.sector, waited)
    shown = ListRow(
        f"{group.number} by count", group.category, note, call(app.open, DepartSheet, None, group)
    )
    return keyed(f"untagged {group.sector} {group.category}", shown)
