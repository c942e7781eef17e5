"""Whether alerts, polls and calls have also gone out by mail, text and the like."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import component
from field_app.ui.layout import column
from field_app.ui.server_answers import use_answer
from field_app.ui.text import notice, quiet
from shared_models.administration import Outcomes

_ASK_EVERY_S = 5
_NAMES_SHOWN = 8


@component
def Notified(app: App, log: str) -> ft.Control:
    """Of the latest notification. It shows nothing where the administrator has set no address."""
    answer = use_answer(
        lambda: app.device.server.call(Outcomes, f"logs/{log}/notifications"), _ASK_EVERY_S
    )
    every = answer.value.outcomes if answer.value else ()
    latest = [
        outcome
        for outcome in every
        if (outcome.title, outcome.made_ms) == (every[0].title, every[0].made_ms)
    ]
    if not latest:
        return ft.Container()
    unsent = [outcome.to for outcome in latest if outcome.failure]
    sent = sum(1 for outcome in latest if outcome.state == "sent")
    names = ", ".join(unsent[:_NAMES_SHOWN]) + (" and others" if unsent[_NAMES_SHOWN:] else "")
    return column(
        quiet(f'"{latest[0].title}" also went to {sent} of {len(latest)} set addresses.'),
        notice(f"It has not reached {names}. Phone them.") if unsent else None,
    )
