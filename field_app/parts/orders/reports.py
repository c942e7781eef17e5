"""Sending a METHANE report or a size-up, and reading one as it was sent."""

from functools import partial

import flet as ft

from field_app.parts.freshness.age import stale_note
from field_app.parts.messages.who_was_told import Told
from field_app.parts.orders.listening import is_at_scene
from field_app.parts.records.exporting import open_documents
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import call, component, keyed, use_choice, use_drafts, values_of
from field_app.ui.inputs import Field
from field_app.ui.layout import column
from field_app.ui.printer import print_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, named, quiet, text
from paperwork.reports.orders import scene_reports
from shared_models.access.jobs import FACILITY
from shared_models.hospitals.loads import hospital_names
from shared_models.log.action import Action
from shared_models.log.event import Event
from shared_models.log.fold import Fold
from shared_models.overview import reports
from shared_models.overview.notices import Message
from shared_models.overview.report_forms import REPORT_FORMS


@component
def ReportSheet(app: App) -> ft.Control:
    chosen, known = use_choice(reports.usual_form(app.fold)), reports.lines_from_log(app.fold)
    added = use_drafts(dict.fromkeys(known, "") | reports.added_before(app.fold))

    def decide(fold: Fold) -> Action:
        typed, is_relayed = values_of(added), not is_at_scene(app)
        return reports.send_report(fold, chosen.value, typed, radio=is_relayed)

    async def send() -> None:
        if await app.act(decide, "the report"):
            own = (one for one in reports.sent_reports(app.fold) if one.writer == app.author.writer)
            app.open(SentReportSheet, max(own, key=lambda event: event.time_ms))
            app.keep_receipt()

    def line(key: str, label: str) -> ft.Control:
        field = Field(added[key], f"Add to {label.lower()}" if known[key] else label, lines=3)
        return keyed(key, column(_line(label, known[key]) if known[key] else None, field, gap=6))

    titles = {key: form.title for key, form in REPORT_FORMS.items()}
    by_radio = call(app.act, reports.mark_reported, "a report was given on the radio")
    return sheet(
        app,
        "Report to the facility and hospitals",
        option_grid(titles, chosen.value, chosen.set),
        quiet(_clock_in_words(app)),
        stale_note(app, "others' records may be missing"),
        *(line(key, label) for key, label in REPORT_FORMS[chosen.value].labels.items()),
        button("I gave it on the radio instead", by_radio, Look.BARE) if is_at_scene(app) else None,
        foot=button("Send the report", send, Look.PRIMARY),
        tall=True,
    )


def _clock_in_words(app: App) -> str:
    now_ms = app.now_ms()
    last_ms, due_ms = (
        reports.last_report_ms(app.fold, now_ms),
        reports.report_due_ms(app.fold, now_ms),
    )
    last = f"The last report was at {app.clock(last_ms)}." if last_ms else "No report yet."
    if due_ms is None:
        return last
    return f"{last} {'One was' if due_ms <= now_ms else 'The next is'} due at {app.clock(due_ms)}."


@component
def SentReportSheet(app: App, report: Event[Message]) -> ft.Control:
    form = REPORT_FORMS[report.fact.form]
    is_latest = report == reports.sent_reports(app.fold)[0]
    shows_reach = is_latest and (is_at_scene(app) or app.party == FACILITY)
    hospitals = (heading("Hospitals"), Told(app, report, hospital_names(app.fold)))
    return sheet(
        app,
        form.title,
        Told(app, report, [FACILITY]) if shows_reach and is_at_scene(app) else None,
        quiet(f"As it stood at {app.when_and_who(report)}."),
        *(_line(label, words) for label, words in form.labelled(report.fact.lines)),
        *(hospitals if shows_reach else ()),
        foot=print_button("Print", call(_open_printing, app, report.id)),
        wide=True,
    )


def _open_printing(app: App, report: str) -> None:
    open_documents(app, {"report": partial(scene_reports, only=report)})


def _line(label: str, words: str) -> ft.Control:
    return named(f"{label}: {words}", column(quiet(label, 13), text(words, 16, 600), gap=0))
