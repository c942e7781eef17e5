"""Printing a center's forms, with no server."""

from collections.abc import Mapping
from functools import partial

from field_app.parts.centers.view import center_of
from field_app.parts.records.export_sheet import Choices, Export, ExportSheet, Snapshot
from field_app.parts.records.exporting import as_one
from field_app.ui.app import App
from field_app.ui.printer import Printing
from paperwork.reports.centers import printing
from paperwork.reports.typed_text import Omission, Printed
from shared_models.centers.forms import Center, Form
from shared_models.plans.plan import plan_name_for


def open_printing(
    app: App, forms: Mapping[str, Form] | None, earlier: Center | None = None
) -> None:
    """With no `forms`, it is all of them."""

    async def take() -> Snapshot:
        center = earlier or center_of(app)

        def documents(omission: Omission) -> list[Printed]:
            return [printing(omission.center(center), forms, with_identities=True)]

        return Snapshot(documents, partial(_write, center, forms))

    export = Export(
        title="Print or save" if forms else "Export all",
        take=take,
        details="Add personal details and messages",
        starts_with_details=True,
        advice="" if forms else "One zip file with every form.",
        verb="Make the PDF" if forms else "Make the file",
    )
    app.open(ExportSheet, export)


async def _write(
    center: Center, forms: Mapping[str, Form] | None, choices: Choices, run: Printing
) -> tuple[str, bytes]:
    from paperwork.exports.writing import ReportWriter

    shown = choices.omission.center(center)
    source, builders = printing(shown, forms, with_identities=choices.with_identities)
    writer = ReportWriter(source, run.paper, run.fonts)
    await run.work_through(writer.pdfs(builders))
    return as_one(plan_name_for(center.hospital or "EMS agency")[:40], writer.files)
