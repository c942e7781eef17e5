"""The commander and the three officers of the command staff."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets.common import BEGIN, VEST, WATCH

SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="Emergency Incident Commander",
        superior="",
        mission=(
            "Lead the hospital's response from its operations center, and decide whether to "
            "evacuate"
        ),
        immediate=(
            "Take command, and open the hospital's operations center",
            VEST,
            "Appoint the four section chiefs, and hand each their sheets, vests and forms",
            "Name officers for public information, liaison and safety, and a recorder",
            "Gather the chiefs and the Medical Staff Director in 5 to 10 minutes",
            "Hear their reports, and agree a first action plan and what care to offer",
            "Hear the damage survey from Logistics, and weigh evacuation",
            "Ask Planning for the census, and projections to hours 4, 8, 24 and 48 after onset",
        ),
        intermediate=(
            "If beds are short, have in-patients ranked for early discharge",
            "Check that the Liaison Officer has reached outside agencies",
            "Decide on the chiefs' requests for resources",
            "Meet the chiefs at set times to revise the plan, or to end it",
        ),
        extended=(
            "Keep the chair of the hospital's board informed",
            "Approve food and shelter for staff, physicians, volunteers and their dependents",
            "Clear each press statement before it goes out",
            WATCH,
        ),
    ),
    JobSheet(
        title="Public Information Officer",
        superior="Emergency Incident Commander",
        mission="Speak for the hospital to the press",
        immediate=(
            *BEGIN,
            "Ask the commander what must not be made public",
            "Set up a press area clear of command and patient care",
            "Have the commander clear each statement first",
            "Put out a first statement with Situation-Status, and pass back what you learn",
        ),
        intermediate=(
            "Agree with security where reporters may go, and tell them",
            "Align statements with other agencies' press officers, and tell the Liaison Officer",
            "Collect news of progress from the chiefs",
        ),
        extended=(
            "Update the press on the casualties",
            "Refer offers of help to the Labor Pool, and ask it what appeals to make",
            WATCH,
        ),
    ),
    JobSheet(
        title="Liaison Officer",
        superior="Emergency Incident Commander",
        mission="Be the one point of contact between the hospital and outside agencies",
        immediate=(
            *BEGIN,
            "Link up with Communications, and draw aides from the Labor Pool",
            "Find out whom to call at the city and county, and tell Public Information",
            "Learn how many Immediate and Delayed patients can be taken now",
            "List shortages, the state of building and utilities, and other facilities' requests",
            "Count the wheelchair and stretcher patients who need transfer",
            "Send this status to the hospitals' network and the city or county operations center",
        ),
        intermediate=(
            "Keep each agency's liaison up to date, and ask them for help as needed",
            "Settle problems between agencies, and help with volunteers' credentials",
            "Pass warnings, such as a need to decontaminate, to those receiving patients",
            "Find the staff and supplies that could be lent, and how they would travel",
        ),
        extended=(
            (
                "Report casualties received, their injuries, and how many were admitted, "
                "discharged or died"
            ),
            (
                "Give the authorities each casualty's name or description, sex, age, address "
                "and condition"
            ),
            WATCH,
        ),
    ),
    JobSheet(
        title="Safety and Security Officer",
        superior="Emergency Incident Commander",
        mission="Stop unsafe work, guard the hospital, and control its traffic",
        immediate=(
            *BEGIN,
            "Lock down the hospital, and start checking badges",
            "Open a post for security",
            (
                "Guard command, triage, care areas and the morgue, and clear out those who do "
                "not belong"
            ),
            "Agree ambulance ways in and out with Transportation",
            (
                "Close off and sign unsafe or evacuated areas, and share hazards with Damage "
                "Assessment"
            ),
            "Warn the commander and chiefs of any danger at once",
        ),
        intermediate=(
            "Call on police and fire through the Liaison Officer",
            "Help screen volunteers, and expect a crowd of them",
            "Direct vehicles and people on foot, and agree a place for the press",
            "Guard the food, water, blood and medical stores",
        ),
        extended=(
            "Meet the commander and your own staff at set times",
            "Have your staff write down what they see and do",
            WATCH,
        ),
    ),
)
