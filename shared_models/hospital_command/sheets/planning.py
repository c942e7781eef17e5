"""The Planning Section: status, staffing and the whereabouts of patients."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets.common import BEGIN, COPY_MESSAGES, LOG, WATCH

SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="Planning Section Chief",
        superior="Emergency Incident Commander",
        mission=(
            "Look ahead, keep the hospital's action plan, and get key facts to those who need them"
        ),
        immediate=(
            *BEGIN,
            "Appoint and brief leaders for situation-status, labor pool, medical staff and nursing",
            "Set up a planning center, with a recorder from the Labor Pool",
            "Have the action plan written, and send it to the commander and each chief",
            "Ask chiefs and your leaders for projections to hours 4, 8, 24 and 48 after onset",
            "Have Situation-Status keep every status report, for decisions, review and aid claims",
        ),
        intermediate=(
            "Revise and reissue the plan as news comes in",
            "Hold planning meetings with the commander, the chiefs and your leaders",
        ),
        extended=("Keep collecting projections at set times", COPY_MESSAGES, WATCH),
    ),
    JobSheet(
        title="Situation-Status Unit Leader",
        superior="Planning Section Chief",
        mission="Keep staff informed, the response on record, and the computer systems safe",
        immediate=(
            *BEGIN,
            "Find out whether the computer systems are working",
            "Have a recorder note who attends the operations center, and what is decided and done",
            "Put up a status board there, and keep it current",
            "Lend Communications a recorder for calls, radio and memos",
        ),
        intermediate=(
            "Find recorders for other areas through the Labor Pool",
            "See that computer data is backed up and protected",
            "Issue a staff bulletin every 4 to 6 hours, with Public Information and Staff Support",
        ),
        extended=("Keep paper medical records from loss or theft", WATCH),
    ),
    JobSheet(
        title="Labor Pool Unit Leader",
        superior="Planning Section Chief",
        mission=(
            "Gather free staff and volunteers in one place, and send them where they are asked for"
        ),
        immediate=(
            *BEGIN,
            "Open the pool, and tell command and every department where it is",
            (
                "Count physicians and nurses by critical, general or other care, and "
                "technicians by skill"
            ),
            (
                "Count the rest by trade: engineering, housekeeping and food, business, "
                "volunteer, other"
            ),
            "Open a desk to register outside volunteers and check their credentials",
            "Have security help screen them and confirm who they are",
        ),
        intermediate=(
            "Plan later shifts with Nursing, Medical Staff and Operations",
            "Record who is sent where",
            "Run a message desk, and help Situation-Status with the staff bulletin",
            "Tell your chief how many people of each kind you have",
        ),
        extended=(
            "Set up a place to rest and eat, with Staff Support and Nutritional Supply",
            LOG,
            WATCH,
        ),
    ),
    JobSheet(
        title="Medical Staff Unit Leader",
        superior="Planning Section Chief",
        mission=(
            "Gather physicians in one place, check volunteers' credentials, and help assign them"
        ),
        immediate=(
            *BEGIN,
            "Open the physicians' pool, and tell command and the Medical Staff Director",
            "Get a clerk from the Labor Pool",
            "Count those present by specialty, and tell the Labor Pool",
            "Sign in volunteer clinicians, and check their credentials with security's help",
        ),
        intermediate=(
            "Forecast staffing with the Labor Pool, Nursing and Operations",
            "Help the Medical Staff Director place, rotate and keep track of physicians",
            "Run a message desk and news board for physicians",
            "Tell your chief how many physicians of each kind you have",
        ),
        extended=(
            "Arrange rest and meals for physicians, with Staff Support and Nutritional Supply",
            LOG,
            WATCH,
        ),
    ),
    JobSheet(
        title="Nursing Unit Leader",
        superior="Planning Section Chief",
        mission="Match nurses to the hospital's need for bedside care",
        immediate=(
            *BEGIN,
            (
                "Appoint officers for patient tracking and patient information, and see that "
                "tracking starts"
            ),
            "Get the census, and ask the Medical Care Director to have in-patients ranked",
            "Forecast nurses and supplies with Operations and its two medical directors",
            "Call nurses back in, and help the Labor Pool fill requests for them",
        ),
        intermediate=(
            "When the commander orders it, start early discharges with the Medical Staff Director",
            "Check in with your two officers at set times",
            "Plan later shifts with the Labor Pool, Operations and the Medical Care Director",
        ),
        extended=(
            "Agree with the Labor Pool how many nurses can be held back or lent out",
            "Set up a place to rest and eat, with the Labor Pool and Staff Support",
            WATCH,
        ),
    ),
    JobSheet(
        title="Patient Tracking Officer",
        superior="Nursing Unit Leader",
        mission="Know where every patient in the hospital is",
        immediate=(
            *BEGIN,
            "Get the census from Nursing or Admitting",
            "Set up near the operations center to follow arrivals, moves and departures",
            "Get enough helpers to keep the record right",
        ),
        intermediate=(
            "Check that each new patient has a disaster chart and is being tracked",
            "Compare figures regularly with Patient Information, Public Information and Liaison",
        ),
        extended=("Keep a timed record of where each patient has been", WATCH),
    ),
    JobSheet(
        title="Patient Information Officer",
        superior="Nursing Unit Leader",
        mission="Tell families and visitors where patients are and how they are doing",
        immediate=(
            *BEGIN,
            "Open a desk for inquiries, well clear of the operations center",
            "Compare lists with Patient Tracking, and fix times to do so again",
        ),
        intermediate=(
            "Send patient news for the press through Nursing to Public Information",
            "Vet each inquiry about a patient, then find and give the answer",
            "Ask the Labor Pool for runners and radio operators",
        ),
        extended=("Help the Red Cross compile its Disaster Welfare Inquiry records", WATCH),
    ),
)
