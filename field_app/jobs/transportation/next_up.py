"""The next few departures, each one tap, and when the scene will be clear."""

from collections.abc import Iterable

import flet as ft

from field_app.parts.freshness.age import staleness
from field_app.parts.transport.destinations import why
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import call, component, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part, beside, column
from field_app.ui.metrics import metrics
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, joined, quiet, text
from shared_models.destinations.clearing import COMING_MINUTES, outlook
from shared_models.destinations.options import Load
from shared_models.destinations.proposals import Proposal, next_departures, send_proposed
from shared_models.overview.radio import departure_sentence
from shared_models.transport.vehicles import next_trip
from shared_models.trips.trip import trips

_RECKONING = (
    "Units that have left are expected back, unless they are released. "
    f"More are reckoned to take {COMING_MINUTES} minutes to come."
)


def advice_note(load: Load, warnings: Iterable[str], reasons: str) -> str:
    assumed = " ".join(applicable({"adult": load.child is None, "trauma": load.trauma is None}))
    parts = (*warnings, reasons.strip(". "), assumed and f"Assumes {assumed}")
    return ". ".join(filter(None, parts))


def sending_tile(
    app: App, name: str, title: str, note: str, on_tap: OnTap, look: Look = Look.PRIMARY
) -> ft.Control:
    stale = staleness(app)
    doubt = f"{stale}. Confirm by radio." if stale else ""
    fill, ink, edge = (Look.PLAIN if stale else look).value
    words = column(
        text(title, 17 if look is Look.PRIMARY else 15, 700, ink),
        text(doubt, 12, 700, theme.ALARM) if doubt else None,
        text(note, 12, 400, ink),
        gap=0,
    )
    said = f"{name}. {joined(doubt, note)}"
    return tile(said, words, on_tap, colour=fill, edge=edge, padding=(12, 10))


def next_up(app: App, *, in_full: bool) -> ft.Control:
    """Above the list of units, which must stay in sight."""
    proposed = next_departures(app.fold)
    tiles = [_proposed(app, one, in_brief=True) for one in proposed[: None if in_full else 1]]
    more = button("All", call(app.open, NextSheet), Look.BARE, name="All next departures")
    return column(
        _clear_in(app) if in_full or (metrics.is_wide and not tiles) else None,
        beside(column(*tiles), more, gap=4) if tiles else None,
    )


@component
def NextSheet(app: App) -> ft.Control:
    proposed, clear = next_departures(app.fold), _clear_in(app)
    nothing = "Nothing to propose: no empty unit here suits anyone who waits."
    return sheet(
        app,
        "Next departures",
        quiet("One tap loads and sends." if proposed else nothing),
        *(_proposed(app, proposal) for proposal in proposed),
        clear,
        quiet(_RECKONING, 13) if clear else None,
    )


def _clear_in(app: App) -> Part:
    ahead = outlook(app.fold, app.now_ms())
    return keyed("clear", text(ahead.in_words(), 14, 600)) if ahead else None


def _proposed(app: App, proposal: Proposal, *, in_brief: bool = False) -> ft.Control:
    unit, option = proposal.vehicle.name, proposal.option
    trip = next_trip(app.fold, unit)
    send = call(
        app.record,
        lambda fold: send_proposed(fold, app.author, proposal),
        lambda: departure_sentence(trips(app.fold)[trip]),
    )
    title = f"{unit} takes {proposal.whom} to {option.name}"
    if in_brief:
        note = ". ".join(filter(None, (*proposal.warnings, option.way.capitalize())))
    else:
        reasons = f"Assigned. {option.way}" if proposal.is_assigned else why(app, option)
        note = advice_note(proposal.load, proposal.warnings, reasons)
    return keyed(unit, sending_tile(app, f"Next: {title}", title, note, send, Look.TINTED))
