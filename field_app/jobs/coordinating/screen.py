"""The coordinating facility's board: live totals and their age, hospitals, and departures."""

import flet as ft

from field_app.parts.centers import gate
from field_app.parts.conflicts.questions import question_card
from field_app.parts.counting.figures import Places, category_tiles
from field_app.parts.counting.sectors import sector_figures
from field_app.parts.freshness.age import Age
from field_app.parts.hospitals.capacity_form import CapacitySheet
from field_app.parts.hospitals.polls import PollCard
from field_app.parts.hospitals.table import hospital_table
from field_app.parts.incident.activation import ActivationCard
from field_app.parts.incident.other_incidents import others_card
from field_app.parts.maps.region import RegionMapSheet
from field_app.parts.orders.messages import MessagesSheet, message_card
from field_app.parts.transport.log import transport_rows
from field_app.parts.transport.trip import AssignSheet, assignment_state
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import button_grid, tile
from field_app.ui.components import call, component, keyed, memo
from field_app.ui.layout import Part, card, column, row, scroller, side_by_side
from field_app.ui.lists import SECTORS_SHOWN, Rows
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar
from field_app.ui.text import captioned, heading, joined, named, quiet, text
from shared_models.counting.head_counts import HeadCount
from shared_models.counting.search import expected_total
from shared_models.counting.sectors import Sector, scene_count, sectors
from shared_models.incident.opening import opening
from shared_models.overview.count_questions import overlap_question
from shared_models.overview.notices import messages
from shared_models.overview.totals import totals
from shared_models.transport.vehicles import Vehicle, next_trip, vehicles_here
from shared_models.trips.trip import transport_log


@component
def Board(app: App) -> ft.Control:
    age = keyed("age", Age(app.ticker, app))
    receipt = ReceiptBar(app, app.receipt) if app.receipt else None
    if opening(app.fold) is None:
        # Unknown is never shown as 0.
        return column(age, quiet("No figures have reached this screen yet.", 16), receipt)
    figures = totals(app.fold)
    scale = 1.35 if app.is_desktop else 1
    departures = (heading(f"Departures ({len(transport_log(app.fold))})"), transport_rows(app))
    if not metrics.is_wide:
        page = scroller(
            category_tiles(figures, expected_total(app.fold), 1, 2 if app.is_phone else None),
            Places(figures, 1, 3 if app.is_phone else 6),
            *_controls(app),
            card(column(*_sources(app))),
            card(hospital_table(app, app.width - 32, scrolls=False), padding=4),
            *departures,
        )
        return column(age, page, receipt, expand=1)
    log = card(column(departures[0], scroller(departures[1]), expand=1), expand=3)
    if app.is_desktop:
        sources = card(scroller(*_sources(app)), expand=2)
        sides = [
            column(*_controls(app), expand=2, scroll=True),
            column(log, sources, gap=12, expand=2),
        ]
    else:
        rest = (card(column(*departures)), card(column(*_sources(app))))
        sides = [column(*_controls(app), *rest, expand=3, scroll=True)]
    shares = 6 + sum(int(side.expand or 0) for side in sides)
    table = card(hospital_table(app, (app.width - 48) * 6 / shares - 26), expand=6)
    return column(
        age,
        category_tiles(figures, expected_total(app.fold), scale, None),
        Places(figures, 1.15 if app.is_desktop else 0.95, 6),
        side_by_side(table, *sides),
        receipt,
        gap=10,
        expand=1,
    )


def _controls(app: App) -> list[Part]:
    last = messages(app.fold)[:1]
    tools = {
        "Capacity form": call(app.open, CapacitySheet),
        "Map": call(app.open, RegionMapSheet),
        "Messages": None if app.only_watches else call(app.open, MessagesSheet),
    }
    return [
        keyed("activation", ActivationCard(app)),
        keyed("poll", PollCard(app)),
        keyed("tools", button_grid(tools, height=48)),
        *(message_card(app, event) for event in last),
        gate.status_reports(app),
        _at_scene(app),
        others_card(app),
    ]


def _at_scene(app: App) -> Part:
    here = vehicles_here(app.fold)
    if not here or app.only_watches:
        return None

    def line(vehicle: Vehicle) -> ft.Control:
        state = (
            f"Loading {vehicle.loading.load.in_words()}" if vehicle.loading else vehicle.state.label
        )
        note = joined(state, assignment_state(app, next_trip(app.fold, vehicle.name)))
        words, assign = captioned(vehicle.name, note, 15), call(app.open, AssignSheet, vehicle.name)
        return keyed(vehicle.name, tile(f"Assign {vehicle.name}. {note}", words, assign))

    rows = Rows(sorted(here, key=lambda vehicle: not vehicle.loading), line, "", 6)
    return keyed("vehicles", card(column(heading("At the scene. Tap to assign a hospital"), rows)))


def _sources(app: App) -> list[Part]:
    """Where the reported figure comes from."""

    def line(name: str, total: int, note: str, counted: HeadCount | None) -> ft.Control:
        if counted:
            note += f" at {app.when_and_who(counted.source)}"
        return keyed(name, _Source(name, total, note))

    def sector_line(sector: Sector) -> ft.Control:
        if sector.in_question:
            return keyed(sector.name, _Overlap(app, sector, app.only_watches))
        return line(sector.name, sector.reported.total, sector_figures(sector), sector.head_count)

    whole, every = scene_count(app.fold, None), sectors(app.fold)
    return [
        keyed("heading", heading("Reported by sector")),
        keyed("sectors", Rows(every, sector_line, "", SECTORS_SHOWN, theme.GAP)) if every else None,
        line("Whole scene", whole.counts.total, "Head count", whole) if whole else None,
    ]


@memo
def _Overlap(app: App, sector: Sector, only_watches: bool) -> ft.Control:
    """The card has its choices or not by `only_watches`."""
    return question_card(app, overlap_question(app.fold, sector))


@memo
def _Source(name: str, total: int, note: str) -> ft.Control:
    words = ft.Container(column(text(name, 15, 600), quiet(note, 13), gap=0), expand=1)
    return named(f"{name}: {total}. {note}.", row(words, text(total, 22, 700)))
