"""Linking two incidents that are the same one."""

import asyncio
from functools import partial

import flet as ft

from field_app.parts.incident.known_incidents import known_incidents
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import card, row
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet, text
from shared_models.corrections.unlinking import hand_back
from shared_models.incident.linking import named_links, set_link
from shared_models.log.action import Action
from shared_models.sync.messages import Listing

_CATCH_UP_S = 5
_LOOK_EVERY_S = 0.1


@component
def LinkingSheet(app: App) -> ft.Control:
    linked = set(named_links(app.local_log.own_fold)) & set(app.device.linked(app.log))
    others = [
        listing
        for listing in known_incidents(app)
        if listing.id != app.log
        and listing.drill == app.is_drill
        and app.identity.rights(listing.id).may_close_or_link
    ]

    def line(other: Listing) -> ft.Control:
        is_linked = other.id in linked
        verb = "Unlink" if is_linked else "Link"
        look = Look.PLAIN if is_linked else Look.PRIMARY
        tap = call(app.attempt, partial(_set_link, app, other, not is_linked))
        name = text(other.name, 16, 600, expand=1)
        return keyed(
            other.id, card(row(name, button(verb, tap, look, name=f"{verb} {other.name}")))
        )

    return sheet(
        app,
        "Link incidents",
        quiet(
            "If two crews opened the same incident, link them. Everyone in both then sees one set "
            "of figures. Sectors with the same name become one sector. You can unlink again."
        ),
        Rows(others, line, "There is no other incident in which this device has command."),
    )


async def _set_link(app: App, other: Listing, linked: bool) -> None:
    here = app.log

    def half(log: str, partner: str) -> Action:
        return set_link(app.device.local_log(log).own_fold, partner, linked=linked)

    def said() -> str:
        if other.id not in app.device.linked(here):
            return f"{'not linked with' if linked else 'unlinked from'} {other.name}"
        return (
            f"{'linked' if linked else 'through another incident, still linked'} with {other.name}"
        )

    await app.device.local_log(other.id).loaded.wait()
    if not linked:
        await _hand_back(app, here, other.id)
        await _hand_back(app, other.id, here)
    await app.device.record(here, lambda _: half(here, other.id), app.job.position)
    if linked:
        await _caught_up(app, here, other.id)
    await app.record(lambda _: half(other.id, here), said, log=other.id)


async def _hand_back(app: App, log: str, owner: str) -> None:
    folds = app.device.local_log(log).own_fold, app.device.local_log(owner).own_fold
    there, here = hand_back(*folds, app.author, app.device.details(log))
    await app.device.record(owner, lambda _: there, app.job.position)
    await app.device.record(log, lambda _: here, app.job.position)


async def _caught_up(app: App, here: str, other: str) -> None:
    """An earlier unlinking in the other log stands against a link that has not seen it."""
    for _ in range(round(_CATCH_UP_S / _LOOK_EVERY_S)):
        if app.device.is_live(other) or not app.device.is_live(here):
            return
        await asyncio.sleep(_LOOK_EVERY_S)
