"""A center's forms: the list of them, any one on screen, and printing, with no server."""

from collections.abc import Mapping
from functools import partial

import flet as ft

from field_app.parts.centers.form_parts import part_controls
from field_app.parts.centers.view import center_of
from field_app.parts.records.exporting import BlankSheet, as_one
from field_app.parts.records.typed_text import Choices, Export, ExportSheet, Snapshot
from field_app.ui.app import App
from field_app.ui.components import Draft, call, component, keyed
from field_app.ui.lists import InfoRow
from field_app.ui.printer import work_through
from field_app.ui.sheets import sheet
from field_app.ui.taps import OnTap
from field_app.ui.widgets import Look, button, column, grid, heading, quiet
from paperwork.pdf.paper import Fonts, Paper
from paperwork.reports.centers import forms_of, printing
from paperwork.reports.typed_text import Omission, Printed
from shared_models.centers.activations import Activation, activations
from shared_models.centers.forms import Center, Form
from shared_models.centers.state import activation_of
from shared_models.plans.plan import plan_name_for

_LANDSCAPE_WIDTH = 1380
_EARLIER_MAX = 5
_OPENED_ELSEWHERE = ("job-action-sheets", "resource-requests", "emergency-incident-message")


def open_form(app: App, name: str, *tools: tuple[str, OnTap]) -> None:
    app.open(_FormSheet, name, dict(tools))


def _form_buttons(app: App, center: Center, across: int) -> ft.Control:
    forms = ((k, form) for k, form in forms_of(center).items() if k not in _OPENED_ELSEWHERE)
    return grid([button(form.title, call(open_form, app, name)) for name, form in forms], across)


@component
def FormsSheet(app: App) -> ft.Control:
    center = center_of(app)
    earlier = activations(app.device.local_log(app.log).working_copy.replica.fold)[-2::-1]

    def line(activation: Activation) -> ft.Control:
        entry = activation_of(activation.fold)
        ended = f"Ended {center.clock.at(activation.ended_ms)}"
        on_tap = call(open_printing, app, None, activation)
        return InfoRow((entry["name"] if entry else "") or "Not named", ended, on_tap)

    return sheet(
        app,
        "Forms",
        _form_buttons(app, center, 1 if app.is_phone else 3),
        heading("Print an earlier activation") if earlier else None,
        *map(line, earlier[:_EARLIER_MAX]),
        foot=grid(
            [
                button("Blank forms", call(app.open, BlankSheet), Look.TINTED),
                button("Export all", call(open_printing, app, None), Look.PRIMARY),
            ],
            2,
        ),
        wide=True,
    )


@component
def _FormSheet(app: App, name: str, tools: Mapping[str, OnTap]) -> ft.Control:
    center = center_of(app)
    form = forms_of(center)[name]
    parts = (
        keyed(str(at), column(*part_controls(app, part, center.clock)))
        for at, part in enumerate(form.parts(center))
    )
    return sheet(
        app,
        form.title,
        grid([button(*entry, Look.TINTED, height=48) for entry in tools.items()], 2)
        if tools
        else None,
        column(*parts, gap=20),
        quiet(form.credit, 12) if form.credit else None,
        foot=button(
            "Print or save", call(open_printing, app, {name: form}), Look.TINTED, ft.Icons.PRINT
        ),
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
    center: Center,
    forms: Mapping[str, Form] | None,
    choices: Choices,
    paper: Paper,
    fonts: Fonts,
    progress: Draft[str],
) -> tuple[str, bytes]:
    from paperwork.exports.writing import ReportWriter

    shown = choices.omission.center(center)
    source, builders = printing(shown, forms, with_identities=choices.with_identities)
    press = ReportWriter(source, paper, fonts)
    await work_through(press.pdfs(builders), progress)
    return as_one(plan_name_for(center.hospital or "EMS agency")[:40], press.files)
