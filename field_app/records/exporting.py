"""The incident's documents, from what this device holds and may read."""

from collections.abc import Callable, Mapping
from functools import partial

import flet as ft

from field_app.plans.draft import plan_in_use
from field_app.records.looking_back import LookBackSheet
from field_app.ui.app import App
from field_app.ui.components import Draft, call, component, use_draft
from field_app.ui.inputs import Tick
from field_app.ui.printer import Printer, work_through
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, button, grid, heading
from paperwork.archive import zipped
from paperwork.paper import Fonts, Paper
from paperwork.reports.catalogue import REPORTS, blank_source
from paperwork.reports.command import activity_logs, checklists
from paperwork.reports.model import Report, Source
from shared_models.access.links import Job
from shared_models.command.organisation import Seat
from shared_models.incident.opening import plan_of
from shared_models.log.fold import Fold
from shared_models.plans.plan import NO_PLAN, plan_name_for

_Builders = Mapping[str, Callable[[Source], Report]]

_KEPT_BY = {
    Job.TRANSPORTATION: ("worksheet", "hospital-capacity", "transport-log"),
    Job.COORDINATING: ("hospital-capacity",),
    Job.TRIAGE_LEADER: ("patient-list",),
    Job.TREATMENT: ("treatment-logs",),
    Job.DISPATCH: ("transport-log",),
    Job.MORGUE: ("morgue-record",),
    Job.SUPPLY: ("supply-log",),
    Job.SUPERVISOR: ("organisation", "worksheet"),
}


@component
def RecordsSheet(app: App) -> ft.Control:
    def label(name: str) -> str:
        return name.replace("-", " ").capitalize().replace("After action", "After-action")

    singly = [button(label(each), call(open_reports, app, each)) for each in REPORTS]
    blank = call(app.open, BlankSheet)
    return sheet(
        app,
        "Records",
        grid(
            [
                button("Look back", call(app.open, LookBackSheet), Look.TINTED),
                button("Blank forms", blank, Look.TINTED),
            ],
            2,
        ),
        heading("One document"),
        grid(singly, 2 if app.is_phone else 3),
        foot=button(
            "Export everything",
            call(app.open, _ExportSheet, "Export everything", None),
            Look.PRIMARY,
        ),
        wide=True,
    )


def open_reports(app: App, *names: str) -> None:
    app.open(_ExportSheet, "Print or save", {each: REPORTS[each] for each in names})


def open_own_records(app: App, *seats: Seat) -> None:
    kept = (name for each in seats if each.post.job for name in _KEPT_BY.get(each.post.job, ()))
    own = {
        "activity-logs": partial(activity_logs, only=seats),
        "checklists": partial(checklists, only=seats),
    }
    app.open(_ExportSheet, "Forward records", {**own, **{each: REPORTS[each] for each in kept}})


@component
def _ExportSheet(app: App, title: str, builders: _Builders | None) -> ft.Control:
    """With no `builders`, it is every document, table and the archive."""
    with_identities = use_draft(False)

    async def make(paper: Paper, fonts: Fonts, progress: Draft[str]) -> tuple[str, bytes]:
        from paperwork.reports.writing import Press

        await app.station.logbook(app.log).loaded.wait()
        zone = (plan_of(app.fold) or NO_PLAN).time_zone
        source = Source(
            # Records go on coming, and the documents must agree with each other.
            fold=Fold(app.log, app.fold.events.values()),
            local_time=lambda time_ms: app.host.local_time(time_ms, zone),
            now_ms=app.identity.now_ms(),
            held=dict(app.details),
            with_identities=with_identities.value,
        )
        press = Press(source, paper, fonts)
        await work_through(press.pdfs(builders) if builders else press.everything(), progress)
        return as_one(plan_name_for(source.name)[:40], press.files)

    is_one = builders is not None and len(builders) == 1
    holds = (
        ", ".join(builders).replace("-", " ")
        if builders
        else "every form, the tables and the archive"
    )
    advice = "" if is_one else f"One zip file with {holds}. "
    advice += "" if app.status.all_sent else "This device is not in step, so others may know more. "
    tick = Tick(with_identities, "With the names and notes that this device may read")
    verb = "Make the PDF" if is_one else "Make the file"
    return Printer(app, title, None if app.only_watches else tick, advice.strip(), make, verb)


@component
def BlankSheet(app: App) -> ft.Control:
    async def make(paper: Paper, fonts: Fonts, progress: Draft[str]) -> tuple[str, bytes]:
        from paperwork.reports.writing import Press

        press = Press(blank_source(plan_of(app.fold) or plan_in_use(app)), paper, fonts)
        await work_through(press.blanks(), progress)
        return as_one("blank-forms", press.files)

    advice = "One zip file with every form, and this plan's hospitals and checklists."
    return Printer(app, "Blank forms", None, advice, make, "Make the file")


def as_one(stem: str, files: dict[str, bytes]) -> tuple[str, bytes]:
    name, content = next(iter(files.items()))
    return (f"{stem}-{name}", content) if len(files) == 1 else (f"{stem}.zip", zipped(files))
