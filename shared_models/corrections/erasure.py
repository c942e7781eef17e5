"""Erasing all that might identify a patient."""

from shared_models.details.notes import Erased, NamesDetail
from shared_models.log.action import Action
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold
from shared_models.morgue.chain import chain_of, listed_with
from shared_models.patients.patient import Patient
from shared_models.reunification.inquiries import inquiries_about


def erase(fold: Fold, patient: Patient) -> Action:
    """Have every peer delete a patient's details: earlier versions, effects and inquiries."""
    custody = chain_of(fold, (*patient.records, *listed_with(fold, patient.records)))
    own = (event for record in patient.records for event in fold.history(("record", record)))
    named = of_kind((*own, *custody, *inquiries_about(fold, patient)), NamesDetail)
    details = tuple(dict.fromkeys(event.fact.detail for event in named))
    return Action([Erased(details=details)] if details else [])
