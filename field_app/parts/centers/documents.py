"""A center's forms: the list of them, and any one on screen."""

from collections.abc import Mapping
from functools import partial
from typing import cast

import flet as ft

from field_app.parts.centers.earlier import EarlierSheet
from field_app.parts.centers.form_parts import part_controls
from field_app.parts.centers.printing import open_printing
from field_app.parts.centers.view import center_of
from field_app.parts.records.exporting import BlankSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import column, grid
from field_app.ui.printer import print_button
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from paperwork.reports.centers import forms_of
from shared_models.centers.forms import Entries, one_entry

_LANDSCAPE_WIDTH = 1380
_OPENED_ELSEWHERE = ("job-action-sheets", "resource-requests", "emergency-incident-message")


def open_form(app: App, name: str, *tools: tuple[str, OnTap]) -> None:
    app.open(_FormSheet, name, dict(tools))


@component
def FormsSheet(app: App) -> ft.Control:
    center = center_of(app)
    forms = (named for named in forms_of(center).items() if named[0] not in _OPENED_ELSEWHERE)
    buttons = [button(form.title, call(open_form, app, name)) for name, form in forms]
    blanks = button("Blank forms", call(app.open, BlankSheet), Look.TINTED)
    return sheet(
        app,
        "Forms",
        button("Earlier activations", call(app.open, EarlierSheet), Look.TINTED)
        if center.since_ms
        else None,
        grid(buttons, 1 if app.is_phone else 3),
        foot=grid([blanks, button("Export all", call(open_printing, app, None), Look.PRIMARY)]),
        wide=True,
    )


@component
def _FormSheet(app: App, name: str, tools: Mapping[str, OnTap]) -> ft.Control:
    center = center_of(app)
    form = forms_of(center)[name]

    def afresh(at: int) -> Entries:
        return cast(Entries, form.parts(center_of(app))[at])

    def print_one(entry_id: str) -> None:
        open_printing(app, {name: one_entry(form, entry_id)})

    parts = (
        keyed(
            str(at), column(*part_controls(app, part, center.clock, partial(afresh, at), print_one))
        )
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
