"""Patients who have become more urgent while they wait."""

from dataclasses import dataclass

from shared_models.log.event import Event, nearest, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed
from shared_models.patients.facts import Triaged
from shared_models.patients.patient import Patient, every_awaiting, urgency_order
from shared_models.triage.categories import Category, urgency


@dataclass(frozen=True)
class Upgrade:
    patient: Patient
    was: Category
    triage: Event[Triaged]
    """The one that raised it. A re-check that finds the same is no upgrade."""


def upgrade_of(patient: Patient) -> Upgrade | None:
    now = patient.category
    if now not in (Category.IMMEDIATE, Category.DELAYED):
        return None
    saying = [triage for triage in patient.triages if triage.fact.category is now]
    earlier = nearest(saying, patient.events, Triaged, lambda said: said.category is not now)
    was = min((triage.fact.category for triage in earlier), key=urgency, default=None)
    if was is None or urgency(was) < urgency(now):
        return None
    replaced = {triage.id for triage in earlier}
    raising = [
        triage
        for triage in of_kind(patient.events, Triaged)
        if triage.fact.category is now and replaced.intersection(triage.fact.replaces)
    ]
    if any(triage.fact.undoes for triage in raising):
        return None
    return Upgrade(patient, was, (*raising, *patient.triages)[0])


@listed(every_awaiting)
def upgrades(fold: Fold, patient: Patient) -> Ranked[Upgrade]:
    """Of those who await transport, the latest first."""
    if upgrade := upgrade_of(patient):
        yield None, (-upgrade.triage.time_ms, urgency_order(patient)), upgrade


@derived
def upgraded_by_others(fold: Fold, writer: str) -> frozenset[str]:
    """The ids of those triages."""
    raised = (upgrade.triage for upgrade in upgrades(fold))
    return frozenset(triage.id for triage in raised if triage.writer != writer)
