"""What the morgue does. Nothing here refuses to record what has happened."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from shared_models.clock import minute_of_day
from shared_models.details.detail import Sort
from shared_models.details.notes import Values, cleaned, naming_events, new_detail
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.fold import Fold
from shared_models.morgue.chain import (
    CustodyStep,
    HandedOver,
    ItemKind,
    ItemListed,
    Pronounced,
    Removed,
    StepWithdrawn,
)
from shared_models.morgue.custody import Body, Charge, Item
from shared_models.patients.commands import move, set_category
from shared_models.patients.facts import Area, Triaged
from shared_models.patients.patient import Patient
from shared_models.patients.tags import clean_tag, issue_tag
from shared_models.patients.whereabouts import Place
from shared_models.triage.categories import Category


def find_dead(patient: Patient) -> Action:
    is_marked = patient.category is Category.DECEASED
    return Action() if is_marked else set_category(patient, Category.DECEASED)


def receive(patient: Patient) -> Action:
    is_there = patient.place is Place.MORGUE
    return find_dead(patient) + (Action() if is_there else move(patient, Area.MORGUE))


def pronounce(fold: Fold, author: Author, body: Body, values: Values) -> Action:
    if not cleaned(values).get("by"):
        raise FirstwaveError("Say who pronounced the death.")
    if "time" in cleaned(values):
        minute_of_day(values["time"])
    said = partial(Pronounced, triages=ids(of_kind(body.patient.events, Triaged)))
    return _step(fold, author, body.id, said, values, of_kind(body.steps, Pronounced))


def hand_over(fold: Fold, author: Author, charge: Charge, values: Values) -> Action:
    if not cleaned(values).get("to"):
        raise FirstwaveError("Say who took custody.")
    return _step(fold, author, charge.id, HandedOver, values)


def remove(fold: Fold, author: Author, charge: Charge, values: Values) -> Action:
    """Given again, it adds an authorisation that came late. The first entry stays in the chain."""
    if charge.removals and "coroner" not in cleaned(values):
        raise FirstwaveError("Name the coroner or deputy who authorised it.")
    said = partial(Removed, authorised="coroner" in cleaned(values))
    arrival = receive(charge.patient) if isinstance(charge, Body) else Action()
    return arrival + _step(fold, author, charge.id, said, values)


def list_item(
    fold: Fold, author: Author, kind: ItemKind, tag: str, body: str | None, values: Values
) -> Action:
    """With no tag, it is issued an id to write on its bag."""
    if not cleaned(values).get("description"):
        raise FirstwaveError("Say what it is.")
    said = partial(ItemListed, item=kind, tag=clean_tag(tag) or issue_tag(author.new_id), body=body)
    return _step(fold, author, author.new_id(), said, values)


def keep_with(item: Item, body: str | None) -> Action:
    """Say to which body an item belongs, or that it belongs to none."""

    def relisted(listings: list[Event[ItemListed]], with_body: str | None) -> Action:
        return Action([replace(item.listing.fact, body=with_body, replaces=ids(listings))])

    action = relisted(of_kind(item.steps, ItemListed), body)
    action.undo = lambda later: relisted(
        later.latest(("item", item.id), ItemListed), item.listing.fact.body
    )
    return action


def withdraw_step(step: Event[CustodyStep]) -> Action:
    """It stays in the history, and no longer counts."""
    return Action(
        [StepWithdrawn(record=step.fact.record, replaces=(step.id,))],
        undo=lambda later: Action([replace(step.fact, replaces=())]),
    )


def _step(
    fold: Fold,
    author: Author,
    record: str,
    said: Callable[..., CustodyStep],
    values: Values,
    earlier: list[Event[Pronounced]] | None = None,
) -> Action:
    detail = new_detail(fold, author, record, Sort.MORGUE, cleaned(values))
    step = said(record=record, detail=detail.id, replaces=ids(earlier or ()))

    def undo(later: Fold) -> Action:
        taken_back = StepWithdrawn(record=record, replaces=ids(naming_events(later, detail.id)))
        return Action([taken_back, *(replace(each.fact, replaces=()) for each in earlier or ())])

    return Action([step], [detail], undo)
