"""The one editor for an entry on any form."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace

import flet as ft

from field_app.parts.centers.view import clock_of
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component, memo, use_drafts, use_kept, values_of
from field_app.ui.inputs import Field as TextField
from field_app.ui.inputs import Suggestions, one_of
from field_app.ui.layout import Part, beside, column, grid
from field_app.ui.lists import tick_row
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet
from shared_models.centers.editing import Edit
from shared_models.centers.entries import YES, Entry, entry_in
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Entries

_WIDE_FROM_FIELDS = 7
_SUGGESTIONS_MAX = 12
_DIFFERENT = "Two devices entered different values for"


Afresh = Callable[[], Entries]
"""Gives a form's part as it is by then, for the fields that follow live figures."""


def open_entry(
    app: App,
    part: Entries,
    row: str,
    entry: Entry | None,
    title: str = "",
    afresh: Afresh | None = None,
) -> None:
    app.open(
        EntrySheet, Edit(part, row, entry), title or (row if part.section.rows else ""), afresh
    )


def open_new(app: App, part: Entries, afresh: Afresh | None = None) -> None:
    open_entry(app, part, app.author.new_id(), None, "", afresh)


@component
def EntrySheet(app: App, edit: Edit, title: str, afresh: Afresh | None = None) -> ft.Control:
    section, entry, log = edit.section, edit.entry, edit.part.log
    # The clock of the opening, so that what was not touched still reads the same on saving.
    opened = use_kept(lambda: clock_of(app))
    drafts = use_drafts(use_kept(lambda: edit.opening(opened.at)))
    latest = use_kept(lambda: Draft(edit))
    sends = section.verb.startswith(("Send", "Issue"))
    is_added = not (entry or section.rows or section.is_single or sends)
    what = title or section.title
    title = title or (section.verb if is_added else section.title)

    def catch_up() -> Edit:
        if afresh and any(field.is_live for field in edit.fields):
            before = latest.value.opening(opened.at)
            latest.set(latest.value.caught_up(afresh(), values_of(drafts), opened.at))
            for key, value in latest.value.opening(opened.at).items():
                if value != before[key]:
                    drafts[key].set(value)
        return latest.value

    def is_there() -> bool:
        return entry_in(app.fold_of(log), section.key, edit.row) is not None

    async def save() -> None:
        had_gone = entry is not None and not is_there()

        def said() -> str:
            if (now := entry_in(app.fold_of(log), section.key, edit.row)) is None:
                return f"{what}, in the activation that has ended"
            words = section.outcome(now) if section.outcome else what
            return f"{words}. It had been taken back, and is here again" if had_gone else words

        saving, typed, held = catch_up(), values_of(drafts), app.device.details(log)
        clock = replace(opened, typed_ms=app.now_ms())
        await app.submit(lambda fold: saving.save(fold, app.author, typed, clock, held), said, log)

    def renew(key: str) -> None:
        drafts[key].set(outdated[key])
        app.redraw()

    def control(field: Field) -> ft.Control:
        typed = _input(app, field, drafts[field.key], edit.part.suggestions.get(field.key, ()))
        if not field.is_live:
            return typed
        # Always in a column, so that the field keeps its focus when the button comes.
        name, on_tap = f"Use the new figures for {field.label}", call(renew, field.key)
        offer = button("Use the new figures", on_tap, Look.TINTED, name=name, height=48)
        return column(typed, offer if field.key in outdated else None)

    async def withdraw() -> None:
        held = app.device.details(log)
        await app.submit(
            lambda fold: edit.withdraw(fold, app.author, held),
            lambda: "the entry stays" if is_there() else "entry taken back",
            log,
        )

    is_wide = not app.is_phone and (
        len(drafts) >= _WIDE_FROM_FIELDS or all(field.kind is Kind.LINES for field in edit.fields)
    )
    body: list[Part] = []
    outdated = catch_up().outdated
    for is_short, run in itertools.groupby(edit.fields, lambda field: _is_short(field, edit)):
        inputs = [control(field) for field in run]
        body += [grid(inputs, 2)] if is_short and is_wide and inputs[1:] else inputs
    differing = ", ".join(
        field.label for field in edit.fields if entry and field.key in entry.conflicts
    )
    verb = section.verb if edit.step or (sends and entry is None) else "Save"
    return sheet(
        app,
        title,
        notice(f"{_DIFFERENT}: {differing}. Saving settles it.") if differing else None,
        quiet(edit.part.note) if edit.part.note and not edit.step else None,
        *body,
        button("Take this entry back", withdraw, Look.BARE)
        if entry and section.can_withdraw and not (edit.step or section.is_single)
        else None,
        foot=save_button(app, verb, save)
        if app.asks_again
        else button(verb, save, Look.PRIMARY, name=verb if verb == "Save" else f"{verb}, now"),
        wide=is_wide,
    )


def _is_short(field: Field, edit: Edit) -> bool:
    has_buttons = field.choices or edit.part.suggestions.get(field.key)
    return not has_buttons and field.kind not in (Kind.LINES, Kind.TICK)


def _input(app: App, field: Field, draft: Draft[str], suggestions: Sequence[str]) -> ft.Control:
    if field.kind is Kind.TICK:
        return _Ticked(draft, field.label)
    if field.choices:
        fitting = max((32 if app.is_phone else 66) // (max(map(len, field.choices)) + 3), 2)
        across = min(len(field.choices), fitting)
        return _Choice(
            draft, field.label, field.choices, 2 if len(field.choices) == 4 > across else across
        )
    is_long = field.kind is Kind.LINES
    typed = TextField(
        draft,
        field.label,
        is_number=field.kind is Kind.NUMBER,
        lines=30 if is_long else 1,
        takes_breaks=is_long,
    )
    if field.kind is Kind.PAST:
        now = call(_set_now, app, draft)
        return beside(typed, button("Now", now, Look.TINTED, name=f"Now, for {field.label}"))
    offered = tuple(suggestions[:_SUGGESTIONS_MAX])
    return (
        column(typed, Suggestions(draft, offered, 1 if app.is_phone else 2)) if offered else typed
    )


def _set_now(app: App, draft: Draft[str]) -> None:
    clock = clock_of(app)
    draft.set(clock.at(clock.now_ms))


@memo
def _Ticked(draft: Draft[str], label: str) -> ft.Control:
    return tick_row(
        label, "Yes" if draft.value else "", call(draft.set, YES if not draft.value else "")
    )


@memo
def _Choice(draft: Draft[str], label: str, choices: tuple[str, ...], across: int) -> ft.Control:
    return column(
        quiet(label), one_of({choice: choice for choice in choices}, draft, across, label), gap=4
    )
