"""Invitations and revocations. The log holds only an invitation's hash."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from shared_models.access.roles import INVITED_ROLES, Role
from shared_models.errors import FirstwaveError
from shared_models.incident.devices import device_label
from shared_models.incident.opening import opening
from shared_models.log.action import Action
from shared_models.log.context import Context
from shared_models.log.event import ids, of_kind
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.text import digest

_INVITATIONS: Topic = ("invitations", "")


@fact("access.invited")
class Invited(Fact):
    topic = _INVITATIONS
    can_be_undone = False

    role: Role
    invitation: str

    def __post_init__(self) -> None:
        if self.role not in INVITED_ROLES:
            raise FirstwaveError(f"The role {self.role} is not given by invitation.")

    def words(self) -> str:
        return f"Made a code for the role {self.role}"


@fact("access.revoked")
class Revoked(Fact):
    can_be_undone = False

    device: str
    invitations: tuple[str, ...] = ()
    """The invitations that it knows. They admit no newcomer afterwards."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("device_access", self.device), _INVITATIONS]

    def words_in(self, context: Context) -> str:
        return f"Removed {device_label(context.fold, self.device)}"


@fact("access.reinstated")
class Reinstated(Fact):
    can_be_undone = False

    device: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("device_access", self.device)]

    def words_in(self, context: Context) -> str:
        return f"Restored {device_label(context.fold, self.device)}"


@dataclass(frozen=True)
class Invitation:
    role: Role
    replaced: bool


@derived
def invitations(fold: Fold) -> dict[str, Invitation]:
    """Each invitation to this log, by its hash."""
    events = fold.about(_INVITATIONS)
    opened = opening(fold)
    roles = {hashed: role for role, hashed in opened.fact.invitations.items()} if opened else {}
    roles |= {event.fact.invitation: event.fact.role for event in of_kind(events, Invited)}
    replaced = {hashed for event in of_kind(events, Revoked) for hashed in event.fact.invitations}
    return {
        hashed: Invitation(role, hashed in replaced)
        for hashed, role in roles.items()
        if role in INVITED_ROLES
    }


def is_revoked(fold: Fold, device: str) -> bool:
    """A revocation stands against a concurrent reinstatement."""
    return bool(of_kind(fold.latest(("device_access", device), Revoked, Reinstated), Revoked))


def usable_secret(fold: Fold, secrets: Sequence[str]) -> str | None:
    """The newest whose invitation is not known to be replaced."""
    replaced = {hashed for hashed, known in invitations(fold).items() if known.replaced}
    return next((secret for secret in reversed(secrets) if digest(secret) not in replaced), None)


def invite(role: Role, secret: str) -> Action:
    return Action([Invited(role=role, invitation=digest(secret))])


def revoke(fold: Fold, device: str, joined_with: Iterable[str]) -> Action:
    """Replaces each invitation whose secret the device has: those it joined with, or made."""
    known = set(joined_with)
    made = of_kind(fold.about(_INVITATIONS), Invited)
    known.update(event.fact.invitation for event in made if event.writer == device)
    if (opened := opening(fold)) and opened.writer == device:
        known.update(opened.fact.invitations.values())
    return Action([Revoked(device=device, invitations=tuple(sorted(known)))])


def reinstate(fold: Fold, device: str) -> Action:
    seen = fold.latest(("device_access", device), Revoked, Reinstated)
    return Action([Reinstated(device=device, replaces=ids(seen))])
