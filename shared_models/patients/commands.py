"""Commands that any job may give about a patient."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from shared_models.log.action import Action, Author, caution
from shared_models.log.event import Event, ids, keeping, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind, unless_first
from shared_models.patients.attribution import living_record, record_for_area, record_for_category
from shared_models.patients.facts import (
    ABOARD_ANSWERED,
    Area,
    Moved,
    OnLeg,
    SectorSet,
    Tagged,
    Triaged,
    Unloaded,
)
from shared_models.patients.patient import Patient, patient_tagged
from shared_models.patients.tags import clean_tag
from shared_models.patients.whereabouts import Leg, Place
from shared_models.patients.wording import state_of, where_is
from shared_models.triage.categories import Category, category_word
from shared_models.triage.protocol import Guided

_NOT_ON_MAX = 200


def for_tag(fold: Fold, author: Author, tag: str, command: Callable[[Patient], Action]) -> Action:
    """Give a command about the patient with this tag, who may first appear anywhere.

    A blank tag makes a record with none.
    """
    tag = clean_tag(tag)
    known = patient_tagged(fold, tag) if tag else None
    return command(known) if known else for_new_record(fold, author, tag, command)


def for_new_record(
    fold: Fold, author: Author, tag: str, command: Callable[[Patient], Action]
) -> Action:
    patient = Patient(author.new_id(), (tag,) if tag else ())
    not_on = tuple(fold.keys_of(ABOARD_ANSWERED)[:_NOT_ON_MAX])
    tagging = Action([Tagged(record=patient.id, tag=tag, not_on=not_on)] if tag else [])
    return tagging + command(patient)


def set_category(patient: Patient, category: Category, guided: Guided | None = None) -> Action:
    """A living category also takes a patient out of the morgue, in the same tap."""
    record, seen = record_for_category(patient, category), ids(patient.triages)
    triaged = Triaged(record=record, category=category, guided=guided, replaces=seen)
    return _categorise(patient, triaged)


def keep_category(patient: Patient, kept: Event[Triaged]) -> Action:
    """Settle which of two categories is right."""
    return _categorise(patient, keeping(kept, patient.triages))


def _categorise(patient: Patient, triaged: Triaged) -> Action:
    action = Action([triaged])
    if triaged.category is Category.DECEASED:
        is_news = {triage.fact.category for triage in patient.triages} != {Category.DECEASED}
        now = f"{state_of(patient)} " if patient.category else ""
        return action + caution(f"{now}This marks {patient.label} dead.", when=is_news)
    alive = f"This makes them alive, and {category_word(triaged.category)}."
    if patient.place is Place.MORGUE:
        where = "was removed from the scene" if patient.is_removed else "is in the morgue's custody"
        warning = f"{patient.label} {where}. {alive}"
        return action + return_to_journey(patient) + caution(warning)
    warning = f"{patient.label} is recorded as dead. {alive}"
    return action + caution(warning, when=patient.may_be_dead)


def return_to_journey(patient: Patient) -> Action:
    """Take back a release or the morgue: to the hospital or vehicle, or else to the scene."""
    if not patient.legs:
        seen = ids(patient.whereabouts.steps)
        return Action([Moved(record=living_record(patient), area=Area.FOUND, replaces=seen)])
    last = patient.legs[-1]
    step: Event[OnLeg] = (*last.arrivals, *last.loads)[0]
    return Action([replace(keeping(step, [step]), replaces=(step.id, *moves_of(patient)))])


def set_sector(patient: Patient, sector: str | None) -> Action:
    """Say where a patient was found, which settles a tag found in two sectors."""
    return Action([SectorSet(record=patient.id, sector=sector, replaces=ids(patient.findings))])


def move(
    patient: Patient, area: Area, site: str = "", *, refused: bool = False, morgue: str = ""
) -> Action:
    """A release or a death leaves the trips that the patient made; any other move corrects them.

    With no `site`, a patient who is at a treatment site stays at that one.
    """
    site = unless_first(PlaceKind.TREATMENT_SITE, site or patient.whereabouts.site)
    undone = [leg for leg in patient.legs if not (leg.begun and area.ends_care)]
    seen = ids(patient.whereabouts.steps)
    moved = Moved(
        record=record_for_area(patient, area),
        area=area,
        site=site if area.is_treatment else "",
        morgue=unless_first(PlaceKind.MORGUE, morgue),
        refused=refused,
        replaces=seen,
    )
    is_riding = area is Area.RELEASED and patient.place is Place.IN_TRANSIT
    warning = off_trip_caution(patient, undone, f" They are then: {area.label}.")
    warning += caution(f"{state_of(patient)} This releases them.", when=is_riding)
    return Action([*taking_back(patient, undone), moved]) + warning


def off_trip_caution(patient: Patient, legs: Iterable[Leg], then: str = "") -> Action:
    sentence = f"{patient.label} has left: {where_is(patient)}. This takes them off that trip."
    return caution(sentence + then, when=any(leg.begun for leg in legs))


def taking_back(patient: Patient, legs: Iterable[Leg]) -> list[Fact]:
    events: list[Event[OnLeg]] = [event for leg in legs for event in (*leg.loads, *leg.arrivals)]
    seen = {
        record: ids(step for step in events if step.fact.record == record)
        for record in patient.records
    }
    return [Unloaded(record=record, replaces=steps) for record, steps in seen.items() if steps]


def moves_of(patient: Patient) -> tuple[str, ...]:
    """What a loading or an arrival replaces: the steps that are not part of the journey."""
    return ids(step for step in patient.whereabouts.steps if not isinstance(step.fact, OnLeg))


def keep_place(patient: Patient, area: Area | None) -> Action:
    """Settle a concurrent release or morgue: for a move to `area`, or with none for the journey."""
    steps = patient.whereabouts.steps
    moves = [step for step in of_kind(steps, Moved) if step.fact.area is area]
    if not moves:
        action = return_to_journey(patient)
    else:
        unbegun = [leg for leg in patient.legs if not leg.begun]
        action = Action([*taking_back(patient, unbegun), keeping(moves[0], steps)])
    is_death = area is Area.MORGUE and not patient.dead
    return action + caution(f"This counts {patient.label} as dead.", when=is_death)
