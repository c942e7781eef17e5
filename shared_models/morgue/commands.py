"""What the morgue does. Nothing here refuses to record what has happened."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from shared_models.clock import minute_of_day
from shared_models.details import slots
from shared_models.details.notes import (
    Held,
    Values,
    cleaned,
    is_withheld,
    latest_notes,
    new_detail,
    readable_values,
)
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author, caution
from shared_models.log.detail import Sort
from shared_models.log.event import Event, ids, keeping, of_kind
from shared_models.log.fold import Fold
from shared_models.morgue.chain import (
    CustodyStep,
    HandedOver,
    ItemKind,
    ItemListed,
    Pronounced,
    Removed,
)
from shared_models.morgue.custody import Body, Charge, Item, items
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area, Triaged
from shared_models.patients.patient import Patient, patient_tagged
from shared_models.patients.tags import clean_tag, issue_tag
from shared_models.patients.whereabouts import Place
from shared_models.patients.wording import state_of
from shared_models.text import same_name
from shared_models.triage.categories import Category

_LOCATING = ("location", "grid", "position", "jpeg")


def find_dead(patient: Patient) -> Action:
    """A death that is known is said again, so that it meets any concurrent reversal of it."""
    if patient.category is not Category.DECEASED:
        return set_category(patient, Category.DECEASED)
    deaths = [triage for triage in patient.triages if triage.fact.category is Category.DECEASED]
    return Action([keeping(deaths[0], deaths)])


def receive(patient: Patient, morgue: str = "") -> Action:
    """Someone who is in a morgue already stays in that one."""
    is_there = patient.place is Place.MORGUE
    return find_dead(patient) + (
        Action() if is_there else move(patient, Area.MORGUE, morgue=morgue)
    )


def move_to_morgue(patient: Patient, morgue: str) -> Action:
    """From one morgue to another, which is a step in the chain of custody."""
    if patient.place is not Place.MORGUE:
        raise FirstwaveError(f"{state_of(patient)} They are in no morgue.")
    is_there = same_name(patient.whereabouts.morgue, morgue)
    return Action() if is_there else move(patient, Area.MORGUE, morgue=morgue)


def receiving_caution(fold: Fold, patient: Patient, typed: Values, held: Held) -> Action:
    """Asks before a body is moved, unless something typed or recorded says where it lay."""
    entries = (typed, *readable_values(patient, slots.PARTICULARS, held))
    is_located = (
        any(entry.get(key, "").strip() for entry in entries for key in _LOCATING)
        or any(latest_notes(patient, slot) for slot in (slots.POSITION, slots.PHOTO))
        or is_withheld(fold, patient, held, slots.PARTICULARS)
    )
    return caution("No original location is given.", when=not is_located)


def pronounce(fold: Fold, author: Author, body: Body, values: Values) -> Action:
    if not cleaned(values).get("by"):
        raise FirstwaveError("Say who pronounced the death.")
    if "time" in cleaned(values):
        minute_of_day(values["time"])
    said = partial(Pronounced, triages=ids(of_kind(body.patient.events, Triaged)))
    earlier = of_kind(body.steps, Pronounced)
    return find_dead(body.patient) + _step(fold, author, body.record, said, values, earlier)


def hand_over(fold: Fold, author: Author, charge: Charge, values: Values) -> Action:
    if not cleaned(values).get("to"):
        raise FirstwaveError("Say who took custody.")
    return _step(fold, author, charge.record, HandedOver, values)


def remove(fold: Fold, author: Author, charge: Charge, values: Values) -> Action:
    """Given again, it adds an authorisation that came late. The first entry stays in the chain."""
    if charge.removals and "coroner" not in cleaned(values):
        raise FirstwaveError("Name the coroner or deputy who authorised it.")
    said = partial(Removed, authorised="coroner" in cleaned(values), late=bool(charge.removals))
    arrival = receive(charge.patient) if isinstance(charge, Body) else Action()
    how = "" if "coroner" in cleaned(values) else ", with no authorisation from the coroner"
    warning = caution(f"This releases {charge.label}{how}.", when=not charge.removals)
    return arrival + _step(fold, author, charge.record, said, values) + warning


def list_item(
    fold: Fold, author: Author, kind: ItemKind, tag: str, body: str | None, values: Values
) -> Action:
    """With no tag, it is issued an id to write on its bag."""
    if not cleaned(values).get("description"):
        raise FirstwaveError("Say what it is.")
    tag = clean_tag(tag) or issue_tag(author.new_id)
    said = partial(ItemListed, item=kind, tag=tag, body=body)
    return _step(fold, author, author.new_id(), said, values) + _tag_in_use(fold, tag, body)


def _tag_in_use(fold: Fold, tag: str, body: str | None) -> Action:
    """A bag may carry the tag of the body with which it is kept."""
    wearer = patient_tagged(fold, tag)
    if wearer and body not in wearer.records:
        return caution(f"That is a patient's tag: {state_of(wearer)}")
    is_taken = any(item.label == tag for item in items(fold))
    return caution(f"Another bag has the tag {tag} already.", when=is_taken)


def keep_with(item: Item, body: str | None) -> Action:
    """Say to which body an item belongs, or that it belongs to none."""
    seen = ids(of_kind(item.steps, ItemListed))
    return Action([replace(item.listing.fact, body=body, replaces=seen)])


def _step(
    fold: Fold,
    author: Author,
    record: str,
    said: Callable[..., CustodyStep],
    values: Values,
    earlier: list[Event[Pronounced]] | None = None,
) -> Action:
    detail = new_detail(fold, author, record, Sort.MORGUE, cleaned(values))
    return Action([said(record=record, detail=detail.id, replaces=ids(earlier or ()))], [detail])
