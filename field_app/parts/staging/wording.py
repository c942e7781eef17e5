"""How a unit and the shortage read on a screen."""

import flet as ft

from field_app.parts.transport.road import due_in_words
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.layout import column
from field_app.ui.text import applicable, joined, named, quiet, text
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import open_places
from shared_models.overview.demand import demand
from shared_models.text import plural
from shared_models.transport.crew_steps import is_late
from shared_models.transport.listings import VehicleState, is_ambulance
from shared_models.transport.vehicles import Vehicle


def unit_state(app: App, vehicle: Vehicle) -> str:
    state, trip, stay = vehicle.state, vehicle.last_trip, vehicle.stay
    if vehicle.loading:
        return f"{len(vehicle.loading.riders)} aboard"
    if state is VehicleState.CALLED_UP:
        return f"Called up to {vehicle.called_to}"
    if state.is_coming:
        return f"{state.label}, {due_in_words(app, vehicle.due_ms)}"
    if state.is_away and trip:
        way = "at" if state is VehicleState.ARRIVED else "to"
        return f"{state.label} {way} {trip.hospital or 'an unknown hospital'}"
    if stay is None:
        return state.label
    is_one_of_several = open_places(app.fold, PlaceKind.STAGING_AREA)[1:]
    return f"Staged {app.clock(stay.came_ms)}" + (f" at {stay.area}" if is_one_of_several else "")


def unit_kind(vehicle: Vehicle) -> str:
    return joined(vehicle.kind_label, plural(vehicle.seats, "seat") if vehicle.seats else "")


def unit_note(app: App, vehicle: Vehicle) -> str:
    return joined(unit_state(app, vehicle), unit_kind(vehicle))


def shortage(app: App, size: float, *, across: bool = False) -> ft.Control:
    """What is needed less what is here. After it, and never taken from it, what is coming."""
    need = demand(app.fold)
    words, ink = f"{need.more_needed} more needed", theme.ALARM
    if not need.more_needed:
        words, ink = "No more needed", theme.QUIET
    due = [one.due_ms for one in need.coming if one.due_ms and is_ambulance(one.kind)]
    ahead = [due_ms for due_ms in due if not is_late(due_ms, app.now_ms())]
    remarks = {
        f"{need.ambulances} here": True,
        f"{need.ambulances_coming or 'none'} coming": True,
        f"{len(due) - len(ahead)} late": len(due) > len(ahead),
        f"next {app.clock(min(ahead, default=0))}": ahead,
    }
    figures = ", ".join(applicable(remarks))
    lines = [text(words, size, 700, ink), quiet(figures, 13 if across else 15)]
    shown = (
        ft.Row([*lines], wrap=True, spacing=8, run_spacing=0) if across else column(*lines, gap=0)
    )
    return named(f"{words}. {figures}", shown)
