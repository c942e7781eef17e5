"""The EMS agency: what is due, every open incident and hospital, and the requests."""

import flet as ft

from field_app.device.status import duration
from field_app.parts.centers.beds import hospitals_panel
from field_app.parts.centers.chart import Chart, OwnSheetsSheet
from field_app.parts.centers.documents import FormsSheet, open_form
from field_app.parts.centers.editor import open_entry
from field_app.parts.centers.form_parts import part_controls
from field_app.parts.centers.frame import StandDownSheet, activation_card, framed
from field_app.parts.centers.requests import requests_panel
from field_app.parts.centers.view import center_of
from field_app.parts.freshness.age import scene_report
from field_app.parts.messages.notifications import Notified
from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.layout import Part, column
from field_app.ui.lists import InfoRow
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, heading, joined, quiet
from shared_models.access.jobs import Job
from shared_models.agency import operations
from shared_models.agency.clocks import clocks
from shared_models.agency.figures import patients_in_words
from shared_models.agency.requests import unfinished
from shared_models.agency.sheets import SHEETS
from shared_models.centers.duty_calls import call_about
from shared_models.centers.forms import Center, Due, own
from shared_models.centers.state import activation_of, event_name, left_out_incidents
from shared_models.incident.activation import declaration, is_over
from shared_models.incident.opening import incident_name, is_drill
from shared_models.log.fold import Fold
from shared_models.organisation.checklist import ticked
from shared_models.text import plural


@component
def AgencyScreen(app: App) -> ft.Control:
    tab, center = use_choice(""), center_of(app)
    panels = {
        "Center": lambda: _center(app, center),
        "Situation": lambda: [*_incidents(app, center), *hospitals_panel(app, center)],
        "Requests": lambda: requests_panel(app, center),
    }
    tools = {
        "Situation report": call(open_form, app, "situation-report"),
        "Positions": call(app.open, _PositionsSheet),
        "Forms": call(app.open, FormsSheet),
    }
    return framed(app, tab, panels, tools)


def _center(app: App, center: Center) -> list[Part]:
    activation, roster = activation_of(center.own), own(center, operations.ROSTER)
    state, note = "Not activated", ""
    if activation:
        state = joined(" or ".join(activation.versions.get("level", ())), activation["impact"])
        note = joined(
            event_name(center),
            f"since {center.clock.at(activation.first_ms)}",
            operations.IMPACTS.get(activation["impact"], ""),
        )

    def line(due: Due) -> ft.Control:
        left_ms = due.due_ms - center.clock.now_ms
        when = f"in {duration(left_ms + 59_999)}" if left_ms > 0 else f"{duration(-left_ms)} ago"
        words, on_tap = (
            f"Due at {center.clock.at(due.due_ms)}, {when}",
            call(open_form, app, due.form),
        )
        marks = applicable({"Overdue": left_ms <= 0})
        return keyed(due.form + due.what[:8], InfoRow(due.what, words, on_tap, marks))

    told = operations.notifications(center).items
    untold = sum(1 for duty in told if not ticked(center.own, duty))
    to_do = [*map(line, clocks(center))]
    if activation:
        period = operations.period_in_words(center)
        words = joined(
            f"{len(told) - untold} of {len(told)} told",
            f"Period: {period}" if period else "No period yet",
        )
        marks = (f"{untold} to tell",) if untold else ()
        on_tap = call(open_form, app, "activation")
        to_do.insert(0, InfoRow("Notifications and periods", words, on_tap, marks))
    officers = (
        InfoRow(
            f"{row} duty officer",
            operations.officer(center.own, row) or "Not named",
            call(open_entry, app, roster, row, entry, f"{row} duty officer"),
        )
        for row, entry in roster.lines()
    )
    ending = call(
        app.open, StandDownSheet, lambda: _demobilisation(app), lambda: _open_matters(app)
    )
    return [
        activation_card(app, center, operations.activation_form(center), state, note, ending),
        keyed("due", column(heading("To do"), *to_do, gap=6)) if to_do else None,
        keyed("duty", column(heading("On call"), *officers, gap=6)),
        keyed("notified", Notified(app, app.log)),
    ]


def _demobilisation(app: App) -> list[Part]:
    center = center_of(app)
    parts = operations.demobilisation_parts(center)
    return [control for part in parts for control in part_controls(app, part, center.clock)]


def _open_matters(app: App) -> list[str]:
    center = center_of(app)
    running = sum(not is_over(fold) for fold in center.incidents)
    return [
        *unfinished(center),
        *applicable({f"{plural(running, 'incident')} still open.": running}),
    ]


def _incidents(app: App, center: Center) -> list[Part]:
    left_out = left_out_incidents(center)

    def line(fold: Fold) -> ft.Control:
        declared, called = declaration(fold), call_about(center.own, fold.log)
        note = joined(
            patients_in_words(fold).rstrip("."),
            declared.fact.words() if declared else "",
            scene_report(app, fold),
        )
        marks = {
            "Drill": is_drill(fold),
            "Not counted": fold in left_out,
            "Not live": not app.device.is_live(fold.log),
            "Call not confirmed": called and not called.confirmed,
        }
        on_tap = call(navigation.go, app, fold.log, Job.COORDINATING)
        return keyed(fold.log, InfoRow(incident_name(fold), note, on_tap, applicable(marks)))

    running = [incident for incident in center.incidents if not is_over(incident)]
    ended = len(center.incidents) - len(running)
    rows = column(*map(line, (*running, *filter(is_over, center.incidents))), gap=6)
    title = heading(f"Incidents ({len(running)} open{f', {ended} ended' if ended else ''})")
    listed = rows if center.incidents else quiet("None that this device knows of.")
    return [keyed("incidents", title), keyed("incident rows", listed)]


@component
def _PositionsSheet(app: App) -> ft.Control:
    return sheet(
        app,
        "Positions",
        Chart(app, app.screen.count, SHEETS, operations.staffed_positions(app.fold)),
        button("Job action sheets", call(app.open, OwnSheetsSheet, SHEETS), Look.BARE),
        tall=True,
    )
