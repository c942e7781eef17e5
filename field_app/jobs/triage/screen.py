"""Triage: one tap a patient."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import flet as ft

from field_app.jobs.triage.recording import Recorder
from field_app.parts.conflicts.questions import question_card
from field_app.parts.counting.head_count import HeadCountSheet
from field_app.parts.counting.sectors import SectorSheet, sector_figures
from field_app.parts.organisation.device_name import NameQuestion, asks_name
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.patients.guided import protocol_here
from field_app.parts.tags.entry import scan_button
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import (
    Draft,
    Signal,
    call,
    component,
    keyed,
    memo,
    use_choice,
    use_kept,
    use_watching,
)
from field_app.ui.double_taps import OnTap, Repeatable
from field_app.ui.inputs import Field
from field_app.ui.layout import MIDDLE, Part, beside, card, column, grid, row, scroller
from field_app.ui.lists import ListRow, RowAction, Rows
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar, sheet
from field_app.ui.text import centred, heading, joined, quiet, shortened, text
from shared_models.access.jobs import Job
from shared_models.counting.own_entries import OwnEntry, own_counts, own_entries
from shared_models.counting.sectors import Sector, sector_named
from shared_models.overview.count_questions import overlap_question
from shared_models.patients.patient import patient_tagged
from shared_models.patients.wording import where_is
from shared_models.triage.categories import (
    CATEGORY_COLOURS,
    CATEGORY_LETTERS,
    Category,
    category_word,
)

_HISTORY_FROM = 600
_TOOLS_FROM = 470
_TWO_ROWS_FROM = 300
"""Heights of an upright screen. What the viewfinder or the keyboard crowds out is under More."""
_LETTER_FROM = 540
"""Below this, a warning and a long receipt would leave a key no room for three lines."""
_SIDEWAYS_TOOLS_FROM = 280
_SMALL_KEYS_BELOW = 600
"""The width of a screen that is turned."""
_LONGEST_WORD = 10
"""A longer one is drawn smaller."""
_AGAIN = "Tap again"
_SHORT_HINT = "One tap counts one person."
_HINT = "One tap counts one person. Scan or type a tag first to record that patient."


@component
def TriageScreen(app: App) -> ft.Control:
    scanned = use_choice("")
    recorder = use_kept(lambda: Recorder(app, Draft(""), scanned, Draft(None)))
    app.hear_scans(recorder.hear)
    use_watching(app.pad.handed)
    ft.use_effect(recorder.take_from_pad, [app.pad.handed.value])
    log, awaiting = app.log, recorder.awaiting
    ft.use_effect(lambda: app.pad.keep(log, awaiting), [awaiting], lambda: app.pad.keep(log, ""))
    follows, follow = "on" if app.profile.marks_positions else "", partial(app.host.tell, "follow")
    ft.use_effect(lambda: follow(follows), [follows], lambda: follow(""))

    def leave() -> None:
        """Another size of text builds the screen afresh."""
        if (app.log, app.job) == (log, Job.TRIAGE):
            app.pad.hand_back(log, scanned.value)

    ft.use_effect(lambda: None, [], leave)
    sector = sector_named(app.fold, app.membership.sector)
    receipt = keyed("receipt", _Receipt(app.answered, app))
    pad = _measured(app, _Pad(app.answer, recorder, recorder.typed, recorder.asked))
    if app.is_sideways:
        return _sideways(recorder, sector, receipt, pad)
    if metrics.is_narrow:
        where = _where(app, sector)
        rest = scroller(_tag_row(recorder), _tools(recorder), where, *_history(app, sector))
        sized = ft.Container(pad, height=216 if app.height >= _HISTORY_FROM else 130)
        return column(keyed("rest", rest), receipt, keyed("pad", sized), expand=1)
    return _upright(recorder, sector, receipt, pad)


def _measured(app: App, pad: ft.Control) -> ft.Control:
    def resized(event: Any) -> None:
        if app.is_uncovered:
            app.pad.place_keys(event.width, event.height, app.margin, beside=app.is_sideways)

    return ft.Container(pad, on_size_change=resized, size_change_interval=100)


def _upright(
    recorder: Recorder, sector: Sector, receipt: ft.Control, pad: ft.Control
) -> ft.Control:
    """The tag's field keeps its place in the tree at every height, and so keeps the keyboard."""
    app = recorder.app
    is_roomy, has_tools = app.height >= _HISTORY_FROM, app.height >= _TOOLS_FROM
    has_history = is_roomy and app.is_phone
    history = scroller(*_history(app, sector))
    sized = (
        ft.Container(pad, height=min(app.height * 0.28, 300))
        if has_history
        else ft.Container(pad, expand=1)
    )
    work = column(
        _where(app, sector) if is_roomy else None,
        keyed("history", history) if has_history else None,
        receipt,
        _tag_row(recorder, None if has_tools else sector),
        _tools(recorder, None if is_roomy else sector) if has_tools else None,
        keyed("pad", sized),
        expand=3,
    )
    return work if app.is_phone else row(work, card(history, expand=2), gap=12, fill=True)


