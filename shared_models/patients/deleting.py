"""Deleting a record that was made by mistake, and restoring it."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, caution
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.morgue.chain import steps_of
from shared_models.patients.facts import Restored, Withdrawn
from shared_models.patients.patient import Patient, deleted_record
from shared_models.patients.wording import state_of


@dataclass(frozen=True)
class Deleted:
    patient: Patient
    """As they read before."""
    records: tuple[str, ...]
    deletion: Event[Withdrawn]


def strike_out(fold: Fold, records: Iterable[str]) -> Action:
    """Nobody of these records exists. Anything recorded of them meanwhile keeps them."""
    return Action(
        [
            Withdrawn(record=record, replaces=ids(fold.history(("record", record))))
            for record in records
        ]
    )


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
    """The latest first. Records that one tap deleted under one tag are listed as one."""
    found: dict[tuple[str, str, int], Deleted] = {}
    for record in fold.keys_of("withdrawn"):
        if patient := deleted_record(fold, record):
            withdrawals = of_kind(fold.about(("withdrawn", record)), Withdrawn)
            last = max(withdrawals, key=lambda withdrawal: len(withdrawal.fact.replaces))
            key = (patient.label, last.writer, last.time_ms)
            others = found[key].records if key in found else ()
            found[key] = Deleted(patient, (*others, record), last)
    return tuple(sorted(found.values(), key=lambda deleted: -deleted.deletion.time_ms))


def restore(deleted: Deleted) -> Action:
    return Action([Restored(record=record) for record in deleted.records])
