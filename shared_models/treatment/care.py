"""Vital signs, and when each patient is due a re-check."""

import re

from shared_models.details.notes import Values, add_entry, cleaned, latest_notes
from shared_models.details.slots import TREATMENT, VITALS
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, meant_triages
from shared_models.plans.plan import RECHECK_MINUTES, Plan
from shared_models.triage.categories import Category

# Wide enough for anything that can be measured. They catch only a slip of the thumb.
_VITAL_LIMITS = {"pulse": ("Pulse", 350), "breaths": ("Breaths", 150), "oxygen": ("SpO2", 100)}
_PRESSURE = re.compile(r"([0-9]{1,3})(?:\s*[/ .,-]\s*([0-9]{1,3}|P))?", re.IGNORECASE)


def record_vitals(fold: Fold, author: Author, patient: Patient, values: Values) -> Action:
    values = cleaned(values)
    if not values:
        raise FirstwaveError("Enter at least one vital sign.")
    for key, (name, limit) in _VITAL_LIMITS.items():
        given = values.get(key, "0").removesuffix("%").strip()
        if not (given.isdecimal() and len(given) < 4 and int(given) <= limit):
            raise FirstwaveError(f"{name} must be a whole number from 0 to {limit}.")
    if "pressure" in values:
        pressure = _PRESSURE.fullmatch(values["pressure"])
        if pressure is None:
            raise FirstwaveError("Write the blood pressure as 120/80, or 90/P.")
        values["pressure"] = "/".join(filter(None, pressure.groups())).upper()
    return add_entry(fold, author, patient, VITALS, values)


def record_treatment(fold: Fold, author: Author, patient: Patient, given: str) -> Action:
    values = cleaned({"given": given})
    if not values:
        raise FirstwaveError("Choose a treatment, or type one.")
    return add_entry(fold, author, patient, TREATMENT, values)


def last_checked_ms(patient: Patient, now_ms: int) -> int | None:
    """The last triage or vital signs. A time well ahead of now is a wrong clock, and no check."""
    checks = [*meant_triages(patient.events), *latest_notes(patient, VITALS)]
    return max((each.time_ms for each in checks if each.time_ms < now_ms + 120_000), default=None)


def overdue_ms(plan: Plan | None, patient: Patient, now_ms: int) -> int | None:
    """How long ago a re-check fell due, or None if none is."""
    if patient.dead:
        return None
    checked_ms = last_checked_ms(patient, now_ms)
    if checked_ms is None:
        return max(now_ms - patient.first_seen_ms, 0)
    intervals = RECHECK_MINUTES | (plan.recheck_minutes if plan else {})
    late_ms = now_ms - checked_ms - intervals[patient.category or Category.IMMEDIATE] * 60_000
    return late_ms if late_ms >= 0 else None
