"""Merging two records of one person, and splitting two people who were taken for one."""

import itertools
import re

from shared_models.log.action import Action, caution
from shared_models.log.event import Event, of_kind
from shared_models.log.fold import Fold
from shared_models.patients.facts import Merged, Split, Tagged, Untagged
from shared_models.patients.patient import Patient, merges_of, patient_tagged, taggings_in
from shared_models.patients.tags import clean_tag
from shared_models.patients.wording import state_of
from shared_models.text import natural_order

_SHARED_TAG = re.compile(r"(.*)/[0-9]+")


def merge(one: Patient, other: Patient) -> Action:
    """Whatever the two records disagree on becomes a conflict, to be settled as any other."""
    if one.id == other.id:
        return Action()
    warning = f"{state_of(one)} {state_of(other)} This makes them one person."
    doubt = caution(warning, when=one.may_be_dead != other.may_be_dead)
    return Action([Merged(record=one.id, other=other.id)]) + doubt


def add_tag(fold: Fold, patient: Patient, tag: str) -> Action:
    """A further id on the same person. If it has a record already, the two are merged."""
    tag = clean_tag(tag)
    if known := patient_tagged(fold, tag):
        return merge(patient, known)

    return Action([Tagged(record=patient.id, tag=tag)])


def split(fold: Fold, patient: Patient, leaving: tuple[str, ...]) -> Action:
    """Make some of a patient's records another person. A tag that both wear gains "/2"."""
    staying = [record for record in patient.records if record not in leaving]
    if not staying or not leaving:
        return Action()
    kept_tags = {event.fact.tag for record in staying for event in _taggings(fold, record)}
    taggings = (event for record in leaving for event in _taggings(fold, record))
    shared = [event for event in taggings if event.fact.tag in kept_tags]
    joins = {
        event.id: event
        for record in leaving
        for event in merges_of(fold, record)
        if any(end in staying for end in event.fact.pair)
    }
    splits = [
        Split(record=event.fact.record, tag=_free_tag(fold, event.fact.tag), replaces=(event.id,))
        for event in shared
    ]

    return Action([*splits, *map(_parting, joins.values())])


def sharers_of(fold: Fold, tag: str) -> tuple[str, ...]:
    """Where a split left several patients wearing one tag, what each is now called."""
    splits = filter(None, map(_SHARED_TAG.fullmatch, fold.keys_of("split")))
    called = [*(split[0] for split in splits if split[1] == tag), tag]
    found = {wearer.id: name for name in called if (wearer := patient_tagged(fold, name))}
    return tuple(sorted(found.values(), key=natural_order)) if len(found) > 1 else ()


def _taggings(fold: Fold, record: str) -> list[Event[Tagged]]:
    return taggings_in(of_kind(fold.about(("record", record)), Tagged, Untagged))


def _parting(join: Event[Merged]) -> Merged:
    return Merged(record=join.fact.record, other=join.fact.other, same=False, replaces=(join.id,))


def _free_tag(fold: Fold, tag: str) -> str:
    called = (f"{tag}/{number}" for number in itertools.count(2))
    return next(tag for tag in called if patient_tagged(fold, tag) is None)
