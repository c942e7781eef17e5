"""Giving a withdrawal. Opening this sheet is the first of its two taps."""

import flet as ft

from field_app.parts.orders.roll_call import RollCallSheet, own_last_order
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import component, use_choice, use_draft
from field_app.ui.inputs import Field, Suggestions
from field_app.ui.sheets import sheet
from field_app.ui.text import alarm, quiet
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.orders.audience import EVERYONE, audience_name, group_audiences
from shared_models.orders.given import TEXT_LENGTH_MAX, OrderKind, give_order
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import open_places

_HAZARDS_OFFERED = 4


@component
def WithdrawSheet(app: App) -> ft.Control:
    why, audience = use_draft(""), use_choice(EVERYONE)
    audiences = {
        one: audience_name(app.fold, one) for one in (EVERYONE, *group_audiences(app.fold))
    }
    hazards = tuple(hazard.name for hazard in open_places(app.fold, PlaceKind.HAZARD))

    def decide(fold: Fold) -> Action:
        # Nothing may refuse this tap, so what is too long is cut.
        return give_order(fold, OrderKind.WITHDRAW, why.value[:TEXT_LENGTH_MAX], audience.value)

    async def give() -> None:
        said = f"the order to withdraw, to {audience_name(app.fold, audience.value).lower()}"
        if await app.act(decide, said) and (given := own_last_order(app)):
            app.open(RollCallSheet, given.id)

    whom = audience_name(app.fold, audience.value).lower()
    return sheet(
        app,
        "Order a withdrawal",
        None
        if app.status.is_current
        else alarm("This device is out of reach. Give the order on the radio too."),
        Field(why, "Why, and where to (optional)", lines=3),
        Suggestions(why, hazards[:_HAZARDS_OFFERED], 2) if hazards else None,
        option_grid(audiences, audience.value, audience.set, 2) if len(audiences) > 1 else None,
        quiet("It fills their screens, sounds, and starts a roll call. Only an all clear ends it."),
        foot=button(f"Withdraw {whom} now", give, Look.ALARM, ft.Icons.CAMPAIGN),
    )
