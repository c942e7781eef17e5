"""What a litter team's taps record, and how each receipt reads."""

import flet as ft

from field_app.parts.places.own import SITE, own_site
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet, text
from shared_models.litters.claims import teams_in_words
from shared_models.litters.commands import deliver, find_none_left, give_up, go_for
from shared_models.litters.queue import Carry, carry_with_key, site_for
from shared_models.organisation.places import place_names
from shared_models.patients.patient import patient_of
from shared_models.patients.wording import place_outcome
from shared_models.triage.categories import category_word


def area_in_words(app: App, carry: Carry, site: str) -> str:
    return f"{carry.area.label}, {site}" if place_names(app.fold, SITE)[1:] else carry.area.label


async def gone_for(app: App, key: str) -> None:
    writer = app.author.writer

    def said() -> str:
        if (now := carry_with_key(app.fold, key)) is None:
            return "they are no longer to be carried"
        teams = teams_in_words(app.fold, now.claims_besides(writer))
        return f"you are going for {now.label} in {now.origin}" + (
            f". So is {teams}" if now.is_doubled else ""
        )

    await app.record(lambda fold: go_for(fold, writer, key), said)


async def given_up(app: App, key: str) -> None:
    await app.record(lambda fold: give_up(fold, app.author.writer, key), "left to other teams")


async def delivered(app: App, key: str) -> None:
    before, site = carry_with_key(app.fold, key), own_site(app)

    def said() -> str:
        if patient := patient_of(app.fold, key):
            return place_outcome(patient)
        if before is None:
            return "delivered"
        left = now.number if (now := carry_with_key(app.fold, key)) else 0
        where = area_in_words(app, before, site_for(app.fold, before, site))
        return f"{before.label} is in the {where}. {left} more in {before.origin}"

    await app.record(lambda fold: deliver(fold, app.author.writer, key, site), said)


@component
def UntaggedSheet(app: App, key: str) -> ft.Control:
    if (carry := carry_with_key(app.fold, key)) is None:
        return sheet(app, "No tag", quiet("None of these is left to carry."))
    word = category_word(carry.category)
    none_left = call(
        app.act,
        lambda fold: find_none_left(fold, app.author.writer, key),
        f"no {word} without a tag is left in {carry.origin}",
    )
    return sheet(
        app,
        f"{word}, no tag",
        text(f"{carry.number} to carry from {carry.origin}.", 16, 600),
        quiet(
            "They are known from a head count or tallies. If they have walked, or others have "
            "carried them, take them off this list. They are still counted as on scene."
        ),
        foot=button("None is left there", none_left, Look.PRIMARY),
    )
