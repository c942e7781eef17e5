"""Treatment: who is in each area, and receiving the next."""

from collections.abc import Sequence
from dataclasses import replace

import flet as ft

from field_app.device.status import duration
from field_app.jobs.treatment.selection import Selection, select_all, selection_bar, toggle
from field_app.parts.counting.area_count import AreaCountSheet
from field_app.parts.patient_sheet.find import find_or_create
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.patients.care import care_marks, tourniquet_marks
from field_app.parts.places.own import SITE, own_place_button, own_site
from field_app.parts.tags.entry import hear_tags, scan_button, take_tag
from field_app.ui import theme
from field_app.ui.app import App, about, outcome
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import Draft, call, component, keyed, memo, use_choice
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, beside, card, column, grid, row, scroller, side_by_side
from field_app.ui.lists import RowAction, Rows, patient_row
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar
from field_app.ui.text import centred, heading, joined, named, quiet, text
from shared_models.litters.claims import claims_on, teams_in_words
from shared_models.litters.queue import site_for, untagged_carries
from shared_models.patients.commands import for_tag
from shared_models.patients.facts import Area
from shared_models.patients.patient import (
    Patient,
    is_awaiting,
    patient_of,
    patient_tagged,
)
from shared_models.patients.search import matching, unused_tag
from shared_models.patients.wording import reception_outcome, where_is
from shared_models.treatment.areas import (
    TreatmentArea,
    better_area,
    receive,
    receiving_area,
    still_to_bring,
    treatment_areas,
)
from shared_models.treatment.care import overdue_in
from shared_models.treatment.dispatch import is_ready
from shared_models.triage.categories import CATEGORY_COLOURS, CATEGORY_LETTERS, Category

_TOOLS_FROM = 600
"""With less height than this, they scroll with the list."""
_RAIL_WIDTH = 100


@component
def TreatmentScreen(app: App) -> ft.Control:
    chosen = use_choice(app.membership.area)
    selection: Selection = use_choice(None)
    areas, is_wide = treatment_areas(app.fold, own_site(app)), metrics.is_wide
    hear_tags(app, lambda tag: _take(app, None if is_wide else chosen.value, selection, tag))
    is_selecting = selection.value is not None
    usual = "Scan a patient to receive them. Tap one for more."
    hint = "Tap or scan each patient." if is_selecting else usual
    receipt = keyed("receipt", ReceiptBar(app, app.receipt, hint))
    bar = keyed("bar", selection_bar(app, selection)) if is_selecting else None
    if is_wide:
        panels = (
            card(column(_banner(area), _AreaPanel(app, area, selection, None), expand=1), expand=1)
            for area in areas
        )
        side = bar or own_place_button(app, SITE)
        foot = beside(
            receipt,
            ft.Container(side, width=420 if bar else 280) if side else None,
            scan_button(app),
        )
        return column(side_by_side(*panels), foot, expand=1)
    tabs = (
        _Tab(
            area.area,
            area.reported,
            area.area is chosen.value,
            call(_work_in, app, chosen, area.area),
            None if app.is_sideways else theme.TARGET if app.is_short else 68,
        )
        for area in areas
    )
    shown = next(area for area in areas if area.area is chosen.value)
    panel = keyed(shown.area, _AreaPanel(app, shown, selection, receipt))
    if app.is_sideways:
        rail = ft.Container(column(*tabs, expand=1), width=_RAIL_WIDTH)
        return row(rail, column(panel, bar, expand=1), fill=True)
    site = own_place_button(app, SITE) if _pins_tools(app) else None
    return column(site, keyed("tabs", row(*tabs)), panel, bar, expand=1)


def _pins_tools(app: App) -> bool:
    return app.height >= _TOOLS_FROM and not (metrics.is_narrow or app.is_sideways)


async def _work_in(app: App, chosen: Draft[Area], area: Area) -> None:
    """It is remembered, since a scan after a reload must not send anyone to the wrong area."""
    chosen.set(area)
    await app.remember(lambda membership: replace(membership, area=area))


@memo
def _Tab(
    area: Area, count: int, is_chosen: bool, on_tap: OnTap, height: float | None
) -> ft.Control:
    category = Category(area)
    fill, ink = CATEGORY_COLOURS[category]
    ink = ink if is_chosen else theme.INK
    word = f"{CATEGORY_LETTERS[category]} \N{MIDDLE DOT} {category.word}"
    return tile(
        f"{area.label}, {count} here{', selected' if is_chosen else ''}",
        column(text(count, 26, 700, ink, centred=True), centred(word, 12, 600, ink), gap=0),
        on_tap,
        colour=fill if is_chosen else theme.PAPER,
        edge=fill,
        edge_width=3,
        padding=(2, 0),
        height=height,
        expand=1,
    )


