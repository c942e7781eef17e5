"""Patients who have become more urgent while they wait."""

from dataclasses import dataclass

from shared_models.log.event import Event, nearest, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.patients.facts import Triaged
from shared_models.patients.patient import Patient, awaiting_transport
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


@derived
def upgrades(fold: Fold) -> tuple[Upgrade, ...]:
    """Of those who await transport, the latest first."""
    found = filter(None, map(upgrade_of, awaiting_transport(fold)))
    return tuple(sorted(found, key=lambda upgrade: -upgrade.triage.time_ms))
