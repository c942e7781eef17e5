"""The scene's positions: whom each reports to, its radio identifier and its screen."""

from dataclasses import dataclass

from shared_models.access.jobs import Job


@dataclass(frozen=True)
class Post:
    title: str
    superior: str
    radio: str = ""
    job: Job | None = None
    in_group: bool = False
    """Each medical group has one of its own."""
    worksheet_label: str = ""
    """Where the worksheet calls it something else. Events use this name."""


COMMANDER, OPERATIONS = "Incident Commander", "Operations Section Chief"
BRANCH, GROUP = "Medical Branch Director", "Medical Group Supervisor"
TRANSPORT = "Patient Transportation Unit Leader"
GROUND_COORDINATOR, AIR_COORDINATOR = "Ground Ambulance Coordinator", "Air Ambulance Coordinator"
_TRIAGE, _TREATMENT = "Triage Unit Leader", "Treatment Unit Leader"
_LOGISTICS = "Logistics Section Chief"

POSTS = (
    Post(COMMANDER, "", "COMMAND"),
    Post(OPERATIONS, COMMANDER, "OPERATIONS"),
    Post(BRANCH, OPERATIONS, "MEDICAL BRANCH"),
    Post(GROUP, BRANCH, "MEDICAL GROUP", Job.SUPERVISOR, True, "Medical Group / Branch"),
    Post(_TRIAGE, GROUP, "TRIAGE", Job.TRIAGE_LEADER, True),
    Post("Triage Personnel", _TRIAGE, "", Job.TRIAGE, True),
    Post("Litter Bearers", _TRIAGE, "", Job.LITTER, True),
    Post("Morgue Manager", _TRIAGE, "MORGUE", Job.MORGUE, True),
    Post(_TREATMENT, GROUP, "TREATMENT", Job.TREATMENT, True),
    Post("Immediate Treatment Area Manager", _TREATMENT, "", Job.TREATMENT, True),
    Post("Delayed Treatment Area Manager", _TREATMENT, "", Job.TREATMENT, True),
    Post("Minor Treatment Area Manager", _TREATMENT, "", Job.TREATMENT, True),
    Post("Treatment Dispatch Manager", _TREATMENT, "TREATMENT DISPATCH", Job.DISPATCH, True),
    Post("Medical Supply Coordinator", GROUP, "MEDICAL SUPPLY", Job.SUPPLY, True),
    Post(
        TRANSPORT,
        GROUP,
        "PATIENT TRANSPORTATION",
        Job.TRANSPORTATION,
        worksheet_label="Patient Transportation",
    ),
    Post(
        "Medical Communications Coordinator",
        TRANSPORT,
        job=Job.TRANSPORTATION,
        worksheet_label="Medical Communications",
    ),
    Post(GROUND_COORDINATOR, TRANSPORT, job=Job.STAGING),
    Post(AIR_COORDINATOR, TRANSPORT, job=Job.STAGING),
    Post("Air Operations Branch Director", OPERATIONS),
    Post("Law Enforcement Group Supervisor", OPERATIONS),
    Post(_LOGISTICS, COMMANDER),
    Post("Supply Unit Leader", _LOGISTICS),
    Post("MCI Coordinating Facility", "", job=Job.COORDINATING),
)
