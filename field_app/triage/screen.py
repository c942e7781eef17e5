"""Triage: one tap a patient."""

import flet as ft

from field_app.command.questions import question_card
from field_app.patients.sheet import PatientSheet
from field_app.tags.entry import scan_button
from field_app.triage.guided import protocol_here
from field_app.triage.head_count import HeadCountSheet
from field_app.triage.recording import Recorder, take_back
from field_app.triage.sectors import SectorSheet, sector_figures
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import (
    Draft,
    Signal,
    call,
    component,
    keyed,
    memo,
    use_choice,
    use_kept,
)
from field_app.ui.inputs import Field, SecondTap
from field_app.ui.lists import ListRow, RowAction, Rows
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar
from field_app.ui.taps import OnTap, Repeatable
from field_app.ui.widgets import (
    MIDDLE,
    Look,
    Part,
    beside,
    button,
    card,
    column,
    grid,
    heading,
    joined,
    quiet,
    row,
    shortened,
    text,
    tile,
)
from shared_models.command.attention import overlap_question
from shared_models.patients.patient import patient_tagged
from shared_models.patients.wording import where_is
from shared_models.triage.categories import (
    CATEGORY_COLOURS,
    CATEGORY_LETTERS,
    Category,
    Counts,
    category_word,
)
from shared_models.triage.commands import OwnEntry, own_entries
from shared_models.triage.head_counts import Scope
from shared_models.triage.sectors import Sector, sector_named

_PAD = ((Category.IMMEDIATE, Category.DELAYED), (Category.MINOR, Category.DECEASED))
_VIEWFINDER_UP_BELOW = 600
_KEYBOARD_UP_BELOW = 470
_HINT = "One tap counts one person. Scan or type a tag first to record that patient."


@component
def TriageScreen(app: App) -> ft.Control:
    scanned = use_choice("")
    recorder = use_kept(lambda: Recorder(app, Draft(""), scanned, SecondTap(None)))
    app.hear_scans(recorder.hear)
    sector = sector_named(app.fold, app.membership.sector)
    is_compact = app.is_phone and app.height < _VIEWFINDER_UP_BELOW
    receipt = keyed("receipt", _Receipt(app.answer, app))
    tag, tools = (
        keyed("tag", _tag_row(app, recorder)),
        keyed("tools", _tools(app, recorder, is_compact)),
    )
    pad = _Pad(app.answer, recorder, recorder.typed, recorder.second_tap)
    if metrics.is_narrow:
        rest = column(
            tag, tools, _where(app, sector), *_history(app, sector), expand=1, scroll=True
        )
        sized = ft.Container(pad, height=216 if app.height >= _KEYBOARD_UP_BELOW else 130)
        return column(keyed("rest", rest), receipt, keyed("pad", sized), expand=1)
    history = column(*_history(app, sector), expand=1, scroll=True)
    stretched = keyed("pad", ft.Container(pad, expand=1))
    if not app.is_phone:
        left = column(_where(app, sector), receipt, tag, tools, stretched, expand=3)
        return row(left, card(history, expand=2), gap=12, fill=True)
    if is_compact:
        has_room = app.height >= _KEYBOARD_UP_BELOW
        return column(receipt, tag, tools if has_room else None, stretched, expand=1)
    sized = ft.Container(pad, height=min(app.height * 0.28, 300))
    return column(
        _where(app, sector),
        keyed("history", history),
        receipt,
        tag,
        tools,
        keyed("pad", sized),
        expand=1,
    )


def _where(app: App, sector: Sector) -> ft.Control:
    change = button(
        sector.name,
        call(app.open, SectorSheet),
        icon=ft.Icons.PLACE_OUTLINED,
        name=f"{sector.name}, change sector",
    )
    count = call(app.open, HeadCountSheet, Scope.SECTOR, sector.name)
    return keyed(
        "where", grid([change, button("Head count", count, icon=ft.Icons.GROUPS_OUTLINED)], 2)
    )


def _history(app: App, sector: Sector) -> list[Part]:
    entries = own_entries(app.fold, app.author.writer)
    question = overlap_question(app.fold, sector) if sector.in_question else None
    counted = f"; counts as {sector.reported.total}" if sector.may_overlap else ""
    rows = Rows(
        entries, lambda each: _entry_row(app, each), "Nobody yet.", 4 if app.is_phone else 10
    )
    return [
        keyed("range", text(question.subject, 14, 700, theme.ON_NOTICE)) if question else None,
        keyed("heading", heading("My last patients")),
        keyed("entries", rows),
        question_card(app, question) if question else None,
        keyed("figures", quiet(f"{sector.name}: {sector_figures(sector)}{counted}", 13)),
    ]


