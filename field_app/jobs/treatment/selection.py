"""Doing one thing to many patients."""

from collections.abc import Callable, Sequence
from functools import partial

import flet as ft

from field_app.parts.places.own import SITE, own_site
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component
from field_app.ui.layout import grid
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.site import open_places
from shared_models.patients.commands import move
from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient, awaiting_among, patient_of
from shared_models.text import plural
from shared_models.treatment.areas import TREATMENT_AREAS, move_to_own_area, move_to_site, receive
from shared_models.treatment.dispatch import mark_ready

Selection = Draft[frozenset[str] | None]
"""The chosen patients' record ids. None while nobody is being chosen."""


def toggle(selection: Selection, record: str) -> None:
    selection.set((selection.value or frozenset()) ^ {record})


def select_all(selection: Selection, some: Sequence[Patient]) -> None:
    selection.set((selection.value or frozenset()) | {patient.id for patient in some})


def selection_bar(app: App, selection: Selection) -> ft.Control:
    count = len(awaiting_among(app.fold, selection.value or ()))
    hint = call(app.say, "Tap or scan patients first.")
    act = call(app.open, _ManySheet, selection) if count else hint
    cancel = button("Cancel", call(selection.set, None))
    return grid([cancel, button(f"Move or mark {count}", act, Look.PRIMARY)], 2)


@component
def _ManySheet(app: App, selection: Selection) -> ft.Control:
    chosen, site = awaiting_among(app.fold, selection.value or ()), own_site(app)

    def choice(label: str, done: str, command: Callable[[Patient], Action]) -> ft.Control:
        before: list[Patient] = []

        def decide(fold: Fold) -> Action:
            before[:] = awaiting_among(fold, selection.value or ())
            return Action.of(map(command, before))

        async def tapped() -> None:
            if await app.act(decide, lambda: _outcome(app.fold, before, done)):
                selection.set(None)

        return button(label, tapped, Look.TINTED)

    choices = [
        *(
            choice(area.label, f"moved to the {area.label}", partial(receive, area=area, site=site))
            for area in TREATMENT_AREAS
        ),
        choice(
            "Each to their own area", "moved to their areas", partial(move_to_own_area, site=site)
        ),
        *(
            choice(f"To {other.name}", f"at {other.name}", partial(move_to_site, site=other.name))
            for other in open_places(app.fold, SITE)
            if other.name != site
        ),
        choice("Released", "released", partial(move, area=Area.RELEASED)),
        choice("Refused care", "refused care", partial(move, area=Area.RELEASED, refused=True)),
        choice("Ready for transport", "ready", partial(mark_ready, ready=True)),
        choice("Not ready", "not ready", partial(mark_ready, ready=False)),
    ]
    labels = quiet(", ".join(patient.label for patient in chosen), lines=3)
    return sheet(app, plural(len(chosen), "patient"), labels, grid(choices, 2))


def _outcome(fold: Fold, before: Sequence[Patient], done: str) -> str:
    pairs = [(was, now) for was in before if (now := patient_of(fold, was.id))]
    passed_over = [was.label for was, now in pairs if was.events == now.events]
    given = [now.category for was, now in pairs if now.category and not was.category]
    sentences = [f"{plural(len(pairs) - len(passed_over), 'patient')} {done}"]
    if given:
        sentences.append(f"{len(given)} not triaged, so recorded as {given[0].word}")
    if passed_over:
        sentences.append(f"No area is theirs, so not moved: {', '.join(passed_over)}")
    return ". ".join(sentences)
