"""The Finance Section: hours, purchases, claims and costs."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets.common import BEGIN, COPY_MESSAGES, WATCH

_BEGIN = (*BEGIN, "Help draw up the section's plan")

SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="Finance Section Chief",
        superior="Emergency Incident Commander",
        mission="Oversee what the response buys and spends, and the records of it",
        immediate=(
            *BEGIN,
            "Appoint leaders for time, procurement, claims and cost",
            "Brief them, and draw up the section's plan together",
            "Set up a base for the section, with enough clerks",
        ),
        intermediate=(
            "Sign off the running cost of staff, supplies and the rest every 8 hours",
            "Keep up with the commander, and give other leaders the figures that concern them",
            "Meet your leaders to revise the plan and prepare for closing",
        ),
        extended=(COPY_MESSAGES, WATCH),
    ),
    JobSheet(
        title="Time Unit Leader",
        superior="Finance Section Chief",
        mission="Account for the regular, overtime and volunteer hours spent on the incident",
        immediate=(
            *_BEGIN,
            "Check with the Labor Pool that every area keeps time sheets, for volunteers too",
        ),
        intermediate=(
            "Gather and add up the time sheets every 8 hours, or when your chief says",
            "Pass the totals to Cost every 8 hours",
        ),
        extended=("Add up the hours for the whole incident", WATCH),
    ),
    JobSheet(
        title="Procurement Unit Leader",
        superior="Finance Section Chief",
        mission="Buy what the response needs, and keep the accounts with vendors",
        immediate=(
            *_BEGIN,
            "Book the incident's contracts and purchases apart from all others",
            "Link up with Materials Supply",
        ),
        intermediate=(
            "Get your chief's approval, or a delegate's, before buying",
            "Send Cost a digest of purchases every 8 hours",
        ),
        extended=("List all the incident's contracts in the Procurement Summary Report", WATCH),
    ),
    JobSheet(
        title="Claims Unit Leader",
        superior="Finance Section Chief",
        mission="Take in and look into claims of harm or loss on the premises during the incident",
        immediate=(
            *_BEGIN,
            "Record each claim, from staff or anyone else, with photos or video where useful",
            "Interview claimants and witnesses promptly, with security's help if needed",
        ),
        intermediate=(
            "Tell your chief of each claim as it comes in",
            "Enter each on the hospital's loss form",
            "Tell Cost promptly of any money that a claim costs",
        ),
        extended=("Sum up the incident's claims", WATCH),
    ),
    JobSheet(
        title="Cost Unit Leader",
        superior="Finance Section Chief",
        mission="Know what the incident is costing, and on what",
        immediate=(*_BEGIN, "Agree reporting times with Time, Procurement and Claims"),
        intermediate=(
            "Give your chief the running cost every 8 hours",
            "Share costs with the other chiefs when yours or the commander asks",
        ),
        extended=("Sum up what the whole incident cost", WATCH),
    ),
)