def _sideways(
    recorder: Recorder, sector: Sector, receipt: ft.Control, pad: ft.Control
) -> ft.Control:
    """The keys have the whole height, under the right thumb."""
    app = recorder.app
    has_tools = app.height >= _SIDEWAYS_TOOLS_FROM
    rest = scroller(_tools(recorder, sector), _where(app, sector), *_history(app, sector))
    left = column(
        _tag_row(recorder, None if has_tools else sector),
        receipt,
        keyed("rest", rest) if has_tools else None,
        expand=4,
    )
    return row(left, ft.Container(pad, expand=3), fill=True)


@component
def _MoreSheet(app: App, recorder: Recorder) -> ft.Control:
    async def leave_to(work: Callable[[], Awaitable[None]]) -> None:
        app.close()
        await work()

    sector = sector_named(app.fold, app.membership.sector)
    tools = [
        button("New id", call(leave_to, recorder.issue), Look.TINTED),
        button(_guided_label(app), call(leave_to, recorder.guide), Look.TINTED),
    ]
    return sheet(
        app, "Triage", _where(app, sector), grid(tools, 2), *_history(app, sector), tall=True
    )


def _more(recorder: Recorder, sector: Sector) -> ft.Control:
    words = column(
        centred("More", 16, 600, theme.ON_TINT),
        centred(sector.name, 12, 400, theme.ON_TINT, lines=1),
        gap=0,
    )
    return tile(
        f"More: {sector.name}, head count, my last patients",
        words,
        call(recorder.app.open, _MoreSheet, recorder),
        colour=theme.TINT,
        edge=None,
        padding=(4, 0),
        height=theme.TARGET,
    )


def _where(app: App, sector: Sector) -> ft.Control:
    choose, name = call(app.open, SectorSheet), f"{sector.name}, change sector"
    change = button(sector.name, choose, icon=ft.Icons.PLACE_OUTLINED, name=name)
    count = call(app.open, HeadCountSheet, sector.name)
    return keyed(
        "where", grid([change, button("Head count", count, icon=ft.Icons.GROUPS_OUTLINED)], 2)
    )


def _history(app: App, sector: Sector) -> list[Part]:
    entries = own_entries(app.fold, app.author.writer)
    question = overlap_question(app.fold, sector) if sector.in_question else None
    counted = f"; counts as {sector.reported.total}" if sector.may_overlap else ""
    nobody = "Nobody yet." if app.device.is_loaded(app.log) else "Loading."
    rows = Rows(entries, partial(_entry_row, app), nobody, 4 if app.is_phone else 10)
    return [
        keyed("range", text(question.subject, 14, 700, theme.ON_NOTICE)) if question else None,
        keyed("heading", heading("My last patients")),
        keyed("entries", rows),
        keyed("name", NameQuestion(app)) if asks_name(app) else None,
        question_card(app, question) if question else None,
        keyed("figures", quiet(f"{sector.name}: {sector_figures(sector)}{counted}", 13)),
    ]


def _tag_row(recorder: Recorder, more_of: Sector | None = None) -> ft.Control:
    app, tag = recorder.app, recorder.scanned.value
    more = ft.Container(_more(recorder, more_of), width=64) if more_of else None
    patient = patient_tagged(app.fold, tag) if tag else None
    if not recorder.awaiting:
        is_tight = more is not None or app.is_short
        label = "Tag number" if is_tight else "Tag number (optional)"
        field = Field(recorder.typed, label, recorder.enter, is_tag=True)
        # The viewfinder has a Stop of its own.
        scan = None if more and app.scanner.height else scan_button(app, labelled=not is_tight)
        return keyed("tag", beside(field, scan, more))
    note = joined(category_word(patient.category), where_is(patient)) if patient else "Loading"
    content = column(text(shortened(tag, 14), 22, 700), quiet(note, 13, lines=1), gap=0)
    shown = tile(
        f"{tag}, {note}, awaiting a category",
        content,
        call(app.open, PatientSheet, patient.id) if patient else lambda: None,
        edge=theme.ACCENT,
        edge_width=3,
        padding=(14, 0),
        height=theme.TARGET,
    )
    return keyed("tag", beside(shown, button("Skip", recorder.skip, name=f"Skip {tag}"), more))


