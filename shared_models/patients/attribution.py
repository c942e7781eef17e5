"""Which of a patient's records a new event names.

Records that share a tag may be two people, and a split leaves each event with the record that it
names. So each goes to the likeliest, and never to one that chance has picked.
"""

from dataclasses import replace

from shared_models.log.event import of_kind, standing
from shared_models.patients.facts import Area, InSector, Triaged
from shared_models.patients.patient import Patient
from shared_models.triage.categories import LIVING, Category, urgency


def living_record(patient: Patient) -> str:
    """For care. The most urgent, since that is the account that is shown."""
    return _first(patient, _in(patient, *LIVING))


def dead_record(patient: Patient) -> str:
    return _first(patient, _in(patient, Category.DECEASED) or _in(patient, *LIVING))


def record_for_category(patient: Patient, category: Category) -> str:
    """One that has it already. Else the least urgent, so that a split hides no Immediate."""
    if category is Category.DECEASED:
        return dead_record(patient)
    return _first(patient, _in(patient, category) or _in(patient, *LIVING)[::-1])


def record_for_area(patient: Patient, area: Area) -> str:
    if area is Area.MORGUE:
        return dead_record(patient)
    if area is Area.RELEASED:
        return record_for_category(patient, Category.MINOR)
    belonging = [] if area is Area.FOUND else _in(patient, Category(area))
    return _first(patient, belonging or _in(patient, *LIVING))


def as_met_by(patient: Patient, writer: str) -> Patient:
    """A device that found just one of the records means that one."""
    findings = of_kind(patient.events, InSector)
    found = {event.fact.record for event in findings if event.writer == writer}
    return replace(patient, meant=patient.meant or min(found)) if len(found) == 1 else patient


def as_dead(patient: Patient) -> Patient:
    return replace(patient, meant=dead_record(patient))


def _in(patient: Patient, *categories: Category) -> list[str]:
    """The records that would have one of these after a split, the most urgent first."""
    triages = of_kind(patient.events, Triaged)
    accounts = [
        triage.fact
        for record in patient.records
        for triage in standing(triage for triage in triages if triage.fact.record == record)
        if triage.fact.category in categories
    ]
    accounts.sort(key=lambda account: urgency(account.category))
    return [account.record for account in accounts]


def _first(patient: Patient, likely: list[str]) -> str:
    return patient.meant or next(iter(likely), patient.id)
