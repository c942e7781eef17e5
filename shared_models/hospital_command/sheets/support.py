"""Ancillary services and human services."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets.common import (
    BEGIN,
    END_AREA,
    LOG,
    RELEASE,
    REPORT,
    SIGN_LOG,
    WATCH,
    WATCH_AREA,
)

_BEGIN_UNIT = (*BEGIN, "Help your director and the other leaders draw up a plan")
_RESULTS = (
    "Tell the care areas which tests you can offer",
    "Ask Patient Tracking where to send each result",
)
_ORDER = "Order from Materials Supply before you run short"

SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="Ancillary Services Director",
        superior="Operations Section Chief",
        mission=(
            "Keep laboratory, imaging, pharmacy and cardiopulmonary services running without waste"
        ),
        immediate=(
            *BEGIN,
            "Help the other directors draft the section's plan",
            "Appoint a leader for each of the four services, and get each a recorder",
            "Brief them, ask at once for their capacity, staff and needs, and fix the next meeting",
            "Pass their requests for people and materials to whoever can fill them",
        ),
        intermediate=(
            "Follow each order until it arrives",
            "Oversee any salvage in your departments",
            "Meet your leaders at set times, and tell your chief what is done, decided and needed",
        ),
        extended=(SIGN_LOG, RELEASE, WATCH),
    ),
    JobSheet(
        title="Laboratory Unit Leader",
        superior="Ancillary Services Director",
        mission="Keep tests running in order of need, and blood in stock",
        immediate=(
            *_BEGIN_UNIT,
            "Count the blood, and tell your director and Communications how much can be spared",
            "Tell your director what hematology, chemistry and the blood bank can do, and how fast",
            "Send a phlebotomist, a runner and sampling kit to the Immediate and Delayed areas",
            _ORDER,
        ),
        intermediate=("Be ready to take blood from donors", *_RESULTS, REPORT),
        extended=END_AREA,
    ),
    JobSheet(
        title="Radiology Unit Leader",
        superior="Ancillary Services Director",
        mission="Provide the best imaging that conditions allow",
        immediate=(
            *_BEGIN_UNIT,
            "Count the working X-ray rooms and portables, and the hours of film processing left",
            "Check CT, MRI and fluoroscopy, and tell your director what works",
            "If you can, send a technician with a portable to the Immediate and Delayed areas",
            _ORDER,
        ),
        intermediate=(*_RESULTS, REPORT),
        extended=END_AREA,
    ),
    JobSheet(
        title="Pharmacy Unit Leader",
        superior="Ancillary Services Director",
        mission="Supply the drugs that this incident calls for",
        immediate=(
            *_BEGIN_UNIT,
            "Post a pharmacist in the Immediate and Delayed areas if needed",
            "Count the drugs most in use, and keep the count current",
            "Tell your director which stock another facility could have",
        ),
        intermediate=(
            "Agree with Materials Supply how drugs are ordered and delivered in the building",
            REPORT,
        ),
        extended=(SIGN_LOG, WATCH_AREA),
    ),
    JobSheet(
        title="Cardiopulmonary Unit Leader",
        superior="Ancillary Services Director",
        mission="Provide the breathing support and heart tests that casualties need",
        immediate=(
            *_BEGIN_UNIT,
            (
                "Count working ventilators and gas cylinders by size, and check blood gas and "
                "EKG machines"
            ),
            "Check piped oxygen and other gases with Damage Assessment",
            "Tell your director what you can provide",
            "Post respiratory and EKG technicians in the Immediate area if needed",
        ),
        intermediate=(
            "Decide whether you must borrow equipment or can lend it",
            "Watch how much of each gas is left",
            REPORT,
        ),
        extended=(SIGN_LOG, WATCH_AREA),
    ),
    JobSheet(
        title="Human Services Director",
        superior="Operations Section Chief",
        mission=(
            "Look after the welfare of patients, staff and their families, and help plan discharges"
        ),
        immediate=(
            *BEGIN,
            "Help the other directors draft the section's plan",
            "Appoint leaders for staff support, psychological support and dependent care",
            "Give them the situation and the plan, and fix the next briefing",
            "Base yourself by the discharge area or the staff's rest area",
            "Help open the discharge area, and lend it people",
        ),
        intermediate=(
            "When your chief orders early discharges, work on them with Nursing",
            "Help Psychological Support find a room for debriefings",
            "Meet your leaders at set times for news and requests",
        ),
        extended=(REPORT, LOG, WATCH_AREA),
    ),
    JobSheet(
        title="Staff Support Unit Leader",
        superior="Human Services Director",
        mission="Keep the staff rested, fed, informed and supported",
        immediate=(
            *_BEGIN_UNIT,
            "Think through what staff will need in this kind of incident",
            "Open a quiet place to rest and eat",
            "Arrange meals and beds with Nutritional Supply and the Labor Pool",
        ),
        intermediate=(
            (
                "Head off rumors with a news desk, helped by Communications, Nursing and the "
                "Labor Pool"
            ),
            "Have Psychological Support visit regularly, and help it set up a debriefing room",
            "Help staff with practical and personal problems",
        ),
        extended=(
            "Step in when anyone shows strain or fatigue, and rest your own team",
            REPORT,
            LOG,
        ),
    ),
    JobSheet(
        title="Psychological Support Unit Leader",
        superior="Human Services Director",
        mission=(
            "Give emotional and spiritual care to everyone in the hospital, and arrange "
            "stress debriefings"
        ),
        immediate=(
            *_BEGIN_UNIT,
            "Form support teams from staff, clergy and counselors",
            "Agree with Staff Support a private room for individuals and groups",
        ),
        intermediate=(
            "Send the teams on regular rounds of every department",
            "Meet the rest of Human Services at set times",
            "Help Staff Support keep a news board",
            "Have the teams note each contact",
        ),
        extended=(
            "Watch your own teams for strain, and make them rest and debrief often",
            "Post times for stress debriefings, during the incident and after it",
            LOG,
        ),
    ),
    JobSheet(
        title="Dependent Care Unit Leader",
        superior="Human Services Director",
        mission="Shelter and feed those who depend on staff and volunteers",
        immediate=(
            *_BEGIN_UNIT,
            "Open a supervised, comfortable room for patients and visitors waiting to go home",
            "Open a shelter for dependents, clear of patient care",
            "Get helpers for children and adults from the Labor Pool, and plan for a long stay",
            "Keep at least two employees on watch there, and call on security as needed",
            "Tag each child under 10, and hand them back only to a guardian with the matching tag",
        ),
        intermediate=(
            "Record who is in the shelter and what care they get",
            "Order supplies and meals, and tell Situation-Status and the Labor Pool of a long stay",
            "Check that dependents have enough of their medicines for the stay",
            "Have Psychological Support visit regularly and on call",
        ),
        extended=(REPORT, LOG, WATCH_AREA),
    ),
)
