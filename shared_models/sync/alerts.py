"""Alerts reach a device by Web Push while its app is not in front. This is what is said of them."""

import enum
from collections.abc import Iterable
from dataclasses import dataclass, field

from shared_models.access.jobs import Job
from shared_models.access.roles import CredentialKind
from shared_models.errors import FirstwaveError
from shared_models.organisation.places import FIRST_SECTOR, FIRST_SITE
from shared_models.text import is_id

ALERTED_KINDS = frozenset(
    (CredentialKind.HOSPITAL, CredentialKind.COORDINATING, CredentialKind.OPERATIONS)
)
"""Those who wait to be called. Any other device is alerted only to a withdrawal."""

_PLACE_LENGTH_MAX = 200


class Ability(enum.StrEnum):
    """A device's own word."""

    ON = "on"
    OFF = "off"
    REFUSED = "refused"
    """Its browser has been told to block notifications."""
    NEEDS_INSTALL = "needs_install"
    """iOS alerts only an app on the Home Screen."""
    INSECURE = "insecure"
    UNSUPPORTED = "unsupported"


class Failure(enum.StrEnum):
    """Why a server's last try did not get through."""

    UNREACHABLE = "unreachable"
    BUSY = "busy"
    REJECTED = "rejected"
    GONE = "gone"
    """The push service no longer knows the subscription, so the server has dropped it."""

    @property
    def may_pass(self) -> bool:
        return self in (Failure.UNREACHABLE, Failure.BUSY)


@dataclass(frozen=True, kw_only=True)
class Subscription:
    """As the browser made it. Whoever has this can write to the device."""

    endpoint: str = field(repr=False)
    p256dh: str = field(repr=False)
    auth: str = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Station:
    """Where a device works, which decides the withdrawals that it is owed."""

    log: str
    job: Job
    sector: str = FIRST_SECTOR
    site: str = FIRST_SITE

    def __post_init__(self) -> None:
        if not is_id(self.log):
            raise FirstwaveError("log must be an incident's id.")
        if max(len(self.sector), len(self.site)) > _PLACE_LENGTH_MAX:
            raise FirstwaveError(f"A place's name has at most {_PLACE_LENGTH_MAX} characters.")


@dataclass(frozen=True, kw_only=True)
class AlertsReport:
    ability: Ability = Ability.OFF
    subscription: Subscription | None = None
    station: Station | None = None
    """With none, the last one stands."""

    def __post_init__(self) -> None:
        if (self.ability is Ability.ON) != (self.subscription is not None):
            raise FirstwaveError('Give a subscription with the ability "on", and with no other.')


@dataclass(frozen=True, kw_only=True)
class DeviceAlerts:
    """All that a server knows of one device. Nobody can know that an alert was seen."""

    ability: Ability = Ability.OFF
    reported_ms: int = 0
    taken_ms: int | None = None
    """When its push service last took an alert."""
    failure: Failure | None = None

    @property
    def is_working(self) -> bool:
        return self.ability is Ability.ON and self.failure is None

    @property
    def known_ms(self) -> int:
        return max(self.reported_ms, self.taken_ms or 0)


@dataclass(frozen=True, kw_only=True)
class OwnAlerts:
    key: str
    """The server's public key, with which a browser subscribes."""
    device: DeviceAlerts = DeviceAlerts()
    is_testing: bool = False


@dataclass(frozen=True, kw_only=True)
class HospitalAlerts:
    hospitals: dict[str, DeviceAlerts] = field(default_factory=dict)
    """Each one's likeliest device. One of which no device has said anything is left out."""


def likeliest(devices: Iterable[DeviceAlerts]) -> DeviceAlerts:
    """The one that an alert has the best chance to reach."""
    return max(
        devices, key=lambda said: (said.is_working, said.ability is Ability.ON, said.known_ms)
    )
