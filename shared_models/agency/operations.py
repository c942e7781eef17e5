"""The duty officers, the operations center's activation, and its staff's places and logs."""

from shared_models.agency.figures import vehicles_in_words
from shared_models.agency.sheets import DEMOBILISATION, LOCATION_DUTIES, SHEETS
from shared_models.centers.chart import me
from shared_models.centers.duty_calls import PRIMARY, SECONDARY, Call, calls
from shared_models.centers.entries import Entry, entry_in
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Entries, Figures, Part, Section, Ticks, own, ticks
from shared_models.centers.state import (
    ACTIVATION,
    DRILL,
    EVENT_NAME,
    activation_of,
    activation_start,
)
from shared_models.clock import HOUR_MS
from shared_models.log.fold import Fold

_PERIOD_MS = 12 * HOUR_MS

IMPACTS = {
    "Level I": "Local and limited. Primary staff go to the scene, and secondary staff stand by.",
    "Level II": "Significant, and needs mutual aid. Secondary and back-up staff deploy.",
    "Level III": "The system is overwhelmed. All staff deploy, by the assignment matrix.",
}
LEVELS = {
    "Surveillance": "The duty officer watches.",
    "Partial": "Some positions are staffed.",
    "Full": "Every position is staffed.",
}
ROSTER = Section(
    "duty_officer",
    "Duty officers",
    (Field("name", "Name"), Field("phone", "Phone")),
    rows=(PRIMARY, SECONDARY),
    row_label="Duty officer",
    lasting=True,
)
OPERATIONS_CENTER = Section(
    ACTIVATION,
    "Activation",
    (
        Field("level", "Operations center", choices=tuple(LEVELS), required=True),
        Field("impact", "Impact level", choices=tuple(IMPACTS)),
        EVENT_NAME,
        DRILL,
    ),
    is_single=True,
)
PERIODS = Section(
    "operational_period",
    "Operational periods",
    (
        Field("from_ms", "From", Kind.NEAR, required=True),
        Field("to_ms", "To", Kind.FUTURE, required=True, after="from_ms"),
        Field("notes", "Notes", width=5),
    ),
    verb="Start a period",
)
_LOCATION = Field("location", "Location", choices=tuple(LOCATION_DUTIES))
SIGN_IN = Section(
    "sign_in",
    "Sign-in",
    (
        Field("name", "Name", required=True),
        _LOCATION,
        Field("arrived_ms", "Time of Arrival", Kind.PAST, 1.4),
        Field("position", "Assignment(s)", width=3),
        Field("departed_ms", "Depart Time", Kind.PAST, 1.4, after="arrived_ms"),
    ),
    verb="Sign in",
)
_ACTIONS = Section(
    "action",
    "Actions",
    (
        Field("time_ms", "Time", Kind.PAST, 1),
        Field("action", "Action", Kind.LINES, 5, required=True, personal=True),
        Field("contact", "Contact Name and #", personal=True),
        _LOCATION,
    ),
    verb="Add an action",
)
RESOURCE_LOG = Section(
    "committed_resources",
    "Entries",
    (
        Field("time_ms", "Time", Kind.PAST, 1, is_live=True),
        Field("committed", "Committed", Kind.LINES, 5, required=True, is_live=True),
        Field("available", "Available or in reserve", Kind.LINES, 3),
        Field("name", "Logged by"),
    ),
    verb="Log resources",
)
_DEFAULT_MATRIX = {
    "Emergency Operations Center": (
        "EMS Division Manager",
        "Secondary Duty Officer or EMS Coordinator",
        "Medical Director",
    ),
    "Assistant at the EOC": ("EMS Specialist", "EMS Specialist", ""),
    "Incident Site Command Post": (
        "Primary Duty Officer",
        "Secondary Duty Officer or EMS Specialist",
        "Medical Director or Assistant Medical Director",
    ),
    "Communications Center": ("EMS Coordinator", "EMS Specialist", ""),
    "Disaster Control Facility": ("EMS Coordinator", "EMS Specialist", ""),
}
_MATRIX = Section(
    "assignment_matrix",
    "Who goes where",
    (Field("primary", "Primary"), Field("alternate", "Alternate"), Field("physician", "Physician")),
    rows=tuple(_DEFAULT_MATRIX),
    row_label="Location",
    lasting=True,
)
_TOLD_OF_ACTIVATION = (
    "EMS Division Manager",
    "Dispatch center",
    "MHOAC",
    "Public health",
    "Office of Emergency Services",
    "RDMHC/S",
    "Ambulance providers and hospitals",
)
_TOLD_FROM_LEVEL_II = ("Director of Public Health", "Health Officer")
REPORTS = "situation_report"


def officer(agency: Fold, which: str) -> str:
    """Their name and phone, or blank."""
    entry = entry_in(agency, ROSTER.key, which)
    return ", ".join(filter(None, (entry["name"], entry["phone"]))) if entry else ""


