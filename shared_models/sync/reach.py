"""Who has been told of an event. That means that a device has it, or a notification has gone."""

import enum
from collections.abc import Iterable
from dataclasses import dataclass, field

from shared_models.access.jobs import AGENCY, Job
from shared_models.access.roles import CredentialKind
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import REQUEST_ITEMS_MAX, Credential
from shared_models.text import name_key


@dataclass(frozen=True, kw_only=True)
class Holdings:
    """A device's word of what it has of a log."""

    through: dict[str, int] = field(default_factory=dict)
    """By writer, the number up to which it lacks nothing."""
    job: Job | None = None
    """The screen on which it shows the log."""

    def __post_init__(self) -> None:
        if len(self.through) > REQUEST_ITEMS_MAX:
            raise FirstwaveError(f"Name at most {REQUEST_ITEMS_MAX} writers.", code="too_large")


@dataclass(frozen=True, kw_only=True)
class Recipient:
    parties: tuple[str, ...] = ()
    """For whom the server takes a device to receive."""


@dataclass(frozen=True, kw_only=True)
class Reached:
    """What one server knows. A party that it does not list may have heard in some other way."""

    devices: tuple[str, ...] = ()
    """The parties of which a device has the event."""
    notified: tuple[str, ...] = ()
    """The parties for which a service has taken a notification."""
    copied: tuple[str, ...] = ()
    """The names of the addresses that get everything, and got this."""
    unsent: tuple[str, ...] = ()
    """The names of the addresses for which a notification has failed so far."""


@dataclass(frozen=True, kw_only=True)
class DutyCall:
    """How the call to the agency's duty officer stands for one incident."""

    called_ms: int | None = None
    confirmed_ms: int | None = None
    reached: Reached = Reached()
    officers: tuple[str, ...] = ()
    """Each one's name and phone, the primary first. Given only to command and the facility."""


class Heard(enum.Enum):
    """The surest first."""

    ACKNOWLEDGED = enum.auto()
    ON_DEVICE = enum.auto()
    NOTIFIED = enum.auto()
    NOT_REACHED = enum.auto()


def parties_of(credentials: Iterable[Credential], job: Job | None) -> list[str]:
    """For whom a device receives. A hospital that looks at the board is not the facility."""
    enrolled = [
        credential.name if credential.kind is CredentialKind.HOSPITAL else AGENCY
        for credential in credentials
        if credential.kind in (CredentialKind.HOSPITAL, CredentialKind.OPERATIONS)
    ]
    return enrolled or ([job.party] if job and job.party else [])


def heard_by(party: str, reached: Reached | None, *, acknowledged: bool = False) -> Heard:
    """With no word from a server, only an acknowledgement shows anything."""

    def is_among(parties: Iterable[str]) -> bool:
        return name_key(party) in map(name_key, parties)

    if acknowledged:
        return Heard.ACKNOWLEDGED
    if reached and is_among(reached.devices):
        return Heard.ON_DEVICE
    return Heard.NOTIFIED if reached and is_among(reached.notified) else Heard.NOT_REACHED
