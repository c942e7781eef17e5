"""The operations center's ICS forms, in layouts of our own."""

from shared_models.agency.figures import committed_vehicles, patient_figures, situation_in_words
from shared_models.agency.operations import SIGN_IN, period_in_words, sign_in
from shared_models.agency.requests import counted_requests
from shared_models.agency.sheets import SHEETS
from shared_models.centers.chart import STATION, covered_by, me, seats_in
from shared_models.centers.entries import Entry
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Figures, Part, Section, own
from shared_models.centers.state import counted_incidents, event_name
from shared_models.incident.opening import incident_name
from shared_models.organisation.chart import seats
from shared_models.organisation.positions import assignments, holder_of
from shared_models.organisation.rewording import wording_of
from shared_models.overview.demand import demand
from shared_models.text import name_key

_PERIOD = Field("period", "Operational period", width=2.4)
_PREPARED = Field("name", "Prepared by")
_BRIEFING = Section(
    "incident_briefing",
    "Briefing",
    (
        Field("incident", "Incident"),
        Field("situation", "Situation summary", Kind.LINES, is_live=True),
        Field("safety", "Health and safety", Kind.LINES),
        Field("objectives", "Current objectives", Kind.LINES),
        Field("actions", "Current and planned actions", Kind.LINES),
        _PREPARED,
    ),
    is_single=True,
)
_OBJECTIVES = Section(
    "incident_objectives",
    "Objectives",
    (
        _PERIOD,
        Field("incident", "Incident"),
        Field("objectives", "Objectives", Kind.LINES, required=True),
        Field("emphasis", "Command emphasis", Kind.LINES),
        Field("weather", "Weather"),
        Field("safety", "General safety message", Kind.LINES),
        _PREPARED,
        Field("approved_by", "Approved by"),
    ),
    as_pages=True,
    verb="Set a period's objectives",
)
_ASSIGNMENT = Section(
    "assignment",
    "Assignment",
    (
        Field("unit", "Section, group or unit", required=True),
        _PERIOD,
        Field("leader", "Leader and contact"),
        Field("resources", "Resources assigned", Kind.LINES),
        Field("work", "Work assignments", Kind.LINES),
        Field("instructions", "Special instructions", Kind.LINES),
        Field("communications", "Communications"),
        _PREPARED,
    ),
    as_pages=True,
    verb="Add an assignment",
)
_CHANNELS = Section(
    "channel",
    "Channels",
    (
        Field("function", "Function", required=True),
        Field("channel", "System and channel"),
        Field("frequency", "Frequency and tone"),
        Field("assignment", "Assigned to"),
        Field("remarks", "Remarks", width=3),
    ),
    lasting=True,
    verb="Add a channel",
)
_HAZARDS = Section(
    "hazard",
    "Hazards",
    (
        Field("area", "Area or assignment"),
        Field("hazard", "Hazard or risk", Kind.LINES, 3, required=True),
        Field("mitigation", "Mitigation", Kind.LINES, 4),
        _PERIOD,
    ),
    verb="Add a hazard",
)


def _need(entry: Entry) -> str:
    required = entry.number("required")
    return "" if required is None else str(max(required - (entry.number("have") or 0), 0))


_PLANNED = Section(
    "planned_work",
    "Work and resources",
    (
        Field("unit", "Section, group or unit"),
        Field("work", "Work assignment", Kind.LINES, 3, required=True),
        Field("resource", "Resource"),
        Field("required", "Required", Kind.NUMBER, 1.2),
        Field("have", "Have", Kind.NUMBER, 1),
        Field("need", "Need", width=1, worked_out=_need),
        Field("where", "Reporting location"),
        Field("arrive_ms", "Arrival time", Kind.FUTURE, 1.4),
        _PERIOD,
    ),
    verb="Add work",
)


def _start(center: Center, section: Section) -> dict[str, str]:
    """What is known of those of its fields that many forms share."""
    name = me(center, SHEETS)["name"]
    known = {"incident": event_name(center), "period": period_in_words(center), "name": name}
    return {field.key: known[field.key] for field in section.fields if field.key in known}


def _staff(center: Center, *, only_filled: bool) -> Figures:
    rows = [
        (seat.title, holder_of(center.own, seat.title), seat.superior) for seat in seats_in(SHEETS)
    ]
    return Figures(
        "Operations center",
        {"Position": 3, "Name": 3, "Reports to": 3},
        [row for row in rows if row[1] or not only_filled],
        period_in_words(center) and f"Operational period: {period_in_words(center)}.",
        4 if only_filled else 0,
    )


