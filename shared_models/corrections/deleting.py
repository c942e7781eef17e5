"""Deleting a record that was made by mistake, and restoring it."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, caution
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.morgue.chain import steps_of
from shared_models.patients.facts import Restored, Withdrawn
from shared_models.patients.patient import Patient, before_deletion, is_deleted, merges_of
from shared_models.patients.wording import state_of


@dataclass(frozen=True)
class Deleted:
    patient: Patient
    """As they read before."""
    records: tuple[str, ...]
    deletion: Event[Withdrawn]


def strike_out(fold: Fold, records: Iterable[str]) -> Action:
    """Nobody of these records exists. Anything recorded of them meanwhile keeps them."""
    seen = {record: ids(fold.history(("record", record))) for record in records}
    return Action([Withdrawn(record=record, replaces=events) for record, events in seen.items()])


def delete(fold: Fold, patient: Patient) -> Action:
    if steps_of(fold, patient.records):
        raise FirstwaveError(
            f"{patient.label} has a chain of custody. If there is no such person, "
            "the morgue first takes back each of its steps."
        )
    warning = f"{state_of(patient)} This deletes them from every count."
    return strike_out(fold, patient.records) + caution(warning)


@derived
def deleted_patients(fold: Fold) -> tuple[Deleted, ...]:
    """The latest first. The records of one patient that one tap deleted are listed as one."""
    by_tap: dict[tuple[int, str], dict[str, Event[Withdrawn]]] = {}
    for record in fold.keys_of("withdrawn"):
        if is_deleted(fold, record):
            withdrawals = of_kind(fold.about(("withdrawn", record)), Withdrawn)
            last = max(withdrawals, key=lambda withdrawal: len(withdrawal.fact.replaces))
            by_tap.setdefault((last.time_ms, last.writer), {})[record] = last
    return tuple(
        Deleted(before_deletion(fold, records), records, deletions[records[0]])
        for _, deletions in sorted(by_tap.items(), reverse=True)
        for records in _by_patient(fold, deletions)
    )


def _by_patient(fold: Fold, records: Iterable[str]) -> list[tuple[str, ...]]:
    """Those that a tag or a merge had joined."""
    group_of = {record: {record} for record in records}
    first_with: dict[tuple[str, str], str] = {}
    for record in list(group_of):
        joins = [("tag", tag) for tag in before_deletion(fold, [record]).tags]
        joins += [("merge", event.id) for event in merges_of(fold, record)]
        group = {record}.union(*(group_of[first_with.setdefault(join, record)] for join in joins))
        group_of |= dict.fromkeys(group, group)
    return sorted({tuple(sorted(group)) for group in group_of.values()})


def restore(deleted: Deleted) -> Action:
    return Action([Restored(record=record) for record in deleted.records])
