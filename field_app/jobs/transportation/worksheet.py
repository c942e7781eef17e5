"""The Transportation Group Supervisor Worksheet: victims, position holders and critical actions."""

import flet as ft

from field_app.parts.counting.head_count import HeadCountSheet
from field_app.parts.organisation.checklist import checklist_rows
from field_app.parts.records.exporting import open_reports
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Draft, call, component, memo, use_kept
from field_app.ui.inputs import Field
from field_app.ui.metrics import metrics
from field_app.ui.sheets import sheet
from field_app.ui.widgets import (
    Look,
    badge,
    beside,
    button,
    card,
    column,
    grid,
    heading,
    named,
    quiet,
    row,
    text,
    tile,
)
from shared_models.counting.head_counts import Scope
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.checklist import CRITICAL_ACTIONS
from shared_models.organisation.positions import WORKSHEET_POSITIONS, assign, holder_of
from shared_models.overview.totals import Totals, totals
from shared_models.transport.vehicles import vehicles
from shared_models.triage.categories import Counts, category_word

_LABEL_WIDTH = 74


def victims_panel(app: App) -> ft.Control:
    return _Victims(app, totals(app.fold), app.is_phone)


@memo
def _Victims(app: App, figures: Totals, phone: bool) -> ft.Control:
    rows = {"Reported": figures.reported, "Tracked": figures.tracked}
    if figures.walk_ins.total:
        rows["Walk-ins"] = figures.walk_ins
    untriaged = [None] if any(row.unknown for row in rows.values()) else []
    columns = [*figures.columns, *untriaged]
    size = 22 if len(rows) == 2 else 16
    label_width = (
        62
        if phone and not metrics.is_enlarged
        else _LABEL_WIDTH + (12 if metrics.is_enlarged else 0)
    )

    def head(word: str, mark: ft.Control) -> ft.Control:
        words = text(
            word,
            (7.5 if metrics.is_narrow else 9) if phone else 12,
            600,
            lines=1,
            centred=True,
            dense=True,
        )
        centred = ft.CrossAxisAlignment.CENTER
        return ft.Column([mark, words], spacing=2, horizontal_alignment=centred, expand=1)

    def line(label: str, counts: Counts) -> ft.Control:
        cells = (
            text(counts[category], size, 600, centred=True, expand=1, dense=True)
            for category in columns
        )
        said = ", ".join(f"{counts[category]} {category_word(category)}" for category in columns)
        return named(
            f"{label}: {said}. Total {counts.total}.",
            row(
                text(label, 13 if phone else 14, 600, width=label_width, dense=True),
                *cells,
                text(counts.total, size, 700, theme.ACCENT, centred=True, expand=1, dense=True),
                gap=0,
            ),
        )

    heads = row(
        ft.Container(width=label_width),
        *(head(category_word(category), badge(category, 22)) for category in columns),
        head("Totals", ft.Container(height=22)),
        gap=0,
    )
    summary = (
        f"Total {figures.total_range} \N{MIDDLE DOT} {figures.not_yet_tagged} not yet tagged "
        f"\N{MIDDLE DOT} {figures.still_on_scene_range} still on scene"
    )
    count = button("Head count", call(app.open, HeadCountSheet, Scope.SCENE, ""), Look.TINTED)
    return column(
        text("Number of Victims Reported by Triage Priority", 14, 700),
        ft.Semantics(content=heads, exclude_semantics=True),
        *(line(label, counts) for label, counts in rows.items()),
        beside(ft.Semantics(content=text(summary, 13, 600), container=True), count),
        gap=2,
    )


def worksheet_parts(app: App) -> list[ft.Control]:
    attached = ", ".join(vehicle.name for vehicle in vehicles(app.fold)) or "None"
    return [
        card(victims_panel(app)),
        card(column(heading("Ambulances Attached"), text(attached, 15))),
        card(positions_panel(app, 1 if app.is_phone else 2)),
        heading("Critical Actions Checklist"),
        *checklist_rows(app, CRITICAL_ACTIONS),
    ]


@component
def WorksheetSheet(app: App) -> ft.Control:
    return sheet(
        app,
        "Transportation Group Supervisor Worksheet",
        *worksheet_parts(app),
        foot=button(
            "Print or save",
            call(open_reports, app, "worksheet", "transport-log"),
            Look.TINTED,
            ft.Icons.PRINT,
        ),
        wide=True,
        tall=True,
    )


def positions_panel(app: App, across: int) -> ft.Control:
    held = tuple(holder_of(app.fold, position) for position in WORKSHEET_POSITIONS)
    return _Positions(app, held, across)


@memo
def _Positions(app: App, held: tuple[str, ...], across: int) -> ft.Control:
    cells: list[ft.Control] = [
        column(
            quiet(position, 12, lines=1),
            text(
                holder or "Not filled",
                15,
                600 if holder else 400,
                theme.INK if holder else theme.QUIET,
                lines=1,
            ),
            gap=0,
        )
        for position, holder in zip(WORKSHEET_POSITIONS, held, strict=True)
    ]
    cells.append(text("Tap to fill positions", 14, 600, theme.ACCENT))
    said = "; ".join(
        f"{position}: {by}" for position, by in zip(WORKSHEET_POSITIONS, held, strict=True) if by
    )
    return tile(
        f"Positions. {said or 'None is filled'}.",
        grid(cells, across),
        call(app.open, _PositionsSheet),
        edge=None,
        padding=(0, 0),
        radius=0,
    )


@component
def _PositionsSheet(app: App) -> ft.Control:
    def begin() -> dict[str, tuple[str, Draft[str]]]:
        held = {position: holder_of(app.fold, position) for position in WORKSHEET_POSITIONS}
        return {position: (holder, Draft(holder)) for position, holder in held.items()}

    drafts = use_kept(begin)

    def decide(fold: Fold) -> Action:
        changed = (
            (position, draft.value)
            for position, (was, draft) in drafts.items()
            if draft.value != was
        )
        return sum((assign(fold, position, holder) for position, holder in changed), Action())

    return sheet(
        app,
        "Who holds each position?",
        *(Field(draft, position) for position, (_, draft) in drafts.items()),
        foot=button("Save", call(app.submit, decide, "positions"), Look.PRIMARY),
    )