def _banner(area: TreatmentArea) -> ft.Control:
    category = Category(area.area)
    fill, ink = CATEGORY_COLOURS[category]
    word = f"{CATEGORY_LETTERS[category]} \N{MIDDLE DOT} {area.area.label}"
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
def _AreaPanel(app: App, area: TreatmentArea, selection: Selection, receipt: Part) -> ft.Control:
    """With a `receipt`, it is the only area on the screen."""
    typed = use_choice("")
    is_selecting = selection.value is not None

    def line(patient: Patient) -> ft.Control:
        return _patient_row(app, patient, area.area, selection, typed)

    async def receive_tag(tag: str) -> None:
        typed.set("")
        await _take(app, area.area, selection, tag)

    async def take() -> None:
        if typed.value.strip():
            await take_tag(app, typed.value, receive_tag, narrows_list=True)
        else:
            await _receive_tag(app, area.area, unused_tag(app.fold, app.author), is_issued=True)

    def listed(
        title: str, some: Sequence[Patient], first: int, nobody: str = "Nobody."
    ) -> list[Part]:
        shown = matching(some, typed.value)
        every = button("All", call(select_all, selection, shown), name=f"All: {title}", height=48)
        empty = "No such tag in this list." if typed.value.strip() else nobody
        label = heading(f"{title} ({len(some)})")
        return [
            beside(label, every) if is_selecting and shown else label,
            Rows(shown, line, empty, first),
        ]

    verb = "Receive" if typed.value.strip() else "New id"
    entry = beside(
        Field(typed, "Tag number", take, is_tag=True),
        button(verb, take, Look.TINTED, name=f"{verb} into the {area.area.label}"),
        scan_button(app, labelled=False) if receipt else None,
    )
    count = call(app.open, AreaCountSheet, area.area, area.site)
    tools = [
        button("Head count", count, name=f"Head count, {area.area.label}"),
        button("Select many", call(selection.set, frozenset[str]())),
    ]
    entered = None if is_selecting else keyed("entry", entry)
    scrolls_whole = metrics.is_narrow or app.is_sideways
    pins_tools = _pins_tools(app)
    top = None if is_selecting else keyed("tools", grid(tools, 2))
    untagged = _untagged_to_bring(app, area)
    lists = scroller(
        own_place_button(app, SITE) if receipt and not pins_tools else None,
        entered if scrolls_whole else None,
        None if pins_tools or metrics.is_narrow else top,
        keyed("figures", quiet(_figures(app, area))),
        *listed("In this area", area.patients, 20),
        *(listed("Dead, and not yet moved", area.dead, 5) if area.dead else ()),
        *listed(
            "Still to be brought",
            still_to_bring(app.fold, area.area, area.site),
            10,
            "Nobody with a tag." if untagged else "Nobody.",
        ),
        untagged,
        top if metrics.is_narrow else None,
    )
    return column(
        top if pins_tools else None,
        keyed("lists", lists),
        receipt if app.receipt or not app.is_short else None,
        None if scrolls_whole else entered,
        expand=1,
    )


def _figures(app: App, area: TreatmentArea) -> str:
    due, counted = len(overdue_in(app.fold, area.area, area.site, app.now_ms())), ""
    if taken := area.head_count:
        counted = f"Head count {taken.counts.total} at {app.clock(taken.source.time_ms)}"
        counted += f", less {area.left_since} since" if area.left_since else ""
    return joined(f"{due} due a re-check" if due else "No re-check is due", counted)


def _untagged_to_bring(app: App, area: TreatmentArea) -> Part:
    lying = ", ".join(
        f"{carry.number} in {carry.origin}"
        for carry in untagged_carries(app.fold)
        if carry.area is area.area and site_for(app.fold, carry, area.site) == area.site
    )
    return quiet(f"With no tag, still to be brought: {lying}.") if lying else None


def _patient_row(
    app: App, patient: Patient, area: Area, selection: Selection, typed: Draft[str]
) -> ft.Control:
    record, is_here = patient.id, patient.whereabouts.area is area
    note, marks = (
        joined(where_is(patient), _on_the_way(app, patient)),
        tourniquet_marks(app, patient),
    )
    actions = [RowAction("Receive", call(_receive_listed, app, record, area, typed))]
    if is_here:
        waited = duration(app.now_ms() - (patient.whereabouts.since_ms or 0))
        note = joined(f"here {waited}", "ready" if is_ready(patient) else "")
        marks, actions = care_marks(app, patient), []
        if better := better_area(patient):
            marks.append(f"Belongs in the {better.label}")
            actions = [RowAction("Move", call(_receive_listed, app, record, better, typed))]
    if selection.value is None:
        return patient_row(
            patient, note, call(app.open, PatientSheet, record), *actions, marks=marks
        )
    on_tap = call(toggle, selection, record)
    return patient_row(patient, note, on_tap, chosen=record in selection.value, marks=marks)


def _on_the_way(app: App, patient: Patient) -> str:
    teams = teams_in_words(app.fold, claims_on(app.fold, patient))
    return f"{teams} to bring" if teams else ""


async def _receive_listed(app: App, record: str, area: Area, typed: Draft[str]) -> None:
    typed.set("")
    before = patient_of(app.fold, record)
    said = outcome(app, record, lambda now: reception_outcome(now, before))
    await app.record(about(record, lambda now: receive(now, area, own_site(app))), said)


async def _take(app: App, area: Area | None, selection: Selection, tag: str) -> None:
    known = patient_tagged(app.fold, tag)
    if known and is_awaiting(app.fold, known) and selection.value is not None:
        select_all(selection, [known])
    elif into := receiving_area(app.fold, known, area, own_site(app)):
        await _receive_tag(app, into, tag)
    else:
        await find_or_create(app, tag)


async def _receive_tag(app: App, area: Area, tag: str, *, is_issued: bool = False) -> None:
    before = patient_tagged(app.fold, tag)

    def said() -> str:
        now = patient_tagged(app.fold, tag)
        words = reception_outcome(now, before) if now else tag
        return f"write {tag} on tape. {words}" if is_issued else words

    await app.record(
        lambda fold: for_tag(
            fold, app.author, tag, lambda patient: receive(patient, area, own_site(app))
        ),
        said,
    )