def _tag_row(app: App, recorder: Recorder) -> ft.Control:
    tag = recorder.scanned.value
    patient = patient_tagged(app.fold, tag) if tag else None
    if patient is None:
        field = Field(recorder.typed, "Tag number (optional)", recorder.enter, is_tag=True)
        return beside(field, scan_button(app))
    note = joined(category_word(patient.category), where_is(patient))
    content = column(text(shortened(tag, 14), 22, 700), quiet(note, 13, lines=1), gap=0)
    shown = tile(
        f"{tag}, {note}, awaiting a category",
        content,
        call(app.open, PatientSheet, patient.id),
        edge=theme.ACCENT,
        edge_width=3,
        padding=(14, 0),
        height=theme.TARGET,
    )
    return beside(shown, button("Skip", recorder.clear, name=f"Skip {tag}"))


def _tools(app: App, recorder: Recorder, is_compact: bool) -> ft.Control:
    name = protocol_here(app, child=False).name
    tools = [
        button("New id", recorder.issue, Look.TINTED),
        button("Guided" if is_compact else f"Guided {name}", recorder.guide, Look.TINTED),
    ]
    last = next(iter(own_entries(app.fold, app.author.writer)), None)
    if is_compact:
        # The list of last patients is out of sight, and this is the way to their details.
        patient = patient_tagged(app.fold, recorder.tag) if recorder.tag else last and last.patient
        on_tap: OnTap = call(app.say, "Scan a tag first.")
        if patient:
            on_tap = call(app.open, PatientSheet, patient.id)
        tools.append(button("Details", on_tap, Look.TINTED, name="Details of the last patient"))
    return grid(tools, len(tools))


@component
def _Receipt(answer: Signal, app: App) -> ft.Control:
    return ReceiptBar(app, app.receipt, _HINT)


@component
def _Pad(
    answer: Signal, recorder: Recorder, typed: Draft[str], second_tap: SecondTap
) -> ft.Control:
    app, tag = recorder.app, recorder.tag
    mine = _my_counts(own_entries(app.fold, app.author.writer))
    is_low = app.height < _KEYBOARD_UP_BELOW

    def key(category: Category) -> ft.Control:
        on_tap = call(recorder.choose, category)
        if not tag:
            return _Key(
                category, f"{mine[category]} by me", Repeatable(on_tap), is_low, app.is_phone
            )
        asks = category is Category.DECEASED and second_tap.value == tag
        note = "Tap again" if asks else f"Tag {shortened(tag, 10)}"
        return _Key(category, note, on_tap, is_low, app.is_phone)

    return column(*(row(*map(key, pair), expand=1, fill=True) for pair in _PAD), expand=1)


def _my_counts(entries: tuple[OwnEntry, ...]) -> Counts:
    """A patient whom this device triaged twice counts once, as they are now."""
    return Counts.of(
        {e.patient.id if e.patient else e.event.id: e.category for e in entries}.values()
    )


@memo
def _Key(category: Category, note: str, on_tap: OnTap, low: bool, phone: bool) -> ft.Control:
    fill, ink = CATEGORY_COLOURS[category]
    scale = 0.85 if low else 1 if phone else 1.4
    word = f"{CATEGORY_LETTERS[category]} {category.word}" if low else category.word
    content = column(
        None
        if low
        else text(CATEGORY_LETTERS[category], 26 * scale, 700, ink, centred=True, dense=True),
        text(word, 22 * scale, 700, ink, lines=1, centred=True, dense=True),
        text(note, 13 * max(scale, 1), 600, ink, lines=1, centred=True, dense=True),
        gap=0,
    )
    content.alignment = MIDDLE
    return tile(
        f"{category.word}, {note}",
        content,
        on_tap,
        colour=fill,
        edge=theme.category_edge(category),
        padding=(4, 0),
        expand=1,
        radius=16,
    )


def _entry_row(app: App, entry: OwnEntry) -> ft.Control:
    event, patient, category = entry.event, entry.patient, entry.category
    title = patient.label if patient else "Tally"
    note = joined(category_word(category), app.clock(event.time_ms))
    on_tap = call(app.open, PatientSheet, patient.id) if patient else None
    action = RowAction("Take back", call(take_back, app, event.id, title, category))
    return keyed(event.id, ListRow(title, category, note, on_tap, (action,)))
