"""Adding a place, and saying afresh where one is."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_draft, use_kept
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, beside
from field_app.ui.position import take_position
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, notice, quiet
from shared_models.incident.location import position_typed
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.chart import group_count
from shared_models.organisation.places import (
    PlaceKind,
    give_to_group,
    group_of,
    next_place_name,
    with_its_kind,
)
from shared_models.organisation.site import (
    ScenePlace,
    add_place,
    name_for_new_place,
    place_named,
    place_title,
    set_place,
)
from shared_models.overview.occupancy import close_if_empty
from shared_models.text import same_name

OnPlace = Callable[[str], object]
"""It is given a place's name, and may return something to await."""

_ADVICE = "As you would say it on the radio."


async def tell_of(on_place: OnPlace, name: str) -> None:
    if inspect.isawaitable(outcome := on_place(name)):
        await outcome


@dataclass(frozen=True)
class _Spot:
    """What both forms ask."""

    where: Draft[str]
    position: Draft[str]
    group: Draft[int]

    def parts(self, app: App, kind: PlaceKind, save: OnTap) -> list[Part]:
        async def locate() -> None:
            self.position.set(await take_position(app) or self.position.value)
            app.redraw()

        here = button(
            "", locate, Look.TINTED, ft.Icons.MY_LOCATION, name="Use this device's position"
        )
        groups = {group: f"Group {group}" for group in range(1, group_count(app.fold) + 1)}
        has_choice = kind.has_group and len(groups) > 1
        return [
            keyed("where", Field(self.where, "Where", save)),
            quiet(_ADVICE),
            keyed("position", beside(Field(self.position, "Latitude, longitude", save), here)),
            heading("Medical group") if has_choice else None,
            option_grid(groups, self.group.value, self.group.set, min(len(groups), 3))
            if has_choice
            else None,
        ]


@component
def NewPlaceSheet(
    app: App, kind: PlaceKind, then: OnPlace | None = None, group: int = 1
) -> ft.Control:
    """`then` hears of the place once it is saved, and this sheet has closed."""
    name, spot = use_draft(""), _Spot(use_draft(""), use_draft(""), use_choice(group))
    added = use_draft("")

    def decide(fold: Fold) -> Action:
        added.set(name_for_new_place(fold, kind, name.value))
        position = position_typed(spot.position.value)
        return add_place(fold, kind, added.value, spot.where.value, position, spot.group.value)

    async def save() -> None:
        if await app.submit(decide, lambda: _as_it_stands(app, kind, added.value)) and then:
            await tell_of(then, added.value)

    is_hazard = kind is PlaceKind.HAZARD
    label = "What it is" if is_hazard else f"Name (or {next_place_name(app.fold, kind)})"
    return sheet(
        app,
        f"Add {kind.with_article}",
        keyed("name", Field(name, label, save)),
        *spot.parts(app, kind, save),
        foot=save_button(app, f"Add the {kind.label.lower()}", save),
    )


@component
def PlaceSheet(app: App, kind: PlaceKind, name: str) -> ft.Control:
    opened = use_kept(lambda: place_named(app.fold, kind, name))
    was_in = use_kept(lambda: group_of(app.fold, kind, name))
    spot = _Spot(use_draft(opened.where), use_draft(str(opened.position or "")), use_choice(was_in))
    now, is_closing = place_named(app.fold, kind, name), use_choice(False)

    def decide(fold: Fold) -> Action:
        where, position = spot.where.value, position_typed(spot.position.value)
        is_untouched = (where, position) == (opened.where, opened.position)
        is_untouched &= not opened.has_rival_positions
        action = Action()
        if opened.is_closed or not is_untouched:
            action += set_place(fold, kind, name, where, position)
        if spot.group.value != was_in:
            action += give_to_group(fold, kind, name, spot.group.value)
        return action

    async def submit(closes: bool) -> None:
        is_closing.set(closes)
        await app.submit(
            (lambda fold: close_if_empty(fold, kind, name)) if closes else decide,
            lambda: _as_it_stands(app, kind, name),
        )

    is_hazard, save = kind is PlaceKind.HAZARD, call(submit, False)
    closing = button("It is cleared" if is_hazard else "No longer used", call(submit, True))
    if app.asks_again and is_closing.value:
        closing = save_button(app, "", call(submit, True))
    reopening = "It is back" if is_hazard else "Use it again"
    return sheet(
        app,
        place_title(app.fold, now),
        _remark(app, now),
        *spot.parts(app, kind, save),
        None if opened.is_closed else closing,
        foot=button(reopening if opened.is_closed else "Save", save, Look.PRIMARY),
    )


def _remark(app: App, known: ScenePlace) -> Part:
    if known.is_in_doubt:
        return notice("Two devices gave it different spots. Keep the right one, or add a second.")
    if known.is_closed:
        return notice(f"{known.closed_word} {app.when_and_who(known.accounts[0])}.")
    return quiet(f"Set {app.when_and_who(known.accounts[0])}.") if known.accounts else None


def _as_it_stands(app: App, kind: PlaceKind, name: str) -> str:
    now = place_named(app.fold, kind, name)
    is_first = same_name(name, kind.first)
    title = place_title(app.fold, now) if is_first else with_its_kind(kind.label, name)
    if now.is_closed:
        return f"{title}, {now.closed_word.lower()}"
    is_grouped = kind.has_group and group_count(app.fold) > 1
    group = f"group {group_of(app.fold, kind, name)}" if is_grouped else ""
    return ", ".join(filter(None, (title, now.where or str(now.position or ""), group)))
