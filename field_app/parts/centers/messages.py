"""Emergency Incident Messages: sending one, and saying that it was received."""

import flet as ft

from field_app.parts.centers.editor import EntrySheet, open_new
from field_app.parts.centers.form_parts import pair_rows, pairs_of
from field_app.parts.centers.printing import open_printing
from field_app.parts.centers.view import center_of
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.job import Alert
from field_app.ui.layout import Part, beside
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, quiet
from shared_models.centers.forms import Center
from shared_models.hospital_command import messages
from shared_models.hospital_command.catalogue import FORMS
from shared_models.hospital_command.messages import MESSAGE, IncidentMessage, for_this_device

_FORM = "emergency-incident-message"
_BANNER_LENGTH_MAX = 80
"""What surely fits, after its heading, on the smallest screen."""


def messages_panel(app: App, center: Center) -> list[Part]:
    def line(message: IncidentMessage) -> ft.Control:
        entry = message.entry
        note = joined(
            center.clock.at(entry.first_ms),
            f"{entry['from'] or 'Someone'} to {entry['to']}",
            f"received by {entry['received_by']}" if message.receipts else "",
        )
        marks = (("Urgent",) if message.is_urgent else ()) + (
            f"Not yet received by {message.awaited_by}",
        )
        on_tap = call(app.open, MessageSheet, entry.id)
        words = entry["message"].partition("\n")[0][:160] or "Not on this device"
        return keyed(entry.id, InfoRow(words, note, on_tap, marks if message.awaited_by else ()))

    new = button(
        "New message",
        lambda: open_new(app, messages.message_form(center_of(app))),
        Look.PRIMARY,
        height=48,
    )
    return [
        keyed("messages", beside(heading("Messages"), new)),
        keyed("message rows", Rows(messages.messages_of(center), line, "None.", 8)),
    ]


async def receive(app: App, entry_id: str) -> None:
    center = center_of(app)
    if (entry := center.entry(MESSAGE, entry_id)) and IncidentMessage(entry).awaited_by:
        edit, clock = messages.receipt_of(center, IncidentMessage(entry), app.job), center.clock
        typed = edit.opening(clock.at)
        await app.record(
            lambda fold: edit.save(fold, app.author, typed, clock, center.held),
            "the message is received",
            log=center.own.log,
        )


@component
def MessageSheet(app: App, entry_id: str) -> ft.Control:
    center = center_of(app)
    if (entry := center.entry(MESSAGE, entry_id)) is None:
        return sheet(app, "Message", quiet("This message has been taken back."))
    message = IncidentMessage(entry)
    receipt = messages.receipt_of(center, message, app.job)
    actions = {
        "Comment or forward": call(app.open, EntrySheet, receipt, "Receipt"),
        "Print all": call(open_printing, app, {_FORM: FORMS[_FORM]}),
    }
    return sheet(
        app,
        MESSAGE.title,
        pair_rows(pairs_of(messages.whole_message(center), entry_id, entry, center.clock)),
        button_grid(actions),
        foot=button("Mark as received", call(receive, app, entry_id), Look.PRIMARY)
        if message.awaited_by
        else None,
    )


def message_alerts(app: App, *, only_urgent: bool) -> list[Alert]:
    def alert(message: IncidentMessage) -> Alert:
        entry = message.entry
        title, words = (
            f"{entry['priority'] or 'Message'} for {message.awaited_by}",
            entry["message"].replace("\n", "; "),
        )
        answers = {"Open": call(app.open, MessageSheet, entry.id)}
        if len(words) > _BANNER_LENGTH_MAX:
            title += ". Open it to read it all"
            words = f"{words[: _BANNER_LENGTH_MAX // 2]}\N{HORIZONTAL ELLIPSIS}"
        else:
            answers = {"Received": call(receive, app, entry.id), **answers}
        return Alert(
            f"{entry.id} {message.receipts} {message.awaited_by}", f"{title}: {words}", answers
        )

    waiting = for_this_device(center_of(app))
    return [alert(message) for message in waiting if message.is_urgent or not only_urgent]
