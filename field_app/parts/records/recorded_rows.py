"""What was recorded, newest first, a sentence for each tap."""

from collections.abc import Iterable

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import keyed
from field_app.ui.layout import column
from field_app.ui.lists import Rows
from field_app.ui.text import joined, named, quiet, text
from shared_models.history.narration import Tap, narrate
from shared_models.incident.devices import source_of
from shared_models.log.event import Event
from shared_models.log.facts import Fact


def tap_rows(app: App, events: Iterable[Event[Fact]], empty: str, first: int = 20) -> ft.Control:
    taps = narrate(app.fold, events, app.details)[::-1]
    return Rows(taps, lambda tap: tap_row(app, tap), empty, first)


def tap_row(app: App, tap: Tap) -> ft.Control:
    note = joined(app.clock(tap.time_ms), source_of(app.fold, tap.first))
    words = column(text(tap.words, 15), quiet(note, 13), gap=0)
    return keyed(tap.first.id, named(f"{tap.words}. {note}", words))
