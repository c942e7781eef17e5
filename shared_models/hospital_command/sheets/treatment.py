"""The areas that casualties pass through, from triage to discharge or the morgue."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets.common import (
    BEGIN,
    END_AREA,
    REPORT,
    SUPERVISOR_END,
    SUPERVISOR_UPKEEP,
)

_ORDER = (
    "Ask the Labor Pool for staff, Materials Supply for stock, and your supervisor for physicians"
)


def _area(name: str, mission: str) -> JobSheet:
    return JobSheet(
        title=f"{name} Treatment Unit Leader",
        superior="Treatment Areas Supervisor",
        mission=mission,
        immediate=(
            *BEGIN,
            f"Help set up the {name} area",
            _ORDER,
            "Get enough porters and gurneys from Transportation",
        ),
        intermediate=("Move patients on as soon as they are treated", REPORT),
        extended=END_AREA,
    )


SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="Treatment Areas Supervisor",
        superior="Medical Care Director",
        mission=(
            "Run casualties' path through triage and treatment to admission, discharge or "
            "the morgue"
        ),
        immediate=(
            *BEGIN,
            "Draft a plan with the medical directors and the In-Patient Areas Supervisor",
            "Appoint leaders for triage, Immediate, Delayed, Minor, discharge and the morgue",
            "Brief them, get each a recorder, and fix the next meeting",
            "Help open each area in its planned place",
            "Fit each area's staff and supplies to the injuries coming in",
        ),
        intermediate=(
            (
                "Review the plan and staffing with your director, and follow what surgery and "
                "wards can take"
            ),
            "Ask security to cover triage, discharge and the morgue, and tell your director",
            *SUPERVISOR_UPKEEP,
        ),
        extended=SUPERVISOR_END,
    ),
    JobSheet(
        title="Triage Unit Leader",
        superior="Treatment Areas Supervisor",
        mission="Rank arriving casualties by urgency, and send each to the right area",
        immediate=(
            *BEGIN,
            "Open triage, and agree with Transportation where ambulances unload",
            "Check that there are enough gurneys and porters",
            "Plan for this incident's injuries, and ask your supervisor for what you lack",
            "Form triage teams, and learn where each area and the morgue are",
            "If your supervisor asks, help triage the in-patients too",
        ),
        intermediate=(
            (
                "Ask security for traffic control and Materials Supply for equipment, and tell "
                "your supervisor"
            ),
            (
                "See that each casualty gets a disaster chart and admission papers, with clerks "
                "if need be"
            ),
            "Tell your supervisor how many casualties are here, and how many are coming",
        ),
        extended=END_AREA,
    ),
    _area("Immediate", "Treat the most urgent casualties from triage, and move them on"),
    _area("Delayed", "Treat the casualties from triage who can wait, and move them on"),
    _area("Minor", "Treat the lightly hurt from triage or elsewhere, and move them on"),
    JobSheet(
        title="Discharge Unit Leader",
        superior="Treatment Areas Supervisor",
        mission="See that every patient who leaves the hospital does so safely and on record",
        immediate=(
            *BEGIN,
            "Help set up the discharge area, with Human Services, Transportation and security",
            _ORDER,
            "Be ready to give minor care, and to observe patients for some time",
        ),
        intermediate=(
            "Bring in Human Services where a patient needs help to leave",
            (
                "Record where each patient goes, from any area or the morgue, and tell Patient "
                "Tracking"
            ),
            (
                "Send a copy of the chart with each transfer, or else note its number and where "
                "it went"
            ),
            REPORT,
        ),
        extended=END_AREA,
    ),
    JobSheet(
        title="Morgue Unit Leader",
        superior="Treatment Areas Supervisor",
        mission="Receive, guard and identify the dead, and help Discharge release them",
        immediate=(
            *BEGIN,
            "Open the morgue, in agreement with your supervisor and the Medical Care Director",
            "Ask your supervisor for a physician on call, in case anyone can be revived",
            "Have Transportation bring the dead, and send its stretchers back to triage",
            "List the dead and when each came, for Patient Tracking and Patient Information",
        ),
        intermediate=(
            "Cover and tag each body, and name it if you can",
            "Keep belongings safe and with the body",
            "Give the other treatment leaders the count, and ask security for any guard you need",
            "Give your staff frequent breaks, and debriefings with Psychological Support",
        ),
        extended=END_AREA,
    ),
)
