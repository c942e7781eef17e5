"""The Treatment Dispatch Manager's queue, which feeds the transportation supervisor's tablet."""

import flet as ft

from field_app.parts.patient_sheet.find import find_or_create
from field_app.parts.patient_sheet.sheet import PatientSheet, set_ready
from field_app.parts.patients.care import tourniquet_marks
from field_app.parts.patients.upgrades import upgrade_marks
from field_app.parts.places.own import SITE, own_place_button, own_site
from field_app.parts.places.picker import PlaceChoice, PlacePickerSheet, place_row
from field_app.parts.tags.entry import hear_tags, tag_field, take_tag
from field_app.ui.app import App, about
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.layout import Part
from field_app.ui.lists import RowAction, Rows, patient_row
from field_app.ui.sheets import two_lists
from field_app.ui.text import heading, joined
from shared_models.organisation.loading_areas import load_site_at, loading_area_for
from shared_models.organisation.places import FIRST_SITE, PlaceKind
from shared_models.organisation.site import places_of
from shared_models.patients.patient import Patient, patient_tagged
from shared_models.patients.search import matching
from shared_models.patients.tags import tag_preview
from shared_models.patients.wording import where_is
from shared_models.treatment.areas import area_for
from shared_models.treatment.dispatch import (
    for_other_sites,
    is_ready,
    not_ready,
    ready_queue,
    reorder,
)


@component
def DispatchScreen(app: App) -> ft.Control:
    typed = use_choice("")
    site = own_site(app)
    queue, others = ready_queue(app.fold, site), not_ready(app.fold, site)
    elsewhere = for_other_sites(app.fold, site)
    turns = {queued.id: turn for turn, queued in enumerate(queue, 1)}

    async def scanned(tag: str) -> None:
        typed.set("")
        patient = patient_tagged(app.fold, tag)
        if patient and patient in not_ready(app.fold):
            await set_ready(app, patient.id, patient.label, True)
        else:
            await find_or_create(app, tag)

    def line(patient: Patient) -> ft.Control:
        turn, record, label = turns.get(patient.id), patient.id, patient.label
        actions = [RowAction("Ready", call(set_ready, app, record, label, True))]
        if is_ready(patient):
            actions = []
        if turn and turn > 1:
            earlier = call(_reorder, app, record, label, -1)
            first = RowAction("Next", call(_reorder, app, record, label, None))
            actions = [RowAction("Earlier", earlier, ft.Icons.ARROW_UPWARD), first]
        is_own = patient.whereabouts.area is area_for(patient.category)
        note = joined(
            f"No. {turn}" if turn else "ready" if is_ready(patient) else "",
            "" if turn and is_own else where_is(patient),
            FIRST_SITE if site != FIRST_SITE == patient.whereabouts.site else "",
        )
        on_tap = call(app.open, PatientSheet, record)
        return patient_row(
            patient,
            note,
            on_tap,
            *actions,
            marks=[*upgrade_marks(app, patient), *tourniquet_marks(app, patient)],
        )

    async def enter() -> None:
        """Part of a tag only narrows the lists."""
        if patient_tagged(app.fold, tag_preview(typed.value)):
            await take_tag(app, typed.value, scanned)

    hear_tags(app, scanned)
    ready = Rows(matching(queue, typed.value), line, "Nobody.")
    waiting = Rows(matching(others, typed.value), line, "Nobody.")
    where = (own_place_button(app, SITE), _loading_area(app, site))
    away = (
        heading(f"For other sites ({len(elsewhere)})"),
        keyed("away", Rows(matching(elsewhere, typed.value), line, "Nobody.", 5)),
    )
    return two_lists(
        app,
        [*where, heading(f"Ready, in order ({len(queue)})"), keyed("ready", ready)],
        [
            heading(f"Not yet ready ({len(others)})"),
            keyed("waiting", waiting),
            *(away if elsewhere else ()),
        ],
        tag_field(app, typed, "Find a tag", enter),
        "The tablet loads in this order. A scan marks a patient ready.",
    )


async def _reorder(app: App, record: str, label: str, by: int | None) -> None:
    decide = about(record, lambda now: reorder(app.fold, now, by, own_site(app)))
    await app.record(decide, f"{label} goes {'earlier' if by else 'next'}")


def _loading_area(app: App, site: str) -> Part:
    """There is nothing to say of the only one until someone has put it somewhere."""
    kind, area = PlaceKind.LOADING_AREA, loading_area_for(app.fold, site)
    if not (area.accounts or places_of(app.fold, kind)[1:]):
        return None

    async def choose(name: str) -> None:
        if name != loading_area_for(app.fold, site).name:
            await app.record(
                lambda fold: load_site_at(fold, site, name),
                lambda: f"{site} loads at {loading_area_for(app.fold, site).name}",
            )

    choice = PlaceChoice(f"Where does {site} load?", area.name, choose)
    opens = call(app.open, PlacePickerSheet, kind, choice)
    return place_row(app, area, f"Load at {area.name}", "", opens, says_group=False)
