"""The medical groups side by side, for the branch, and choosing which is this device's."""

import flet as ft

from field_app.parts.counting.site_count import SiteCountSheet
from field_app.parts.places.editor import NewPlaceSheet, PlaceSheet
from field_app.parts.places.own import SITE, join_group, own_group
from field_app.parts.places.picker import place_row
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid, option_grid
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, card, column, grid
from field_app.ui.lists import RowAction
from field_app.ui.sheets import sheet
from field_app.ui.text import captioned, joined, named, quiet, text
from shared_models.organisation.chart import group_count
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import place_named
from shared_models.overview.groups import MedicalGroup, medical_groups
from shared_models.overview.totals import totals
from shared_models.triage.categories import Counts


def groups_button(app: App) -> Part:
    opens = call(app.open, GroupsSheet)
    is_needed = group_count(app.fold) > 1
    return button("Medical groups", opens, Look.TINTED, height=48) if is_needed else None


def group_choices(app: App) -> Part:
    """Whose sectors and sites this device lists first."""
    groups = {group: f"Group {group}" for group in range(1, group_count(app.fold) + 1)}

    async def choose(group: int) -> None:
        await join_group(app, 0 if group == app.membership.group else group)

    if len(groups) == 1:
        return None
    choices = option_grid(
        groups, own_group(app), choose, min(len(groups), 3), "first on this device"
    )
    return keyed("groups", choices)


@component
def GroupsSheet(app: App) -> ft.Control:
    groups, own = medical_groups(app.fold), own_group(app)
    in_treatment = Counts.sum(group.in_treatment for group in groups).total
    whole = f"Whole scene: {totals(app.fold).still_on_scene_range} still on scene"
    unplaced = totals(app.fold).shown.in_no_sector.total
    note = joined(
        f"{in_treatment} in treatment", f"{unplaced} from no known sector" if unplaced else ""
    )
    cards = (_card(app, group) for group in sorted(groups, key=lambda group: group.number != own))
    return sheet(
        app,
        "Medical groups",
        named(f"{whole}. {note}", captioned(whole, note, 18)),
        grid(cards, 1 if app.is_phone else 2, even=not app.is_phone),
        quiet("Which group does this device show first?"),
        group_choices(app),
        wide=True,
    )


def _card(app: App, group: MedicalGroup) -> ft.Control:
    may_record = not app.only_watches
    waiting = {sector.sector: sector.in_words for sector in group.waiting}

    def line(kind: PlaceKind, name: str, figures: str, *actions: RowAction) -> ft.Control:
        on_tap = call(app.open, PlaceSheet, kind, name) if may_record else None
        known = place_named(app.fold, kind, name)
        return place_row(
            app, known, name, figures, on_tap, *(actions if may_record else ()), says_group=False
        )

    title = f"{group.name}: {group.total} still on scene"
    note = joined(f"{group.in_treatment.total} in treatment", group.supervisor or "No supervisor")
    additions = {
        f"Add a {word}": call(app.open, NewPlaceSheet, kind, None, group.number)
        for word, kind in (("sector", PlaceKind.SECTOR), ("site", SITE))
    }
    parts = column(
        named(f"{title}. {note}", captioned(title, note, 17)),
        *(line(PlaceKind.SECTOR, name, waiting.get(name, "nobody")) for name in group.sectors),
        *(
            line(
                SITE,
                name,
                counts.in_words(),
                RowAction("Count", call(app.open, SiteCountSheet, name)),
            )
            for name, counts in group.sites.items()
        ),
        None
        if group.sectors or group.sites
        else text("Tap another group's place to give it to this one.", 14),
        button_grid(additions, 2, height=48) if may_record else None,
        gap=6,
    )
    return keyed(group.name, card(parts, padding=8))
