"""A litter team: whom it has gone for, and who is still to be carried."""

from collections.abc import Sequence
from functools import partial

import flet as ft

from field_app.device.status import ago, duration
from field_app.jobs.litter import carrying
from field_app.parts.freshness.age import stale_note
from field_app.parts.menu import open_map
from field_app.parts.patient_sheet.find import find_or_create
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.patients.care import tourniquet_marks
from field_app.parts.places.own import SITE, own_place_button, own_site
from field_app.parts.tags.entry import hear_tags, tag_field, take_tag
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.layout import Part, column
from field_app.ui.lists import ListRow, RowAction, Rows, patient_row
from field_app.ui.metrics import metrics
from field_app.ui.sheets import two_lists
from field_app.ui.text import heading, joined, notice
from shared_models.litters.claims import teams_in_words
from shared_models.litters.queue import (
    Carry,
    carry_with_key,
    no_longer_to_carry,
    shares_of,
    site_for,
)
from shared_models.maps.patients import patient_spots
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import place_named
from shared_models.patients.patient import patient_tagged
from shared_models.patients.search import matching
from shared_models.patients.wording import state_of
from shared_models.triage.categories import category_word

_PINS_FROM = 600
_NOBODY_YET = "Nobody. Tap Go, so that no other team does."


@component
def LitterScreen(app: App) -> ft.Control:
    typed, writer, site = use_choice(""), app.author.writer, own_site(app)
    mine, ours, theirs = shares_of(app.fold, writer, site)
    overtaken = no_longer_to_carry(app.fold, writer)

    async def scanned(tag: str) -> None:
        typed.set("")
        patient = patient_tagged(app.fold, tag)
        if patient and (carry := carry_with_key(app.fold, patient.id)):
            await carrying.delivered(app, carry.key)
        else:
            await find_or_create(app, tag)

    async def enter() -> None:
        await take_tag(app, typed.value, scanned, narrows_list=True)

    def listed(title: str, some: Sequence[Carry], empty: str) -> list[Part]:
        shown = some
        if typed.value.strip():
            shown = [one for one in some if one.patient and matching([one.patient], typed.value)]
        empty = "No such tag in this list." if some else empty
        return [
            heading(title),
            keyed(title.partition(" (")[0], Rows(shown, partial(_row, app), empty)),
        ]

    def counted(title: str, some: Sequence[Carry]) -> list[Part]:
        return listed(f"{title} ({sum(carry.number for carry in some)})", some, "Nobody.")

    hear_tags(app, scanned)
    # The two lists scroll as one on a phone, where the team's own patient must stay in sight.
    pinned = mine[:1] if app.is_phone and app.height >= _PINS_FROM and not metrics.is_narrow else []
    unpinned = mine[len(pinned) :]
    first = [
        own_place_button(app, SITE, "Carrying to"),
        _map(app),
        stale_note(app, "say on the radio for whom you go"),
        notice(f"No longer to be carried. {state_of(overtaken)}") if overtaken else None,
        *(listed("You went for", unpinned, _NOBODY_YET) if unpinned or not pinned else ()),
    ]
    second = [*counted("To carry", ours), *(counted("For other sites", theirs) if theirs else ())]
    field = keyed("tag", tag_field(app, typed, "Tag delivered", enter))
    entry = column(*(_row(app, carry) for carry in pinned), field)
    return two_lists(app, first, second, entry, "A scan delivers a patient.")


def _map(app: App) -> Part:
    if not any(patient_spots(app.fold, app.details)):
        return None
    return button("Find them on the map", call(open_map, app), Look.TINTED, ft.Icons.MAP_OUTLINED)


def _row(app: App, carry: Carry) -> ft.Control:
    writer, key = app.author.writer, carry.key
    is_mine, delivered = bool(carry.claims_by(writer)), call(carrying.delivered, app, key)
    actions = (
        RowAction("Leave to others", call(carrying.given_up, app, key), ft.Icons.CLOSE)
        if is_mine
        else RowAction("Go", call(carrying.gone_for, app, key)),
        RowAction("Delivered", delivered, ft.Icons.CHECK),
    )
    marks = _other_teams(app, carry)
    waited = f"waited {duration(app.now_ms() - carry.since_ms)}" if carry.since_ms else ""
    note = joined(_route(app, carry, in_full=is_mine), "" if is_mine else waited)
    if patient := carry.patient:
        marks += tourniquet_marks(app, patient)
        opens = call(app.open, PatientSheet, patient.id)
        return patient_row(patient, note, opens, *actions, marks=marks)
    some = f"1 of {carry.number}" if is_mine and carry.number > 1 else carry.number
    title = f"{some} {category_word(carry.category)}"
    on_tap = call(app.open, carrying.UntaggedSheet, key)
    line = ListRow(
        title, carry.category, joined("No tag", note), on_tap, actions, False, tuple(marks)
    )
    return keyed(key, line)


def _route(app: App, carry: Carry, *, in_full: bool) -> str:
    """In full, it says where each end is. In short, it leaves out the team's own site."""
    site = place_named(app.fold, SITE, site_for(app.fold, carry, own_site(app)))
    end = carrying.area_in_words(app, carry, site.name)
    if not in_full:
        return f"{carry.origin} to {carry.area.label if site.name == own_site(app) else end}"
    start = place_named(app.fold, SITE if carry.site else PlaceKind.SECTOR, carry.origin)
    return ", ".join(filter(None, (f"{start.in_words} to {end}", site.where)))


def _other_teams(app: App, carry: Carry) -> list[str]:
    writer = app.author.writer
    if not (others := carry.claims_besides(writer)):
        return []
    teams = teams_in_words(app.fold, others)
    if carry.is_doubled and carry.claims_by(writer):
        return [f"{teams} went too"]
    return [f"{teams} went {ago(app.now_ms() - max(claim.time_ms for claim in others))}"]
