"""The situation report. Each version keeps the figures as they stood when it was issued."""

import re
from dataclasses import replace

from shared_models.agency.bed_report import beds_in_words
from shared_models.agency.figures import hospitals_in_words, situation_in_words
from shared_models.agency.operations import OPERATIONS_CENTER, REPORTS, officer, period_in_words
from shared_models.agency.requests import counted_requests
from shared_models.agency.sheets import SHEETS
from shared_models.centers.chart import me
from shared_models.centers.duty_calls import PRIMARY
from shared_models.centers.entries import Entry, entries_of
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Part, Section, own
from shared_models.centers.state import activation_of, event_name

_STATUSES = ("Managed locally", "Some help needed", "Much help needed")
_CARRIED_OVER = ("status", "prognosis", "actions", "contact")
_LEVEL_IN_ACTIONS = re.compile(r"^Operations center: \w+\.\s*")
"""Where the first release gave it. Carried over, it would go out of date."""


def report_parts(center: Center) -> list[Part]:
    issued = entries_of(center.own, REPORTS)
    levels = [field for field in OPERATIONS_CENTER.fields if field.choices]
    section = Section(
        REPORTS,
        "Situation report",
        (
            Field("version", "Version", worked_out=lambda entry: _version(entry, issued)),
            Field(
                "issued", "Issued", worked_out=lambda entry: center.clock.local_time(entry.first_ms)
            ),
            Field("incident", "Incident", is_live=True),
            Field("period", "Operational period", is_live=True),
            *(replace(field, required=False, is_live=True) for field in levels),
            Field("status", "Status", choices=_STATUSES),
            Field("prognosis", "Prognosis", choices=("Improving", "No change", "Worsening")),
            Field("patients", "Patients", Kind.LINES, is_live=True),
            Field("hospitals", "Hospitals", Kind.LINES, is_live=True),
            Field("beds", "Beds", Kind.LINES, is_live=True),
            Field("actions", "Actions taken", Kind.LINES),
            Field("needs", "Needs", Kind.LINES, is_live=True),
            Field("contact", "Contact"),
        ),
        as_pages=True,
        is_final=True,
        verb="Issue a report",
    )
    activation = activation_of(center.own)
    last_version = max((entry.number("version_id") or 0 for entry in issued), default=0)
    start = {
        "version_id": str(last_version + 1),
        "incident": event_name(center),
        "period": period_in_words(center),
        "patients": situation_in_words(center),
        "hospitals": hospitals_in_words(center),
        "beds": beds_in_words(center),
        **{field.key: activation[field.key] if activation else "" for field in levels},
        "needs": "\n".join(
            f"{need.title} for {need.entry['agency'] or 'the agency'}: {need.state.lower()}."
            for need in counted_requests(center)
            if need.is_open
        ),
        "contact": officer(center.own, PRIMARY) or me(center, SHEETS)["name"],
    }
    start |= {key: issued[-1][key] for key in _CARRIED_OVER if issued and issued[-1][key]}
    start["actions"] = _LEVEL_IN_ACTIONS.sub("", start.get("actions", ""))
    note = (
        "For the EMS agency, the RDMHC/S and the state's duty officers at once. Issue another each "
        "operational period, when the status or prognosis changes, and on request."
    )
    return [own(center, section, start, note=note)]


def _version(report: Entry, issued: list[Entry]) -> str:
    """Two that were issued concurrently keep their number, and gain a letter."""
    same = sorted(entry.id for entry in issued if entry["version_id"] == report["version_id"])
    letter = chr(ord("a") + same.index(report.id) % 26) if len(same) > 1 else ""
    return report["version_id"] + letter
