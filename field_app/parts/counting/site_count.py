"""Entering what a treatment site has counted in its three areas, as heard on the radio."""

import flet as ft

from field_app.parts.places.editor import NewPlaceSheet
from field_app.parts.places.own import SITE, own_site
from field_app.parts.places.picker import place_options
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Tick, use_counts
from field_app.ui.layout import column
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.site import open_places
from shared_models.treatment.areas import count_site, site_figures
from shared_models.triage.categories import TRANSPORTED


@component
def SiteCountSheet(app: App, site: str = "") -> ft.Control:
    """Of several sites, none is assumed, since its count would replace another's."""
    chosen = use_choice(site or ("" if open_places(app.fold, SITE)[1:] else own_site(app)))
    draft, radio = use_counts(TRANSPORTED), use_draft(True)

    def decide(fold: Fold) -> Action:
        if not chosen.value:
            raise FirstwaveError("Say which site was counted.")
        return count_site(fold, chosen.value, draft.numbers(), radio=radio.value)

    def now() -> str:
        return f"{chosen.value} has {site_figures(app.fold, chosen.value).in_words()}"

    advice = "Count everyone in each area now, tagged or not. A blank stays as it was."
    return sheet(
        app,
        f"Head count: {chosen.value or 'which site?'}",
        place_options(app, SITE, chosen.value, chosen.set),
        quiet(f"{now()}. {advice}" if chosen.value else advice),
        keyed("counts", column(*draft.steppers())),
        Tick(radio, "Heard on the radio"),
        button(
            "Another site", call(app.open, NewPlaceSheet, SITE, chosen.set), Look.BARE, ft.Icons.ADD
        ),
        foot=save_button(app, "Save head count", call(app.submit, decide, now)),
    )
