"""The wards, the operating rooms and the clinics."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets.common import (
    BEGIN,
    END_AREA,
    SUPERVISOR_END,
    SUPERVISOR_UPKEEP,
)

_DISCHARGE = "Pick who can go home early, and send them all out through Discharge"
_PLAN = "Plan with the other in-patient leaders, and ask your supervisor for what you lack"
_ROUTES = "Tell porters where the Immediate and Delayed areas are"
_UPKEEP = (
    "Ask security for guards and traffic control, and tell your supervisor",
    "Order equipment from Materials Supply, and tell your supervisor",
    "Keep charts and the area's records current, with Labor Pool clerks if need be",
)
_CAPACITY = "Tell your supervisor and the Immediate and Delayed leaders what you can take"

SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="In-Patient Areas Supervisor",
        superior="Medical Care Director",
        mission="Keep the wards caring for their patients, and discharges orderly",
        immediate=(
            *BEGIN,
            "Draft a plan with the medical directors and the Treatment Areas Supervisor",
            (
                "Appoint leaders for surgery, maternal-child, intensive care, the wards and the "
                "clinics"
            ),
            "Brief them, get each a recorder, and fix the next meeting",
            "Help move wards that cannot stay where they are",
            "Have each unit pick who can go home early, and send them out through Discharge",
            "Shift staff and supplies among the units to match need",
        ),
        intermediate=(
            "Review the care plan and ward staffing with your director",
            "Ask security for what the wards need, and tell your director",
            *SUPERVISOR_UPKEEP,
        ),
        extended=SUPERVISOR_END,
    ),
    JobSheet(
        title="Surgical Services Unit Leader",
        superior="In-Patient Areas Supervisor",
        mission="Keep surgery going for existing patients and new casualties",
        immediate=(
            *BEGIN,
            "Work out what pre-op, operating rooms and recovery can handle, now and later",
            _DISCHARGE,
            _PLAN,
            "Form and schedule surgical teams, drawing on the Labor Pool",
            _ROUTES,
        ),
        intermediate=(*_UPKEEP, _CAPACITY),
        extended=END_AREA,
    ),
    JobSheet(
        title="Maternal-Child Unit Leader",
        superior="In-Patient Areas Supervisor",
        mission="Keep maternity, newborn and children's care going for existing and new patients",
        immediate=(
            *BEGIN,
            (
                "Work out your capacity now and later, allowing for more births and early ones "
                "under stress"
            ),
            _DISCHARGE,
            _PLAN,
            "Form delivery and ward teams, drawing on the Labor Pool",
            _ROUTES,
        ),
        intermediate=(*_UPKEEP, _CAPACITY),
        extended=END_AREA,
    ),
    JobSheet(
        title="Critical Care Unit Leader",
        superior="In-Patient Areas Supervisor",
        mission="Keep intensive care going for existing patients and new casualties",
        immediate=(
            *BEGIN,
            "Work out how many critical patients you can carry, now and later",
            "Bring in physicians if patients must be triaged",
            _PLAN,
            "Form bedside teams, drawing on the Labor Pool",
            "Tell porters where the discharge area is",
        ),
        intermediate=(*_UPKEEP, _CAPACITY),
        extended=END_AREA,
    ),
    JobSheet(
        title="General Nursing Care Unit Leader",
        superior="In-Patient Areas Supervisor",
        mission="Keep the general wards going for existing patients and new casualties",
        immediate=(
            *BEGIN,
            "Work out what the medical and surgical wards can handle, now and later",
            _DISCHARGE,
            _PLAN,
            "Form ward teams, drawing on the Labor Pool",
            _ROUTES,
        ),
        intermediate=(*_UPKEEP, _CAPACITY),
        extended=END_AREA,
    ),
    JobSheet(
        title="Out Patient Services Unit Leader",
        superior="In-Patient Areas Supervisor",
        mission="Ready the clinics to take in-patients and new casualties",
        immediate=(
            *BEGIN,
            "Work out what nursing the clinics can give, now and later",
            "Send out-patients who can leave through Discharge, and admit the others",
            _PLAN,
            "Form teams to suit the clinics' new use, drawing on the Labor Pool",
        ),
        intermediate=(*_UPKEEP, "Tell your supervisor what you can take, now and later"),
        extended=END_AREA,
    ),
)
