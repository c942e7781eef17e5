"""The morgue: who is in its custody, and who is still to be recovered."""

import flet as ft

from field_app.morgue.receive import ReceiveSheet
from field_app.patients.details import is_withheld, merged_values
from field_app.ui.app import App
from field_app.ui.components import call, component
from field_app.ui.lists import Rows, patient_row
from field_app.ui.sheets import ReceiptBar
from field_app.ui.widgets import Look, button, card, column, heading, notice, quiet, row
from shared_models.access.roles import Role
from shared_models.command.totals import totals
from shared_models.details.detail import Sort
from shared_models.morgue.custody import awaiting_morgue, in_morgue
from shared_models.patients.patient import Patient
from shared_models.patients.wording import where_is
from shared_models.triage.categories import Category


@component
def MorgueScreen(app: App) -> ft.Control:
    held, awaited = in_morgue(app.fold), awaiting_morgue(app.fold)

    def held_row(patient: Patient) -> ft.Control:
        location = merged_values(app, patient, Sort.MORGUE).get("location")
        unknown = "confidential" if is_withheld(app, patient, Sort.MORGUE) else "no location given"
        since = app.clock(patient.whereabouts.since_ms or patient.first_seen_ms)
        note = f"{since} \N{MIDDLE DOT} {f'from {location}' if location else unknown}"
        return patient_row(patient, note, call(app.open, ReceiveSheet, patient.id))

    def awaited_row(patient: Patient) -> ft.Control:
        take = call(app.open, ReceiveSheet, patient.id)
        return patient_row(patient, where_is(patient), take, action=("Receive", take))

    lists = (
        (heading(f"In the morgue ({len(held)})"), Rows(held, held_row, "Nobody.")),
        (
            heading(f"Still to be recovered ({len(awaited)})"),
            Rows(awaited, awaited_row, "Nobody who has a tag."),
            quiet(
                f"The scene reports {totals(app.fold).single_figure(Category.DECEASED)} deceased."
            ),
        ),
    )
    outsider = notice(
        "This device did not join with the morgue's code. It can record, but it reads only the "
        "particulars that it entered itself."
    )
    receipt = ReceiptBar(app, app.receipt, "Names and particulars are confidential to the morgue.")
    take = button("Receive a body", call(app.open, ReceiveSheet, None), Look.PRIMARY, ft.Icons.ADD)
    if app.is_phone:
        body, foot = column(*lists[0], *lists[1], expand=1, scroll=True), column(receipt, take)
    else:
        panels = (card(column(*each, expand=1, scroll=True), expand=1) for each in lists)
        body = column(row(*panels, gap=12, expand=1, fill=True), expand=1)
        foot = column(row(ft.Container(receipt, expand=1), ft.Container(take, expand=1), gap=12))
    return column(None if Role.MORGUE in app.rights.roles else outsider, body, foot, expand=1)
