"""What an administrator asks of a server, and is told. docs/api.md lists the routes."""

import enum
from dataclasses import dataclass, field
from typing import Literal

from shared_models.access.roles import CredentialKind


class Audience(enum.StrEnum):
    """Which notifications an address gets."""

    ALL = "all"
    HOSPITAL = "hospital"
    PRIMARY = "primary"
    SECONDARY = "secondary"

    @property
    def label(self) -> str:
        return {Audience.ALL: "Everything", Audience.HOSPITAL: "A hospital"}.get(
            self, f"{self.capitalize()} duty officer"
        )


@dataclass(frozen=True)
class SetupStep:
    key: Literal["plan", "https", "hospitals", "tablets", "alert", "backup"]
    title: str
    done: bool
    state: str


@dataclass(frozen=True, kw_only=True)
class ListedCredential:
    id: str
    kind: CredentialKind
    name: str
    state: Literal["enrolled", "revoked", "link open"]
    time_ms: int
    """When it was enrolled or revoked, or when the link expires."""


@dataclass(frozen=True, kw_only=True)
class ListedPlan:
    name: str
    title: str
    hospitals: int
    sample: bool
    in_use: bool


@dataclass(frozen=True, kw_only=True)
class ListedAddress:
    id: str
    name: str
    service: str
    audience: Audience
    hospital: str
    drills: bool

    @property
    def gets(self) -> str:
        return (self.hospital or self.audience.label) + (", drills too" if self.drills else "")


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What has become of one notification to one address."""

    to: str
    title: str
    made_ms: int
    state: Literal["waiting", "sent", "failed"]
    attempts: int
    failure: str = ""
    partly: bool = False
    """Some of the address's recipients have it."""

    @property
    def words(self) -> str:
        if self.partly:
            again = ", and being tried again" if self.state == "waiting" else ""
            return f"Partly sent{again}. {self.failure}"
        if self.state == "waiting" and self.failure:
            return f"Not sent yet, and being tried again. {self.failure}"
        return {"waiting": "Sending", "sent": "Sent"}.get(self.state, f"Not sent. {self.failure}")


@dataclass(frozen=True, kw_only=True)
class Outcomes:
    outcomes: tuple[Outcome, ...]
    """Latest first."""


@dataclass(frozen=True, kw_only=True)
class Overview:
    base_url: str
    steps: tuple[SetupStep, ...]
    credentials: tuple[ListedCredential, ...]
    plans: tuple[ListedPlan, ...]
    retain_days: int
    addresses: tuple[ListedAddress, ...]
    outcomes: tuple[Outcome, ...]


@dataclass(frozen=True, kw_only=True)
class LinkRequest:
    kind: CredentialKind
    name: str
    devices: int = 1
    hours: int = 24


@dataclass(frozen=True, kw_only=True)
class IssuedLink:
    url: str
    name: str
    warning: str = ""


@dataclass(frozen=True, kw_only=True)
class PlanChoice:
    name: str
    sample: bool = False
    """Which is meant, where the agency's own plan has a sample's name."""


@dataclass(frozen=True, kw_only=True)
class RetentionRequest:
    days: int


@dataclass(frozen=True, kw_only=True)
class AddressRequest:
    name: str
    url: str = field(repr=False)
    audience: Audience = Audience.ALL
    hospital: str = ""
    drills: bool = False


@dataclass(frozen=True, kw_only=True)
class BackedUp:
    path: str


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The personal details that one device was given at one moment."""

    time_ms: int
    log: str
    where: str
    device: str
    reader: str
    what: tuple[str, ...]
    """Each by its patient's tag and its sort, and never its value."""

    def in_words(self, limit: int) -> str:
        more = len(self.what) - limit
        return ", ".join(self.what[:limit]) + (f" and {more} more" if more > 0 else "")


@dataclass(frozen=True, kw_only=True)
class Readings:
    readings: tuple[Reading, ...]
