"""Saying where a trip left from. With one place there is nothing to say."""

from dataclasses import dataclass

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import option
from field_app.ui.components import Draft, call, keyed, use_choice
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
    def choice(draft: Draft[str | None], name: str, label: str) -> ft.Control:
        is_chosen = draft.value == name
        return option(label, is_chosen, call(draft.set, None if is_chosen else name))

    sectors, sites = sectors_to_leave(app.fold), sites_to_leave(app.fold)
    choices = [choice(origin.sector, name, f"From {name}") for name in sectors]
    choices += [choice(origin.sector, "", "Not known")] if sectors else []
    choices += [choice(origin.site, name, f"From {name}") for name in sites]
    across = 2 if app.is_phone else min(max(len(choices), 3), 5)
    return keyed("origin", grid(choices, across)) if choices else None
