"""The Liaison Officer's status report. It is in the county's log, for the coordinating facility."""

from dataclasses import asdict

from shared_models.centers.entries import YES, Entry, entries_of, fill
from shared_models.centers.fields import HOUR_MS, Field, Kind
from shared_models.centers.forms import Center, Entries, Part, Section
from shared_models.centers.state import in_drill
from shared_models.hospital_command.facility import failures_in_words
from shared_models.hospital_command.patients import casualties, room_for
from shared_models.hospital_command.staffing import who
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.text import name_key
from shared_models.triage.categories import Category

_CURRENT_FOR_MS = 24 * HOUR_MS
_COUNTS = {
    "immediate": "Room for Immediate",
    "delayed": "Room for Delayed",
    "received": "Casualties received",
    "admitted": "Admitted",
    "discharged": "Discharged",
    "dead": "Dead",
    "wheelchair": "To transfer by wheelchair",
    "stretcher": "To transfer by stretcher",
}
_KEY = "status_report"


STATUS_REPORT = Section(
    _KEY,
    "Status report",
    (
        Field("time_ms", "As of", Kind.PAST),
        *(Field(key, label, Kind.NUMBER) for key, label in _COUNTS.items()),
        Field("shortages", "Shortages", Kind.LINES),
        Field("building", "Building and utilities", Kind.LINES),
        Field("name", "Reported by"),
        Field(
            "seen",
            "Coordinating facility",
            worked_out=lambda entry: "Received" if entry["seen"] else "Not yet received",
        ),
    ),
    as_pages=True,
    is_final=True,
    verb="Send a report",
)


def latest_reports(county: Fold, now_ms: int, *, drill: bool) -> list[Entry]:
    """Each hospital's last, if that is recent. Newest first."""
    every = (entry for entry in entries_of(county, _KEY) if bool(entry["drill"]) == drill)
    last = {name_key(entry["hospital"]): entry for entry in every}.values()
    recent = (entry for entry in last if now_ms - entry.first_ms < _CURRENT_FOR_MS)
    return sorted(recent, key=lambda entry: -entry.first_ms)


def report_in_words(report: Entry) -> str:
    said = [f"{label} {report[key]}" for key, label in _COUNTS.items() if report[key]]
    notes = [f"Shortages: {report['shortages']}"] if report["shortages"] else []
    return ". ".join(filter(None, (", ".join(said), *notes, report["building"]))).replace(
        "\n", "; "
    )


def mark_seen(county: Fold, author: Author, report: str) -> Action:
    return fill(county, author, STATUS_REPORT.slot(report), {"seen": YES}, {})


def report_parts(center: Center) -> list[Part]:
    drill, key = in_drill(center), name_key(center.hospital)
    sent = [
        entry
        for entry in entries_of(center.county, _KEY)
        if name_key(entry["hospital"]) == key
        and bool(entry["drill"]) == drill
        and center.covers(entry.first_ms)
    ]
    figures = {
        category.value: room_for(center, category)
        for category in (Category.IMMEDIATE, Category.DELAYED)
    }
    figures |= asdict(casualties(center))
    start = {
        key: str(figure) for key, figure in figures.items() if figure is not None and key in _COUNTS
    }
    start |= {
        "hospital": center.hospital,
        "drill": YES * drill,
        "time_ms": str(center.clock.now_ms),
        "shortages": sent[-1]["shortages"] if sent else "",
        "building": failures_in_words(center),
        "name": who(center)["name"],
    }
    note = "It goes to the coordinating facility and the agency. Leave patients' names out."
    return [Entries(STATUS_REPORT, center.county.log, sent, {"": start}, note=note)]
