"""Transportation: the queue, the vehicles and the hospitals side by side, under the figures."""

import flet as ft

from field_app.jobs.transportation.loading import Selection
from field_app.jobs.transportation.queue import TWO_ACROSS_FROM, Queue
from field_app.jobs.transportation.vehicles import VehiclesPanel
from field_app.jobs.transportation.worksheet import (
    WorksheetSheet,
    total_and_count,
    victims_panel,
)
from field_app.parts.counting.still_on_scene import still_on_scene
from field_app.parts.freshness.age import room_age
from field_app.parts.hospitals.capacity_form import CapacitySheet
from field_app.parts.hospitals.polls import poll_prompt
from field_app.parts.hospitals.table import hospital_list
from field_app.parts.incident.activation import ActivationSheet
from field_app.parts.incident.location import LocationSheet
from field_app.parts.orders.messages import MessagesSheet
from field_app.parts.patient_sheet.find import find_or_create
from field_app.parts.tags.entry import hear_tags, scan_button
from field_app.parts.transport.departure import DepartSheet, OtherMeansSheet
from field_app.parts.transport.log import TransportLogSheet, transport_rows
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid, option
from field_app.ui.components import Draft, call, component, keyed, use_choice
from field_app.ui.layout import Part, beside, card, column, row, scroller, scrolling, side_by_side
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar, sheet
from field_app.ui.text import heading
from shared_models.hospitals.loads import hospital_loads
from shared_models.incident.location import scene_position
from shared_models.patients.patient import is_awaiting, patient_tagged
from shared_models.trips.trip import transport_log

_TOP_FROM = 600
"""With less height than this, the figures, the log and the tools are under More."""
_RAIL_WIDTH = 88


@component
def TransportScreen(app: App) -> ft.Control:
    selection: Selection = use_choice(())
    tab = use_choice("")

    async def scanned(tag: str) -> None:
        patient = patient_tagged(app.fold, tag)
        if patient and is_awaiting(app.fold, patient):
            selection.set(tuple(dict.fromkeys((*selection.value, patient.id))))
        else:
            await find_or_create(app, tag)

    hear_tags(app, scanned)
    receipt = ReceiptBar(app, app.receipt, "Tap patients, then Load on an ambulance, then Depart.")
    has_top = metrics.is_wide and app.height >= _TOP_FROM
    queue, ambulances = Queue(app, selection, not has_top), VehiclesPanel(app, selection)
    if not metrics.is_wide:
        return _tabbed(app, tab, queue, ambulances, receipt)
    top = row(
        card(_still_on_scene(app), expand=9, padding=10),
        card(victims_panel(app, with_count=False), expand=9) if app.is_desktop else None,
        card(_log(app), expand=6, padding=10),
        ft.Container(_tools(app), width=250 * metrics.scale),
        gap=12,
        fill=True,
    )
    more = button("More", call(app.open, _MoreSheet), Look.TINTED)
    loading = column(
        side_by_side(
            card(queue, expand=9, padding=10),
            card(ambulances, expand=13, padding=10),
        ),
        beside(receipt, scan_button(app), None if has_top else more),
        expand=22,
    )
    work = side_by_side(loading, card(_hospitals(app), expand=11, padding=8))
    return column(
        keyed("top", ft.Container(top, height=200 * metrics.scale)) if has_top else None,
        keyed("work", work),
        expand=1,
    )


def _tabbed(
    app: App, tab: Draft[str], queue: ft.Control, ambulances: ft.Control, receipt: ft.Control
) -> ft.Control:
    more = (*_figures_and_tools(app), poll_prompt(app), room_age(app), hospital_list(app))
    if metrics.is_narrow:
        whole = scroller(
            scan_button(app),
            queue,
            ambulances,
            _log(app),
            *more,
            _locate(app),
        )
        return column(whole, receipt, expand=1)
    pages: dict[str, ft.Control]
    if app.width >= TWO_ACROSS_FROM:
        sides = card(queue, expand=2, padding=8), card(ambulances, expand=3, padding=8)
        pages = {"Load": row(*sides, expand=1, fill=True)}
    elif app.is_short:
        pages = {"Queue": queue, "Load": ambulances}
    else:
        halves = ft.Container(queue, expand=4), ft.Container(ambulances, expand=5)
        pages = {"Load": column(*halves, expand=1)}
    pages |= {"Log": _log(app), "More": scroller(*more, _locate(app))}
    shown = tab.value if tab.value in pages else next(iter(pages))
    tabs = [option(name, name == shown, call(tab.set, name), expand=1) for name in pages]
    has_hint = not app.is_cramped
    page = column(
        keyed(shown, pages[shown]), receipt if app.receipt or has_hint else None, expand=1
    )
    if "Queue" not in pages:
        tabs.append(scan_button(app, labelled=False))
    if app.is_sideways:
        return row(ft.Container(column(*tabs, gap=4, expand=1), width=_RAIL_WIDTH), page, fill=True)
    return column(row(*tabs, gap=4 if app.is_short else 8), page, expand=1)


def _still_on_scene(app: App) -> ft.Control:
    return column(scroller(still_on_scene(app)), total_and_count(app), gap=2, expand=1)


def _figures_and_tools(app: App) -> list[ft.Control]:
    return [
        card(column(still_on_scene(app), total_and_count(app))),
        _tools(app),
        card(victims_panel(app, with_count=False)),
    ]


@component
def _MoreSheet(app: App) -> ft.Control:
    log = button(
        "Transport log", call(app.open, TransportLogSheet), Look.TINTED, name="Show the whole log"
    )
    return sheet(app, "Transportation", *_figures_and_tools(app), log)


def _tools(app: App) -> ft.Control:
    tools = {
        "Other departure": call(app.open, DepartSheet, None),
        "Left by other means": call(app.open, OtherMeansSheet),
        "Worksheet": call(app.open, WorksheetSheet),
        "Capacity form": call(app.open, CapacitySheet),
        "Messages": call(app.open, MessagesSheet),
        "Activation": call(app.open, ActivationSheet),
    }
    return button_grid(tools, 2, height=61)


def _log(app: App) -> ft.Control:
    count, show = len(transport_log(app.fold)), call(app.open, TransportLogSheet)
    whole = button("Show all", show, Look.BARE, name="Show the whole log", height=36)
    title = row(heading(f"Transport log ({count})", expand=1), whole if count else None)
    return column(
        title, scrolling(transport_rows(app)), gap=6, expand=None if metrics.is_narrow else 1
    )


def _locate(app: App) -> Part:
    if scene_position(app.fold) is not None:
        return None
    return button("Set the scene's position", call(app.open, LocationSheet), Look.TINTED, height=48)


def _hospitals(app: App) -> ft.Control:
    has_minutes = any(load.hospital.travel_minutes for load in hospital_loads(app.fold))
    return column(
        heading("Room remaining"),
        room_age(app),
        column(
            None if has_minutes else _locate(app),
            poll_prompt(app),
            keyed("list", hospital_list(app, 2)),
            _locate(app) if has_minutes else None,
            gap=4,
            expand=1,
            scroll=True,
        ),
        gap=4,
        expand=1,
    )
