"""Reports on conditions and short messages, between the scene, the facility and hospitals."""

import flet as ft

from field_app.parts.messages.who_was_told import Told
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Field, Tick, one_of
from field_app.ui.layout import beside, card, column
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, named, quiet, text
from shared_models.access.jobs import FACILITY, HOSPITALS, SCENE
from shared_models.log.action import Action
from shared_models.log.event import Event
from shared_models.log.fold import Fold
from shared_models.overview import notices
from shared_models.overview.notices import Message, party_name
from shared_models.overview.radio import conditions_sentence, message_with


@component
def MessagesSheet(app: App) -> ft.Control:
    party = app.party or SCENE
    typed, relayed = use_draft(""), use_draft(False)
    to = use_choice(SCENE if party == FACILITY else FACILITY)

    async def send(report: bool) -> None:
        words, other, is_relayed = typed.value, to.value or SCENE, relayed.value

        def decide(fold: Fold) -> Action:
            return message_with(fold, party, other, words, report=report, relayed=is_relayed)

        if await app.record(decide, "report" if report else "message"):
            typed.set("")

    mine = notices.messages_seen_by(app.fold, party)
    sent = next(
        (event for event in mine if event.fact.sender == party and not event.fact.radio), None
    )

    def line(message: Event[Message]) -> ft.Control:
        shown = message_card(app, message)
        if message != sent:
            return shown
        return keyed(
            message.id,
            column(shown, Told(app, message, notices.readers_of(app.fold, message.fact))),
        )

    say = call(send, False)
    report = button("Send a report on conditions", call(send, True), Look.TINTED)
    conditions = conditions_sentence(app.fold)
    says = quiet(f"A report says: {conditions} Add hazards, staging and access above.")
    return sheet(
        app,
        "Messages",
        one_of({SCENE: "With the scene", HOSPITALS: "To all hospitals"}, to)
        if party == FACILITY
        else None,
        keyed("entry", beside(Field(typed, "Message", say), button("Send", say, Look.PRIMARY))),
        Tick(relayed, "They said this on the radio"),
        quiet("Everyone in the incident can read this. Leave names out."),
        *((says, report) if party in (SCENE, FACILITY) else ()),
        Rows(mine, line, "No messages yet."),
        tall=True,
    )


def message_card(app: App, message: Event[Message]) -> ft.Control:
    said = message.fact
    readers = notices.readers_of(app.fold, said)
    seen = sum(1 for reader in readers if notices.acknowledgement(app.fold, message.id, reader))
    state = "acknowledged" if seen else "not acknowledged"
    state = f"{seen} of {len(readers)} acknowledged" if readers[1:] else state
    to = party_name(said.to).lower() if said.to[0] == "@" else said.to
    route = f"{party_name(said.sender)} to {to}"
    note = joined(
        app.clock(message.time_ms),
        route,
        "report" if said.report else "",
        "by radio" if said.radio else state,
    )
    content = card(column(quiet(note, 13), text(said.text, 15, 600), gap=2), padding=10)
    return keyed(message.id, named(f"{note}: {said.text}", content))
