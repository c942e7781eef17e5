"""One body, part or effect, with its chain of custody."""

from functools import partial

import flet as ft

from field_app.parts.conflicts.questions import question_card
from field_app.parts.maps.scene import map_button
from field_app.parts.morgue import forms
from field_app.parts.morgue.drafts import unfinished
from field_app.parts.morgue.receive import UnfinishedRow, open_receiving
from field_app.parts.patients.care import recategorise
from field_app.parts.patients.corrections import record_keeping
from field_app.parts.patients.details import detail_lines, open_description
from field_app.parts.patients.history import history_line
from field_app.parts.places.picker import place_options
from field_app.ui.app import App, about, outcome
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.category_buttons import CategoryChoices
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, column
from field_app.ui.lists import ListRow, Rows, patient_row
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, heading, joined, notice, quiet, text
from shared_models.details import slots
from shared_models.history.narration import Tap
from shared_models.log.action import Action
from shared_models.log.event import Event
from shared_models.log.fold import Fold
from shared_models.morgue.chain import CustodyStep, ItemKind
from shared_models.morgue.commands import keep_with, move_to_morgue
from shared_models.morgue.custody import (
    Body,
    Charge,
    Item,
    bodies,
    body_of,
    charge_of,
    custody_outcome,
    item_of,
    kept_with,
    receipt_in_words,
    shares_tag,
)
from shared_models.organisation.places import PlaceKind
from shared_models.overview.conflicts import patient_questions
from shared_models.patients.wording import state_of, where_is
from shared_models.triage.categories import TRANSPORTED, Category

NO_AUTHORISATION = "No coroner's authorisation"

_LIVING = (*TRANSPORTED, Category.EXPECTANT)


@component
def CustodySheet(app: App, record: str) -> ft.Control:
    charge = charge_of(app.fold, record)
    if charge is None:
        return sheet(app, "Morgue", quiet("This record has been taken back."))
    if isinstance(charge, Item):
        return _item_sheet(app, charge)
    if not charge.patient.may_be_dead:
        return sheet(
            app, charge.label, text(state_of(charge.patient)), quiet("Treatment can see them now.")
        )
    return _body_sheet(app, charge)


def item_row(app: App, item: Item) -> ft.Control:
    kind = item.listing.fact.item
    icon = ft.Icons.INVENTORY_2_OUTLINED if kind is ItemKind.EFFECT else ft.Icons.LABEL_OUTLINE
    note = joined(_description(app, item) or kind.label, _item_state(item))
    is_shared = shares_tag(app.fold, item)
    marks = applicable({NO_AUTHORISATION: item.flagged, "Tag used twice": is_shared})
    on_tap = call(app.open, CustodySheet, item.id)
    return keyed(item.id, ListRow(item.label, icon, note, on_tap, (), False, marks))


def _body_sheet(app: App, body: Body) -> ft.Control:
    patient = body.patient
    particulars = call(open_receiving, app, body.label, body.id)
    kept, is_held = kept_with(app.fold, body), body.is_received

    actions = {
        "Particulars": particulars,
        "Description": call(open_description, app, patient),
        "Pronounce": call(forms.open_pronouncement, app, body),
        "Add an effect": call(forms.open_item, app, ItemKind.EFFECT, body),
        "Add a body part": call(forms.open_item, app, ItemKind.PART, body),
        "Hand over": call(forms.open_handover, app, body),
        "Remove from the scene": None if body.removals else call(forms.open_removal, app, body),
    }
    marked = [
        f"Marked dead {app.when_and_who(triage)}."
        for triage in patient.triages
        if triage.fact.category is Category.DECEASED
    ][:1]
    receive = None if is_held else button("Receive into the morgue", particulars, Look.PRIMARY)
    return sheet(
        app,
        body.label,
        text(joined(body.state, "Removed" if body.removals else where_is(patient)), 16, 700),
        quiet(" ".join((*marked, *(f"Found in {sector}." for sector in patient.sectors[:1])))),
        *(question_card(app, question) for question in patient_questions(app.fold, patient)),
        *(
            keyed(f"form {form.tag}", UnfinishedRow(app, form))
            for form in unfinished(app)
            if form.is_about(patient)
        ),
        *detail_lines(
            app, patient, slots.NAME, slots.DESCRIPTION, slots.PARTICULARS, slots.POSITION
        ),
        map_button(app, patient),
        button_grid(actions, 2),
        *_other_morgues(app, body),
        heading("Not dead? Tap their category"),
        keyed(
            "living",
            CategoryChoices(
                "Not dead:", _LIVING, partial(recategorise, app, patient), app.asks_again
            ),
        ),
        heading("Kept with the body") if kept else None,
        *(item_row(app, item) for item in kept),
        *_chain(app, body),
        record_keeping(app, body.id),
        foot=_authorise(app, body) or receive,
        tall=True,
    )