def _scene_staff(center: Center) -> Figures:
    rows = [
        (incident_name(fold), seat.title, holder, seat.radio)
        for fold in counted_incidents(center)
        for seat in seats(fold)
        if (holder := holder_of(fold, seat.key))
    ]
    return Figures("At the scenes", {"Incident": 3, "Position": 3, "Name": 2.5, "Radio": 2.5}, rows)


def briefing_parts(center: Center) -> list[Part]:
    objectives = [entry["objectives"] for entry in center.entries(_OBJECTIVES)][-1:]
    start = {"situation": situation_in_words(center), "objectives": "".join(objectives)}
    resources = [
        (vehicle.name, vehicle.kind_label, incident, vehicle.state.label)
        for incident, vehicle in committed_vehicles(center)
    ] + [
        (request.title, request.number, request.entry["agency"], request.state)
        for request in counted_requests(center)
    ]
    return [
        own(center, _BRIEFING, _start(center, _BRIEFING) | start),
        patient_figures(center),
        _staff(center, only_filled=True),
        Figures(
            "Resources", {"Resource": 3, "Kind or number": 2, "For": 3, "Status": 2}, resources
        ),
    ]


def objectives_parts(center: Center) -> list[Part]:
    last = center.entries(_OBJECTIVES)[-1:]
    carried = {key: entry[key] for entry in last for key in ("objectives", "emphasis", "safety")}
    return [own(center, _OBJECTIVES, _start(center, _OBJECTIVES) | carried)]


def organization_parts(center: Center) -> list[Part]:
    return [_staff(center, only_filled=False), _scene_staff(center)]


def assignment_parts(center: Center) -> list[Part]:
    leaders = [
        f"{name}, {sheet.title}" for sheet in SHEETS if (name := holder_of(center.own, sheet.title))
    ]
    suggestions = {"unit": [sheet.title for sheet in SHEETS[2:]], "leader": leaders}
    return [own(center, _ASSIGNMENT, _start(center, _ASSIGNMENT), suggestions=suggestions)]


def communication_parts(center: Center) -> list[Part]:
    devices = [
        (wording_of(entry.id), holder_of(center.own, entry.id), entry["where"], entry["phone"])
        for entry in center.entries(STATION)
    ]
    columns = {"Position": 3.0, "Name": 2.5, "Where": 2.5, "Telephone": 2}
    return [
        own(center, _CHANNELS),
        Figures("Telephones", columns, devices, blank_rows=5),
        _scene_staff(center),
    ]


def chart_parts(center: Center) -> list[Part]:
    chart = seats_in(SHEETS)
    levels = max(seat.depth for seat in chart) + 1
    rows = []
    for seat in chart:
        covering = covered_by(center.own, SHEETS, seat.title)
        who = holder_of(center.own, seat.title) or (covering and f"(with {covering})")
        rows.append([f"{seat.title}\n{who}" if at == seat.depth else "" for at in range(levels)])
    columns = dict.fromkeys(("Director", "Sections", "Units", "Teams")[:levels], 1.0)
    note = "Each reports to the nearest above it in the column to its left."
    return [Figures("Chart", columns, rows, note, 0)]


def sign_in_log_parts(center: Center) -> list[Part]:
    signed = {name_key(entry["name"]) for entry in center.entries(SIGN_IN)}
    others = [
        (event.fact.holder, sheet.title, center.clock.at(event.time_ms))
        for sheet in SHEETS
        for event in assignments(center.own, sheet.title)
        if event.fact.holder and name_key(event.fact.holder) not in signed
    ]
    columns = {"Name": 3.0, "Position": 3, "Since": 1.5}
    unsigned = [Figures("In a position, and not signed in", columns, others)] if others else []
    return [sign_in(center), *unsigned]


def safety_parts(center: Center) -> list[Part]:
    areas = {"area": [incident_name(fold) for fold in counted_incidents(center)]}
    return [own(center, _HAZARDS, _start(center, _HAZARDS), suggestions=areas)]


def planning_parts(center: Center) -> list[Part]:
    needs = [
        (incident_name(fold), "Ambulances", more)
        for fold in counted_incidents(center)
        if (more := demand(fold).more_needed)
    ]
    for request in counted_requests(center):
        if request.is_open and (short := request.wanted - request.count("delivered")) > 0:
            needs.append((request.entry["agency"], request.entry["item"], short))
    return [
        own(center, _PLANNED, _start(center, _PLANNED)),
        Figures("Known needs", {"For": 3, "Resource": 3, "Need": 1}, needs, blank_rows=3),
    ]
