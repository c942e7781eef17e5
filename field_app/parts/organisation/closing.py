"""Reconciling an incident, closing it, and what has come since."""

import asyncio

import flet as ft

from field_app.parts.freshness.contacts import ASK_EVERY_MS, use_heard
from field_app.parts.messages.who_was_told import Told
from field_app.parts.organisation.concerns import concern_rows
from field_app.parts.records.exporting import RecordsSheet
from field_app.parts.records.recorded_rows import tap_rows
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_task
from field_app.ui.inputs import use_second_tap
from field_app.ui.layout import grid
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, heading, notice, quiet, text
from shared_models.hospitals.loads import hospital_names
from shared_models.incident.activation import announcement, is_over
from shared_models.incident.closing import close, closings, late_events, reopen
from shared_models.overview.concerns import unreconciled
from shared_models.text import plural

_LOOK_EVERY_S = 1


@component
def ClosingSheet(app: App) -> ft.Control:
    fold, status, second_tap = app.fold, app.status, use_second_tap()
    use_task(lambda: _keep_fresh(app))
    concerns = unreconciled(fold, use_heard(app), app.now_ms())
    doubts = {
        "This device is out of reach, so it may lack others' records.": not status.is_current,
        f"{plural(status.to_accept, 'record')} to accept under Menu, Devices.": status.to_accept,
    }
    checks = (
        *map(notice, applicable(doubts)),
        heading("Not accounted for"),
        concern_rows(app, concerns, "Nothing: every patient and trip is accounted for."),
    )

    if not (closed := closings(fold)):
        label = "Close anyway" if concerns else "Close the incident"
        advice = quiet(
            "Closing stops nobody from recording. Late records are counted, and flagged."
        )
        close_it = call(app.record, close, "the incident is closed")
        foot = second_tap.button(label, "Tap again to close", close_it)
        return sheet(
            app,
            "Close out",
            *checks,
            advice,
            foot=foot if app.rights.may_close_or_link else None,
            tall=True,
        )
    ending, hospitals = announcement(fold), hospital_names(fold)
    told = keyed("told", Told(app, ending, hospitals)) if ending and hospitals else None
    buttons = [
        button("Reopen", call(app.record, reopen, lambda: _reopened(app))),
        button("Records", call(app.open, RecordsSheet), Look.PRIMARY),
    ]
    return sheet(
        app,
        "Closed",
        text(f"Closed at {app.when_and_who(closed[0])}.", 16, 600),
        heading("Late records"),
        tap_rows(app, late_events(fold), "None."),
        *checks,
        heading("Who knows that it is over") if told else None,
        told,
        foot=grid(buttons, 2) if app.rights.may_close_or_link else None,
        tall=True,
    )


def _reopened(app: App) -> str:
    still = ". It stays terminated for the hospitals until it is activated again"
    return f"reopened{still if is_over(app.fold) else ''}"


async def _keep_fresh(app: App) -> None:
    """No record tells of these, so nothing else has the sheet drawn again as they change."""

    def shown() -> object:
        return app.status.to_accept, app.now_ms() // ASK_EVERY_MS

    drawn = shown()
    while True:
        await asyncio.sleep(_LOOK_EVERY_S)
        if shown() != drawn:
            drawn = shown()
            app.device.on_change()
