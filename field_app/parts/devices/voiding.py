"""What voiding a device's entries would change, or putting them back, before it is done."""

from collections.abc import Sequence

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, memo
from field_app.ui.layout import card, column
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet, shortened, text
from shared_models.corrections.preview import changes_if
from shared_models.corrections.voiding import newly_voided, recorded_by, unvoid, void
from shared_models.history.narration import narrate
from shared_models.incident.devices import DeviceNamed, device_label
from shared_models.incident.invitations import is_revoked
from shared_models.log.event import Event, entries_in, of_kind
from shared_models.log.facts import Fact, Unreadable
from shared_models.log.voided import Unvoided, Voided
from shared_models.overview.totals import totals
from shared_models.text import plural

_WORDED_MAX = 12
"""Of one entry's events, of which an import has thousands."""


def entry_words(app: App, entry: Sequence[Event[Fact]]) -> str:
    if taps := narrate(app.fold, entry[:_WORDED_MAX], app.details):
        return shortened(taps[0].words, 200)
    if entry[0].kind == DeviceNamed.kind:
        return "Gave its name"
    words = "Unreadable here" if of_kind(entry, Unreadable) else "An entry that shows in no log"
    return f"{words} (voided)" if app.fold.voiding(entry[0].id) else words


@component
def VoidSheet(app: App, span: Voided) -> ft.Control:
    name, going = device_label(app.fold, span.device), newly_voided(app.fold, span)
    if not going:
        return sheet(app, "Void entries", text(f"These entries of {name} are voided already."))
    count = plural(entries_in(going), "entry", "entries")
    first = [event for event in going if event.time_ms == going[0].time_ms]
    since = entries_in(
        event for event in recorded_by(app.fold, span.device) if event.number > span.last
    )
    can_record = not (is_revoked(app.fold, span.device) or span.device == app.author.writer)

    def said() -> str:
        return f"voided {count} of {name}. The total is {totals(app.fold).total_range}"

    return sheet(
        app,
        "Void entries",
        text(name, 16, 700),
        text(f"{count}, starting at {app.clock(first[0].time_ms)} with: {entry_words(app, first)}"),
        notice(f"It has recorded {since} more since you chose. Those will count.")
        if since
        else None,
        _Changes(app, span, len(app.fold.events)),
        quiet("They stay in the log, and you can put them back."),
        quiet("What it records later will count, unless you remove it under Menu, Devices.")
        if can_record
        else None,
        foot=button(
            f"Void {count}", call(app.act, lambda fold: void(fold, span), said), Look.ALARM
        ),
    )


@component
def PutBackSheet(app: App, voiding: Event[Voided]) -> ft.Control:
    name = device_label(app.fold, voiding.fact.device)
    unvoiding = Unvoided(device=voiding.fact.device, replaces=(voiding.id,))

    def said() -> str:
        return f"put back entries of {name}. The total is {totals(app.fold).total_range}"

    put_back = call(app.act, lambda fold: unvoid(fold, voiding.id), said)
    return sheet(
        app,
        "Put back entries",
        text(name, 16, 700),
        _Changes(app, unvoiding, len(app.fold.events)),
        foot=button("Put them back", put_back, Look.PRIMARY),
    )


@memo
def _Changes(app: App, said: Fact, events_held: int) -> ft.Control:
    """Worked out afresh only when an event comes, since it takes two worksheets."""
    changes = changes_if(app.fold, [said]) or ["No figure, and no patient's category or place."]
    lines = (text(shortened(change, 400), 15) for change in changes)
    return card(column(text("What would change", 16, 700), *lines, gap=4))
