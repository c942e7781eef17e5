"""One screen for whoever takes a position."""

import flet as ft

from field_app.parts.freshness.age import stale_note
from field_app.parts.freshness.contacts import use_heard
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import component
from field_app.ui.layout import column
from field_app.ui.sheets import sheet
from field_app.ui.text import named, notice, quiet, text
from shared_models.orders.relief import predecessors
from shared_models.organisation.chart import seat_named
from shared_models.overview.briefing import briefing, untold_predecessors
from shared_models.text import as_sentence


@component
def BriefingSheet(app: App, key: str) -> ft.Control:
    heard, seat = use_heard(app), seat_named(app.fold, key)
    if seat is None:
        return sheet(app, "Briefing", quiet("This medical group has been removed."))
    relieved = " and ".join(term.fact.holder for term in predecessors(app.fold, seat))
    untold = " and ".join(untold_predecessors(app.fold, seat))
    relief = None
    if untold:
        relief = notice(
            f"{untold} is relieved, and the app has not told them. Say so on the radio."
        )
    elif relieved:
        relief = quiet(f"{relieved} is relieved, and their device has it.")
    sections = briefing(app.fold, seat, heard, app.now_ms(), app.clock)
    parts = [_section(title, lines) for title, lines in sections.items()]
    halves = [column(*parts[:2], gap=10), column(*parts[2:], gap=10)]
    both = ft.Row(
        [ft.Container(half, expand=1) for half in halves],
        spacing=20,
        vertical_alignment=ft.CrossAxisAlignment.START,
    )
    return sheet(
        app,
        f"Briefing: {seat.title}",
        stale_note(app, "this may be out of date"),
        relief,
        column(*parts, gap=8) if app.is_phone else both,
        foot=button("Got it", app.close, Look.PRIMARY),
        wide=True,
        tall=app.is_cramped,
        pins_foot=False,
    )


def _section(title: str, lines: list[str]) -> ft.Control:
    words = column(quiet(title, 13), *(text(line, 15, 600) for line in lines), gap=1)
    return named(f"{title}: {' '.join(map(as_sentence, lines))}", words)
