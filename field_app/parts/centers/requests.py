"""Resource requests: the list, a new one, and the steps of one."""

from collections.abc import Sequence

import flet as ft

from field_app.parts.centers.editor import EntrySheet, open_new
from field_app.parts.centers.form_parts import pair_rows, pairs_of
from field_app.parts.centers.view import center_of, clock_of
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.job import Calls
from field_app.ui.layout import Part, beside
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, heading, joined, notice, quiet, text
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG
from shared_models.agency.requests import (
    FINANCE,
    PRIORITIES,
    REQUEST,
    REQUESTORS_STEPS,
    STEPS,
    Request,
    RequestStage,
    carried_over,
    requests_in,
    requests_of,
    whole_request,
)
from shared_models.centers.chart import me
from shared_models.centers.editing import Edit
from shared_models.centers.entries import YES
from shared_models.centers.forms import Center, Entries
from shared_models.centers.state import event_name, in_drill
from shared_models.hospital_command.sheets import SHEETS
from shared_models.incident.devices import device_name

_NOTE = "The EMS agency gets this. Others can read it too, so leave patients' names out."


def requests_panel(app: App, center: Center) -> list[Part]:
    start = {"incident": event_name(center), "drill": YES if in_drill(center) else ""}
    if center.hospital:
        start |= me(center, SHEETS) | {"agency": center.hospital, "hospital_id": center.hospital}
        start["deliver_to"] = center.hospital
    return _panel(app, requests_of(center), COUNTY_LOG, start)


@component
def SceneRequestsSheet(app: App) -> ft.Control:
    start = {
        "incident": app.incident_name,
        "agency": f"Scene: {app.incident_name}",
        "name": device_name(app.fold, app.author.writer),
        "position": app.job.label,
        "drill": YES if app.is_drill else "",
    }
    panel = _panel(app, requests_in([app.fold]), app.log, start)
    return sheet(app, "From the EMS agency", *panel, tall=True)


def _panel(app: App, requests: Sequence[Request], log: str, start: dict[str, str]) -> list[Part]:
    clock, writer, is_agency = clock_of(app), app.author.writer, app.log == AGENCY_LOG

    def new() -> None:
        known = {"priority": PRIORITIES[0], "stage": RequestStage.REQUESTED.value, **start}
        known |= {} if is_agency else carried_over(requests, writer)
        open_new(app, Entries(REQUEST, log, (), {"": known}, note=_NOTE))

    def line(request: Request) -> ft.Control:
        entry, eta_ms = request.entry, request.entry.number("eta_ms")
        note = joined(
            request.state,
            f"ETA {clock.at(eta_ms)}" if eta_ms and request.is_open else "",
            entry["agency"] if is_agency else "",
            f"{request.number}, {clock.at(entry.first_ms)}",
        )
        marks = {
            "Drill": request.drill and not app.is_drill,
            "To approve": request.stage is RequestStage.REQUESTED and is_agency,
            "Overdue": request.is_overdue(clock.now_ms),
            "To release": request.is_on_loan,
            "To settle": entry.conflicts,
        }
        on_tap = call(app.open, _RequestSheet, entry.log, entry.id)
        return keyed(entry.id, InfoRow(request.title, note, on_tap, applicable(marks)))

    title = heading(f"Requests ({sum(request.is_open for request in requests)} open)")
    return [
        keyed("requests", beside(title, button("New request", new, Look.PRIMARY, height=48))),
        keyed("request rows", Rows(requests, line, "None.")),
    ]


@component
def _RequestSheet(app: App, log: str, entry_id: str) -> ft.Control:
    found = requests_in([app.fold_of(log)])
    request = next((request for request in found if request.entry.id == entry_id), None)
    if request is None:
        return sheet(app, "Resource request", quiet("This request has been taken back."))
    entry, clock, is_agency = request.entry, clock_of(app), app.log == AGENCY_LOG
    part = Entries(REQUEST, log, [entry], note=_NOTE)
    name = app.profile.name
    if app.job.is_center and not is_agency:
        name = me(center_of(app), SHEETS)["name"]

    def step(stage: RequestStage) -> OnTap:
        proposed = {**request.start_for(stage, name), "stage": stage.value}
        edit = Edit(part, entry_id, entry, STEPS[stage], proposed)
        return call(app.open, EntrySheet, edit, f"{STEPS[stage].verb}: {request.title}")

    offered = [later for later in STEPS if is_agency or later in REQUESTORS_STEPS]
    first = request.next_stage if request.next_stage in offered else None
    edit, finance = Edit(part, entry_id, entry), Edit(part, entry_id, entry, FINANCE)
    others = {STEPS[later].verb: step(later) for later in offered if later is not first}
    others["Edit"] = call(app.open, EntrySheet, edit, "")
    if is_agency:
        others["Finance"] = call(app.open, EntrySheet, finance, FINANCE.title)
    history = ", ".join(
        f"{stage.label} {clock.at(event.time_ms)}" for event, stage in request.steps()
    )
    rivals = " and ".join(reached.label.lower() for reached in request.stages)
    return sheet(
        app,
        f"Request {request.number}",
        text(f"{request.title}: {request.state}", 17, 700),
        quiet(history),
        notice(f"It was marked {rivals} on different devices. Record the right step to settle it.")
        if request.stages[1:]
        else None,
        button_grid(others, 2 if app.is_phone else 4),
        pair_rows(pairs_of(whole_request([request]), entry_id, entry, clock)[2:]),
        foot=button(STEPS[first].verb, step(first), Look.PRIMARY) if first else None,
        wide=True,
    )


def request_calls(app: App) -> Calls:
    writer, is_agency, requests = (
        app.author.writer,
        app.log == AGENCY_LOG,
        requests_of(center_of(app)),
    )
    news = (request for request in requests if request.is_news(writer, is_agency=is_agency))
    return Calls(once={request.entry.events[-1].id for request in news})
