"""The EMS agency's checklists: its operations center, its four locations, and closing down."""

from shared_models.centers.job_sheet import JobSheet

_SIGN_IN = "Sign in, and put on this position's vest or badge"
_BEGIN = (_SIGN_IN, "Get a briefing from your supervisor")
_END = (
    "Keep your unit log (ICS 214), and file it under the incident's name and date",
    "Brief whoever relieves you, and sign out",
)

SHEETS: tuple[JobSheet, ...] = (
    JobSheet(
        title="DOC Director",
        superior="",
        mission="Lead the agency's operations center, and set its objectives",
        immediate=(
            _SIGN_IN,
            "Take the Duty Officer's briefing (ICS 201)",
            "Fill the positions that the incident needs, and give each a labeled station",
            (
                "Have phones, fax, internet, email and radios tested, and share the plan for "
                "them (ICS 205)"
            ),
            "Link up with the county EOC's medical and health branch, and send it staff if asked",
            "Set the objectives and strategy (ICS 202)",
        ),
        intermediate=(
            "Approve orders for resources, and sign the action plan",
            "Have each shift's positions recorded (ICS 203 or 207)",
            "If short of staff, ask for ambulance managers or mutual aid",
        ),
        extended=(
            "Decide when to scale down, and which sections close first",
            "Lead the debriefing, and name who will fix each problem",
            *_END,
        ),
    ),
    JobSheet(
        title="Duty Officer",
        superior="DOC Director",
        mission=(
            "Take the first call, judge the threat, and open the operations center if it is needed"
        ),
        immediate=(
            (
                "Phone the caller or dispatch to confirm the request inside 5 minutes, or as "
                "soon as you can"
            ),
            "Judge the threat, asking dispatch or the control facility how resources stand",
            "Fill in a resource request and a situation report where they are called for",
            "Have the county EOC approve the request, then pass it to the RDMHC/S",
            "Choose Surveillance, Partial or Full activation, and call staff back to match",
            "Announce it to dispatch, the MHOAC, public health, OES, the RDMHC/S and providers",
        ),
        intermediate=(
            "Post the center's status where hospitals and providers will see it",
            "Test communications, and send the plan (ICS 205) to dispatch and the RDMHC/S",
            "Send a trained liaison to the local EOC if it needs one",
            "Take any request for paid mutual aid to the county EOC; other aid is unpaid",
        ),
        extended=(
            "Keep the health officer, county EOC, region and state current on plans and resources",
            "Track each resource that is asked for or received (MACS 420)",
            *_END,
        ),
    ),
    JobSheet(
        title="Operations Section Coordinator",
        superior="DOC Director",
        mission="Put the action plan to work for ambulances, hospitals, dispatch and field sites",
        immediate=(
            *_BEGIN,
            "Open the units that the incident needs, and brief them",
            "Find out what ambulances and hospitals have and lack",
            "Work out tactics with the MHOAC, and their risks (ICS 215G and 215A)",
        ),
        intermediate=(
            "Bring the tactics to the planning meeting",
            "Give each unit its assignments as a period begins (ICS 204)",
            "Check progress against the objectives, and adjust",
        ),
        extended=("Tell the director which units and resources can be released", *_END),
    ),
    JobSheet(
        title="Medical Transport Unit",
        superior="Operations Section Coordinator",
        mission="Find ambulances for the incident without leaving everyday calls uncovered",
        immediate=(
            *_BEGIN,
            "Ask each provider how many ground and air units are free or committed",
            "Learn what the scene and the hospitals need moved",
        ),
        intermediate=(
            "Share units among 911 calls, transfers between hospitals and field care",
            "Ask Logistics for mutual aid, buses or vans before you run short",
            "Record where each unit is assigned",
        ),
        extended=("Plan relief for crews, and release borrowed units", *_END),
    ),
    JobSheet(
        title="Hospital Support Unit",
        superior="Operations Section Coordinator",
        mission="Know what each hospital can take, and get it the help it needs",
        immediate=(
            *_BEGIN,
            "Have a bed poll started, with 30 minutes for hospitals to answer",
            "Ask about damage, staff, supplies, utilities, ventilators and decontamination",
        ),
        intermediate=(
            "Chase missing answers, and give the totals to Patient Distribution and Sit/Stat",
            "Pass hospitals' requests to Logistics",
            "Warn your coordinator of any hospital that may close or evacuate",
        ),
        extended=("Poll again as conditions change, or when the region asks", *_END),
    ),
    JobSheet(
        title="Emergency Medical Dispatch Unit",
        superior="Operations Section Coordinator",
        mission="Link the operations center with dispatch, and keep 911 calls answered",
        immediate=(
            *_BEGIN,
            "Ask each dispatch center about waiting calls, staff and equipment",
            "Give dispatch the communications plan",
        ),
        intermediate=(
            "Get the log of committed resources every 30 minutes",
            "Advise your coordinator whether routine transports should wait",
            "Pass the center's decisions on to dispatch",
        ),
        extended=("Tell dispatch when normal service resumes", *_END),
    ),
    JobSheet(
        title="Patient Distribution Unit",
        superior="Operations Section Coordinator",
        mission="Spread patients among hospitals so that none is swamped",
        immediate=(
            *_BEGIN,
            "Get patient counts and destinations so far from the control facility",
            "Set them against the latest bed poll",
        ),
        intermediate=(
            "Ask the RDMHC/S for beds outside the area before local ones fill",
            "Place patients who are sent in from other regions",
            "Agree each move with Medical Transport",
        ),
        extended=("Check that the numbers sent match the numbers received", *_END),
    ),
    JobSheet(
        title="FTS Support Unit",
        superior="Operations Section Coordinator",
        mission="Get field treatment sites opened, staffed and supplied",
        immediate=(
            *_BEGIN,
            "Agree with your coordinator whether sites are needed, and where",
            "Find out who leads each site and how to reach them",
        ),
        intermediate=(
            "Ask Logistics for each site's staff, supplies and shelter",
            "Collect patient counts from the sites for Sit/Stat",
            "Arrange onward moves with Patient Distribution and Medical Transport",
        ),
        extended=("Close each site once hospitals can cope, and collect its records", *_END),
    ),
    JobSheet(
        title="Planning Section Coordinator",
        superior="DOC Director",
        mission="Turn the director's objectives into an action plan for each period",
        immediate=(
            *_BEGIN,
            "Have the first briefing written down (ICS 201)",
            "Open the Sit/Stat Unit, and start a file for the incident",
            "Fix the times of the period's meetings",
        ),
        intermediate=(
            "Chair the planning meeting, and check what resources the plan will take",
            "Set a deadline for each part of the plan, and assemble it for the director to sign",
            "Present the plan at the start of each period",
        ),
        extended=("Plan the closing, and gather records for the after-action report", *_END),
    ),
    JobSheet(
        title="Sit/Stat Unit",
        superior="Planning Section Coordinator",
        mission="Keep one current picture of the incident, and report it",
        immediate=(
            *_BEGIN,
            (
                "Gather news from OES, 911, police, fire, providers, hospitals, health staff "
                "and the media"
            ),
            "Put up the status boards",
            "Help the MHOAC get the first situation report out inside 2 hours",
        ),
        intermediate=(
            "See that the agency, the RDMHC/S and the state's duty officers get it together",
            "Share it with local partners, and phone the state to say that it was sent",
            "Update it each period, on request, and when status, outlook or events change",
        ),
        extended=("Be ready for the region's and the state's conference calls", *_END),
    ),
    JobSheet(
        title="Logistics Section Coordinator",
        superior="DOC Director",
        mission=(
            "Find and track the resources that the response asks for, and keep the center equipped"
        ),
        immediate=(
            *_BEGIN,
            "Set up the room's stations, computers, phones, radios and forms",
            "Take stock of the medical resources on hand",
        ),
        intermediate=(
            "Fill requests in the county first, and send the rest to the region once approved",
            "Track each resource from order to release (MACS 420), and record any damage",
            "Take competing claims on scarce items to the director",
            "Arrange food, water and rest for staff and for responders from elsewhere",
        ),
        extended=("Take back equipment, restock, and say when the room will be free", *_END),
    ),
    JobSheet(
        title="Finance Section Coordinator",
        superior="DOC Director",
        mission="Keep account of what the response costs, so that it can be paid and claimed",
        immediate=(
            *_BEGIN,
            "Get the incident's accounting code from the county",
            "Start a record of staff hours and purchases",
        ),
        intermediate=(
            "Check that the county EOC has approved any aid that is to be paid for",
            "Complete the finance part of each resource request",
            "Give the director the running cost each period",
        ),
        extended=("Gather costs and damage reports for claims", *_END),
    ),
)