def _other_morgues(app: App, body: Body) -> list[Part]:
    async def move_to(morgue: str) -> None:
        decide = about(body.id, lambda now: move_to_morgue(now, morgue))
        said = outcome(app, body.id, lambda now: custody_outcome(body_of(app.fold, now)))
        await app.record(decide, said)

    now = None if body.removals else body.patient.whereabouts.morgue
    morgues = place_options(app, PlaceKind.MORGUE, now, move_to) if now else None
    return [heading("Move to another morgue"), morgues] if morgues else []


def _item_sheet(app: App, item: Item) -> ft.Control:
    is_gone = item.removals or item.left_with_body
    actions = {
        "Hand over": call(forms.open_handover, app, item),
        "Keep with a body": call(app.open, _BodyChoice, item),
        "Remove from the scene": None if is_gone else call(forms.open_removal, app, item),
    }
    state = joined(item.listing.fact.item.label, _description(app, item), _item_state(item))
    body = (text(state, 16, 700), button_grid(actions, 2), *_chain(app, item))
    return sheet(app, item.label, *body, foot=_authorise(app, item))


def _authorise(app: App, charge: Charge) -> Part:
    if not charge.flagged:
        return None
    add = button("Add the authorisation", call(forms.open_removal, app, charge), Look.PRIMARY)
    return column(
        notice("Removed without the coroner's authorisation.", ft.Icons.FLAG_OUTLINED), add
    )


def _chain(app: App, charge: Charge) -> list[Part]:
    def line(step: Event[CustodyStep]) -> ft.Control:
        said = Tap(step, step.fact.words(), (step.fact.detail,), (step,))
        return keyed(step.id, history_line(app, said))

    links = [
        (move.time_ms, history_line(app, Tap(move, receipt_in_words(move.fact))))
        for move in charge.receipts
    ]
    links += [(event.time_ms, line(event)) for event in charge.steps]
    chain = [link for _, link in sorted(links, key=lambda link: link[0])]
    return [heading("Chain of custody"), column(*chain) if chain else quiet("Nothing yet.")]


def _description(app: App, item: Item) -> str:
    detail = app.details.get(item.listing.fact.detail)
    return detail.contents.values.get("description", "") if detail else ""


def _item_state(item: Item) -> str:
    if item.removals:
        return "Removed"
    if item.body:
        return f"{'Left' if item.left_with_body else 'Kept'} with {item.body.label}"
    return "With no body"


@component
def _BodyChoice(app: App, item: Item) -> ft.Control:
    async def choose(body: Body | None) -> None:
        def decide(fold: Fold) -> Action:
            return keep_with(item_of(fold, item.id) or item, body.record if body else None)

        await app.submit(decide, f"{item.label} is with {body.label if body else 'no body'}")

    def line(body: Body) -> ft.Control:
        return patient_row(body.patient, where_is(body.patient), call(choose, body))

    rows = Rows(bodies(app.fold), line, "No body is recorded.")
    return sheet(app, f"Keep {item.label} with", rows, foot=button("No body", call(choose, None)))
