"""The Transportation Group Supervisor Worksheet: victims, position holders and critical actions."""

import flet as ft

from field_app.parts.counting.head_count import HeadCountSheet
from field_app.parts.organisation.checklist import checklist_rows
from field_app.parts.records.exporting import open_reports
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call, component, memo
from field_app.ui.layout import beside, card, column, grid, row
from field_app.ui.metrics import metrics
from field_app.ui.printer import print_button
from field_app.ui.prompts import Prompt, PromptSheet, Typed, changed_from
from field_app.ui.sheets import sheet
from field_app.ui.text import badge, centred, heading, joined, named, quiet, text
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.checklist import CRITICAL_ACTIONS
from shared_models.organisation.positions import WORKSHEET_POSITIONS, assign, holder_of
from shared_models.overview.totals import Totals, totals
from shared_models.transport.vehicles import vehicles
from shared_models.triage.categories import Counts, category_word

_LABEL_WIDTH = 74


def victims_panel(app: App, *, with_count: bool = True) -> ft.Control:
    return _Victims(app, totals(app.fold), app.is_phone, with_count)


def total_and_count(app: App) -> ft.Control:
    count = button("Head count", call(app.open, HeadCountSheet), Look.TINTED, height=44)
    return beside(_summary(totals(app.fold)), count)


def _summary(figures: Totals) -> ft.Control:
    summary = joined(
        f"Total {figures.total_range}",
        f"{figures.not_yet_tagged_range} not yet tagged",
        f"{figures.still_on_scene_range} still on scene",
    )
    return ft.Semantics(content=text(summary, 13, 600), container=True)


@memo
def _Victims(app: App, figures: Totals, phone: bool, with_count: bool) -> ft.Control:
    rows = {"Reported": figures.reported, "Tracked": figures.tracked}
    if figures.walk_ins.total:
        rows["Walk-ins"] = figures.walk_ins
    untriaged = [None] if any(row.unknown for row in rows.values()) else []
    columns = [*figures.columns, *untriaged]
    size = 22 if len(rows) == 2 else 16
    label_width = _LABEL_WIDTH + (12 if metrics.is_enlarged else -12 if phone else 0)

    def head(word: str, mark: ft.Control) -> ft.Control:
        words = centred(word, (7.5 if metrics.is_narrow else 9) if phone else 12, 600, lines=1)
        middle = ft.CrossAxisAlignment.CENTER
        return ft.Column([mark, words], spacing=2, horizontal_alignment=middle, expand=1)

    def line(label: str, counts: Counts) -> ft.Control:
        cells = (centred(counts[category], size, 600, expand=1) for category in columns)
        said = ", ".join(f"{counts[category]} {category_word(category)}" for category in columns)
        return named(
            f"{label}: {said}. Total {counts.total}.",
            row(
                text(label, 13 if phone else 14, 600, width=label_width, dense=True),
                *cells,
                centred(counts.total, size, 700, theme.ACCENT, expand=1),
                gap=0,
            ),
        )

    heads = row(
        ft.Container(width=label_width),
        *(head(category_word(category), badge(category, 22)) for category in columns),
        head("Totals", ft.Container(height=22)),
        gap=0,
    )
    return column(
        text("Number of Victims Reported by Triage Priority", 14, 700),
        ft.Semantics(content=heads, exclude_semantics=True),
        *(line(label, counts) for label, counts in rows.items()),
        total_and_count(app) if with_count else _summary(figures),
        gap=2,
    )


@component
def WorksheetSheet(app: App) -> ft.Control:
    attached = ", ".join(vehicle.name for vehicle in vehicles(app.fold)) or "None"
    return sheet(
        app,
        "Transportation Group Supervisor Worksheet",
        card(victims_panel(app)),
        card(column(heading("Ambulances Attached"), text(attached, 15))),
        card(positions_panel(app, 1 if app.is_phone else 2)),
        heading("Critical Actions Checklist"),
        *checklist_rows(app, CRITICAL_ACTIONS),
        foot=print_button("Print or save", call(open_reports, app, "worksheet", "transport-log")),
        wide=True,
        tall=True,
    )


def positions_panel(app: App, across: int) -> ft.Control:
    held = tuple(holder_of(app.fold, position) for position in WORKSHEET_POSITIONS)
    return _Positions(app, held, across)


@memo
def _Positions(app: App, held: tuple[str, ...], across: int) -> ft.Control:
    def line(position: str, holder: str) -> ft.Control:
        weight, ink = (600, theme.INK) if holder else (400, theme.QUIET)
        name = text(holder or "Not filled", 15, weight, ink, lines=1)
        return column(quiet(position, 12, lines=1), name, gap=0)

    pairs = list(zip(WORKSHEET_POSITIONS, held, strict=True))
    hint = text("Tap to fill positions", 14, 600, theme.ACCENT)
    cells = grid([*(line(*pair) for pair in pairs), hint], across)
    said = "; ".join(f"{position}: {by}" for position, by in pairs if by) or "None is filled"
    on_tap = call(_open_positions, app)
    return tile(f"Positions. {said}.", cells, on_tap, edge=None, padding=(0, 0), radius=0)


def _open_positions(app: App) -> None:
    start = {position: holder_of(app.fold, position) for position in WORKSHEET_POSITIONS}

    def decide(fold: Fold, typed: Typed) -> Action:
        return Action.of(assign(fold, *filled) for filled in changed_from(start, typed).items())

    title, labels = "Who holds each position?", {position: position for position in start}
    form = Prompt(title=title, labels=labels, start=start, decide=decide, said="positions")
    app.open(PromptSheet, form)
