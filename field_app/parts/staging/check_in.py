"""Checking a unit in, by its call sign alone or with all that is known of it."""

from collections.abc import Callable
from dataclasses import dataclass

import flet as ft

from field_app.parts.places.picker import place_options
from field_app.ui.app import App, Decide, Said
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Field, one_of
from field_app.ui.layout import Part, beside, grid
from field_app.ui.sheets import sheet
from field_app.ui.text import heading
from shared_models.access.jobs import Job
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind
from shared_models.transport.call_signs import kind_guessed
from shared_models.transport.crew_steps import due_typed
from shared_models.transport.fleets import Fleet
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import Request
from shared_models.transport.staging import attach, check_in_words, expect_unit, staging_area
from shared_models.transport.vehicles import vehicle_named

KINDS = {kind.value: kind.label for kind in VehicleKind}


def own_area(app: App) -> str:
    return staging_area(app.fold, app.membership.staging).name


def area_to_say(app: App) -> str | None:
    """A device that has chosen none does not move a unit that staging has placed."""
    is_unsaid = app.job is not Job.STAGING and not app.membership.staging
    area = own_area(app)
    return None if is_unsaid and area == PlaceKind.STAGING_AREA.first else area


async def check_in(app: App, name: str, kind: VehicleKind | None = None) -> bool:
    return await app.record(
        lambda fold: attach(fold, name, kind, area_to_say(app)),
        lambda: check_in_words(app.fold, name),
    )


@component
def CheckInField(app: App, label: str, verb: str, fleet: Fleet) -> ft.Control:
    name = use_draft("")

    async def add() -> None:
        called = name.value.strip()
        name.set("")
        if not await check_in(app, called, fleet.kind_for(called)):
            name.set(called)

    look = Look.PRIMARY if app.job is Job.STAGING else Look.TINTED
    return beside(Field(name, label, add), button(verb, add, look))


@dataclass(frozen=True)
class UnitForm:
    name: Draft[str]
    kind: Draft[str]
    minutes: Draft[str]

    @property
    def said_kind(self) -> VehicleKind | None:
        return VehicleKind(self.kind.value) if self.kind.value else None

    def parts(self, app: App) -> list[Part]:
        known = vehicle_named(app.fold, self.name.value)
        guess = known.guess if known else kind_guessed(self.name.value)
        title = "Type, if known"
        if known and known.kind:
            title = f"Type: listed as {known.kind.label}"
        elif guess:
            title = f"Type: {guess.label} by its call sign"
        return [
            keyed("name", Field(self.name, "Call sign")),
            keyed("title", heading("Type" if self.kind.value else title)),
            keyed("kind", one_of(KINDS, self.kind, 3)),
            keyed("minutes", Field(self.minutes, "Minutes away, if not here", is_number=True)),
        ]

    def buttons(
        self,
        app: App,
        record: Callable[[Decide, Said], object],
        coming: tuple[str, Decide],
        here: tuple[str, Decide],
    ) -> ft.Control:
        """Each is a label and what it records. Typing minutes makes the first the main one."""
        likelier = coming if self.minutes.value.strip() else here

        def said() -> str:
            return check_in_words(app.fold, self.name.value)

        return grid(
            button(
                label,
                call(record, decide, said),
                Look.PRIMARY if label == likelier[0] else Look.PLAIN,
            )
            for label, decide in (coming, here)
        )


def use_unit_form(kind: VehicleKind | None = None) -> UnitForm:
    return UnitForm(use_choice(""), use_choice(kind.value if kind else ""), use_choice(""))


@component
def AddUnitSheet(app: App, kind: VehicleKind | None, request: Request | None) -> ft.Control:
    form, area = use_unit_form(kind), use_choice(own_area(app))

    def arrives(fold: Fold) -> Action:
        return attach(fold, form.name.value, form.said_kind, area.value, request)

    def sets_out(fold: Fold) -> Action:
        due_ms = due_typed(form.minutes.value, app.now_ms()) or (
            request.due_ms if request else None
        )
        return expect_unit(fold, form.name.value, form.said_kind, due_ms, request)

    return sheet(
        app,
        f"Which unit answers {request.name}?" if request else "Add a unit",
        *form.parts(app),
        place_options(app, PlaceKind.STAGING_AREA, area.value, area.set),
        foot=form.buttons(app, app.submit, ("On its way", sets_out), ("It is here", arrives)),
    )