def calls_of(center: Center) -> list[Call]:
    """This activation's, and any earlier one that is still not confirmed."""
    return [
        call
        for call in calls(center.own)
        if center.covers(call.first.time_ms) or not (call.confirmed or center.until_ms)
    ]


def to_notify(center: Center) -> tuple[str, ...]:
    activation = activation_of(center.own)
    is_local = activation is not None and activation["impact"] in ("", "Level I")
    return _TOLD_OF_ACTIVATION + (() if is_local else _TOLD_FROM_LEVEL_II)


def notifications(center: Center) -> Ticks:
    return ticks("Notified", to_notify(center))


def period_of(center: Center) -> Entry | None:
    """The latest that has begun."""
    periods = sorted(center.entries(PERIODS), key=lambda entry: entry.number("from_ms") or 0)
    begun = [entry for entry in periods if (entry.number("from_ms") or 0) <= center.clock.now_ms]
    return begun[-1] if begun else next(iter(periods), None)


def period_in_words(center: Center) -> str:
    period = period_of(center)
    times = (period.number(key) for key in ("from_ms", "to_ms")) if period else ()
    return " to ".join(center.clock.local_time(time) for time in times if time)


def activation_form(center: Center) -> Entries:
    meanings = (f"{name}: {meaning}" for name, meaning in (LEVELS | IMPACTS).items())
    return own(center, OPERATIONS_CENTER, activation_start(center), note="\n".join(meanings))


def activation_parts(center: Center) -> list[Part]:
    ends = (entry.number("to_ms") or 0 for entry in center.entries(PERIODS))
    from_ms = max(ends, default=0) or center.clock.now_ms
    period = {"from_ms": str(from_ms), "to_ms": str(from_ms + _PERIOD_MS)}
    return [activation_form(center), notifications(center), own(center, PERIODS, period)]


def duty_parts(center: Center) -> list[Part]:
    at = center.clock.at
    rows = [
        (
            ("DRILL: " if call.first.fact.drill else "") + call.first.fact.name,
            call.first.fact.reason,
            at(call.first.time_ms),
            at(call.escalated.time_ms) if call.escalated else "",
            f"{at(call.confirmed.time_ms)}, {call.confirmed.fact.officer}"
            if call.confirmed
            else "No",
        )
        for call in calls_of(center)
    ]
    columns = {"Incident": 3, "Why": 3, "Primary called": 1.5, "Secondary called": 1.5}
    return [own(center, ROSTER), Figures("Calls", columns | {"Confirmed": 2}, rows)]


def matrix_parts(center: Center) -> list[Part]:
    keys = [field.key for field in _MATRIX.fields]
    starts = {row: dict(zip(keys, cells, strict=True)) for row, cells in _DEFAULT_MATRIX.items()}
    note = "If the EOC is not open, its staff go to the Communications Center."
    return [
        own(center, _MATRIX, starts=starts, note=note),
        Figures("Impact levels", {"Level": 1, "Meaning": 6}, list(IMPACTS.items()), blank_rows=0),
    ]


def location_parts(center: Center) -> list[Part]:
    return [ticks(*duties) for duties in LOCATION_DUTIES.items()]


def sign_in(center: Center) -> Entries:
    return own(center, SIGN_IN, me(center, SHEETS) | {"arrived_ms": str(center.clock.now_ms)})


def sign_in_parts(center: Center) -> list[Part]:
    first_ms = min((call.first.time_ms for call in calls_of(center)), default=None)
    field = Field("alert_ms", "Time of Original Alert", Kind.PAST)
    alert = Section("original_alert", "Alert", (field,), is_single=True)
    return [
        own(center, alert, {"alert_ms": str(first_ms or "")}),
        sign_in(center),
        own(center, _ACTIONS, {"time_ms": str(center.clock.now_ms)}),
    ]


def resource_log_parts(center: Center) -> list[Part]:
    start = {"time_ms": str(center.clock.now_ms), "committed": vehicles_in_words(center)}
    note = "Every 30 minutes, and on request, from the Communications Center to the EOC."
    return [own(center, RESOURCE_LOG, {**start, "name": me(center, SHEETS)["name"]}, note=note)]


def demobilisation_parts(center: Center) -> list[Part]:
    return [ticks("Demobilisation", DEMOBILISATION)]


def staffed_positions(own: Fold) -> tuple[str, ...]:
    """Those that the level of activation calls for."""
    level = activation["level"] if (activation := activation_of(own)) else ""
    chiefs = tuple(sheet.title for sheet in SHEETS if sheet.superior == SHEETS[0].title)
    everyone = tuple(sheet.title for sheet in SHEETS)
    return {"Partial": chiefs, "Full": everyone}.get(level, ("Duty Officer",))
