"""What calls the agency's duty officer, and whether the call has reached anyone."""

import flet as ft

from field_app.parts.messages.who_was_told import ASK_EVERY_S, other_addresses
from field_app.ui.app import App
from field_app.ui.components import call, component
from field_app.ui.layout import Part, column, grid
from field_app.ui.lists import tick_row
from field_app.ui.server_answers import use_answer
from field_app.ui.text import heading, notice, quiet
from shared_models.access.jobs import AGENCY
from shared_models.centers.circumstances import is_noted, note_circumstance, triggers
from shared_models.centers.duty_calls import reason_to_call
from shared_models.incident.opening import plan_of
from shared_models.plans.plan import NO_PLAN
from shared_models.sync.reach import DutyCall, Heard, heard_by
from shared_models.text import plural


@component
def DutyOfficer(app: App) -> ft.Control:
    duty = use_answer(lambda: app.device.server.duty_call(app.log), ASK_EVERY_S).value

    async def note(circumstance: str, holds: bool) -> None:
        said = circumstance if holds else f"not so after all: {circumstance}"
        await app.record(lambda fold: note_circumstance(fold, circumstance, holds=holds), said)

    noted = {trigger: is_noted(app.fold, trigger) for trigger in triggers(app.fold)}
    rows = [
        tick_row(circumstance, "Noted" if is_so else "", call(note, circumstance, not is_so))
        for circumstance, is_so in noted.items()
    ]
    patients = plural((plan_of(app.fold) or NO_PLAN).duty_patients, "patient")
    title = f"The EMS duty officer must know at {patients}"
    return column(
        heading(f"{title}, or of any of these" if rows else title),
        grid(rows, 1 if app.is_phone else 3),
        _state(app, duty or DutyCall()),
        *other_addresses(duty.reached if duty else None),
    )


def _state(app: App, duty: DutyCall) -> Part:
    if duty.confirmed_ms:
        return quiet(f"The duty officer confirmed at {app.clock(duty.confirmed_ms)}.", 15)
    if not (duty.called_ms or reason_to_call(app.fold)):
        return None
    whom = ", or else ".join(duty.officers) or "the EMS agency"
    words = {
        Heard.ON_DEVICE: f"The agency's device has the call. If nobody confirms, call {whom}.",
        Heard.NOTIFIED: f"A notification was sent. If nobody confirms, call {whom}.",
        Heard.NOT_REACHED: f"The duty officer has not been reached. Call {whom}.",
    }
    return notice(words[heard_by(AGENCY, duty.reached)], ft.Icons.PHONE_OUTLINED)
