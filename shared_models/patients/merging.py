"""Merging two records of one person, and splitting two people who were taken for one."""

import itertools
import re
from collections.abc import Iterable

from shared_models.log.action import Action, caution
from shared_models.log.event import Event, of_kind
from shared_models.log.fold import Fold
from shared_models.patients.facts import Merged, Split, Tagged
from shared_models.patients.patient import (
    Patient,
    is_deleted,
    merges_of,
    patient_tagged,
    taggings_in,
)
from shared_models.patients.tags import clean_tag
from shared_models.patients.wording import state_of
from shared_models.text import natural_order

_SUFFIX = re.compile(r"(?:/[0-9]+)+")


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
    """Make some of a patient's records another person. A tag that both wear gains a number."""
    staying = [record for record in patient.records if record not in leaving]
    if not staying or not leaving:
        return Action()
    joins = {
        event.id: event
        for record in leaving
        for event in merges_of(fold, record)
        if any(end in staying for end in event.fact.pair)
    }
    going, kept = _taggings(fold, leaving), _taggings(fold, staying)
    shared = sorted(going.keys() & kept.keys())
    splits = (said for tag in shared for said in _renaming(fold, tag, going[tag], kept[tag]))
    return Action([*splits, *map(_parting, joins.values())])


def sharers_of(fold: Fold, tag: str) -> tuple[str, ...]:
    """Where a split left several patients wearing one tag, what each is now called."""
    splits = (name for name in fold.keys_of("split") if name.startswith(tag))
    called = [*(name for name in splits if _SUFFIX.fullmatch(name, len(tag))), tag]
    found = {wearer.id: name for name in called if (wearer := patient_tagged(fold, name))}
    return tuple(sorted(found.values(), key=natural_order)) if len(found) > 1 else ()


def _taggings(fold: Fold, records: Iterable[str]) -> dict[str, list[Event[Tagged]]]:
    """By tag."""
    worn: dict[str, list[Event[Tagged]]] = {}
    for record in records:
        for event in taggings_in(fold.about(("record", record))):
            worn.setdefault(event.fact.tag, []).append(event)
    return worn


def _parting(join: Event[Merged]) -> Merged:
    return Merged(record=join.fact.record, other=join.fact.other, same=False, replaces=(join.id,))


def _renaming(
    fold: Fold, tag: str, going: list[Event[Tagged]], kept: list[Event[Tagged]]
) -> list[Split]:
    """Records that share a tag are one patient, so devices that are apart must never give two
    people the same new one. Its number is therefore the record's turn in wearing the tag, and of
    two the first keeps the tag, whichever was split off.
    """
    given = sorted(of_kind(fold.about(("tag", tag)), Tagged), key=lambda event: event.time_ms)
    records = dict.fromkeys(event.fact.record for event in given)
    wearers = [record for record in records if not is_deleted(fold, record)]

    def turn(taggings: list[Event[Tagged]]) -> int:
        return min(wearers.index(event.fact.record) for event in taggings) + 1

    is_one_left = len({event.fact.record for event in kept}) == 1
    renamed = max(going, kept, key=turn) if is_one_left else going
    called = (f"{tag}/{number}" for number in itertools.count(turn(renamed), len(wearers)))
    free = next(name for name in called if patient_tagged(fold, name) is None)
    return [Split(record=event.fact.record, tag=free, replaces=(event.id,)) for event in renamed]
