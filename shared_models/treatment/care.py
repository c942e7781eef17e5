"""Vital signs, and when each patient is due a re-check."""

import re
from collections.abc import Hashable

from shared_models.details.notes import Values, add_entry, cleaned, latest_notes
from shared_models.details.slots import TREATMENT, VITALS
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action, Author, caution
from shared_models.log.fold import Fold
from shared_models.log.indexes import Ranked, listed
from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient, every_awaiting, meant_triages, urgency_order
from shared_models.plans.plan import RECHECK_MINUTES, Plan
from shared_models.text import name_key
from shared_models.triage.categories import Category

CLOCK_SLACK_MS = 120_000
"""A time that is further ahead than this comes from a wrong clock."""

_USUAL = {
    "pulse": ("a pulse", range(20, 251)),
    "breaths": ("a breathing rate", range(1, 81)),
    "oxygen": ("an SpO2", range(40, 101)),
}
"""Wide enough for a child or for someone near death. They catch only a slip of the thumb."""
_SYSTOLIC, _DIASTOLIC = range(40, 301), range(10, 201)
_NUMBER = re.compile(r"\d{1,6}")
_PRESSURE = re.compile(r"([0-9]{1,6})(?:\s*[/ .,-]\s*([0-9]{1,6}|P))?", re.IGNORECASE)


def record_vitals(fold: Fold, author: Author, patient: Patient, values: Values) -> Action:
    """An unlikely number is questioned. Only what is no number at all is refused."""
    values, unlikely = cleaned(values), []
    if not values:
        raise FirstwaveError("Enter at least one vital sign.")
    for key, (name, usual) in _USUAL.items():
        if key in values:
            given = values[key].removesuffix("%").strip()
            if not _NUMBER.fullmatch(given):
                raise FirstwaveError(f"Write {name} as a whole number.")
            unlikely += [f"{name} of {given}"] if int(given) not in usual else []
    if "pressure" in values:
        values["pressure"], is_likely = _pressure(values["pressure"])
        unlikely += [f"a blood pressure of {values['pressure']}"] if not is_likely else []
    question = caution(f"Check {' and '.join(unlikely)}, which is unlikely.", when=unlikely)
    return add_entry(fold, author, patient, VITALS, values) + question


def _pressure(written: str) -> tuple[str, bool]:
    """As it is stored, and whether it is likely."""
    read = _PRESSURE.fullmatch(written)
    if read is None:
        raise FirstwaveError("Write the blood pressure as 120/80, or 90/P.")
    upper, lower = int(read[1]), read[2] or ""
    fits_below = not lower.isdecimal() or (int(lower) in _DIASTOLIC and int(lower) < upper)
    return "/".join(filter(None, read.groups())).upper(), upper in _SYSTOLIC and fits_below


def record_treatment(fold: Fold, author: Author, patient: Patient, given: str) -> Action:
    values = cleaned({"given": given})
    if not values:
        raise FirstwaveError("Choose a treatment, or type one.")
    return add_entry(fold, author, patient, TREATMENT, values)


def last_checked_ms(patient: Patient, now_ms: int) -> int | None:
    """The last triage or vital signs. A time well ahead of now is a wrong clock, and no check."""
    return max((at for at in _checks_ms(patient) if at < now_ms + CLOCK_SLACK_MS), default=None)


def _checks_ms(patient: Patient) -> list[int]:
    checks = (*meant_triages(patient.events), *latest_notes(patient, VITALS))
    return [event.time_ms for event in checks]


def _interval_ms(plan: Plan | None, patient: Patient) -> int:
    if patient.category is Category.NOT_BREATHING:
        # It is due until a clinician gives another category.
        return 0
    intervals = RECHECK_MINUTES | (plan.recheck_minutes if plan else {})
    return intervals[patient.category or Category.IMMEDIATE] * 60_000


def overdue_ms(plan: Plan | None, patient: Patient, now_ms: int) -> int | None:
    """How long ago a re-check fell due, or None if none is."""
    if patient.dead:
        return None
    checked_ms = last_checked_ms(patient, now_ms)
    if checked_ms is None:
        return max(now_ms - patient.first_seen_ms, 0)
    late_ms = now_ms - checked_ms - _interval_ms(plan, patient)
    return late_ms if late_ms >= 0 else None


def overdue_awaiting(fold: Fold, now_ms: int) -> list[Patient]:
    """Of those who await transport, most urgent first."""
    return _overdue(fold, None, now_ms)


def awaiting_clinician(fold: Fold) -> tuple[Patient, ...]:
    """Those at the scene who are Not breathing, the longest waiting first."""
    return _not_breathing(fold, None)


@listed(every_awaiting)
def _not_breathing(fold: Fold, patient: Patient) -> Ranked[Patient]:
    if patient.category is Category.NOT_BREATHING:
        yield None, (patient.triages[0].time_ms,), patient


def overdue_in(fold: Fold, area: Area, site: str, now_ms: int) -> list[Patient]:
    return _overdue(fold, (area, name_key(site)), now_ms)


def _overdue(fold: Fold, group: Hashable, now_ms: int) -> list[Patient]:
    plan, believed_ms = plan_of(fold), now_ms + CLOCK_SLACK_MS
    return [
        patient
        for checked_ms, due_ms, patient in _rechecks(fold, group)
        if (
            due_ms <= now_ms
            if checked_ms < believed_ms
            else overdue_ms(plan, patient, now_ms) is not None
        )
    ]


@listed(every_awaiting)
def _rechecks(fold: Fold, patient: Patient) -> Ranked[tuple[int, int, Patient]]:
    """When each was last checked, and is next due. One who never was has always been due."""
    checks_ms, order = _checks_ms(patient), urgency_order(patient)
    due_ms = max(checks_ms) + _interval_ms(plan_of(fold), patient) if checks_ms else 0
    row = max(checks_ms, default=0), due_ms, patient
    yield None, order, row
    if site := patient.whereabouts.site:
        yield (patient.whereabouts.area, name_key(site)), order, row
