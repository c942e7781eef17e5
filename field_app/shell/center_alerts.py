"""What waits for this device's answer: a duty call, a bed poll, or a message."""

from collections.abc import Iterator

from field_app.parts.centers import gate
from field_app.parts.centers.beds import open_answer
from field_app.parts.centers.messages import message_alerts
from field_app.parts.centers.view import clock_of, county_of
from field_app.ui.app import App
from field_app.ui.components import call
from field_app.ui.job import Alert
from shared_models.access.jobs import Job
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, is_center
from shared_models.agency.beds import awaited_from
from shared_models.agency.operations import officer
from shared_models.centers.duty_calls import PRIMARY, SECONDARY, calls, confirm


def duty_calls(app: App) -> Iterator[Alert]:
    if AGENCY_LOG not in gate.open_logs(app):
        return
    agency, clock = app.fold_of(AGENCY_LOG), clock_of(app)

    async def answer(incident: str, who: str) -> None:
        said = f"the {who.lower()} duty officer has it"
        await app.record(lambda fold: confirm(fold, incident, who), said, log=AGENCY_LOG)

    for called in calls(agency):
        if called.confirmed:
            continue
        said, is_late = called.first.fact, called.is_for_secondary(clock.now_ms)
        who = SECONDARY if is_late else PRIMARY
        named = f" ({name})" if (name := officer(agency, who)) else ""
        late = "Not confirmed in 5 minutes. " if is_late else ""
        drill = "DRILL. " if said.drill else ""
        answers = {"Confirm": call(answer, said.incident, who)}
        if is_late:
            answers["Primary has it"] = call(answer, said.incident, PRIMARY)
        yield Alert(
            f"{called.first.id} {who}",
            f"{clock.at(called.first.time_ms)} {drill}{late}{who} duty officer"
            f"{named}: {said.name}. {said.reason}.",
            answers,
        )


def bed_polls(app: App) -> Iterator[Alert]:
    # Until the whole log is read, a poll may seem unanswered.
    if app.log == AGENCY_LOG or not app.device.is_loaded(COUNTY_LOG):
        return
    clock = clock_of(app)
    for hospital in app.own_hospitals:
        if poll := awaited_from(county_of(app), hospital, clock.now_ms):
            when = "It was due at" if clock.now_ms > poll.due_ms else "Answer by"
            asked = f"{'DRILL. ' if poll.drill else ''}Bed poll from the EMS agency."
            words = f"{asked} {when} {clock.at(poll.due_ms)}."
            yield Alert(poll.id, words, {"Answer": call(open_answer, app, poll, hospital)})


def incident_messages(app: App) -> list[Alert]:
    """Away from its hospital's command, a device hears only the urgent ones."""
    log = gate.centers(app).get(Job.HOSPITAL_COMMAND)
    if log is None or app.log == AGENCY_LOG or not app.device.is_loaded(log):
        return []
    return message_alerts(app, only_urgent=not is_center(app.log))
