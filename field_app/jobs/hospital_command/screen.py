"""A hospital's command: its chart, its patients and messages, and what it asks of the agency."""

import flet as ft

from field_app.parts.centers.beds import bed_poll_button
from field_app.parts.centers.chart import Chart, OwnSheetsSheet
from field_app.parts.centers.documents import FormsSheet, open_form
from field_app.parts.centers.frame import StandDownSheet, activation_card, framed
from field_app.parts.centers.messages import messages_panel
from field_app.parts.centers.requests import requests_panel
from field_app.parts.centers.view import center_of
from field_app.parts.freshness.age import scene_report
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.layout import Part, column
from field_app.ui.lists import InfoRow
from field_app.ui.prompts import Prompt, PromptSheet, Typed, changed_from
from field_app.ui.text import applicable, heading, joined
from shared_models.agency.requests import unfinished
from shared_models.centers.forms import Center
from shared_models.centers.state import (
    activation_of,
    counted_incidents,
    event_name,
    in_drill,
    left_out_incidents,
    present_incidents,
)
from shared_models.hospital_command import staffing
from shared_models.hospital_command.messages import messages_of
from shared_models.hospital_command.patients import casualties
from shared_models.hospital_command.sheets import SHEETS
from shared_models.incident.activation import is_over
from shared_models.incident.opening import incident_name
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.positions import holder_of
from shared_models.text import plural


@component
def CommandScreen(app: App) -> ft.Control:
    tab, center = use_choice(""), center_of(app)
    panels = {
        "Positions": lambda: _positions(app, center),
        "Messages": lambda: [*_patients(app, center), *messages_panel(app, center)],
        "Requests": lambda: [*requests_panel(app, center), bed_poll_button(app, in_drill(center))],
    }
    tools = {
        "Activity Log": call(open_form, app, "activity-log"),
        "Status report": call(open_form, app, "liaison-status-report"),
        "Forms": call(app.open, FormsSheet),
    }
    return framed(app, tab, panels, tools)


def _positions(app: App, center: Center) -> list[Part]:
    activation = activation_of(center.own)
    filled = sum(1 for sheet in SHEETS if holder_of(center.own, sheet.title))
    note = joined(
        event_name(center), f"since {center.clock.at(activation.first_ms)}" if activation else ""
    )
    ending = call(app.open, StandDownSheet, list, lambda: _open_matters(app))
    state = "Command is open" if activation else "Not activated"
    night = button("Night-shift start", call(_open_night_shift, app), Look.TINTED, height=48)
    is_started = all(holder_of(center.own, title) for title in staffing.NIGHT_SHIFT)
    count = heading(f"{filled} of {len(SHEETS)} positions filled")
    sheets = button("Job action sheets", call(app.open, OwnSheetsSheet, SHEETS), Look.BARE)
    return [
        activation_card(app, center, staffing.activation_form(center), state, note, ending),
        keyed("count", column(count, None if is_started else night)),
        keyed("chart", Chart(app, app.screen.count, SHEETS, ())),
        keyed("sheets", sheets),
    ]


def _open_night_shift(app: App) -> None:
    center = center_of(app)
    start = {title: holder_of(center.own, title) for title in staffing.NIGHT_SHIFT}

    def decide(fold: Fold, typed: Typed) -> Action:
        return staffing.start_night_shift(center, app.author, changed_from(start, typed))

    form = Prompt(
        title="Night-shift start",
        labels={title: title for title in start},
        start=start,
        decide=decide,
        advice="Type who holds each. One person may hold several. Others open as staff come in.",
        said="command is open",
    )
    app.open(PromptSheet, form)


def _patients(app: App, center: Center) -> list[Part]:
    figures, incidents = casualties(center), counted_incidents(center)
    title, note = "No incident is running", ""
    if not all(map(is_over, left_out_incidents(center))):
        title = "A running incident is not counted"
    if any(not is_over(fold) for fold in present_incidents(center)):
        title = "A real incident is not counted" if in_drill(center) else "A drill is not counted"
    if incidents:
        title = f"{figures.received} received, {figures.inbound} inbound"
        note = f"{figures.outcomes_in_words()}. "
    running = [fold for fold in incidents if not is_over(fold)]
    for fold in running:
        which = f"{incident_name(fold)}: " if running[1:] else ""
        note += f"{which}{scene_report(app, fold)}. "
    marks = ("Not live",) if not all(app.device.is_live(fold.log) for fold in incidents) else ()
    on_tap = call(open_form, app, "patient-tracking-sheet")
    line = InfoRow(title, f"{note}Open the Patient Tracking Sheet.", on_tap, marks)
    return [keyed("patients", column(heading("Patients"), line))]


def _open_matters(app: App) -> list[str]:
    center = center_of(app)
    unread = sum(1 for message in messages_of(center) if message.awaited_by)
    return [
        *unfinished(center),
        *applicable({f"{plural(unread, 'message')} not received.": unread}),
    ]
