"""Adding a field treatment site or a shelter, and changing what it takes."""

import flet as ft

from field_app.parts.places.editor import OnPlace, tell_of
from field_app.ui.app import App
from field_app.ui.buttons import option_grid
from field_app.ui.components import (
    Draft,
    component,
    keyed,
    use_choice,
    use_drafts,
    use_kept,
    use_watching,
)
from field_app.ui.inputs import Field, Tick
from field_app.ui.layout import grid
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet
from shared_models.hospitals.field_sites import FieldSite, field_site_named, set_field_site
from shared_models.hospitals.loads import load_at
from shared_models.hospitals.status import FieldSiteKind
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.text import clean_line
from shared_models.triage.categories import TRANSPORTED, Category, count_typed

_USUAL = FieldSite(
    name="", kind=FieldSiteKind.TREATMENT, room={Category.DELAYED: None, Category.MINOR: None}
)


def _typed(number: int | None) -> str:
    return "" if number is None else str(number)


@component
def FieldSiteFormSheet(app: App, name: str = "", then: OnPlace | None = None) -> ft.Control:
    """With no `name` it adds one, of which `then` hears."""
    opened = use_kept(lambda: field_site_named(app.fold, name) or _USUAL)
    typed = use_drafts(
        {"name": opened.name, "where": opened.where, "minutes": _typed(opened.travel_minutes)}
    )
    room = use_drafts({category: _typed(opened.room.get(category)) for category in TRANSPORTED})
    takes = use_kept(lambda: {category: Draft(category in opened.room) for category in TRANSPORTED})
    kind = use_choice(opened.kind)
    use_watching(*takes.values())

    def decide(fold: Fold) -> Action:
        site = FieldSite(
            name=typed["name"].value,
            kind=kind.value,
            room={
                category: count_typed(room[category].value, f"Room for {category.word}")
                for category in kind.value.may_take
                if takes[category].value
            },
            where=typed["where"].value,
            travel_minutes=count_typed(typed["minutes"].value, "Minutes by road"),
        )
        return Action() if name and site == opened else set_field_site(fold, site, is_new=not name)

    def saved() -> FieldSite:
        return field_site_named(app.fold, clean_line(typed["name"].value, "Its name")) or opened

    async def save() -> None:
        if (
            await app.submit(decide, lambda: f"{saved().name} takes {saved().takes_in_words}")
            and then
        ):
            await tell_of(then, saved().name)

    def line(category: Category) -> ft.Control:
        field = Field(room[category], f"Room for {category.word}", is_number=True)
        cells = [Tick(takes[category], category.word), field if takes[category].value else None]
        return keyed(category, grid(cells, 2))

    return sheet(
        app,
        name or "Add a field site or shelter",
        option_grid({choice: choice.label for choice in FieldSiteKind}, kind.value, kind.set),
        None if name else keyed("name", Field(typed["name"], "Name")),
        heading("Whom it takes"),
        *map(line, kind.value.may_take),
        quiet("Room is for how many in all. A blank is unknown."),
        keyed("where", Field(typed["where"], "Where")),
        keyed("minutes", Field(typed["minutes"], "Minutes by road", is_number=True)),
        foot=save_button(app, "Save" if name else "Add it", save),
    )


def field_site_in_words(app: App, site: FieldSite) -> str:
    load = load_at(app.fold, site.name)
    left = {category: load.room[category].remaining if load else None for category in site.room}
    room = ", ".join(
        f"{'unknown' if number is None else number} {category.word}"
        for category, number in left.items()
    )
    return f"{', '.join(filter(None, (site.kind.label, site.where)))}. Room remaining: {room}."
