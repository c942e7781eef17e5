"""The Liaison Officer's status report. It is in the county's log, for the coordinating facility."""

from shared_models.centers.entries import YES, Entry, entries_of, fill
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Entries, Part, Section
from shared_models.centers.state import in_drill
from shared_models.clock import HOUR_MS
from shared_models.hospital_command.facility import failures_in_words
from shared_models.hospital_command.patients import casualties, room_for
from shared_models.hospital_command.staffing import who
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.plans.plan import Plan
from shared_models.text import name_key
from shared_models.triage.categories import Category

_CURRENT_FOR_MS = 24 * HOUR_MS
_COUNTS = {
    "immediate": "Room for Immediate",
    "delayed": "Room for Delayed",
    "received": "Casualties received",
    "admitted": "Admitted",
    "transferred": "Transferred out",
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
        Field("time_ms", "As of", Kind.PAST, is_live=True),
        *(Field(key, label, Kind.NUMBER, is_live=True) for key, label in _COUNTS.items()),
        Field("shortages", "Shortages", Kind.LINES),
        Field("building", "Building and utilities", Kind.LINES, is_live=True),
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


def _reports(county: Fold, drill: bool) -> list[Entry]:
    return [entry for entry in entries_of(county, _KEY) if bool(entry["drill"]) == drill]


def reporter_of(report: Entry, plan: Plan) -> str:
    """As that hospital is now called."""
    return plan.known_as(report["hospital"]).name


def latest_reports(county: Fold, plan: Plan, now_ms: int, *, drill: bool) -> list[Entry]:
    """Each hospital's last, if that is recent. Newest first."""
    last = {name_key(reporter_of(entry, plan)): entry for entry in _reports(county, drill)}.values()
    recent = (entry for entry in last if now_ms - entry.first_ms < _CURRENT_FOR_MS)
    return sorted(recent, key=lambda entry: -entry.first_ms)


def shortages_of(center: Center) -> dict[str, str]:
    """By the key of each hospital's name, as it has reported them in this activation."""
    reports = latest_reports(
        center.county, center.plan, center.clock.now_ms, drill=in_drill(center)
    )
    present = (report for report in reports if not center.is_earlier(report.first))
    return {name_key(reporter_of(report, center.plan)): report["shortages"] for report in present}


def report_in_words(report: Entry) -> str:
    said = [f"{label} {report[key]}" for key, label in _COUNTS.items() if report[key]]
    notes = [f"Shortages: {report['shortages']}"] if report["shortages"] else []
    text = ". ".join(filter(None, (", ".join(said), *notes, report["building"])))
    return text.replace("\n", "; ")


def mark_seen(county: Fold, author: Author, report: str) -> Action:
    return fill(county, author, STATUS_REPORT.slot(report), {"seen": YES}, {})


def report_parts(center: Center) -> list[Part]:
    drill = in_drill(center)
    recent = (
        entry for entry in _reports(center.county, drill) if not center.is_earlier(entry.first)
    )
    sent = [entry for entry in recent if center.own_hospital.is_called(entry["hospital"])]
    figures = {key: room_for(center, Category(key)) for key in ("immediate", "delayed")}
    census = casualties(center)
    figures |= {
        "received": census.received.least,
        "admitted": census.admitted,
        "transferred": census.transferred or None,
        "discharged": census.discharged,
        "dead": census.dead,
    }
    start = {key: str(figures[key]) for key in _COUNTS if figures.get(key) is not None}
    start |= {
        "hospital": center.hospital,
        "drill": YES if drill else "",
        "time_ms": str(center.clock.now_ms),
        "shortages": sent[-1]["shortages"] if sent else "",
        "building": failures_in_words(center),
        "name": who(center)["name"],
    }
    note = "It goes to the coordinating facility and the agency. Leave patients' names out."
    if census.maybe_twice:
        note += f" Casualties received are {census.received}, until the door says how each came."
    return [Entries(STATUS_REPORT, center.county.log, sent, {"": start}, note=note)]
