"""Choosing the sector in which this device is working."""

from dataclasses import replace

import flet as ft

from field_app.parts.conflicts.questions import question_card
from field_app.parts.places.own import own_group
from field_app.parts.places.picker import place_note
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call, component, keyed, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import column, row
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet, text
from shared_models.counting.sectors import (
    Sector,
    add_sector,
    next_sector_name,
    sector_named,
    sectors,
    spelled_sector,
)
from shared_models.organisation.groups import own_first
from shared_models.organisation.places import PlaceKind, group_of
from shared_models.organisation.site import place_named, places_of
from shared_models.overview.count_questions import overlap_question
from shared_models.text import name_key


def sector_figures(sector: Sector) -> str:
    """All three figures, which are never added."""
    counted = (
        f"head count {sector.head_count.counts.total}" if sector.head_count else "no head count"
    )
    return f"{sector.tallies.total} tallied, {sector.records.total} tagged, {counted}"


@component
def SectorSheet(app: App) -> ft.Control:
    name, numbered = use_draft(""), next_sector_name(app.fold)
    mine = sector_named(app.fold, app.membership.sector)
    group = own_group(app) or group_of(app.fold, PlaceKind.SECTOR, mine.name)
    closed = {known.name for known in places_of(app.fold, PlaceKind.SECTOR) if known.is_closed}
    offered = (sector for sector in sectors(app.fold) if sector.name not in closed - {mine.name})
    listed = own_first(app.fold, PlaceKind.SECTOR, group, offered, lambda sector: sector.name)

    async def add() -> None:
        called, before = name.value.strip() or numbered, app.membership.sector

        def said() -> str:
            return f"you are in {spelled_sector(app.fold, called)}"

        if await app.submit(lambda fold: add_sector(fold, called, group), said):
            app.after_undo(lambda: app.device.spawn(_work_in(app, before)))
            await _work_in(app, spelled_sector(app.fold, called))

    def line(sector: Sector) -> ft.Control:
        is_mine = name_key(sector.name) == name_key(app.membership.sector)
        where = place_note(app, place_named(app.fold, PlaceKind.SECTOR, sector.name))
        note = joined(sector_figures(sector), where, "Closed" if sector.name in closed else "")
        words = column(text(sector.name, 17, 700), quiet(note), gap=2)
        words.expand = 1
        name = f"{sector.name}, {note}{', selected' if is_mine else ''}"
        content = row(words, ft.Icon(ft.Icons.CHECK_CIRCLE, theme.ACCENT, 24) if is_mine else None)
        on_tap, fill = call(_choose, app, sector.name), theme.TINT if is_mine else theme.PAPER
        return keyed(sector.name, tile(name, content, on_tap, colour=fill, padding=(14, 10)))

    return sheet(
        app,
        "Where are you working?",
        column(*map(line, listed)),
        question_card(app, overlap_question(app.fold, mine)) if mine.may_overlap else None,
        foot=column(
            Field(name, f"Name (or {numbered})", add),
            button("Add a sector", add, Look.PRIMARY, ft.Icons.ADD),
        ),
        pins_foot=False,
    )


async def _choose(app: App, sector: str) -> None:
    app.close()
    await _work_in(app, sector)


async def _work_in(app: App, sector: str) -> None:
    await app.remember(lambda membership: replace(membership, sector=sector))
