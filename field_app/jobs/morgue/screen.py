"""The morgue: who is still to be recovered, who is in its custody, and who has been removed."""

import flet as ft

from field_app.parts.morgue.custody import NO_AUTHORISATION, CustodySheet, item_row
from field_app.parts.morgue.drafts import unfinished
from field_app.parts.morgue.forms import open_item
from field_app.parts.morgue.receive import UnfinishedRow, open_receiving
from field_app.parts.patients.details import merged_values
from field_app.parts.places.own import own_place, own_place_button
from field_app.parts.tags.entry import hear_tags, scan_button, take_or_issue
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.inputs import Field
from field_app.ui.layout import Part, beside, grid
from field_app.ui.lists import RowAction, Rows, patient_row
from field_app.ui.sheets import two_lists
from field_app.ui.text import applicable, heading, joined, notice, quiet
from shared_models.access.roles import Role
from shared_models.details import slots
from shared_models.morgue import custody
from shared_models.morgue.chain import ItemKind
from shared_models.morgue.custody import Body
from shared_models.organisation.places import PlaceKind, unless_first
from shared_models.overview.totals import dead_at_scene
from shared_models.patients.patient import patient_tagged
from shared_models.patients.search import matching
from shared_models.patients.wording import where_is

_OUTSIDER = (
    "This device did not join with the morgue's code. It can record, but it reads only the "
    "particulars that it entered itself."
)


@component
def MorgueScreen(app: App) -> ft.Control:
    typed, fold = use_choice(""), app.fold

    async def open_tag(tag: str) -> None:
        typed.set("")
        patient = patient_tagged(app.fold, tag)
        if patient and custody.body_of(app.fold, patient).is_received:
            app.open(CustodySheet, patient.id)
        elif item := custody.item_tagged(app.fold, tag):
            app.open(CustodySheet, item.id)
        else:
            open_receiving(app, tag)

    def section(title: str, some: list[Body]) -> list[Part]:
        shown = [body for body in some if matching([body.patient], typed.value)]
        return [
            heading(f"{title} ({len(some)})"),
            Rows(shown, lambda body: _body_row(app, body), "Nobody."),
        ]

    hear_tags(app, open_tag)
    flagged = ", ".join(charge.label for charge in custody.flagged(fold))
    loose = custody.apart_from_bodies(fold)
    listing = [
        button(kind.label, call(open_item, app, kind), icon=ft.Icons.ADD, name=f"Add: {kind.label}")
        for kind in ItemKind
    ]
    here = custody.held_in(fold, own_place(app, PlaceKind.MORGUE).name)
    held = {body.id for body in here}
    elsewhere = [body for body in custody.in_morgue(fold) if body.id not in held]
    first = [
        own_place_button(app, PlaceKind.MORGUE),
        None if Role.MORGUE in app.rights.roles else notice(_OUTSIDER),
        notice(f"{NO_AUTHORISATION}: {flagged}.", ft.Icons.FLAG_OUTLINED) if flagged else None,
        *(keyed(f"form {form.tag}", UnfinishedRow(app, form)) for form in unfinished(app)),
        *section("Still to be recovered", custody.awaiting_morgue(fold)),
        quiet(f"The scene reports {dead_at_scene(fold)} deceased."),
        *section("In the morgue", here),
        *(section("In another morgue", elsewhere) if elsewhere else ()),
    ]
    second = [
        *section("Removed from the scene", custody.removed(fold)),
        heading(f"Parts and effects apart from a body ({len(loose)})"),
        Rows(loose, lambda item: item_row(app, item), "None."),
        grid(listing, 2),
    ]
    take = call(take_or_issue, app, typed, open_tag)
    verb = "Receive" if typed.value.strip() else "New id"
    entry = beside(
        Field(typed, "Tag", take, is_tag=True),
        button(verb, take, Look.TINTED, name=f"{verb}, for a body"),
        scan_button(app, labelled=not app.is_phone),
    )
    return two_lists(app, first, second, entry, "Names and particulars are confidential.")


def _body_row(app: App, body: Body) -> ft.Control:
    patient = body.patient
    is_held = body.is_received
    location = merged_values(app, patient, slots.PARTICULARS).get("location", "")
    note = joined(
        "pronounced" if body.pronouncement else "not pronounced",
        unless_first(PlaceKind.MORGUE, patient.whereabouts.morgue)
        if is_held
        else where_is(patient),
        location and (f"from {location}" if is_held else location),
    )
    actions = (
        [] if is_held else [RowAction("Receive", call(open_receiving, app, body.label, body.id))]
    )
    on_tap = call(app.open, CustodySheet, body.id)
    marks = applicable({NO_AUTHORISATION: body.flagged, "Death in doubt": body.in_doubt})
    return patient_row(patient, note, on_tap, *actions, marks=marks)
