"""The hospitals' status reports, on the coordinating facility's board."""

import flet as ft

from field_app.parts.centers.view import county_of
from field_app.parts.plans.draft import plan_in_use
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, keyed
from field_app.ui.layout import Part, card, column
from field_app.ui.lists import InfoRow
from field_app.ui.text import heading
from shared_models.access.standing_logs import COUNTY_LOG
from shared_models.centers.entries import Entry
from shared_models.hospital_command.status_report import (
    latest_reports,
    mark_seen,
    report_in_words,
    reporter_of,
)


def _reports(app: App) -> list[Entry]:
    return latest_reports(county_of(app), plan_in_use(app), app.now_ms(), drill=app.is_drill)


def unseen_reports(app: App) -> list[Entry]:
    return [entry for entry in _reports(app) if not entry["seen"]]


def reports_card(app: App) -> Part:
    async def see(report: Entry) -> None:
        said = f"{reporter_of(report, plan_in_use(app))}'s report received"
        await app.record(lambda fold: mark_seen(fold, app.author, report.id), said, log=COUNTY_LOG)

    def line(report: Entry) -> ft.Control:
        hospital = reporter_of(report, plan_in_use(app))
        title = f"{hospital}, {app.clock(report.number('time_ms') or report.first_ms)}"
        name = f"Received, from {hospital}"
        seen = button("Received", call(see, report), Look.PRIMARY, name=name, height=48)
        words = InfoRow(title, report_in_words(report), None)
        return keyed(report.id, column(words, None if report["seen"] else seen, gap=2))

    if not (reports := _reports(app)):
        return None
    return keyed(
        "status reports", card(column(heading("Hospitals' status reports"), *map(line, reports)))
    )
