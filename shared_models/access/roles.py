"""Roles limit reading and administration. Any member who writes may record news."""

import enum
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.log.event import Event
from shared_models.log.facts import Fact


class Role(enum.StrEnum):
    FIELD = "field"
    COMMAND = "command"
    MORGUE = "morgue"
    REUNIFICATION = "reunification"
    WATCH = "watch"
    COORDINATING = "coordinating"
    HOSPITAL = "hospital"
    PEER = "peer"
    CENTER = "center"
    """Records, and reads no patient's details."""


INVITED_ROLES = (Role.FIELD, Role.COMMAND, Role.MORGUE, Role.REUNIFICATION, Role.WATCH)
"""Given by an incident's invitations. The others come with a standing credential."""


class CredentialKind(enum.StrEnum):
    AGENCY = "agency"
    COORDINATING = "coordinating"
    HOSPITAL = "hospital"
    PEER = "peer"
    OPERATIONS = "operations"
    ADMINISTRATOR = "administrator"

    @property
    def role(self) -> Role:
        """In an incident."""
        own = {
            CredentialKind.AGENCY: Role.COMMAND,
            CredentialKind.OPERATIONS: Role.CENTER,
            CredentialKind.ADMINISTRATOR: Role.WATCH,
        }
        return own.get(self) or Role(self.value)

    def center_roles(self, name: str) -> dict[str, Role]:
        """The standing logs that a credential of this kind and name opens, and as what."""
        return {
            CredentialKind.OPERATIONS: {AGENCY_LOG: Role.COMMAND, COUNTY_LOG: Role.COMMAND},
            CredentialKind.HOSPITAL: {hospital_log(name): Role.COMMAND, COUNTY_LOG: Role.CENTER},
            CredentialKind.COORDINATING: {COUNTY_LOG: Role.CENTER},
        }.get(self, {})


PLANNERS = frozenset(CredentialKind) - {CredentialKind.HOSPITAL, CredentialKind.PEER}
"""Who may change the plan that a server gives to new incidents."""


@dataclass(frozen=True, kw_only=True)
class Rights:
    """What one device may do in one log. A device may hold several roles."""

    writer: str
    roles: tuple[Role, ...] = ()
    hospitals: tuple[str, ...] = ()

    @property
    def may_write(self) -> bool:
        return any(role is not Role.WATCH for role in self.roles)

    @property
    def only_watches(self) -> bool:
        return bool(self.roles) and not self.may_write

    @property
    def may_close_or_link(self) -> bool:
        return self.has_any((Role.COMMAND, Role.COORDINATING))

    @property
    def in_command(self) -> bool:
        """May invite, revoke and erase, and deliver what others wrote."""
        return self.has_any((Role.COMMAND, Role.PEER))

    def has_any(self, roles: Iterable[Role]) -> bool:
        return any(role in self.roles for role in roles)


def needs_command(event: Event[Fact]) -> bool:
    """Judged by the kind's prefix, so that it holds for kinds newer than this release."""
    return event.kind.startswith("access.")
