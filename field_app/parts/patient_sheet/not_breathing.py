"""Those whom Ten Second Triage found not breathing, until a clinician has been to them."""

import flet as ft

from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.ui.app import App
from field_app.ui.components import call, keyed
from field_app.ui.layout import Part, column
from field_app.ui.lists import Rows, patient_row
from field_app.ui.text import heading, joined
from shared_models.patients.patient import Patient
from shared_models.patients.wording import where_is
from shared_models.treatment.care import awaiting_clinician


def awaiting_recheck(app: App) -> Part:
    def line(patient: Patient) -> ft.Control:
        note = joined(where_is(patient), f"since {app.clock(patient.triages[0].time_ms)}")
        return patient_row(patient, note, call(app.open, PatientSheet, patient.id))

    waiting = awaiting_clinician(app.fold)
    title = heading(f"Not breathing, to be re-checked ({len(waiting)})")
    return keyed("not breathing", column(title, Rows(waiting, line, "", 4))) if waiting else None
