"""The Triage Unit Leader: every sector's figures, the search, and who has gone quiet."""

import flet as ft

from field_app.parts.conflicts.questions import question_card
from field_app.parts.counting.figures import expectation
from field_app.parts.counting.head_count import HeadCountSheet
from field_app.parts.freshness.contacts import Contacts
from field_app.parts.organisation.groups import group_choices
from field_app.parts.patient_sheet.not_breathing import awaiting_recheck
from field_app.parts.places.editor import NewPlaceSheet
from field_app.parts.places.own import own_group
from field_app.parts.places.picker import place_note
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed, memo
from field_app.ui.layout import card, column, grid, row, scroller, side_by_side
from field_app.ui.lists import SECTORS_SHOWN, use_page
from field_app.ui.prompts import Prompt, PromptSheet
from field_app.ui.sheets import ReceiptBar
from field_app.ui.text import badge, centred, heading, joined, named, quiet, text
from shared_models.counting.search import expect, expected_total, mark_searched, searched
from shared_models.counting.sectors import Sector, scene_count, sectors
from shared_models.organisation.groups import own_first
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import place_named
from shared_models.overview.count_questions import overlap_question
from shared_models.overview.totals import totals
from shared_models.triage.categories import Category, Counts, count_typed

_LABEL_WIDTH = 92


@component
def LeaderScreen(app: App) -> ft.Control:
    parts = own_first(
        app.fold, PlaceKind.SECTOR, own_group(app), sectors(app.fold), lambda sector: sector.name
    )
    untriaged = [None] if any(sector.if_different.unknown for sector in parts) else []
    columns = (*totals(app.fold).columns, *untriaged)
    done = sum(1 for sector in parts if searched(app.fold, sector.name))
    shown, more = use_page(parts, SECTORS_SHOWN)
    cards = [keyed(sector.name, _sector_card(app, sector, columns)) for sector in shown]
    listed = (
        group_choices(app),
        awaiting_recheck(app),
        heading(f"Sectors: {done} of {len(parts)} searched"),
        grid(cards, 3) if app.is_desktop else column(*cards),
        more,
        button(
            "Add a sector",
            call(app.open, NewPlaceSheet, PlaceKind.SECTOR, None, own_group(app) or 1),
            Look.TINTED,
            ft.Icons.ADD,
        ),
    )
    contacts = keyed("contacts", card(Contacts(app.ticker, app)))
    receipt = ReceiptBar(app, app.receipt, "A sector reports the largest of its three figures.")
    if app.is_phone:
        return column(scroller(_scene(app), *listed, contacts), receipt, expand=1)
    left = column(*listed, expand=7 if app.is_desktop else 4, scroll=True)
    right = column(_scene(app), contacts, expand=3, scroll=True)
    return column(side_by_side(left, right), receipt, expand=1)


def _scene(app: App) -> ft.Control:
    figures, expected = totals(app.fold), expected_total(app.fold)
    counted = scene_count(app.fold, None)
    form = Prompt(
        title="Expected total",
        labels={"total": "People expected"},
        numbers=("total",),
        start={"total": "" if expected is None else str(expected)},
        advice="From a manifest, a driver or a witness. It never changes the count.",
        decide=lambda fold, typed: expect(fold, count_typed(typed["total"], "The total")),
        said=lambda: expectation(totals(app.fold), expected_total(app.fold)) or "no expected total",
    )
    notes = [
        expectation(figures, expected) or "No expected total",
        f"{figures.tracked.total} tagged",
    ]
    if counted:
        notes.append(f"Whole-scene head count {counted.counts.total}")
    total, note = f"Total {figures.total_range}", ". ".join(notes) + "."
    actions = {
        "Expected total": call(app.open, PromptSheet, form),
        "Radioed count": call(app.open, HeadCountSheet, None, True),
    }
    summary = named(f"{total}. {note}", column(text(total, 28, 700), quiet(note), gap=0))
    return keyed("scene", card(column(summary, button_grid(actions))))


def _sector_card(app: App, sector: Sector, columns: tuple[Category | None, ...]) -> ft.Control:
    name, mark, counted = sector.name, searched(app.fold, sector.name), sector.head_count
    note = f"Searched {app.when_and_who(mark)}." if mark else "Not yet searched."
    note += f" Counted {app.when_and_who(counted.source)}." if counted else ""
    note = joined(place_note(app, place_named(app.fold, PlaceKind.SECTOR, name)), note)
    return _SectorCard(app, sector, columns, note, mark is not None, app.only_watches)


@memo
def _SectorCard(
    app: App,
    sector: Sector,
    columns: tuple[Category | None, ...],
    note: str,
    is_searched: bool,
    only_watches: bool,
) -> ft.Control:
    """Its question has choices or not by `only_watches`."""
    name, counted = sector.name, sector.head_count
    toggle = call(
        app.record,
        lambda fold: mark_searched(fold, name, done=not is_searched),
        f"{name} is {'not ' if is_searched else ''}searched",
    )
    radioed = call(app.open, HeadCountSheet, name, True)
    actions = [
        button("Radioed count", radioed, name=f"Radioed count for {name}"),
        button("Searched", toggle, Look.PRIMARY, ft.Icons.CHECK, name=f"{name} is searched")
        if is_searched
        else button("Mark searched", toggle, name=f"Mark {name} searched"),
    ]
    heads = (
        ft.Container(badge(category, 24), alignment=ft.Alignment.CENTER, expand=1)
        for category in columns
    )
    head = row(ft.Container(width=_LABEL_WIDTH), *heads, centred("All", 16, 700, expand=1), gap=0)
    rows = {
        "Head count": counted.counts if counted else None,
        "Tallied": sector.tallies,
        "Tagged": sector.records,
    }
    title = row(text(name, 18, 700, expand=1), text(sector.reported.total, 26, 700, theme.ACCENT))
    return card(
        column(
            named(f"{name} reports {sector.reported.total}.", title),
            ft.Semantics(content=head, exclude_semantics=True),
            *(_figures(name, label, counts, columns) for label, counts in rows.items()),
            quiet(note, 13),
            question_card(app, overlap_question(app.fold, sector)) if sector.in_question else None,
            grid(actions, 2),
            gap=5,
        )
    )


def _figures(
    sector: str, label: str, counts: Counts | None, columns: tuple[Category | None, ...]
) -> ft.Control:
    none = "\N{EN DASH}"
    return named(
        f"{sector}, {label}: {counts.in_words() if counts else 'none taken'}.",
        row(
            text(label, 13, 600, width=_LABEL_WIDTH, dense=True),
            *(centred(counts[category] if counts else none, expand=1) for category in columns),
            centred(counts.total if counts else none, 16, 700, expand=1),
            gap=0,
        ),
    )
