"""One inquiry, and the server's suggestions for it. Only a person confirms a match."""

import flet as ft

from field_app.device.ports import Unreachable
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, card, column, grid, row
from field_app.ui.prompts import Prompt, PromptSheet, Typed
from field_app.ui.sheets import sheet
from field_app.ui.text import badge, heading, joined, named, notice, quiet, text
from shared_models.errors import FirstwaveError
from shared_models.incident.devices import source_of
from shared_models.patients.patient import Patient, patient_of
from shared_models.patients.wording import where_is
from shared_models.reunification.inquiries import (
    INQUIRY_FIELDS,
    Inquiry,
    asked_in,
    before_telling,
    confirm,
    correct,
    inquire,
    inquiry_of,
)
from shared_models.reunification.likeness import CLOSELY_ALIKE
from shared_models.sync.messages import SearchRequest, Suggestion
from shared_models.triage.categories import category_word

_Found = Draft[tuple[Suggestion, ...] | str]
"""The suggestions, or words in place of them."""


def open_new(app: App) -> None:
    key = app.author.new_id()

    async def keep(typed: Typed) -> None:
        if await app.submit(lambda fold: inquire(fold, app.author, key, typed), "inquiry"):
            app.open(InquirySheet, key)

    app.open(PromptSheet, Prompt(title="Inquiry", labels=INQUIRY_FIELDS, keep=keep))


def _open_correction(app: App, inquiry: Inquiry) -> None:
    async def keep(typed: Typed) -> None:
        is_overtaken = inquiry_of(app.fold, inquiry.id).versions != inquiry.versions
        said = "inquiry" + (", with what someone else changed meanwhile" if is_overtaken else "")
        await app.act(lambda fold: correct(fold, app.author, inquiry, typed, app.details), said)

    start = asked_in(inquiry.versions, app.details)
    app.open(PromptSheet, Prompt(title="Inquiry", labels=INQUIRY_FIELDS, start=start, keep=keep))


async def _search(app: App, found: _Found, name: str, description: str) -> None:
    if not (name + description).strip():
        return found.set("Give a name or a description to look for.")
    found.set("Searching.")
    try:
        asked = SearchRequest(name=name[:200], description=description[:2000])
        answer = await app.device.server.search(app.log, asked)
        found.set(
            answer.suggestions or "Nobody like that is recorded yet. Many patients have no name."
        )
    except Unreachable:
        found.set("Searching needs the server, which is out of reach. Inquiries are still saved.")
    except FirstwaveError as refusal:
        found.set(refusal.message)


def _person(patient: Patient, *lines: str) -> ft.Control:
    state = joined(patient.label, category_word(patient.category), where_is(patient))
    said = [line for line in lines if line]
    words = column(text(state, 16, 700), *(text(words, 14) for words in said), gap=2)
    words.expand = 1
    person = named(". ".join((state, *said)), row(badge(patient.category), words, gap=10))
    return column(person, notice(warning) if (warning := before_telling(patient)) else None)


def _suggestions(app: App, found: _Found, inquiry: str | None) -> list[Part]:
    if isinstance(found.value, str):
        return [quiet(found.value, 15)]
    rows: list[Part] = []
    for suggestion in found.value:
        if patient := patient_of(app.fold, suggestion.record):
            how = "Matches closely" if suggestion.likeness >= CLOSELY_ALIKE else "May match"
            how += f": {suggestion.why}" if suggestion.why else ""
            sure = button(
                "Confirm this is them",
                call(_confirm, app, inquiry or "", suggestion.record, patient.label),
                Look.TINTED,
                name=f"Confirm {patient.label}",
            )
            person = _person(patient, suggestion.name, suggestion.description, how)
            rows.append(keyed(suggestion.record, card(column(person, sure if inquiry else None))))
    return rows or [quiet("This device is still catching up. Search again in a moment.", 15)]


async def _confirm(app: App, inquiry: str, record: str | None, label: str) -> None:
    said = f"confirmed as {label}" if record else "the match is taken back"
    await app.record(lambda fold: confirm(fold, inquiry, record), said)


@component
def InquirySheet(app: App, key: str) -> ft.Control:
    inquiry = inquiry_of(app.fold, key)
    asked = asked_in(inquiry.versions, app.details)
    wanted = (asked.get("name", ""), asked.get("description", ""))
    found: _Found = use_choice("")

    async def search() -> None:
        if inquiry.is_open:
            await _search(app, found, *wanted)

    ft.use_effect(search, [wanted, len(inquiry.patients)])
    by = "; ".join(
        f"{source_of(app.fold, event)} at {app.clock(event.time_ms)}"
        for event in inquiry.confirmations
    )
    buttons = [
        button("Edit", call(_open_correction, app, inquiry)),
        button("Not them after all", call(_confirm, app, key, None, ""))
        if inquiry.patients
        else button("Search again", search, Look.TINTED),
    ]
    return sheet(
        app,
        asked.get("name") or "Inquiry",
        *(text(asked[field], 15) for field in list(INQUIRY_FIELDS)[1:] if field in asked),
        heading(f"Confirmed by {by}") if inquiry.patients else None,
        *(card(_person(patient)) for patient in inquiry.patients),
        heading("Suggestions, not yet confirmed") if inquiry.is_open else None,
        *(_suggestions(app, found, key) if inquiry.is_open else ()),
        foot=grid(buttons, 2),
        tall=True,
    )


@component
def SearchSheet(app: App) -> ft.Control:
    name, description = use_draft(""), use_draft("")
    found: _Found = use_choice(
        "A suggestion is not an identification. Record an inquiry to confirm one."
    )

    async def search() -> None:
        await _search(app, found, name.value, description.value)

    return sheet(
        app,
        "Search",
        Field(name, "Name", search),
        Field(description, "Or a description", search),
        *_suggestions(app, found, None),
        foot=button("Search now", search, Look.PRIMARY),
        tall=True,
    )
