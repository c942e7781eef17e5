"""Starting a bed poll, answering it, and the hospitals as the agency sees them."""

import flet as ft

from field_app.parts.centers.documents import open_form
from field_app.parts.centers.editor import open_entry
from field_app.parts.centers.view import center_of, county_of
from field_app.parts.messages.notifications import Notified
from field_app.parts.messages.who_was_told import heard_in_words, use_reach
from field_app.ui.app import App, Decide
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.files import download, read_chosen
from field_app.ui.layout import Part
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, heading, joined, notice, quiet
from shared_models.access.standing_logs import COUNTY_LOG
from shared_models.agency.beds import (
    BedPoll,
    answer_form,
    answer_id,
    bed_totals,
    doubt_about_polling,
    latest_poll,
    poll_of,
    start_poll,
)
from shared_models.agency.figures import HospitalState, hospital_states
from shared_models.centers.entries import entry_in
from shared_models.centers.forms import Center, Entries
from shared_models.centers.state import BED_POLLS, counted_incidents, in_drill
from shared_models.errors import FirstwaveError
from shared_models.hospital_command.status_report import shortages_of
from shared_models.hospitals.loads import gravest_status
from shared_models.hospitals.status import Status
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.plans.plan import Hospital
from shared_models.sync.reach import heard_by
from shared_models.text import name_key, plural


def open_answer(app: App, poll: BedPoll, hospital: Hospital) -> None:
    def afresh() -> Entries:
        is_center = app.log and app.job.is_center
        incidents = counted_incidents(center_of(app)) if is_center else [app.fold]
        return answer_form(county_of(app), poll, hospital, gravest_status(incidents, hospital))

    form, title = afresh(), f"{'Drill bed' if poll.drill else 'Bed'} poll: {hospital.name}"
    row = answer_id(county_of(app), poll, hospital)
    open_entry(app, form, row, next(iter(form.entries), None), title, afresh)


def _open_totals(app: App) -> None:
    async def save() -> None:
        from paperwork.exchange.have import as_have

        download(app, "have.xml", "application/xml", as_have(center_of(app)))

    async def read() -> None:
        from paperwork.exchange.have_answers import read_have, record_answers

        center = center_of(app)
        if (poll := poll_of(center)) is None:
            raise FirstwaveError("Start a bed poll first.")
        file = await read_chosen(
            app,
            lambda _, data: read_have(data, center.plan, poll.bed_types).fit_for(
                county_of(app), poll, center.plan
            ),
        )
        if file is None:
            return

        def decide(fold: Fold) -> Action:
            return record_answers(fold, app.author, poll, center.plan, file.answers)

        said = f"answers of {plural(len(file.answers), 'hospital')}"
        if file.warnings:
            app.open(_WarningsSheet, file.warnings, decide if file.answers else None, said)
        else:
            await app.record(decide, said, log=COUNTY_LOG)

    tools = {
        "Save as EDXL-HAVE": call(app.attempt, save),
        "Read EDXL-HAVE": call(app.attempt, read),
    }
    open_form(app, "bed-poll", *tools.items())


@component
def _WarningsSheet(
    app: App, warnings: tuple[str, ...], decide: Decide | None, said: str
) -> ft.Control:
    return sheet(
        app,
        "About this file",
        *map(notice, warnings),
        foot=button(f"Record the {said}", call(app.submit, decide, said, COUNTY_LOG), Look.PRIMARY)
        if decide
        else quiet("There is nothing to record."),
    )


def hospitals_panel(app: App, center: Center) -> list[Part]:
    poll, drill, at = poll_of(center), in_drill(center), center.clock.at

    async def start() -> None:
        def decide(fold: Fold) -> Action:
            doubt = doubt_about_polling(fold, app.now_ms(), drill=drill)
            return start_poll(fold, app.author, center.plan, drill=drill) + doubt

        await app.record(decide, "bed poll started", log=COUNTY_LOG)

    verb = "Poll again" if poll else "Start a drill poll" if drill else "Start a bed poll"
    summary, taps = "", {verb: start, "Bed totals": call(_open_totals, app) if poll else None}
    if poll:
        region = bed_totals(center.county, poll, center.plan)[-1]
        free = "" if region.all_free is None else f", {plural(region.all_free, 'bed')} free"
        summary = (
            f"Bed poll of {at(poll.opened_ms)}: {region.answered} of {region.asked} answered"
            f"{free}. Tap a hospital to enter an answer that came by phone."
        )
    return [
        keyed("hospitals", heading("Hospitals")),
        keyed("poll", button_grid(taps, height=48)),
        keyed("polled", quiet(summary)) if summary else None,
        keyed("notified", Notified(app, COUNTY_LOG)) if poll else None,
        keyed("states", _States(app, center, poll)),
    ]


@component
def _States(app: App, center: Center, poll: BedPoll | None) -> ft.Control:
    entry = entry_in(center.county, BED_POLLS, poll.id) if poll else None
    asking = entry.first if entry else None
    reached = use_reach(app, [asking]).get(asking.id if asking else "")
    shortages, at = shortages_of(center), center.clock.at

    def line(state: HospitalState) -> ft.Control:
        planned = center.plan.known_as(state.name)
        heard = heard_in_words(heard_by(state.name, reached), planned.phone)
        beds = f"has not answered. {heard}" if poll else ""
        if state.answer:
            count = state.beds_free
            free = "beds unknown" if count is None else f"{plural(count, 'bed')} free"
            beds = f"{free} at {at(state.answer.last_ms)}"
        short = shortages.get(name_key(state.name), "").replace("\n", "; ")
        note = joined(
            state.load_in_words[:1].upper() + state.load_in_words[1:],
            beds,
            short and f"Short of: {short}",
        )
        status = state.status.label if state.status not in (None, Status.OPEN) else ""
        conflicts = state.answer and state.answer.conflicts
        marks = applicable({status: status, "Overloaded": state.overloaded, "To settle": conflicts})
        on_tap = call(open_answer, app, poll, planned) if poll else None
        return keyed(state.name, InfoRow(state.name, note, on_tap, marks))

    return Rows(hospital_states(center), line, "The plan has no hospitals.")


def bed_poll_button(app: App, drill: bool) -> Part:
    """For a hospital: its answer to the latest."""
    poll = latest_poll(county_of(app), drill=drill)
    if not (poll and app.own_hospitals):
        return None
    answer = call(open_answer, app, poll, app.own_hospitals[0])
    return button(f"Bed poll of {app.clock(poll.opened_ms)}", answer, Look.TINTED)
