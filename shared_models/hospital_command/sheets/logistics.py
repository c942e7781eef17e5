"""The Logistics Section: the building, communications, transport, supplies and food."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets.common import (
    BEGIN,
    COPY_MESSAGES,
    LOG,
    RELEASE,
    REPORT,
    WATCH,
)

SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="Logistics Section Chief",
        superior="Emergency Incident Commander",
        mission="Keep the building working and the hospital supplied, fed and sheltered",
        immediate=(
            *BEGIN,
            "Appoint leaders for facility, communications, transportation, materials and nutrition",
            "Give them their sheets, vests and the plan, and fix the next briefing",
            "Base the section near the operations center",
            "Join the commander's meeting on damage",
        ),
        intermediate=(
            "Collect your units' status, and pass it to Situation-Status",
            "Stay in close touch with the commander",
            "Get supplies with help from Finance, Communications and the Liaison Officer",
        ),
        extended=(COPY_MESSAGES, LOG, WATCH),
    ),
    JobSheet(
        title="Facility Unit Leader",
        superior="Logistics Section Chief",
        mission="Keep the building sound and fit for patient care",
        immediate=(
            *BEGIN,
            "Tell your chief what is known of the building, and agree a plan",
            "Appoint officers for damage assessment and for sanitation",
            "Get a full Facility System Status Report from Damage Assessment without delay",
            "Bring the commander, your chief and Damage Assessment together to review it",
        ),
        intermediate=(
            "Be ready to evacuate, or to move care outside",
            "Take running reports from both your officers",
            "Clear requests for outside help with your chief, then send them to Materials Supply",
        ),
        extended=(LOG, WATCH),
    ),
    JobSheet(
        title="Damage Assessment and Control Officer",
        superior="Facility Unit Leader",
        mission="Find what is damaged and what is safe, and lead firefighting, rescue and repair",
        immediate=(
            *BEGIN,
            "Send teams to inspect every system, with 5 minutes to report",
            "Put staff on fires and other hazards",
            "Brief the commander, Logistics and Facility at once, then write the status report",
            "Tell security which areas are unsafe, and find safe ones to move people to",
            "Equip light rescue teams from Materials Supply, and have victims brought to triage",
        ),
        intermediate=(
            "Ask the Labor Pool for the hands you need",
            "Choose the repairs and salvage that critical services need first",
            "Call in a structural engineer where there is doubt",
            "Visit and photograph the damage",
        ),
        extended=("Put crews on salvage and repair", REPORT, WATCH),
    ),
    JobSheet(
        title="Sanitation Systems Officer",
        superior="Facility Unit Leader",
        mission="Keep sewage and waste under control, by other means if the usual ones fail",
        immediate=(
            *BEGIN,
            "Check the drains and sewers with Damage Assessment",
            "Check that hazardous waste is contained, and have security rope off what is not",
            "Stop leaks and contamination, with security and Damage Assessment",
            "Write down what you found and did, and tell your supervisor",
        ),
        intermediate=(
            "If needed, switch to the backup waste plan, and tell every department",
            "Put portable toilets within reach, but clear of patients and kitchens",
            "Provide handwashing beside toilets, care areas and kitchens",
            "Keep infection control informed, and ask for its help",
        ),
        extended=(
            "Track sanitation supplies, and ask early for more, or for Labor Pool staff",
            REPORT,
            WATCH,
        ),
    ),
    JobSheet(
        title="Communications Unit Leader",
        superior="Logistics Section Chief",
        mission="Carry the hospital's messages, inside and out, and keep the record of them",
        immediate=(
            *BEGIN,
            "Set up a message center beside the operations center",
            "Call in the hospital's amateur radio operators",
            "Test inside and outside phone lines, and tell your chief and Damage Assessment",
            "Gather runners, and hand out radios as planned",
            "Have every message written on a message form",
        ),
        intermediate=(
            "Link up with the Liaison Officer",
            "File all internal messages",
            "Follow and log traffic with other hospitals and outside agencies",
        ),
        extended=(
            "Keep a way to call the code and fire teams to emergencies in the building",
            WATCH,
        ),
    ),
    JobSheet(
        title="Transportation Unit Leader",
        superior="Logistics Section Chief",
        mission="Move patients, staff and goods into, around and out of the hospital",
        immediate=(
            *BEGIN,
            "Work out what must be moved, and ask the Labor Pool for porters",
            "Agree with triage where ambulances unload",
            "Bring gurneys, stretchers and wheelchairs there",
            "Agree with Discharge where ambulances load",
        ),
        intermediate=(
            "Ask security to cover the loading points",
            "Arrange deliveries in and out",
            "Find ambulances or rides for the discharged and the walking wounded",
            "Record transport assignments at triage, Discharge and the supply pool",
        ),
        extended=(REPORT, RELEASE, WATCH),
    ),
    JobSheet(
        title="Materials Supply Unit Leader",
        superior="Logistics Section Chief",
        mission="Get equipment and supplies, medical or not, to where they are needed",
        immediate=(
            *BEGIN,
            "Brief the stores and sterile supply staff",
            "Open the supply pool, and tell your chief, command and Procurement",
            "Have Transportation take supply carts to triage and each treatment area as it opens",
            "Issue rescue packs to the teams that Damage Assessment names",
            "Gather essential equipment, and be ready to help salvage more",
        ),
        intermediate=(
            "Count dressings, sutures, saline, cleansers, gloves, splints and casting supplies",
            (
                "Count backboards, litters, oxygen, ventilation and suction gear, and life "
                "support trays"
            ),
            "Order what is missing through your chief, with Procurement's help",
            "Forecast drug needs with Pharmacy and the Medical Care Director",
        ),
        extended=("Have security guard the stock", WATCH),
    ),
    JobSheet(
        title="Nutritional Supply Unit Leader",
        superior="Logistics Section Chief",
        mission="Make the hospital's food and drinking water last",
        immediate=(
            *BEGIN,
            "Brief the kitchen staff",
            "Work out how many meals the stores will make",
            "Measure the drinking water, and work out when it will run out",
            "Tell your chief both figures, and ration if need be",
        ),
        intermediate=(
            "Agree places for staff to eat with the Labor Pool and Staff Support",
            "Have security guard the food and water",
            "Give your chief a forecast of what patients, staff and dependents will need",
        ),
        extended=(REPORT, WATCH),
    ),
)
