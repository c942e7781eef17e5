"""A hospital command's forms, by the names of their files. The first nine are those of HEICS."""

from functools import partial

from shared_models.agency.requests import request_parts
from shared_models.centers.chart import sheet_parts
from shared_models.centers.entries import Entry
from shared_models.centers.fields import Field, Kind, cents_in
from shared_models.centers.forms import Center, Entries, Form, Part, Section, own
from shared_models.centers.state import event_name
from shared_models.clock import HOUR_MS
from shared_models.hospital_command import status_report
from shared_models.hospital_command.facility import SYSTEMS
from shared_models.hospital_command.messages import whole_message
from shared_models.hospital_command.patients import tracking_sheet
from shared_models.hospital_command.sheets import CREDIT, SHEETS
from shared_models.hospital_command.staffing import SECTIONS, who
from shared_models.organisation.positions import holder_of

_TIME = Field("time_ms", "Time", Kind.PAST, 1.3)
_SECTION = Field("section", "Section", width=1.5, choices=SECTIONS)
_IN = Field("in_ms", "Time In", Kind.PAST, 1.3)
_OUT = Field("out_ms", "Time Out", Kind.PAST, 1.3, after=_IN.key)
_SIGNATURE = Field("signature", "Signature", Kind.PEN)


def _hours(entry: Entry) -> str:
    start_ms, end_ms = entry.number(_IN.key), entry.number(_OUT.key)
    if start_ms is None or end_ms is None:
        return ""
    return f"{(end_ms - start_ms) / HOUR_MS:.2f}" if end_ms >= start_ms else "Check the times"


_ACTIVITY = Section(
    "activity_log",
    "Entries",
    (
        _TIME,
        Field(
            "problem", "Incident - Problem Situation", Kind.LINES, 4, required=True, personal=True
        ),
        Field("action", "Action", Kind.LINES, 4, personal=True),
        _SECTION,
        Field("position", "Position Title"),
        Field("name", "Individual Name"),
    ),
    verb="Add an entry",
)
_TIME_SHEET = Section(
    "time_sheet",
    "Personnel",
    (
        Field("name", "Name", required=True),
        Field("position", "Title/Job Class", width=2.5),
        _SECTION,
        _SIGNATURE,
        _IN,
        _OUT,
        Field("hours", "Total Hours", width=1, worked_out=_hours),
    ),
    verb="Add a person",
)
_PROCUREMENT = Section(
    "procurement",
    "Orders",
    (
        Field("item", "Item/Service", width=3, required=True),
        Field("order", "P.O. #", width=1.3),
        Field("time_ms", "Date/Time", Kind.PAST, 1.5),
        Field("vendor", "Vendor"),
        Field("amount", "$ Amount", Kind.MONEY, 1.3),
        Field("name", "Requestor"),
        Field("approval", "Approval"),
    ),
    verb="Add an order",
)
_VOLUNTEERS = Section(
    "volunteer",
    "Volunteers",
    (
        Field("volunteer", "Name", required=True, personal=True),
        Field("address", "Address", width=2.5, personal=True),
        _SIGNATURE,
        Field("driver", "Driver's License #", width=1.6, personal=True),
        Field("license", "Prof/Tech Lic #", width=1.6, personal=True),
        Field("skills", "Specialty Skills"),
        Field("employer", "Employer Address", width=2.5, personal=True),
        _IN,
        _OUT,
        Field("security", "Security Follow-up", personal=True),
    ),
    verb="Register a volunteer",
)
_RESOURCES = Section(
    "resource_accounting",
    "Items",
    (
        Field("item", "Item/Product Description", width=3.5, required=True),
        _TIME,
        Field("from", "Received From"),
        Field("to", "Dispensed To", personal=True),
        _SECTION,
        Field("initials", "Initials", width=1),
    ),
    verb="Add an item",
)
_ACTION_PLAN = Section(
    "action_plan",
    "Action plan",
    (
        Field("position", "Section/Position"),
        Field("from_ms", "For Time Period, from", Kind.NEAR),
        Field("to_ms", "For Time Period, to", Kind.FUTURE, after="from_ms"),
        Field("goals", "Goals", Kind.LINES, required=True),
        Field("objectives", "Objectives", Kind.LINES),
        Field("resources", "Resources Needed", Kind.LINES),
        Field("obtained", "Obtained from/time"),
        Field("status", "Goals Completed/Status", Kind.LINES),
        Field("reported", "Reported to/time"),
        Field("incident", "Incident"),
        Field("name", "Officer"),
        _SIGNATURE,
    ),
    as_pages=True,
    verb="Write a plan",
)


