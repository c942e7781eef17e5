"""A center's forms: the list of them, any one on screen, and printing, with no server."""

from collections.abc import Mapping
from functools import partial
from typing import cast

import flet as ft

from field_app.parts.centers.form_parts import part_controls
from field_app.parts.centers.view import center_of
from field_app.parts.records.export_sheet import Choices, Export, ExportSheet, Snapshot
from field_app.parts.records.exporting import BlankSheet, as_one
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import column, grid
from field_app.ui.lists import InfoRow
from field_app.ui.printer import Printing, print_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet
from paperwork.reports.centers import forms_of, printing
from paperwork.reports.typed_text import Omission, Printed
from shared_models.centers.activations import Activation, activations
from shared_models.centers.forms import Center, Entries, Form
from shared_models.centers.state import activation_of
from shared_models.plans.plan import plan_name_for

_LANDSCAPE_WIDTH = 1380
_EARLIER_MAX = 5
_OPENED_ELSEWHERE = ("job-action-sheets", "resource-requests", "emergency-incident-message")


def open_form(app: App, name: str, *tools: tuple[str, OnTap]) -> None:
    app.open(_FormSheet, name, dict(tools))


@component
def FormsSheet(app: App) -> ft.Control:
    center = center_of(app)
    earlier = activations(app.local_log.own_fold)[-2::-1]

    def line(activation: Activation) -> ft.Control:
        entry = activation_of(activation.fold)
        ended = f"Ended {center.clock.at(activation.ended_ms)}"
        on_tap = call(open_printing, app, None, activation)
        return InfoRow((entry["name"] if entry else "") or "Not named", ended, on_tap)

    forms = (named for named in forms_of(center).items() if named[0] not in _OPENED_ELSEWHERE)
    buttons = [button(form.title, call(open_form, app, name)) for name, form in forms]
    blanks = button("Blank forms", call(app.open, BlankSheet), Look.TINTED)
    return sheet(
        app,
        "Forms",
        grid(buttons, 1 if app.is_phone else 3),
        heading("Print an earlier activation") if earlier else None,
        *map(line, earlier[:_EARLIER_MAX]),
        foot=grid([blanks, button("Export all", call(open_printing, app, None), Look.PRIMARY)]),
        wide=True,
    )


@component
def _FormSheet(app: App, name: str, tools: Mapping[str, OnTap]) -> ft.Control:
    center = center_of(app)
    form = forms_of(center)[name]

    def afresh(at: int) -> Entries:
        return cast(Entries, form.parts(center_of(app))[at])

    parts = (
        keyed(str(at), column(*part_controls(app, part, center.clock, partial(afresh, at))))
        for at, part in enumerate(form.parts(center))
    )
    return sheet(
        app,
        form.title,
        button_grid(tools, 2, height=48) if tools else None,
        column(*parts, gap=20),
        quiet(form.credit, 12) if form.credit else None,
        foot=print_button("Print or save", call(open_printing, app, {name: form})),
        wide=True,
        tall=True,
        width=_LANDSCAPE_WIDTH if form.landscape else None,
    )


def open_printing(
    app: App, forms: Mapping[str, Form] | None, earlier: Activation | None = None
) -> None:
    """With no `forms`, it is all of them."""

    async def take() -> Snapshot:
        for log in earlier.incidents if earlier else ():
            await app.device.local_log(log).loaded.wait()
        center = center_of(app, earlier)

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
