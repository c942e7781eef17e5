"""Triage: one tap a patient."""

import flet as ft

from field_app.command.questions import question_card
from field_app.patients.sheet import PatientSheet
from field_app.triage.head_count import HeadCountSheet
from field_app.triage.sectors import SectorSheet, sector_figures
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Draft, OnTap, call, component, keyed, memo, use_draft
from field_app.ui.inputs import Field, SecondTap, use_second_tap
from field_app.ui.lists import CategoryRow, Rows
from field_app.ui.sheets import ReceiptBar
from field_app.ui.widgets import MIDDLE, button, card, column, heading, row, text, tile
from shared_models.command.attention import overlap_question
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.patient import patient_tagged
from shared_models.patients.tags import tag_preview
from shared_models.triage.categories import Category, Counts
from shared_models.triage.commands import Entry, own_entries, tally, triage, undo_entry
from shared_models.triage.head_counts import Scope
from shared_models.triage.sectors import Sector, sector_named

_PAD = ((Category.IMMEDIATE, Category.DELAYED), (Category.MINOR, Category.DECEASED))
_KEYBOARD_UP_BELOW = 520


@component
def TriageScreen(app: App) -> ft.Control:
    tag, second_tap = use_draft(""), use_second_tap()
    sector = sector_named(app.fold, app.membership.sector)
    is_cramped = app.height < _KEYBOARD_UP_BELOW
    where = row(
        button(
            sector.name,
            call(app.open, SectorSheet),
            icon=ft.Icons.PLACE_OUTLINED,
            name=f"{sector.name}, change sector",
            expand=1,
        ),
        button(
            "Head count",
            call(app.open, HeadCountSheet, Scope.SECTOR, sector.name),
            icon=ft.Icons.GROUPS_OUTLINED,
            expand=1,
        ),
    )
    history = column(
        question_card(app, overlap_question(app.fold, sector)) if sector.in_question else None,
        keyed("figures", _figures(app, sector)),
        keyed("heading", heading("My last patients")),
        keyed(
            "entries",
            Rows(
                own_entries(app.fold, app.author.writer),
                lambda each: _entry_row(app, each),
                "Nobody yet.",
                first=4 if app.is_phone else 10,
            ),
        ),
        expand=1,
        scroll=True,
    )
    hint = "One tap counts one person. Type a tag first to record that patient."
    entry = [
        keyed("receipt", ReceiptBar(app, app.receipt, hint)),
        keyed("tag", Field(tag, "Tag number (optional)", is_tag=True)),
    ]
    pad = _Pad(app, tag, second_tap)
    if not app.is_phone:
        left = column(where, *entry, ft.Container(pad, expand=1), expand=3)
        return row(left, card(history, expand=2), gap=12, fill=True)
    if is_cramped:
        return column(*entry, keyed("pad", ft.Container(pad, expand=1)), expand=1)
    sized = ft.Container(pad, height=min(app.height * 0.32, 300))
    return column(
        keyed("where", where), keyed("history", history), *entry, keyed("pad", sized), expand=1
    )


def _figures(app: App, sector: Sector) -> ft.Control:
    if app.is_phone:
        return text(f"{sector.name}: {sector_figures(sector)}", 13, colour=theme.QUIET)
    return column(heading(sector.name), text(sector_figures(sector), 14, colour=theme.QUIET), gap=2)


@component
def _Pad(app: App, tag: Draft[str], second_tap: SecondTap) -> ft.Control:
    typed = tag_preview(tag.value)
    entries = own_entries(app.fold, app.author.writer)
    mine = _my_counts(entries)

    def key(category: Category) -> ft.Control:
        if typed and category is Category.DECEASED and second_tap.value == typed:
            note = "Tap again to confirm"
        else:
            note = f"Tag {typed}" if typed else f"{mine[category]} by me"
        on_tap = call(_record, app, tag, second_tap, category)
        return _Key(category, note, on_tap, app.height < _KEYBOARD_UP_BELOW, app.is_phone)

    return column(*(row(*map(key, pair), expand=1, fill=True) for pair in _PAD), expand=1)


def _my_counts(entries: tuple[Entry, ...]) -> Counts:
    """A patient whom this device triaged twice counts once, as they are now."""
    tagged = {each.patient.id: each.patient.category for each in entries if each.patient}
    tallied = (each.event.fact.category for each in entries if each.patient is None)
    return Counts.of((*tagged.values(), *tallied))


@memo
def _Key(category: Category, note: str, on_tap: OnTap, cramped: bool, phone: bool) -> ft.Control:
    fill, ink = theme.CATEGORY_COLOURS[category]
    scale = 0.8 if cramped else 1 if phone else 1.5
    letter = theme.CATEGORY_LETTERS[category]
    content = column(
        None if cramped else text(letter, 30 * scale, 700, ink, centred=True),
        text(category.word, 22 * scale, 700, ink, lines=1, centred=True),
        text(note, 13 * max(scale, 1), 600, ink, lines=1, centred=True),
        gap=0,
    )
    content.alignment = MIDDLE
    return tile(
        f"{category.word}, {note}",
        content,
        on_tap,
        colour=fill,
        edge=theme.category_edge(category),
        padding=(6, 0),
        expand=1,
        radius=16,
    )


async def _record(app: App, tag: Draft[str], second_tap: SecondTap, category: Category) -> None:
    typed, shown, sector = tag.value, tag_preview(tag.value), app.membership.sector
    if shown and category is Category.DECEASED and not second_tap.confirms(shown):
        return
    # Cleared before the wait, so that the next tag can be typed at once.
    tag.set("")
    known = patient_tagged(app.fold, shown) if shown else None
    was = f" (was {known.category.word})" if known and known.category else ""

    def decide(fold: Fold) -> Action:
        if shown:
            return triage(fold, app.author, typed, category, sector)
        return tally(fold, sector, category)

    said = f"{shown} is {category.word}{was}" if shown else f"one {category.word}, no tag"
    if await app.record(decide, said):
        entry = own_entries(app.fold, app.author.writer)[0]
        app.offer_undo(lambda fold: undo_entry(fold, entry))
    elif not tag.value:
        tag.set(typed)


def _entry_row(app: App, entry: Entry) -> ft.Control:
    event, patient = entry.event, entry.patient
    title = patient.label if patient else "Tally"
    category = patient.category if patient else event.fact.category
    clock = app.clock(event.time_ms)
    on_tap = call(app.open, PatientSheet, patient.id) if patient else None
    take_back = ("Take back", call(_take_back, app, event.id, title, category))
    return keyed(event.id, CategoryRow(title, category, clock, on_tap, take_back))


async def _take_back(app: App, event_id: str, title: str, category: Category | None) -> None:
    def decide(fold: Fold) -> Action:
        entries = own_entries(fold, app.author.writer)
        entry = next((each for each in entries if each.event.id == event_id), None)
        return undo_entry(fold, entry) if entry else Action()

    await app.record(decide, f"took back {title}, {theme.category_word(category)}")