LOCATION_DUTIES: dict[str, tuple[str, ...]] = {
    "Emergency Operations Center": (
        "Sign in as soon as you arrive",
        "Ask dispatch which resources are committed and which are in reserve",
        "See that the field has enough crews, disaster units and mobile supplies",
        "Stay in touch with the medical director, the control facility and the command post",
        "Fill the agency's posts, calling staff back if need be",
        "Get reports from the agency's staff at the scene",
        "Brief the health officer and the health department's directors",
        "Write up how the area's EMS system stands",
        "Order buses, vans or other special transport through the EOC",
        "Advise the health officer and director on whether to seek state or federal aid",
        "Name liaisons to the state and to other agencies' centers",
        "Draw on medical mutual aid",
        "Check that the local OES has told the state's",
        "Work with the region's medical and health coordinator (RDMHC)",
        "Give the state's EMS authority a number that reaches you",
        "Get the incident's accounting code from the emergency coordinator",
    ),
    "Incident Site Command Post": (
        "Report to the Incident Commander",
        "See that good records are kept",
        "Get a briefing from command or the Medical Group Supervisor",
        "Only if needed, become Medical Branch Director under command, in the green vest",
        "Find the urgent needs, and meet them through command and the EOC",
        "Back up the medical and transportation leaders, and stay close to them",
        "Speak for EMS to command and the other services at the scene",
        "Check that tactical channels are assigned, and listen in",
        "Judge how the medical work is going, and change what is not working",
        "Put medical mutual aid to work as it arrives",
        "Check that medical supplies will last",
        "Be the scene's link to the EOC, and send it prompt, accurate updates",
        "Tell the EOC how the mobile supply station stands",
        "Agree casualty collection points with the EOC",
        "Fit volunteer physicians, nurses, paramedics and EMTs into the work",
        "Help open first aid posts if the Red Cross is delayed",
        "Help find extra transport",
        "Ask for more agency staff when you need them",
    ),
    "Communications Center": (
        "Report to the dispatch supervisor, and get a briefing",
        "If scheduled and routine transports should wait, get the agency manager's approval",
        "Keep the agency's staff in touch with each other",
        "Oversee medical radio traffic",
        "Log the resources committed, and send the log to the EOC every 30 minutes and when asked",
        "Arrange backup communications",
        "Bring in amateur radio, with the local OES and the agency's manager",
        "Agree resources with the command post and the Medical Branch Director",
        "Ask the sheriff's watch commander whether OES has been told",
        "Send out disaster units, rescue units and extra transport as needed",
        "Help get the mobile communications unit crewed and running",
    ),
    "Disaster Control Facility": (
        "Compare field and hospital needs with your manager, the EOC, the scene and dispatch",
        "Help the facility's staff keep a current count of what hospitals have",
        "Ask each receiving hospital what emergency staff it has",
        "Tell the EOC how many staff are available in all",
        "Decide with the EOC and the scene whether to use other care sites",
        "Help the facility and the scene share patients among hospitals",
    ),
}

DEMOBILISATION: tuple[str, ...] = (
    "Decide when to close, and in what order the sections go",
    "Finish every report and form",
    "Close each open action, or hand it to another agency",
    "Put equipment away, and send what is faulty to be fixed",
    "Tell the MHOAC, nearby jurisdictions and partner agencies that the center is closing",
    "Tell support services when the room will be free",
    "Count supplies, and restock",
    "Debrief on what could go better, and name who will fix each problem",
    "Offer staff a stress debriefing",
    "Write the after-action report, and send it to the section heads and the MHOAC",
)
