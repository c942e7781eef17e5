"""Choosing the incidents that an activation counts."""

import flet as ft

from field_app.parts.centers.view import center_of
from field_app.parts.incident.known_incidents import known_incidents
from field_app.ui.app import App
from field_app.ui.components import call, component, keyed
from field_app.ui.lists import Rows, TickTile
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet
from shared_models.centers.state import (
    choose_incidents,
    chosen_incidents,
    counted_incidents,
    in_drill,
)
from shared_models.incident.activation import is_over
from shared_models.sync.messages import Listing


@component
def IncidentsSheet(app: App) -> ft.Control:
    center, linked = center_of(app), app.device.linked
    drill, chosen = in_drill(center), chosen_incidents(center.own)
    held = {log: fold for fold in center.incidents for log in linked(fold.log)}
    counted = counted_incidents(center)

    async def choose(listing: Listing, *, counts: bool) -> None:
        logs = linked(listing.id) if listing.id in held else [listing.id]
        await app.record(
            lambda fold: choose_incidents(fold, app.author, logs, counted=counts),
            f"{listing.name} is {'counted' if counts else 'left out'}",
        )

    def line(listing: Listing) -> ft.Control:
        fold = held.get(listing.id)
        is_ticked = fold in counted if fold else chosen.get(listing.id, False)
        state = "counted" if fold else "chosen, and not on this device yet"
        note = joined(
            f"Opened {center.clock.at(listing.opened_ms)}",
            "ended" if fold and is_over(fold) else "",
            state if is_ticked else "not counted",
        )
        toggle = call(lambda: choose(listing, counts=not is_ticked))
        return keyed(
            listing.id, TickTile(f"{listing.name}, {note}", listing.name, note, is_ticked, toggle)
        )

    sort = "drills" if drill else "real incidents"
    alike = [listing for listing in known_incidents(app) if listing.drill == drill]
    return sheet(
        app,
        "Incidents",
        quiet(f"This activation's figures and forms count the {sort} that are ticked."),
        Rows(alike, line, "None that this device knows of."),
    )
