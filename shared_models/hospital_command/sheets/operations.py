"""The head of the Operations Section and its two medical directors."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets.common import BEGIN, COPY_MESSAGES, LOG, REPORT, WATCH

SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="Operations Section Chief",
        superior="Emergency Incident Commander",
        mission=(
            "Put the commander's orders into effect across medical, ancillary and human services"
        ),
        immediate=(
            *BEGIN,
            (
                "Appoint directors for medical staff, medical care, ancillary services and "
                "human services"
            ),
            "Brief them, draft the section's plan, and fix the next briefing",
            "Base the section near the operations center",
            "Forecast patients' needs with Nursing and the two medical directors",
        ),
        intermediate=(
            "Meet your directors at set times to revise the plan",
            "See that each service has the people and supplies it needs",
            REPORT,
        ),
        extended=(COPY_MESSAGES, LOG, WATCH),
    ),
    JobSheet(
        title="Medical Staff Director",
        superior="Operations Section Chief",
        mission="Put physicians where they are most needed, and advise the commander about them",
        immediate=(
            *BEGIN,
            "Help the other directors draft the section's plan",
            "Work with the Medical Staff Unit Leader to find physicians and settle credentials",
            "Assign, orient and rotate physicians, and record who is where",
            "Forecast patients' needs with your chief, Nursing and the Medical Care Director",
            "Provide physicians to pick who can go home early",
        ),
        intermediate=(
            "Tell the commander how physician cover stands, and what will be needed",
            "Check the standard of care everywhere, with the Medical Care Director",
            "See that physicians' hours are recorded, by a Labor Pool clerk if need be",
        ),
        extended=(REPORT, WATCH),
    ),
    JobSheet(
        title="Medical Care Director",
        superior="Operations Section Chief",
        mission="Answer for patient care throughout the hospital",
        immediate=(
            *BEGIN,
            "Help draft the section's plan and set up its base",
            "Appoint supervisors for the in-patient areas and the treatment areas",
            "Go over care needs and physician cover with them",
            (
                "Tell your chief, Nursing and the Medical Staff Director what staff and "
                "supplies you need"
            ),
            "Ask the Medical Staff Director for physicians to pick who can go home early",
        ),
        intermediate=(
            "Keep a radio or runner link to both supervisors",
            "Review and forecast care at set times with them and the Medical Staff Director",
        ),
        extended=("Keep your chief informed of how good the care is", WATCH),
    ),
)
