"""The other incidents that are running at once."""

import flet as ft

from field_app.parts.incident.linking import LinkingSheet
from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.components import call
from field_app.ui.widgets import Look, Part, button, card, column, heading, named, quiet, text, tile
from shared_models.sync.messages import Neighbour
from shared_models.triage.categories import Counts


def sent_by_others(app: App, hospital: str) -> Counts:
    return sum((neighbour.sent.get(hospital, Counts()) for neighbour in app.others), Counts())


def other_in_words(other: Neighbour) -> tuple[str, str]:
    name = other.listing.name if other.listing else "Another incident"
    return name, f"{other.total} in all, {other.still_on_scene} still on scene"


def others_card(app: App) -> Part:
    if not app.others:
        return None

    def line(other: Neighbour) -> ft.Control:
        name, note = other_in_words(other)
        words = column(text(name, 15, 700), quiet(note, 13), gap=0)
        if other.listing is None:
            return named(f"{name}: {note}", words)
        return tile(f"{name}: {note}", words, call(navigation.enter_listed, app, other.listing))

    link = button("Link two that are the same", call(app.open, LinkingSheet), Look.BARE, height=48)
    return card(
        column(
            heading(f"Also running ({len(app.others)})"),
            *map(line, app.others),
            link if app.identity.profile.credentials else None,
        )
    )
