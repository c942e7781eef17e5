"""The incident's documents, from what this device holds and may read."""

from dataclasses import replace
from functools import partial

import flet as ft

from field_app.parts.plans.draft import plan_in_use
from field_app.parts.records.export_sheet import Choices, Export, ExportSheet, Snapshot
from field_app.parts.records.looking_back import LookBackSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component
from field_app.ui.printer import Printer, Printing
from field_app.ui.sheets import sheet
from field_app.ui.text import heading
from paperwork.exports.archive import zipped
from paperwork.exports.catalogue import (
    REPORTS,
    all_documents,
    blank_source,
    map_files,
    map_in_words,
)
from paperwork.reports.command import activity_logs, checklists
from paperwork.reports.model import Builders, Source
from paperwork.reports.typed_text import Omission, Printed
from shared_models.incident.opening import plan_of
from shared_models.log.fold import Fold
from shared_models.organisation.chart import Seat
from shared_models.plans.plan import NO_PLAN, plan_name_for


@component
def RecordsSheet(app: App) -> ft.Control:
    def label(name: str) -> str:
        return name.replace("-", " ").capitalize().replace("After action", "After-action")

    singly = {label(report): call(open_reports, app, report) for report in REPORTS}
    others = {"Look back": call(app.open, LookBackSheet), "Blank forms": call(app.open, BlankSheet)}
    others["Map files"] = call(_open_map_export, app)
    export = call(_open_export, app, "Export everything", None)
    return sheet(
        app,
        "Records",
        button_grid(others),
        heading("One document"),
        button_grid(singly, 2 if app.is_phone else 3, Look.PLAIN),
        foot=button("Export everything", export, Look.PRIMARY),
        wide=True,
    )


def open_reports(app: App, *names: str) -> None:
    open_documents(app, {name: REPORTS[name] for name in names})


def open_documents(app: App, builders: Builders) -> None:
    _open_export(app, "Print or save", builders)


def open_own_records(app: App, *seats: Seat) -> None:
    kept = (name for seat in seats if seat.post.job for name in app.jobs[seat.post.job].documents)
    own = {
        "activity-logs": partial(activity_logs, only=seats),
        "checklists": partial(checklists, only=seats),
    }
    _open_export(
        app, "Forward records", {**own, **{document: REPORTS[document] for document in kept}}
    )


async def _as_it_stands(app: App) -> Source:
    await app.local_log.loaded.wait()
    zone = (plan_of(app.fold) or NO_PLAN).time_zone
    return Source(
        fold=Fold(app.log, app.fold.events.values()),
        local_time=lambda time_ms: app.host.local_time(time_ms, zone),
        now_ms=app.now_ms(),
        held=dict(app.details),
    )


def _open_map_export(app: App) -> None:
    async def take() -> Snapshot:
        source = await _as_it_stands(app)

        async def write(choices: Choices, run: Printing) -> tuple[str, bytes]:
            shown = choices.omission.source(source)
            return as_one(f"{plan_name_for(source.name)[:40]}-map", map_files(shown))

        return Snapshot(lambda omission: [map_in_words(omission.source(source))], write, None)

    advice = "Places and counts, as GeoJSON and as a data package for ATAK. No patient is in them."
    export = Export(
        title="Map files",
        take=take,
        details="",
        has_archive=False,
        advice=advice,
        verb="Make the file",
    )
    app.open(ExportSheet, export)


def _open_export(app: App, title: str, builders: Builders | None) -> None:
    """With no `builders`, it is every document, table and the archive."""

    async def take() -> Snapshot:
        source = await _as_it_stands(app)
        return Snapshot(
            partial(_documents, source, builders),
            partial(_write, source, builders),
            None if builders else replace(source, with_identities=True),
        )

    is_one = builders is not None and len(builders) == 1
    holds = ", ".join(builders).replace("-", " ") if builders else "every form and table"
    advice = "" if is_one else f"One zip file with {holds}. "
    advice += "" if app.status.all_sent else "This device is not in step, so others may know more. "
    details = "Add patients' names and details"
    export = Export(
        title=title,
        take=take,
        details="" if app.only_watches else details,
        has_archive=builders is None,
        advice=advice.strip(),
        verb="Make the PDF" if is_one else "Make the file",
    )
    app.open(ExportSheet, export)


def _documents(source: Source, builders: Builders | None, omission: Omission) -> list[Printed]:
    shown = omission.source(source)
    return [(shown, builders)] if builders else all_documents(shown)


async def _write(
    source: Source, builders: Builders | None, choices: Choices, run: Printing
) -> tuple[str, bytes]:
    from paperwork.exports.writing import ReportWriter

    shown = replace(choices.omission.source(source), with_identities=choices.with_identities)
    writer = ReportWriter(shown, run.paper, run.fonts)
    if builders:
        await run.work_through(writer.pdfs(builders))
    else:
        await run.work_through(writer.everything(with_archive=choices.with_archive))
    return as_one(plan_name_for(source.name)[:40], writer.files)


@component
def BlankSheet(app: App) -> ft.Control:
    async def make(run: Printing) -> tuple[str, bytes]:
        from paperwork.exports.writing import ReportWriter

        writer = ReportWriter(
            blank_source(plan_of(app.fold) or plan_in_use(app)), run.paper, run.fonts
        )
        await run.work_through(writer.blanks())
        return as_one("blank-forms", writer.files)

    advice = "One zip file with every form, and this plan's hospitals and checklists."
    return Printer(app, "Blank forms", None, advice, make, "Make the file")


def as_one(stem: str, files: dict[str, bytes]) -> tuple[str, bytes]:
    name, content = next(iter(files.items()))
    return (f"{stem}-{name}", content) if len(files) == 1 else (f"{stem}.zip", zipped(files))
