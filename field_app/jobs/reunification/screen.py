"""Reunification: the inquiries that are open, and those that are answered."""

import flet as ft

from field_app.jobs.reunification.inquiry import InquirySheet, SearchSheet, open_new
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import grid
from field_app.ui.lists import ListRow, Rows
from field_app.ui.sheets import two_lists
from field_app.ui.text import heading, joined, notice
from shared_models.access.roles import Role
from shared_models.reunification.inquiries import Inquiry, asked_in, inquiries


@component
def ReunificationScreen(app: App) -> ft.Control:
    def line(inquiry: Inquiry) -> ft.Control:
        asked = asked_in(inquiry.versions, app.details)
        found = " or ".join(patient.label for patient in inquiry.patients)
        title = asked.get("name") or asked.get("description") or "An inquiry"
        note = joined(app.clock(inquiry.first_ms), asked.get("asked_by", ""), found)
        marks = ("Two matches",) if len(inquiry.patients) > 1 else ()
        icon = ft.Icons.HOW_TO_REG if found else ft.Icons.PERSON_SEARCH
        on_tap = call(app.open, InquirySheet, inquiry.id)
        return keyed(inquiry.id, ListRow(title, icon, note, on_tap, marks=marks))

    matched = [inquiry for inquiry in inquiries(app.fold) if not inquiry.is_open]
    waiting = [inquiry for inquiry in inquiries(app.fold) if inquiry.is_open]
    lacks_role = (
        "To search, and to read others' inquiries, scan the Reunification code under Invite."
    )
    buttons = [
        button("Search", call(app.open, SearchSheet), Look.TINTED, ft.Icons.SEARCH),
        button("New inquiry", call(open_new, app), Look.PRIMARY),
    ]
    return two_lists(
        app,
        [
            None if Role.REUNIFICATION in app.rights.roles else notice(lacks_role),
            heading(f"Open ({len(waiting)})"),
            Rows(waiting, line, "No family is waiting."),
        ],
        [heading(f"Confirmed ({len(matched)})"), Rows(matched, line, "None yet.")],
        grid(buttons, 2),
        "Each look-up is recorded.",
    )