def _prefilled(center: Center, section: Section, note: str = "") -> Entries:
    now = dict.fromkeys(("time_ms", "in_ms", "from_ms"), str(center.clock.now_ms))
    known = who(center) | now | {"incident": event_name(center)}
    start = {field.key: known[field.key] for field in section.fields if field.key in known}
    holders = [name for sheet in SHEETS if (name := holder_of(center.own, sheet.title))]
    suggestions = {"name": list(dict.fromkeys(holders))} if section is _TIME_SHEET else {}
    return own(center, section, start, suggestions=suggestions, note=note)


def _certified(center: Center, form: str, *more: Field) -> Entries:
    fields = (
        *more,
        Field("officer", "Certifying Officer"),
        Field("certified_ms", "Date/Time", Kind.PAST),
    )
    return own(center, Section(f"{form}_certificate", "Certified", fields, is_single=True))


def _time_sheet(center: Center) -> list[Part]:
    hours = (
        Field("from_ms", "Hours From", Kind.PAST),
        Field("to_ms", "Hours To", Kind.FUTURE, after="from_ms"),
    )
    return [_prefilled(center, _TIME_SHEET), _certified(center, _TIME_SHEET.key, *hours)]


def _procurement(center: Center) -> list[Part]:
    cents = sum(cents_in(entry["amount"]) for entry in center.entries(_PROCUREMENT))
    total = f"Total: ${cents // 100:,}.{cents % 100:02}" if cents else ""
    return [_prefilled(center, _PROCUREMENT, total), _certified(center, _PROCUREMENT.key)]


def _resources(center: Center) -> list[Part]:
    shift = Field("shift", "Shift", choices=("0000-1159", "1200-2359"))
    return [_prefilled(center, _RESOURCES), _certified(center, _RESOURCES.key, shift)]


def _systems(center: Center) -> list[Part]:
    note = "For a fault, give the cause, the time to repair it and what that needs."
    return [own(center, SYSTEMS, note=note), _certified(center, SYSTEMS.key)]


_form = partial(Form, credit=CREDIT)


FORMS = {
    "activity-log": _form(
        "Activity Log", lambda center: [_prefilled(center, _ACTIVITY)], landscape=True
    ),
    "section-personnel-time-sheet": _form("Section Personnel Time Sheet", _time_sheet),
    "procurement-summary-report": _form("Procurement Summary Report", _procurement),
    "volunteer-staff-registration": _form(
        "Volunteer Staff Registration/Credentialing",
        lambda center: [_prefilled(center, _VOLUNTEERS), _certified(center, _VOLUNTEERS.key)],
        landscape=True,
    ),
    "facility-system-status-report": _form("Facility System Status Report", _systems),
    "resource-accounting-record": _form("Resource Accounting Record", _resources),
    "patient-tracking-sheet": _form(
        "Patient Tracking Sheet",
        lambda center: [tracking_sheet(center), _certified(center, "patient_tracking")],
    ),
    "action-plan": _form("Action Plan", lambda center: [_prefilled(center, _ACTION_PLAN)]),
    "emergency-incident-message": _form(
        "Emergency Incident Message", lambda center: [whole_message(center)]
    ),
    "liaison-status-report": _form("Liaison Officer's Status Report", status_report.report_parts),
    "job-action-sheets": _form("Job Action Sheets", lambda center: sheet_parts(center, SHEETS)),
    "resource-requests": Form("Resource Requests", request_parts),
}
