"""The jobs, as both the app and the server know them. Each has its screen in `field_app/jobs`."""

import enum

from shared_models.access.roles import Role

SCENE, FACILITY, HOSPITALS, AGENCY = "@scene", "@facility", "@hospitals", "@agency"
"""Parties. Any other is one hospital, or someone whom the plan wants told, by name."""


class Where(enum.Enum):
    SCENE = enum.auto()
    AFAR = enum.auto()
    CENTER = enum.auto()
    """It works a standing log, and not an incident's."""


class Job(enum.StrEnum):
    """Its value is in links and in storage, and never changes."""

    TRIAGE = "triage", "Triage"
    TRIAGE_LEADER = "triage_leader", "Triage Unit Leader"
    LITTER = "litter", "Litter team"
    TREATMENT = "treatment", "Treatment"
    DISPATCH = "dispatch", "Treatment dispatch"
    MORGUE = "morgue", "Morgue", Role.MORGUE
    TRANSPORTATION = "transportation", "Transportation", Role.COMMAND, Where.SCENE, SCENE
    COORDINATING = "coordinating", "Coordinating facility", Role.WATCH, Where.AFAR, FACILITY
    HOSPITAL = "hospital", "Hospital", Role.HOSPITAL, Where.AFAR
    FIELD_SITE = "field_site", "Field site or shelter", Role.FIELD, Where.AFAR
    WALL = "wall", "Wall view", Role.WATCH, Where.AFAR
    SUPERVISOR = "supervisor", "Group Supervisor", Role.COMMAND
    SUPPLY = "supply", "Medical supply"
    STAGING = "staging", "Staging"
    CREW = "crew", "Ambulance crew"
    REUNIFICATION = "reunification", "Reunification", Role.REUNIFICATION, Where.AFAR
    AGENCY = "agency", "EMS agency", Role.CENTER, Where.CENTER
    HOSPITAL_COMMAND = "hospital_command", "Hospital command", Role.HOSPITAL, Where.CENTER

    label: str
    role: Role
    """What an invitation to it gives."""
    where: Where
    party: str
    """For whom it speaks and acknowledges, if that is the same on every device."""

    def __new__(
        cls,
        key: str,
        label: str = "",
        role: Role = Role.FIELD,
        where: Where = Where.SCENE,
        party: str = "",
    ) -> "Job":
        job = str.__new__(cls, key)
        job._value_, job.label, job.role, job.where, job.party = key, label, role, where, party
        return job

    @property
    def is_center(self) -> bool:
        return self.where is Where.CENTER

    @property
    def position(self) -> str:
        """Its key in events. Unlike its label, it never changes."""
        return _FIRST_LABELS.get(self, self.value)


INCIDENT_JOBS = tuple(job for job in Job if not job.is_center)


_FIRST_LABELS = {
    Job.TRIAGE: "Triage",
    Job.TRIAGE_LEADER: "Triage Unit Leader",
    Job.TREATMENT: "Treatment",
    Job.DISPATCH: "Treatment dispatch",
    Job.MORGUE: "Morgue",
    Job.TRANSPORTATION: "Transportation",
    Job.COORDINATING: "Coordinating facility",
    Job.HOSPITAL: "Hospital",
    Job.WALL: "Wall view",
    Job.SUPERVISOR: "Group Supervisor",
    Job.SUPPLY: "Medical supply",
    Job.REUNIFICATION: "Reunification",
    Job.AGENCY: "EMS agency",
    Job.HOSPITAL_COMMAND: "Hospital command",
}
"""Frozen: the first release writes and compares these. A later job needs no line here."""
_BY_POSITION = {job.position: job for job in Job}


def job_at(position: str) -> Job | None:
    """The job whose key an event's `position` is."""
    return _BY_POSITION.get(position)


def position_label(position: str) -> str:
    """An event's `position` as it is shown. One that is no job's, such as a server's, is words."""
    return _BY_POSITION[position].label if position in _BY_POSITION else position
