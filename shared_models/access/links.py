"""Joining and enrolment links. Their secrets ride in the fragment, which no server is sent."""

from dataclasses import dataclass
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from shared_models.access.jobs import Job
from shared_models.access.roles import Role
from shared_models.errors import FirstwaveError
from shared_models.text import NAME_LENGTH_MAX, clean_line, is_id

_ADDRESS_LENGTH_MAX = 200


@dataclass(frozen=True, kw_only=True)
class Link:
    incident: str = ""
    name: str = ""
    drill: bool = False
    role: Role | None = None
    invitation: str = ""
    job: Job | None = None
    enrolment: str = ""
    staging: str = ""
    """The staging area at which a crew's code is shown."""

    def url(self, base: str) -> str:
        values = {
            "i": self.incident,
            "n": self.name,
            "d": "1" if self.drill else "",
            "r": self.role,
            "k": self.invitation,
            "j": self.job,
            "e": self.enrolment,
            "s": self.staging,
        }
        fragment = urlencode(
            {key: value for key, value in values.items() if value}, quote_via=quote
        )
        return f"{base.rstrip('/')}/#{fragment}"


def read_link(url: str) -> Link:
    values = dict(parse_qsl(url.strip().partition("#")[2]))
    incident, invitation, enrolment = (values.get(key, "") for key in "ike")
    if not (incident or enrolment):
        raise FirstwaveError("That is not a Firstwave link. Copy all of it, with the part after #.")
    damaged = any(part and not is_id(part) for part in (incident, invitation, enrolment))
    if damaged or not (invitation or enrolment):
        raise FirstwaveError("That link is cut short or damaged. Scan or copy it again.")
    return Link(
        incident=incident,
        name=clean_line(values.get("n", "")[:NAME_LENGTH_MAX], "The incident's name"),
        drill=values.get("d") == "1",
        role=next((role for role in Role if role == values.get("r")), None),
        invitation=invitation,
        job=next((job for job in Job if job == values.get("j")), None),
        enrolment=enrolment,
        staging=clean_line(values.get("s", "")[:NAME_LENGTH_MAX], "A place's name"),
    )


def is_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        return False
    is_plain = url.isprintable() and not any(letter in url for letter in "?#@ \\")
    return bool(sound) and is_plain and len(url) <= _ADDRESS_LENGTH_MAX


def base_of(link: str) -> str:
    """A server's address, from any link to it."""
    base = link.partition("#")[0].strip().rstrip("/")
    if not is_address(base):
        raise FirstwaveError("An address must be http:// or https://, and then a server's name.")
    return base
