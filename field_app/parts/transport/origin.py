"""Saying where a trip left from. With one place there is nothing to say."""

from dataclasses import dataclass

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import option
from field_app.ui.components import Draft, call, keyed, memo, use_choice
from field_app.ui.layout import Part, grid
from shared_models.transport.radioed import sectors_to_leave, sites_to_leave


@dataclass(frozen=True)
class Origin:
    sector: Draft[str | None]
    site: Draft[str | None]


def use_origin(sector: str | None = None, site: str | None = None) -> Origin:
    return Origin(use_choice(sector), use_choice(site))


def has_origins(app: App) -> bool:
    return bool(sectors_to_leave(app.fold) or sites_to_leave(app.fold))


def origin_choices(app: App, origin: Origin) -> Part:
    sectors, sites = tuple(sectors_to_leave(app.fold)), tuple(sites_to_leave(app.fold))
    if not (sectors or sites):
        return None
    return keyed("origin", _Choices(origin.sector, origin.site, sectors, sites, app.is_phone))


@memo
def _Choices(
    sector: Draft[str | None],
    site: Draft[str | None],
    sectors: tuple[str, ...],
    sites: tuple[str, ...],
    is_phone: bool,
) -> ft.Control:
    def choice(draft: Draft[str | None], name: str, label: str) -> ft.Control:
        is_chosen = draft.value == name
        return option(label, is_chosen, call(draft.set, None if is_chosen else name))

    choices = [choice(sector, name, f"From {name}") for name in sectors]
    choices += [choice(sector, "", "Not known")] if sectors else []
    choices += [choice(site, name, f"From {name}") for name in sites]
    across = 2 if is_phone else min(max(len(choices), 3), 5)
    return grid(choices, across)
