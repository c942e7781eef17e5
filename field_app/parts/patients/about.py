"""Age group, sex, injuries and contamination. None is ever required."""

import flet as ft

from field_app.parts.patients.details import amending, merged_values
from field_app.ui.app import App, about
from field_app.ui.buttons import Look, button, option
from field_app.ui.components import call, component, use_choice, use_kept
from field_app.ui.inputs import one_of
from field_app.ui.layout import grid
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined
from shared_models.details import slots
from shared_models.log.action import Action
from shared_models.patients.patient import Patient
from shared_models.patients.traits import TRAIT_VALUES, Trait, set_trait, trait_of
from shared_models.patients.wording import where_is
from shared_models.triage.categories import category_word

_SEXES = {"Female": "Female", "Male": "Male"}
_BURN = "Burn"
_INJURIES = ("Head", "Spine", "Chest", "Abdomen", "Pelvis", "Arm", "Leg", _BURN, "Bleeding")
_CHOSEN = (Trait.AGE_GROUP, Trait.CAUSE, Trait.CONTAMINATION, Trait.TRAVEL)


def traits_in_words(patient: Patient) -> list[str]:
    return [TRAIT_VALUES[trait][value] for trait in Trait if (value := trait_of(patient, trait))]


def summary_of(patient: Patient) -> str:
    return joined(category_word(patient.category), where_is(patient), *traits_in_words(patient))


@component
def AboutSheet(app: App, patient: Patient) -> ft.Control:
    known = use_kept(lambda: merged_values(app, patient, slots.INJURIES))
    traits = {trait: use_choice(trait_of(patient, trait) or "") for trait in _CHOSEN}
    sex = use_choice(known.get("sex", ""))
    noted = frozenset(injury for injury in _INJURIES if injury in known.get("injuries", ""))
    hurt = use_choice(noted | ({_BURN} if trait_of(patient, Trait.BURNS) else set()))

    def changes(now: Patient) -> Action:
        injuries = ", ".join(injury for injury in _INJURIES if injury in hurt.value)
        # Injuries are a detail, and whoever chooses the hospital may not be able to read it.
        chosen = {trait: draft.value for trait, draft in traits.items()}
        chosen[Trait.BURNS] = "burns" if _BURN in hurt.value else ""
        changed = (
            set_trait(now, trait, value or None)
            for trait, value in chosen.items()
            if value != (trait_of(patient, trait) or "")
        )
        typed = {"sex": sex.value, "injuries": injuries}
        return sum(changed, amending(app, now, slots.INJURIES, known, typed))

    parts = [
        option(injury, injury in hurt.value, call(hurt.set, hurt.value ^ {injury}))
        for injury in _INJURIES
    ]
    save = call(app.submit, about(patient.id, changes), f"about {patient.label}")
    return sheet(
        app,
        f"About {patient.label}",
        one_of(TRAIT_VALUES[Trait.AGE_GROUP], traits[Trait.AGE_GROUP]),
        one_of(_SEXES, sex),
        one_of(TRAIT_VALUES[Trait.CAUSE], traits[Trait.CAUSE]),
        one_of(TRAIT_VALUES[Trait.CONTAMINATION], traits[Trait.CONTAMINATION]),
        heading("Injuries"),
        grid(parts, 3),
        heading("How they must travel"),
        one_of(TRAIT_VALUES[Trait.TRAVEL], traits[Trait.TRAVEL], 2),
        foot=button("Save", save, Look.PRIMARY),
    )