def _guided_label(app: App) -> str:
    return f"Guided {protocol_here(app, child=False).name}"


def _tools(recorder: Recorder, more_of: Sector | None = None) -> ft.Control:
    guided = _guided_label(recorder.app)
    tools = [
        button("New id", recorder.issue, Look.TINTED),
        button("Guided" if more_of else guided, recorder.guide, Look.TINTED, name=guided),
        _more(recorder, more_of) if more_of else None,
    ]
    return keyed("tools", grid(tools))


@component
def _Receipt(answer: Signal, app: App) -> ft.Control:
    return ReceiptBar(app, app.receipt, _SHORT_HINT if app.is_sideways else _HINT)


@component
def _Pad(
    answer: Signal, recorder: Recorder, typed: Draft[str], asked: Draft[tuple[str, Category] | None]
) -> ft.Control:
    app, tag = recorder.app, recorder.tag
    mine = own_counts(app.fold, app.author.writer)
    whose = "by me" if app.device.is_loaded(app.log) else "more"
    is_one_row = not app.is_sideways and app.height < _TWO_ROWS_FROM
    size = _key_size(app)

    def key(category: Category) -> ft.Control:
        on_tap = call(recorder.choose, category)
        if not tag:
            return _Key(category, f"{mine[category]} {whose}", Repeatable(on_tap), size)
        asks = app.asks_again and asked.value == (tag, category)
        return _Key(category, _AGAIN if asks else f"Tag {shortened(tag, 10)}", on_tap, size)

    keys = protocol_here(app, child=False).keys
    rows = [keys] if is_one_row else [keys[:2], keys[2:]]
    return column(*(row(*map(key, some), expand=1, fill=True) for some in rows), expand=1)


@dataclass(frozen=True)
class _KeySize:
    word: float
    note: float
    letter: float | None = None
    """Without a line of its own, the letter stands before the note."""


def _key_size(app: App) -> _KeySize:
    if app.is_sideways:
        word = 16 if app.width < _SMALL_KEYS_BELOW else 22
        return _KeySize(word, 13, 26 if app.height >= _SIDEWAYS_TOOLS_FROM else None)
    if app.height < _TWO_ROWS_FROM:
        return _KeySize(12, 11)
    if app.height < _LETTER_FROM or (metrics.is_narrow and app.is_short):
        return _KeySize(19, 13)
    return _KeySize(22, 13, 26) if app.is_phone else _KeySize(31, 18, 36)


@memo
def _Key(category: Category, note: str, on_tap: OnTap, size: _KeySize) -> ft.Control:
    fill, ink = CATEGORY_COLOURS[category]
    letter = CATEGORY_LETTERS[category]
    asks = note == _AGAIN
    word, small = (note, category.word) if asks else (category.word, note)
    under = small if size.letter else joined(letter, small)
    content = column(
        centred(letter, size.letter, 700, ink) if size.letter else None,
        centred(word, size.word * min(_LONGEST_WORD / len(word), 1), 700, ink, lines=1),
        centred(under, size.note, 600, ink, lines=1),
        gap=0,
    )
    content.alignment = MIDDLE
    return tile(
        f"{category.word}, {note}",
        content,
        on_tap,
        colour=fill,
        edge=theme.ALARM if asks else theme.category_edge(category),
        edge_width=6 if asks else 1,
        padding=(2, 0),
        expand=1,
        radius=16,
    )


def _entry_row(app: App, entry: OwnEntry) -> ft.Control:
    event, patient, category = entry.event, entry.patient, entry.category
    title = patient.label if patient else "Tally"
    note = joined(category_word(category), app.clock(event.time_ms))
    on_tap = call(app.open, PatientSheet, patient.id) if patient else None
    action = RowAction(
        "Take back", call(app.take_back, tuple(entry.events), f"{title}, {category_word(category)}")
    )
    return keyed(event.id, ListRow(title, category, note, on_tap, (action,)))
