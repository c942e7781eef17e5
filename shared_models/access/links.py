"""Joining and enrolment links. Their secrets ride in the fragment, which no server is sent."""

import enum
from dataclasses import dataclass
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from shared_models.access.roles import Role
from shared_models.errors import FirstwaveError
from shared_models.text import NAME_LENGTH_MAX, clean_line, is_id

_ADDRESS_LENGTH_MAX = 200


class Job(enum.StrEnum):
    """The screen on which a link lands."""

    TRIAGE = "triage"
    TRIAGE_LEADER = "triage_leader"
    TREATMENT = "treatment"
    DISPATCH = "dispatch"
    MORGUE = "morgue"
    TRANSPORTATION = "transportation"
    COORDINATING = "coordinating"
    HOSPITAL = "hospital"
    WALL = "wall"
    SUPERVISOR = "supervisor"
    SUPPLY = "supply"
    REUNIFICATION = "reunification"
    AGENCY = "agency"
    HOSPITAL_COMMAND = "hospital_command"

    @property
    def is_center(self) -> bool:
        """It works a standing log, and not an incident's."""
        return self in (Job.AGENCY, Job.HOSPITAL_COMMAND)

    @property
    def label(self) -> str:
        return {
            Job.TRIAGE_LEADER: "Triage Unit Leader",
            Job.DISPATCH: "Treatment dispatch",
            Job.COORDINATING: "Coordinating facility",
            Job.WALL: "Wall view",
            Job.SUPERVISOR: "Group Supervisor",
            Job.SUPPLY: "Medical supply",
            Job.AGENCY: "EMS agency",
            Job.HOSPITAL_COMMAND: "Hospital command",
        }.get(self, self.value.capitalize())

    @property
    def role(self) -> Role:
        """The role that goes with this job. By invitation, the board only watches."""
        return {
            Job.MORGUE: Role.MORGUE,
            Job.TRANSPORTATION: Role.COMMAND,
            Job.COORDINATING: Role.WATCH,
            Job.HOSPITAL: Role.HOSPITAL,
            Job.WALL: Role.WATCH,
            Job.SUPERVISOR: Role.COMMAND,
            Job.REUNIFICATION: Role.REUNIFICATION,
            Job.AGENCY: Role.CENTER,
            Job.HOSPITAL_COMMAND: Role.HOSPITAL,
        }.get(self, Role.FIELD)


INCIDENT_JOBS = tuple(each for each in Job if not each.is_center)


@dataclass(frozen=True, kw_only=True)
class Link:
    incident: str = ""
    name: str = ""
    drill: bool = False
    role: Role | None = None
    invitation: str = ""
    job: Job | None = None
    enrolment: str = ""

    def url(self, base: str) -> str:
        values = {
            "i": self.incident,
            "n": self.name,
            "d": "1" if self.drill else "",
            "r": self.role,
            "k": self.invitation,
            "j": self.job,
            "e": self.enrolment,
        }
        fragment = urlencode({key: each for key, each in values.items() if each}, quote_via=quote)
        return f"{base.rstrip('/')}/#{fragment}"


def read_link(url: str) -> Link:
    values = dict(parse_qsl(url.strip().partition("#")[2]))
    incident, invitation, enrolment = (values.get(key, "") for key in "ike")
    if not (incident or enrolment):
        raise FirstwaveError("That is not a Firstwave link. Copy all of it, with the part after #.")
    damaged = any(each and not is_id(each) for each in (incident, invitation, enrolment))
    if damaged or not (invitation or enrolment):
        raise FirstwaveError("That link is cut short or damaged. Scan or copy it again.")
    return Link(
        incident=incident,
        name=clean_line(values.get("n", "")[:NAME_LENGTH_MAX], "The incident's name"),
        drill=values.get("d") == "1",
        role=next((each for each in Role if each == values.get("r")), None),
        invitation=invitation,
        job=next((each for each in Job if each == values.get("j")), None),
        enrolment=enrolment,
    )


def is_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        return False
    is_plain = url.isprintable() and not any(each in url for each in "?#@ \\")
    return bool(sound) and is_plain and len(url) <= _ADDRESS_LENGTH_MAX


def base_of(link: str) -> str:
    """A server's address, from any link to it."""
    base = link.partition("#")[0].strip().rstrip("/")
    if not is_address(base):
        raise FirstwaveError("An address must be http:// or https://, and then a server's name.")
    return base
