"""What waits for this device's answer: a duty call, a bed poll, a message."""

from collections.abc import Iterator
from dataclasses import dataclass

from field_app.parts.centers import gate
from field_app.parts.centers.beds import open_answer
from field_app.parts.centers.messages import MessageSheet, receive
from field_app.parts.centers.status_reports import unseen_reports
from field_app.parts.centers.view import center_of, clock_of, county_of, own_hospitals
from field_app.shell.notices import call_banner
from field_app.ui.app import App
from field_app.ui.components import call, keyed
from field_app.ui.taps import OnTap
from field_app.ui.widgets import Part
from shared_models.access.links import Job
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG
from shared_models.agency.beds import awaited_from
from shared_models.agency.operations import officer
from shared_models.agency.requests import RequestStage, requests_of
from shared_models.centers.duty_calls import PRIMARY, SECONDARY, calls, confirm
from shared_models.hospital_command.messages import for_this_device


@dataclass(frozen=True)
class Alert:
    id: str
    words: str
    answers: dict[str, OnTap]


def alerts(app: App) -> list[Alert]:
    """The most pressing first."""
    return [*_duty_calls(app), *_bed_polls(app), *_messages(app)]


def banners(app: App) -> list[Part]:
    waiting = alerts(app)
    more = f" ({len(waiting) - 1} more)" if waiting[1:] else ""
    return [keyed("alert", call_banner(each.words + more, each.answers)) for each in waiting[:1]]


def news(app: App) -> set[str]:
    """The agency hears each new request, a hospital each answer, and the facility each report."""
    if not app.log:
        return set()
    if app.job.is_center:
        return {
            each.entry.events[-1].id
            for each in requests_of(center_of(app))
            if each.entry.events[-1].writer != app.author.writer
            and each.is_open
            and (each.stage is RequestStage.REQUESTED) == (app.job is Job.AGENCY)
        }
    return {each.id for each in unseen_reports(app)} if app.job is Job.COORDINATING else set()


def _duty_calls(app: App) -> Iterator[Alert]:
    if Job.AGENCY not in gate.centers(app):
        return
    agency, clock = app.device.local_log(AGENCY_LOG).fold, clock_of(app)

    async def answer(incident: str, who: str) -> None:
        said = f"the {who.lower()} duty officer has it"
        await app.record(lambda fold: confirm(fold, incident, who), said, log=AGENCY_LOG)

    for each in calls(agency):
        if each.confirmed:
            continue
        said, is_late = each.first.fact, each.is_for_secondary(clock.now_ms)
        who = SECONDARY if is_late else PRIMARY
        named = f" ({name})" if (name := officer(agency, who)) else ""
        late = "Not confirmed in 5 minutes. " * is_late
        answers = {"Confirm": call(answer, said.incident, who)}
        if is_late:
            answers["Primary has it"] = call(answer, said.incident, PRIMARY)
        yield Alert(
            f"{each.first.id} {who}",
            f"{clock.at(each.first.time_ms)} {'DRILL. ' * said.drill}{late}{who} duty officer"
            f"{named}: {said.name}. {said.reason}.",
            answers,
        )


def _bed_polls(app: App) -> Iterator[Alert]:
    # Until the whole log is read, a poll may seem unanswered.
    if app.job is Job.AGENCY or not app.device.local_log(COUNTY_LOG).loaded.is_set():
        return
    clock = clock_of(app)
    for hospital in own_hospitals(app):
        if poll := awaited_from(county_of(app), hospital, clock.now_ms):
            when = "It was due at" if clock.now_ms > poll.due_ms else "Answer by"
            asked = f"{'DRILL. ' * poll.drill}Bed poll from the EMS agency."
            words = f"{asked} {when} {clock.at(poll.due_ms)}."
            yield Alert(poll.id, words, {"Answer": call(open_answer, app, poll, hospital)})


def _messages(app: App) -> Iterator[Alert]:
    if app.log and app.job is Job.HOSPITAL_COMMAND:
        for each in for_this_device(center_of(app)):
            entry = each.entry
            yield Alert(
                f"{entry.id} {each.receipts}",
                f"{entry['priority'] or 'Message'} for {each.awaited_by}: {entry['message']}",
                {
                    "Received": call(receive, app, entry.id),
                    "Open": call(app.open, MessageSheet, entry.id),
                },
            )
