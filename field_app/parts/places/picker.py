"""Choosing one of a kind of place, or adding it on the way."""

from collections.abc import Callable
from dataclasses import dataclass

import flet as ft

from field_app.parts.places.editor import NewPlaceSheet, OnPlace, PlaceSheet, tell_of
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import grid
from field_app.ui.lists import ListRow, RowAction, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, joined
from shared_models.organisation.chart import group_count
from shared_models.organisation.places import PlaceKind, group_of
from shared_models.organisation.site import ScenePlace, places_of
from shared_models.text import same_name

_ICONS = {
    PlaceKind.SECTOR: ft.Icons.GRID_VIEW,
    PlaceKind.TREATMENT_SITE: ft.Icons.MEDICAL_SERVICES_OUTLINED,
    PlaceKind.STAGING_AREA: ft.Icons.LOCAL_PARKING,
    PlaceKind.LOADING_AREA: ft.Icons.AIRPORT_SHUTTLE_OUTLINED,
    PlaceKind.HELISPOT: ft.Icons.FLIGHT_LAND,
    PlaceKind.COMMAND_POST: ft.Icons.FLAG_OUTLINED,
    PlaceKind.HAZARD: ft.Icons.WARNING_AMBER,
    PlaceKind.ACCESS_POINT: ft.Icons.LOGIN,
}


@dataclass(frozen=True)
class PlaceChoice:
    title: str
    chosen: str
    choose: OnPlace
    """After the sheet has closed. It is given `chosen` again if adding a place is undone."""
    figures: Callable[[str], str] = lambda name: ""
    """What to say of each place, besides where it is."""


@component
def PlacePickerSheet(app: App, kind: PlaceKind, choice: PlaceChoice) -> ft.Control:
    own = group_of(app.fold, kind, choice.chosen)

    async def pick(name: str) -> None:
        app.close()
        await tell_of(choice.choose, name)

    async def added(name: str) -> None:
        app.close()
        app.keep_receipt()
        app.after_undo(lambda: app.device.spawn(tell_of(choice.choose, choice.chosen)))
        await tell_of(choice.choose, name)

    def line(known: ScenePlace) -> ft.Control:
        edit = RowAction(
            "Change", call(app.open, PlaceSheet, kind, known.name), ft.Icons.EDIT_OUTLINED
        )
        is_chosen, figures = same_name(known.name, choice.chosen), choice.figures(known.name)
        on_tap = call(pick, known.name)
        return place_row(app, known, known.name, figures, on_tap, edit, chosen=is_chosen)

    listed = sorted(
        places_of(app.fold, kind),
        key=lambda known: (known.is_closed, group_of(app.fold, kind, known.name) != own),
    )
    add = call(app.open, NewPlaceSheet, kind, added, own)
    return sheet(
        app,
        choice.title,
        Rows(listed, line, "None yet."),
        foot=button(f"Add {kind.with_article}", add, Look.PRIMARY, ft.Icons.ADD),
    )


def place_options(
    app: App, kind: PlaceKind, chosen: str, choose: OnPlace, *, of: str = ""
) -> ft.Control | None:
    """For a form: one tap for each open place. None while there is nothing to choose between."""
    names = [
        known.name
        for known in places_of(app.fold, kind)
        if not known.is_closed or same_name(known.name, chosen)
    ]
    options = [option(name, same_name(name, chosen), call(choose, name), of=of) for name in names]
    return grid(options, min(len(names), 2 if app.is_phone else 3)) if names[1:] else None


def place_row(
    app: App,
    known: ScenePlace,
    title: str,
    figures: str,
    on_tap: OnTap | None,
    *actions: RowAction,
    chosen: bool = False,
    says_group: bool = True,
) -> ft.Control:
    note = joined(figures, place_note(app, known, says_group=says_group)) or "Not set"
    marks = applicable({known.closed_word: known.is_closed, "Two spots given": known.is_in_doubt})
    icon = _ICONS.get(known.kind, ft.Icons.PLACE_OUTLINED)
    return keyed(
        f"{known.kind} {known.name}", ListRow(title, icon, note, on_tap, actions, chosen, marks)
    )


def place_note(app: App, known: ScenePlace, *, says_group: bool = True) -> str:
    """Where it is, and whose. Blank for a place that needed no set-up."""
    is_grouped = says_group and known.kind.has_group and group_count(app.fold) > 1
    group = f"Group {group_of(app.fold, known.kind, known.name)}" if is_grouped else ""
    return joined(known.where, str(known.position or ""), group)
