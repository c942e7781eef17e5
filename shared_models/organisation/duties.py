"""Each position's checklist, unless the plan has its own. The items are in the order of work."""

from collections.abc import Iterable
from dataclasses import replace

from shared_models.organisation.posts import COMMANDER
from shared_models.organisation.rewording import key_of
from shared_models.plans.plan import Plan
from shared_models.text import clean_line

_DUTY_LENGTH_MAX = 300
_BEGIN = ("Get a briefing from your supervisor", "Put on this position's vest")
_END = ("Stand down when told to", "Pass your records up")


def _area(name: str) -> tuple[str, ...]:
    return (
        f"Agree where the {name} area goes, and mark it",
        "Ask the Treatment Unit Leader for teams and supplies",
        "Give each arriving patient a carer",
        "Re-check patients, and move those whose category changes",
        "Rank patients, and tell Treatment Dispatch who is ready",
        "Keep each patient's record and the area's count current",
    )


_DUTIES = {
    COMMANDER: (
        "Size up the scene and its hazards",
        "Name the incident, and set up a command post",
        "Declare the MCI, and have the coordinating facility told",
        "Fill the positions that the incident needs",
        "Order resources, and name a staging area",
    ),
    "Operations Section Chief": (
        "Divide the work among rescue, medical and law enforcement",
        "Appoint a Medical Group Supervisor or a Branch Director",
        "Report progress and needs to command",
    ),
    "Medical Branch Director": (
        "Decide how many medical groups are needed, and where",
        "Appoint and brief their supervisors, and one for transportation",
        "Share people, supplies and ambulances among the groups",
        "Agree helispots with Air Operations",
    ),
    "Medical Group Supervisor": (
        "Appoint leaders for triage, treatment, transportation and supply",
        "Place the work areas clear of hazards",
        "Keep the morgue and the Minor area away from Immediate and Delayed",
        "Check that triage and transportation can reach each other by radio",
        "Confirm that hospitals and the EMS agency have been told",
        "Order people, caches, litters and cots ahead of need",
        "Ask for the coroner, security and traffic control",
        "Send arriving medical staff and outside agencies to a unit leader",
        "Join the branch's or section's planning",
    ),
    "Triage Unit Leader": (
        "Form triage teams and litter teams, and give each a sector",
        "See that they have tags and supplies",
        "Start triage, and control who enters the area",
        "Agree with treatment how patients come across",
        "Open a morgue if one is needed",
        "Give the Medical Group Supervisor counts by category, and your needs, regularly",
    ),
    "Triage Personnel": (
        "Draw enough tags",
        "Go to your sector, and look it over",
        "Sort and tag each patient, noting injuries and any vital signs",
        "Give what care cannot wait for the move",
        "Send each patient to the area for their category",
    ),
    "Litter Bearers": (
        "Form a team, and draw a litter and straps",
        "Learn the way to each treatment area and to loading",
        "Carry Immediate patients first, and say if one worsens",
    ),
    "Morgue Manager": (
        "Order helpers, body tags and supplies",
        "Choose a morgue area if bodies must move, and keep others out",
        "Photograph or sketch where each body and effect lay before any move",
        "Keep belongings safe, and with their body",
        "Let nothing leave the scene without the coroner's or a deputy's authority",
        "Tell nobody who the dead are",
        "Work with law enforcement and the coroner's staff",
    ),
    "Treatment Unit Leader": (
        "Appoint and brief the area managers and a dispatch manager",
        "Share medical staff among the areas",
        "Order caches and supplies",
        "Agree with triage how patients come across",
        "Match care to what is at hand, and keep to protocol",
        "See that everyone is re-checked",
        "Open a line to transportation, and keep patients moving to loading",
        "Give the Medical Group Supervisor numbers and status regularly",
    ),
    **{f"{area} Treatment Area Manager": _area(area) for area in ("Immediate", "Delayed", "Minor")},
    "Treatment Dispatch Manager": (
        "Open a line to each area manager and to transportation",
        "Check the order in which patients should leave",
        "Tell Medical Communications who is ready, and in what order",
        "Bring patients, carers and crews together at loading",
        "See that each departure is recorded",
    ),
    "Medical Supply Coordinator": (
        "Gather the group's equipment in one place, and count it",
        "Ask treatment and triage what they lack",
        "Order through the Medical Group Supervisor, or Logistics if there is one",
        "Log what is requested, received and given out",
    ),
    "Patient Transportation Unit Leader": (
        "Appoint Medical Communications, an ambulance coordinator and litter bearers",
        "Confirm a link to the hospitals",
        "Mark out staging and loading",
        "Agree ways in and out with law enforcement",
        "Agree helispots with the branch and Air Operations",
        "Order more ambulances, and tell the coordinator of each order",
        "Record each patient, vehicle and destination, and pass them to the hospitals",
    ),
    "Medical Communications Coordinator": (
        "Reach the coordinating facility, and give a Report on Conditions",
        "Keep each hospital's room current",
        "Give each departing crew its destination",
        "Tell the facility when the last patient has left",
    ),
    "Ground Ambulance Coordinator": (
        "Set up staging, and check in each ambulance",
        "Keep drivers with their vehicles",
        "Send ambulances to loading as they are called",
        "Warn transportation before they run out",
    ),
    "Air Ambulance Coordinator": (
        "Check that the helispot is clear, marked and guarded",
        "Reach each inbound aircraft",
        "Arrange the carry from loading to the helispot",
    ),
    "Air Operations Branch Director": (
        "Set the air frequency, and ask for any flight restriction",
        "Approve the helispots",
        "Keep aircraft apart, and brief their crews",
    ),
    "Law Enforcement Group Supervisor": (
        "Set a perimeter",
        "Keep the ambulances' routes open",
        "Guard the treatment areas, the morgue and evidence",
    ),
    "Logistics Section Chief": (
        "Set up one point for ordering",
        "Arrange radios, light, shelter and water",
        "Plan relief for the responders",
    ),
    "Supply Unit Leader": (
        "Take orders from the Medical Supply Coordinator",
        "Receive and store what comes",
        "Track what must be returned",
    ),
}
_FACILITY = (
    "Take the declaration and first report from the scene",
    "Alert the hospitals, and start a poll",
    "Keep a line open to Medical Communications",
    "Pass the hospitals' answers to the scene",
    "Call in more staff if they are needed",
    "Help to choose destinations when asked",
    "Pass on the scene's updates, and its word that the MCI is over",
    "Keep your records",
)


def has_own_duties(plan: Plan, title: str) -> bool:
    return key_of(title) in plan.checklists


def duties_of(plan: Plan, title: str) -> tuple[str, ...]:
    if has_own_duties(plan, title):
        return plan.checklists[key_of(title)]
    if title not in _DUTIES:
        return _FACILITY
    is_top = title == COMMANDER
    return (*_BEGIN[is_top:], *_DUTIES[title], *(() if is_top else _END))


def with_duties(plan: Plan, title: str, typed: Iterable[str] | None) -> Plan:
    """None goes back to ours."""
    kept = {key: duties for key, duties in plan.checklists.items() if key != key_of(title)}
    others = replace(plan, checklists=kept)
    lines = (clean_line(duty, "A duty", _DUTY_LENGTH_MAX) for duty in typed or ())
    duties = tuple(dict.fromkeys(filter(None, lines)))
    if typed is None or duties == duties_of(others, title):
        return others
    return replace(others, checklists=kept | {key_of(title): duties})
