"""What one device recorded, from which command voids entries or puts them back."""

import flet as ft

from field_app.parts.devices.voiding import PutBackSheet, VoidSheet, entry_words
from field_app.ui.app import App
from field_app.ui.buttons import button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import card, column
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet, text
from shared_models.access.jobs import position_label
from shared_models.corrections.voiding import can_void, entries_by, voidings
from shared_models.incident.devices import device_label
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.voided import Voided, voids
from shared_models.text import plural


@component
def DeviceEntriesSheet(app: App, device: str) -> ft.Control:
    entries = entries_by(app.fold, device)
    voidable = (entry for entry in entries if can_void(app.fold, entry))
    earliest = next(voidable, None) if app.rights.in_command else None

    def open_voiding(entry: list[Event[Fact]]) -> None:
        span = Voided(device=device, first=entry[0].number, last=entries[-1][-1].number)
        app.open(VoidSheet, span)

    def line(entry: list[Event[Fact]]) -> ft.Control:
        first = entry[0]
        note = joined(app.clock(first.time_ms), position_label(first.position))
        choose = call(open_voiding, entry) if earliest and can_void(app.fold, entry) else None
        return keyed(first.id, InfoRow(entry_words(app, entry), note, choose))

    def voided(voiding: Event[Voided]) -> ft.Control:
        count = sum(any(voids(voiding, event) for event in entry) for entry in entries)
        words = text(f"{plural(count, 'entry', 'entries')} voided", 16, 700)
        look = call(app.open, PutBackSheet, voiding)
        put_back = button("Put back", look) if app.rights.in_command else None
        return keyed(voiding.id, card(column(words, quiet(app.when_and_who(voiding)), put_back)))

    return sheet(
        app,
        "Entries",
        text(device_label(app.fold, device), 16, 700),
        *map(voided, voidings(app.fold, device)),
        quiet("Newest first. To void, tap the earliest that is wrong.") if earliest else None,
        Rows(entries[::-1], line, "It has recorded nothing."),
        foot=button("Void all its entries", call(open_voiding, earliest)) if earliest else None,
        tall=True,
    )
