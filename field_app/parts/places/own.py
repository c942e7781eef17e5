"""The medical group, the treatment site and the morgue at which this device works."""

from dataclasses import replace

import flet as ft

from field_app.device.settings import Membership
from field_app.parts.places.picker import PlaceChoice, PlacePickerSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, keyed
from field_app.ui.layout import Part
from shared_models.organisation.chart import group_count
from shared_models.organisation.groups import group_held, usual_place
from shared_models.organisation.places import PlaceKind, group_of
from shared_models.organisation.site import ScenePlace, open_places, places_of
from shared_models.overview.occupancy import people_at
from shared_models.text import same_name

SITE = PlaceKind.TREATMENT_SITE


def own_group(app: App) -> int | None:
    """As chosen here, or else by its position or its site. None while there is only one."""
    fold, membership = app.fold, app.membership
    if (groups := group_count(fold)) == 1:
        return None
    if 0 < membership.group <= groups:
        return membership.group
    by_site = group_of(fold, SITE, membership.site) if membership.site else None
    return group_held(fold, app.author.writer) or by_site


async def join_group(app: App, group: int) -> None:
    """0 is none."""
    await app.remember(lambda membership: replace(membership, group=group))


def own_place(app: App, kind: PlaceKind) -> ScenePlace:
    """A treatment site or a morgue."""
    return _chosen(app, kind) or usual_place(app.fold, kind, own_group(app))


def own_site(app: App) -> str:
    return own_place(app, SITE).name


def open_own_place(app: App, kind: PlaceKind) -> None:
    async def work_at(name: str) -> None:
        def change(membership: Membership) -> Membership:
            is_site = kind is SITE
            return replace(membership, site=name) if is_site else replace(membership, morgue=name)

        await app.remember(change)

    def figures(name: str) -> str:
        return f"{people_at(app.fold, kind, name)} there"

    title = f"Which {kind.label.lower()} is yours?"
    app.open(
        PlacePickerSheet, kind, PlaceChoice(title, own_place(app, kind).name, work_at, figures)
    )


def own_place_button(app: App, kind: PlaceKind, lead: str = "At") -> Part:
    """Only where there are several. It stands out until one that is open has been chosen."""
    if not places_of(app.fold, kind)[1:]:
        return None
    known = own_place(app, kind)
    is_guess = _chosen(app, kind) is None and len(open_places(app.fold, kind)) > 1
    label = f"{lead} {known.name}{'?' if is_guess else ''}"
    label += f" ({known.closed_word.lower()})" if known.is_closed else ""
    shown = button(
        label,
        call(open_own_place, app, kind),
        Look.NOTICE if is_guess or known.is_closed else Look.PLAIN,
        ft.Icons.PLACE_OUTLINED,
        name=f"{label}, change the {kind.label.lower()}",
        height=48,
    )
    return keyed("own place", shown)


def _chosen(app: App, kind: PlaceKind) -> ScenePlace | None:
    """None also once the adding of that place has been undone."""
    name = app.membership.site if kind is SITE else app.membership.morgue
    return next((known for known in places_of(app.fold, kind) if same_name(known.name, name)), None)
