"""The other incidents that are running at once."""

import flet as ft

from field_app.parts.incident.linking import LinkingSheet
from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call
from field_app.ui.layout import Part, card, column
from field_app.ui.text import captioned, heading
from shared_models.overview.totals import Range
from shared_models.sync.messages import Neighbour
from shared_models.triage.categories import Counts


def sent_by_others(app: App, hospital: str) -> Counts:
    return sum((neighbour.sent.get(hospital, Counts()) for neighbour in app.others), Counts())


def others_sent_words(app: App, hospital: str) -> str:
    sent = sent_by_others(app, hospital)
    return f"Other incidents sent {sent.in_words()}" if sent.total else ""


def other_in_words(other: Neighbour) -> tuple[str, str]:
    name = other.listing.name if other.listing else "Another incident"
    total = Range(other.total, max(other.total, other.total_most))
    waiting = Range(other.still_on_scene, max(other.still_on_scene, other.still_on_scene_most))
    return name, f"{total} in all, {waiting} still on scene"


def others_card(app: App) -> Part:
    if not app.others:
        return None

    def line(other: Neighbour) -> ft.Control:
        name, note = other_in_words(other)
        on_tap = call(navigation.enter_listed, app, other.listing) if other.listing else None
        return tile(f"{name}: {note}", captioned(name, note, 15), on_tap)

    link = button("Link two that are the same", call(app.open, LinkingSheet), Look.BARE, height=48)
    return card(
        column(
            heading(f"Also running ({len(app.others)})"),
            *map(line, app.others),
            link if app.profile.credentials else None,
        )
    )
