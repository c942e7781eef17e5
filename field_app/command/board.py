"""The coordinating facility's board: live totals and their age, hospitals, and departures."""

import flet as ft

from field_app.command.figures import Places, category_tiles
from field_app.command.questions import question_card
from field_app.device.status import Reach, ago
from field_app.hospitals.table import hospital_table
from field_app.transport.log import transport_rows
from field_app.triage.sectors import sector_figures
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Signal, component, keyed, memo
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar
from field_app.ui.widgets import Part, card, column, heading, named, quiet, row, text
from shared_models.command.attention import overlap_question
from shared_models.command.positions import source_of
from shared_models.command.totals import totals
from shared_models.incident.opening import opening
from shared_models.transport.trips import transport_log
from shared_models.triage.head_counts import HeadCount, Scope, head_count
from shared_models.triage.search import expected_total
from shared_models.triage.sectors import sectors

_SIDE_BY_SIDE_FROM = 960


@component
def Board(app: App) -> ft.Control:
    age = keyed("age", _Age(app.ticker, app))
    receipt = ReceiptBar(app, app.receipt) if app.receipt else None
    if opening(app.fold) is None:
        # Unknown is never shown as 0.
        return column(age, quiet("No figures have reached this screen yet.", 16), receipt)
    figures = totals(app.fold)
    scale = 1.35 if app.is_desktop else 1
    departures = (heading(f"Departures ({len(transport_log(app.fold))})"), transport_rows(app))
    if metrics.span < _SIDE_BY_SIDE_FROM:
        page = column(
            category_tiles(figures, expected_total(app.fold), 1, 2),
            Places(figures, 1, 3),
            card(column(*_sources(app))),
            card(hospital_table(app, app.width - 32, scrolls=False), padding=4),
            *departures,
            expand=1,
            scroll=True,
        )
        return column(age, page, receipt, expand=1)
    side = column(
        card(
            column(departures[0], column(departures[1], expand=1, scroll=True), expand=1), expand=3
        ),
        card(column(*_sources(app), expand=1, scroll=True), expand=2),
        gap=12,
        expand=1,
    )
    table = card(hospital_table(app, (app.width - 36) * 2 / 3 - 26), expand=2)
    return column(
        age,
        category_tiles(figures, expected_total(app.fold), scale, None),
        Places(figures, 1.15 if app.is_desktop else 0.95, 6),
        row(table, side, gap=12, expand=1, fill=True),
        receipt,
        gap=10,
        expand=1,
    )


@component
def _Age(ticker: Signal, app: App) -> ft.Control:
    status, now_ms = app.status, app.identity.now_ms()
    news_ms = app.station.last_news_ms(app.log)
    news = (
        f"Last report {ago(now_ms - news_ms)}, at {app.clock(news_ms)}."
        if news_ms
        else "No report from another device yet."
    )
    if status.reach is Reach.LIVE:
        return _AgeLine(f"Live. {news}", False)
    since = f" since {app.clock(status.in_step_ms)}" if status.in_step_ms else ""
    return _AgeLine(f"NOT LIVE{since}: these figures may be out of date. {news}", True)


@memo
def _AgeLine(words: str, is_stale: bool) -> ft.Control:
    ink = theme.ON_ALARM if is_stale else theme.INK
    icon = ft.Icons.WARNING_AMBER if is_stale else ft.Icons.SENSORS
    return named(
        words,
        ft.Container(
            row(ft.Icon(icon, ink, 20), text(words, 15, 600, ink, expand=1)),
            bgcolor=theme.ALARM if is_stale else None,
            border_radius=8,
            padding=ft.Padding.symmetric(horizontal=8, vertical=2),
        ),
    )


def _sources(app: App) -> list[Part]:
    """Where the reported figure comes from."""

    def line(name: str, total: int, note: str, counted: HeadCount | None) -> ft.Control:
        if counted:
            note += (
                f" at {app.clock(counted.source.time_ms)} by {source_of(app.fold, counted.source)}"
            )
        return keyed(name, _Source(name, total, note))

    whole = head_count(app.fold, Scope.SCENE)
    return [
        keyed("heading", heading("Reported by sector")),
        *(
            question_card(app, overlap_question(app.fold, each))
            if each.in_question
            else line(each.name, each.reported.total, sector_figures(each), each.head_count)
            for each in sectors(app.fold)
        ),
        line("Whole scene", whole.counts.total, "Head count", whole) if whole else None,
    ]


@memo
def _Source(name: str, total: int, note: str) -> ft.Control:
    words = ft.Container(column(text(name, 15, 600), quiet(note, 13), gap=0), expand=1)
    return named(f"{name}: {total}. {note}.", row(words, text(total, 22, 700)))
